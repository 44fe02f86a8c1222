#pragma once

#include "dsp/core/units.hpp"

#include <atomic>
#include <chrono>
#include <exception>
#include <thread>

namespace ambilab {

struct Cancelled : std::exception {
    [[nodiscard]] const char* what() const noexcept override { return "Cancelled."; }
};

/// Shared between long work and the thread that watches it.
class Progress {
public:
    /// Called by the work. Throws Cancelled once cancel() has been called.
    void report(double fraction) {
        done.store(fraction);
        if (cancelled.load())
            throw Cancelled{};
    }
    /// Lets time pass, and throws Cancelled as report() does.
    void wait(Seconds time) {
        constexpr std::chrono::milliseconds slice(10);
        for (Seconds waited; waited < time; waited = waited + milliseconds(slice.count())) {
            report(fraction());
            std::this_thread::sleep_for(slice);
        }
    }
    void cancel() { cancelled.store(true); }
    [[nodiscard]] double fraction() const { return done.load(); }

private:
    std::atomic<double> done{0};
    std::atomic<bool> cancelled{false};
};

} // namespace ambilab
