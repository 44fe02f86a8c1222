#pragma once

#include "support/places.hpp"

#include <gmock/gmock.h>

namespace ambilab::test {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// The message of the InputError that `action` throws, or "nothing thrown".
template <class Action>
std::string refusal(Action action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "nothing thrown";
}

} // namespace ambilab::test
