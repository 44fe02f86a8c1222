#pragma once

#include <atomic>
#include <exception>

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
    void cancel() { cancelled.store(true); }
    [[nodiscard]] double fraction() const { return done.load(); }

private:
    std::atomic<double> done{0};
    std::atomic<bool> cancelled{false};
};

} // namespace ambilab
