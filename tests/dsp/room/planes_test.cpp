#include "dsp/room/planes.hpp"
#include "support/judge.hpp"
#include "support/mirror_room.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <deque>
#include <random>

namespace ambilab::test::planes_test {
namespace {

class Planes : public testing::Test {
protected:
    dsp::HeardPaths heardIn(const MirrorRoom& room, dsp::Vector source, dsp::Vector receiver,
                            Degrees heading = {}) {
        const dsp::Signal& response = responses.emplace_back(room.response(source, receiver, heading));
        dsp::HeardPaths heard{source, receiver, &response, dsp::findArrivals(response)};
        heard.paths = dsp::tracePaths(heard.arrivals, source, receiver, MetresPerSecond{343.2});
        return heard;
    }

    /// Two sources and three receivers in a box of 9 × 7 × 3.5 m.
    std::vector<dsp::HeardPaths> surveyWith(const std::array<double, 6>& alphas) {
        std::vector<dsp::HeardPaths> heard;
        for (const dsp::Vector source : {dsp::Vector{2, 4.2, 1.6}, {2.6, 1.5, 1.5}})
            for (const dsp::Vector receiver : {dsp::Vector{5, 2, 1.2}, {6, 5, 1.2}, {7.5, 3.2, 1.2}})
                heard.push_back(
                    heardIn({{9, 7, 3.5}, alphas, milliseconds(200), Hertz{48000}}, source, receiver));
        return heard;
    }

    std::deque<dsp::Signal> responses;
};

TEST_F(Planes, TwoSourcesAndThreeReceiversShowTheSixOfAnyBoxAndNoSeventh) {
    double worstDistance = 0;
    double worstAngle = 0;
    for (unsigned seed = 1; seed <= 12; ++seed) {
        std::mt19937 dice(seed);
        const auto between = [&](double low, double high) {
            return std::uniform_real_distribution(low, high)(dice);
        };
        MirrorRoom room{
            {between(6, 20), between(5, 12), between(2.8, 7)}, {}, milliseconds(200), Hertz{48000}};
        std::ranges::generate(room.alphas, [&] { return between(0.05, 0.4); });
        const auto spot = [&](double from, double to) {
            return dsp::Vector{room.size.x * between(from, to), between(1, room.size.y - 1),
                               between(1.1, 1.8)};
        };
        const std::array receivers{spot(0.45, 0.6), spot(0.6, 0.75), spot(0.75, 0.85)};
        std::vector<dsp::HeardPaths> heard;
        for (const dsp::Vector source : {spot(0.15, 0.22), spot(0.22, 0.3)})
            for (const dsp::Vector receiver : receivers)
                heard.push_back(heardIn(room, source, receiver, Degrees{between(-180, 180)}));
        const std::vector<dsp::FoundPlane> found = dsp::findPlanes(heard);
        EXPECT_EQ(found.size(), 6U) << seed;
        for (const dsp::Plane& wall : dsp::planesOfBox({}, room.size)) {
            const dsp::FoundPlane& best = *std::ranges::max_element(
                found, {}, [&](const dsp::FoundPlane& each) { return each.plane.normal.dot(wall.normal); });
            worstDistance = worseOf(worstDistance, std::abs(best.plane.heightOf(wall.point)));
            worstAngle = worseOf(
                worstAngle,
                angleBetween(dsp::directionOf(best.plane.normal), dsp::directionOf(wall.normal)).value);
            EXPECT_LT(std::abs(wall.heightOf(best.plane.point)), best.uncertainty.value) << seed;
        }
    }
    EXPECT_LT(reported("planes of 12 boxes, worst distance (m)", worstDistance), 0.2);
    EXPECT_LT(reported("planes of 12 boxes, worst angle (°)", worstAngle), 3);
}

TEST_F(Planes, AnArrivalThatOnlyOnePositionHearsMakesNoSurface) {
    std::vector<dsp::HeardPaths> heard = surveyWith({0.1, 0.1, 0.1, 0.1, 0.1, 0.1});
    dsp::HeardPaths& first = heard.front();
    for (const std::size_t channel : {0, 1})
        responses.front().channels[channel][first.arrivals.direct + 150] += 0.1;
    first.arrivals = dsp::findArrivals(responses.front());
    first.paths = dsp::tracePaths(first.arrivals, first.source, first.receiver, MetresPerSecond{343.2});
    EXPECT_EQ(dsp::findPlanes(heard).size(), 6U);
}

TEST_F(Planes, AWallThatAbsorbsAllIsLeftOutAndPlacesMayBeAnyWayRound) {
    std::vector<dsp::HeardPaths> heard = surveyWith({0.1, 0.99, 0.1, 0.1, 0.1, 0.1});
    const auto turned = [](dsp::Vector v) {
        return dsp::Vector{0.8 * v.x - 0.6 * v.y, 0.6 * v.x + 0.8 * v.y, v.z};
    };
    for (dsp::HeardPaths& at : heard) {
        at.source = turned(at.source);
        at.receiver = turned(at.receiver);
        at.paths = dsp::tracePaths(at.arrivals, at.source, at.receiver, MetresPerSecond{343.2});
    }
    const std::vector<dsp::FoundPlane> found = dsp::findPlanes(heard);
    EXPECT_EQ(found.size(), 5U);
    for (const dsp::FoundPlane& each : found)
        EXPECT_TRUE(std::ranges::any_of(dsp::planesOfBox({}, {9, 7, 3.5}), [&](const dsp::Plane& wall) {
            return each.plane.normal.dot(turned(wall.normal)) > 0.999 &&
                   std::abs(each.plane.heightOf(turned(wall.point))) < 0.1;
        }));
}

TEST(Outline, ASlopingRoofCutsItsWallsAndAMissingWallLeavesFacesOpen) {
    std::vector<dsp::Plane> planes = dsp::planesOfBox({}, {4, 5, 10});
    planes[1] = {{0, 0, 2}, dsp::Vector{0.75, 0, -1}.normalised()};
    EXPECT_NEAR(dsp::faceOf(planes, 1).area().value, 5 * 5, 1e-6);
    EXPECT_NEAR(dsp::faceOf(planes, 4).area().value, 4 * (2 + 5) / 2.0, 1e-6);
    EXPECT_NEAR(dsp::exitOf(planes, {2, 2, 1}, {0, 0, 1}).value().point.z, 3.5, 1e-9);
    planes.pop_back();
    EXPECT_FALSE(dsp::isBounded(dsp::faceOf(planes, 0)));
    EXPECT_TRUE(dsp::isBounded(dsp::faceOf(planes, 4)));
    EXPECT_FALSE(dsp::exitOf(planes, {2, 2, 1}, {0, 1, 0}));
}

} // namespace
} // namespace ambilab::test::planes_test
