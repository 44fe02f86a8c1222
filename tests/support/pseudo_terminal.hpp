#pragma once

#include "support/places.hpp"

#include <functional>
#include <string>
#include <string_view>
#include <thread>

namespace ambilab::test {

/// The far end of a serial port. `serve` is called on a thread of its own every few milliseconds, with the
/// bytes that have come since, and returns those to send.
class PseudoTerminal {
public:
    /// The port appears as a link with this name.
    PseudoTerminal(Path link, std::function<std::string(std::string_view)> serve);
    ~PseudoTerminal();
    PseudoTerminal(const PseudoTerminal&) = delete;
    PseudoTerminal& operator=(const PseudoTerminal&) = delete;

private:
    Path name;
    int master = -1;
    int slave = -1;
    std::jthread thread;
};

} // namespace ambilab::test
