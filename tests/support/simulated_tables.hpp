#pragma once

#include "measurement/devices/device_thread.hpp"
#include "measurement/devices/settings.hpp"
#include "support/places.hpp"
#include "support/pseudo_terminal.hpp"

#include <atomic>
#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ambilab::test {

/// A platter that takes time to turn. Any thread may use it.
class Platter {
public:
    void turnBy(double degrees);
    void halt();
    [[nodiscard]] double angle() const;
    [[nodiscard]] bool isMoving() const;
    /// Whether it was ever stopped while it moved.
    [[nodiscard]] bool wasHalted() const { return halted; }

    std::atomic<double> degreesPerSecond{400};
    // How many of the next moves never arrive, and how many of the next replies.
    std::atomic<int> lostMoves{0};
    std::atomic<int> lostReplies{0};

private:
    mutable std::recursive_mutex mutex;
    double from = 350;
    double to = 350;
    std::chrono::steady_clock::time_point since;
    std::atomic<bool> halted{false};
};

/// An Outline ET250-3D on a loopback port of its own, or a GRBL controller on a pseudo-terminal.
class SimulatedTable {
public:
    explicit SimulatedTable(lab::TableKind kind);

    Platter platter;
    lab::TurntableSettings settings;

    /// GRBL then reports as version 0.9 does.
    std::atomic<bool> isOldGrbl{false};

    // Of the Outline.
    std::atomic<int> replyDelayMilliseconds{0};
    /// The port that each request came from.
    [[nodiscard]] std::vector<std::size_t> askingPorts() const;

private:
    std::string answerOutline(std::string_view request);
    std::string answerGrbl(std::string_view bytes);

    Scratch scratch;
    std::string line;
    std::vector<std::size_t> ports;
    bool holding = false;
    std::optional<PseudoTerminal> terminal;
    lab::DeviceThread network;
};

} // namespace ambilab::test
