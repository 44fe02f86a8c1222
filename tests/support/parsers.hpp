#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace ambilab::test {

/// One of the product's readers, on any bytes. It may throw InputError, and must do nothing worse.
struct Parser {
    std::string name;
    std::string sample; ///< Bytes that it accepts.
    std::function<void(std::string_view)> parse;
};

const std::vector<Parser>& allParsers();

} // namespace ambilab::test
