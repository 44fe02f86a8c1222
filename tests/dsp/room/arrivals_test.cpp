#include "dsp/room/arrivals.hpp"
#include "dsp/room/surfaces.hpp"
#include "dsp/room/synthesis.hpp"
#include "support/judge.hpp"
#include "support/room_responses.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <cmath>

namespace ambilab::test::arrivals_test {

namespace {

std::size_t nearestTo(const dsp::RoomArrivals& arrivals, Seconds delay) {
    return static_cast<std::size_t>(std::ranges::min_element(arrivals.each, {},
                                                             [&](const dsp::RoomArrival& each) {
                                                                 return std::abs((each.delay - delay).value);
                                                             }) -
                                    arrivals.each.begin());
}

TEST(Arrivals, AReflectionIsFoundAtItsTimeLevelAndDirection) {
    dsp::Signal ambix = dsp::silence(Hertz{16000}, 4, 3200);
    ambix.channels[0][400] = ambix.channels[3][400] = 1;
    ambix.channels[0][720] = ambix.channels[1][720] = 0.5;
    const std::vector<dsp::RoomArrival> arrivals = dsp::findArrivals(ambix).each;
    ASSERT_EQ(arrivals.size(), 2U);
    EXPECT_LT(angleBetween(arrivals[0].direction, dsp::front).value, 0.1);
    EXPECT_LT(angleBetween(arrivals[1].direction, dsp::left).value, 0.1);
    EXPECT_NEAR(arrivals[1].delay.value, 0.02, 1e-6);
    EXPECT_NEAR(arrivals[1].level.value, -6.02, 0.01);
}

TEST(Arrivals, AnEchoAt140MsIsFoundInEveryBandAndFlagged) {
    const dsp::Direction wall{Degrees{150}, Degrees{10}};
    dsp::Signal response = DiffuseDecay{.time = Seconds{0.7}, .amplitude = 0.01, .channels = 4}.response();
    addPulse(response, {}, 1);
    addPulse(response, milliseconds(140), 0.5, wall);
    for (const std::optional<Band> band :
         {std::optional<Band>{}, {{Hertz{707}, Hertz{1414}}}, {{Hertz{2828}, Hertz{5657}}}}) {
        const dsp::RoomArrivals found = dsp::findArrivals(response, band);
        const dsp::RoomArrival echo = found.each.at(nearestTo(found, milliseconds(140)));
        EXPECT_NEAR(echo.delay.value, 0.14, 2e-4);
        EXPECT_NEAR(echo.level.value, -6, 1.5);
        EXPECT_LT(angleBetween(echo.direction, wall).value, 5);
        EXPECT_EQ(echo.echo, dsp::Audibility::likely);
        const dsp::EnergyTimeCurve curve = dsp::energyTimeCurve(response, found);
        EXPECT_NEAR(curve.levels.at(std::lround((echo.delay - curve.start) / curve.step)).value,
                    echo.level.value, 0.1);
    }
}

TEST(Arrivals, TwoThatComeAtOnceAreMarkedAsMixed) {
    dsp::Signal response = DiffuseDecay{.amplitude = 0.002, .channels = 4}.response();
    addPulse(response, {}, 1);
    addPulse(response, milliseconds(6), 0.4, dsp::left);
    addPulse(response, milliseconds(6), 0.4, dsp::above);
    addPulse(response, milliseconds(12), 0.4, dsp::left);
    const dsp::RoomArrivals found = dsp::findArrivals(response);
    EXPECT_TRUE(found.each.at(nearestTo(found, milliseconds(6))).mixed);
    EXPECT_FALSE(found.each.at(nearestTo(found, milliseconds(12))).mixed);
}

TEST(Arrivals, ReverberationAloneHasNoEchoAndHardlyAReflection) {
    std::size_t reflections = 0;
    unsigned seed = 0;
    for (const double time : {0.4, 1.0, 2.0, 4.0})
        for (const std::size_t channels : {1U, 4U, 4U}) {
            dsp::Signal response =
                DiffuseDecay{Seconds{time}, Seconds{1.2}, 0.02, 1e-4, channels, ++seed}.response();
            addPulse(response, {}, 1);
            const dsp::RoomArrivals found = dsp::findArrivals(response);
            reflections += found.each.size() - 1;
            for (const dsp::RoomArrival& each : found.each)
                EXPECT_NE(each.echo, dsp::Audibility::likely) << time << " s, at " << each.delay.value;
        }
    EXPECT_LE(reported("false reflections per diffuse response", real(reflections) / seed), 1);
}

/// As a microphone with this heading hears it. `times` gets those of all images.
dsp::Signal turnedResponseOf(const dsp::Shoebox& room, Degrees heading, std::vector<Seconds>& times) {
    dsp::Echogram echogram(Hertz{48000}, milliseconds(200), 1);
    dsp::forEachImage(room, milliseconds(200), speedOfSound(roomTemperature), [&](dsp::SoundRay ray) {
        times.push_back(ray.time);
        ray.direction.azimuth = ray.direction.azimuth - heading;
        echogram.add(ray);
    });
    return echogram.response();
}

TEST(Surfaces, EachFirstOrderReflectionThatStandsClearIsPlacedOnItsWall) {
    const MetresPerSecond speed = speedOfSound(roomTemperature);
    double worstAngle = 0;
    double worstPlace = 0;
    std::size_t clear = 0;
    for (const dsp::Shoebox& room : {dsp::Shoebox{}, dsp::Shoebox{{20, 13, 8}, {4, 5, 1.6}, {13.3, 9.1, 1.2}},
                                     dsp::Shoebox{{6, 4.6, 2.8}, {1.2, 1.5, 1.4}, {4.1, 2.7, 1.1}},
                                     dsp::Shoebox{{32, 18, 11}, {27, 8, 2.5}, {9, 4, 1.2}}}) {
        constexpr Degrees heading{70};
        std::vector<Seconds> times;
        const dsp::RoomArrivals found = dsp::findArrivals(turnedResponseOf(room, heading, times));
        const dsp::RoomPaths paths = dsp::tracePaths(found, room.source, room.listener, speed);
        EXPECT_NEAR(paths.heading.value, heading.value, 0.5);
        for (double dsp::Vector::* axis : {&dsp::Vector::x, &dsp::Vector::y, &dsp::Vector::z})
            for (const double wall : {0.0, room.size.*axis}) {
                dsp::Vector image = room.source;
                image.*axis = 2 * wall - image.*axis;
                const dsp::Vector way = image - room.listener;
                const Seconds time{way.length() / speed.value};
                if (std::ranges::count_if(times,
                                          [&](Seconds t) { return std::abs((t - time).value) < 4e-4; }) > 1)
                    continue;
                ++clear;
                const dsp::SoundPath& path = paths.each.at(
                    nearestTo(found, time - Seconds{(room.source - room.listener).length() / speed.value}));
                const dsp::Vector point = room.listener + way * ((wall - room.listener.*axis) / way.*axis);
                worstAngle =
                    worseOf(worstAngle, angleBetween(directionOf(path.bearing), directionOf(way)).value);
                worstPlace = worseOf(worstPlace, (path.point - point).length());
                EXPECT_FALSE(path.higherOrder);
                EXPECT_GT(std::abs(path.normal.*axis), 0.99);
            }
        EXPECT_GT(std::ranges::count_if(paths.each, &dsp::SoundPath::higherOrder), 5);
    }
    EXPECT_GE(reported("first-order reflections that stand clear", real(clear)), 15);
    EXPECT_LE(reported("their direction (°)", worstAngle), 5);
    EXPECT_LE(reported("their place on the wall (m)", worstPlace), 0.3);
}

TEST(Surfaces, NoneIsPlacedUnderTheFloor) {
    constexpr MetresPerSecond speed{343};
    const dsp::Vector source{4, 0, 1.5};
    const dsp::Vector receiver{0, 0, 1.5};
    // Images in the floor, and in a ceiling at 3 m and then the floor. The ceiling's own has been missed.
    dsp::RoomArrivals arrivals;
    for (const double height : {1.5, -1.5, -4.5}) {
        const dsp::Vector way = dsp::Vector{4, 0, height} - receiver;
        dsp::RoomArrival& arrival = arrivals.each.emplace_back();
        arrival.delay = Seconds{(way.length() - 4) / speed.value};
        arrival.direction = directionOf(way);
    }
    const dsp::RoomPaths paths = dsp::tracePaths(arrivals, source, receiver, speed);
    EXPECT_FALSE(paths.each.at(1).higherOrder);
    EXPECT_NEAR(paths.each.at(1).point.z, 0, 1e-9);
    EXPECT_TRUE(paths.each.at(2).higherOrder);
}

} // namespace

} // namespace ambilab::test::arrivals_test
