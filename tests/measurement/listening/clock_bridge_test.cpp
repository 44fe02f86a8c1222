#include "measurement/listening/clock_bridge.hpp"

#include <algorithm>
#include <array>
#include <gtest/gtest.h>

namespace ambilab::test::clock_bridge_test {
namespace {

struct Crossing {
    int breaks = 0;
    int unreportedJumps = 0;
    double longestDelay = 0; ///< In frames.
};

/// A minute of a ramp, from a device whose clock is faster than the player's by this factor.
Crossing cross(double speed) {
    lab::ClockBridge bridge(1, Hertz{48000}, std::nullopt);
    Crossing result;
    float sent = 0;
    float last = 0;
    for (int played = 0; played < 60 * 48000; played += 64) {
        while (sent < played * speed) {
            std::array<float, 480> burst{};
            for (float& sample : burst)
                sample = ++sent;
            EXPECT_TRUE(bridge.put(burst));
        }
        std::array<float, 64> block{};
        if (!bridge.take(block))
            ++result.breaks;
        else if (last > 0 && block.front() != last + 1)
            ++result.unreportedJumps;
        last = block.back();
        if (last > 0)
            result.longestDelay = std::max<double>(result.longestDelay, sent - last);
    }
    return result;
}

TEST(ClockBridge, IsSeamlessForAMinuteBetweenOrdinaryClocks) {
    for (const double speed : {1 - 1e-4, 1.0, 1 + 1e-4}) {
        const Crossing crossing = cross(speed);
        EXPECT_EQ(crossing.breaks + crossing.unreportedJumps, 0) << speed;
        EXPECT_GT(crossing.longestDelay, 0);
        EXPECT_LT(crossing.longestDelay, 0.06 * 48000);
    }
}

TEST(ClockBridge, ReportsEachBreakAndKeepsTheDelayShort) {
    for (const double speed : {0.99, 1.01}) {
        const Crossing crossing = cross(speed);
        EXPECT_GT(crossing.breaks, 0) << speed;
        EXPECT_EQ(crossing.unreportedJumps, 0) << speed;
        EXPECT_LE(crossing.longestDelay, 0.12 * 48000);
    }
}

} // namespace
} // namespace ambilab::test::clock_bridge_test
