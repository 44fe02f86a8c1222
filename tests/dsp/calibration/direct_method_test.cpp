#include "dsp/calibration/direct_method.hpp"
#include "dsp/calibration/matrix_method.hpp"
#include "dsp/calibration/pose_plans.hpp"
#include "dsp/calibration/quality.hpp"
#include "dsp/calibration/wiring.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "support/housed_unit.hpp"

#include <gmock/gmock.h>
#include <set>

namespace ambilab::test::direct_method_test {
namespace {

using namespace dsp;

struct BothMethods {
    explicit BothMethods(ArrayTakes takes, Decibels largestBoost = Decibels{30}) {
        alignToModel(takes);
        const ArrayTheory theory(takes.microphone, 1, largestBoost, takes.propagation.speed, takes.grid());
        matrix = theory.leastSquares() * fitCorrection(takes);
        direct = directEncoder(takes, theory, matrix);
    }

    SpectrumMatrix matrix;
    SpectrumMatrix direct;
};

TEST(Direct, FollowsAnArrayThatItsDescriptionMisses) {
    // Omnis round a rigid sphere, said to stand in free air.
    const Microphone described = ringArray(6, millimetres(45), 1);
    Microphone real = described;
    real.baffle = Baffle::rigidSphere;
    const FrequencyGrid grid{Hertz{16000}, 512};
    const std::vector<Direction> poses = horizonQuadrature(24).directions;
    const ArrayTakes takes = makeArrayTakes(described, {}, poses, arrayResponse(real, poses, {}, grid));
    EXPECT_THAT(diagnoseWiring(takes).doubtedTakes(), testing::IsEmpty());

    const BothMethods methods(takes);
    const std::vector<Direction> between = horizonQuadrature(37).directions;
    const Truth truth{between, arrayResponse(real, between, {}, grid)};
    const auto distanceOf = [&](const SpectrumMatrix& encoder) {
        return distanceFromLimit(encoder * truth.responses, truth, {Hertz{1600}, Hertz{4000}}, {0, 1, 3})
            .value;
    };
    EXPECT_LT(reported("direct, dB from the limit", distanceOf(methods.direct)), 1);
    EXPECT_GT(reported("matrix, dB from the limit", distanceOf(methods.matrix)), 2);
}

TEST(Direct, KeepsZWhereAHorizontalTurnIsBlind) {
    HousedUnit unit(2, tetrahedron());
    const BothMethods methods(unit.takesFrom(horizonQuadrature(24).directions));
    const SpectrumMatrix fromAbove = unit.takesFrom({above}).measured;
    for (const double hertz : {500, 2000, 4000}) {
        const std::size_t bin = fromAbove.grid().nearestBin(Hertz{hertz});
        EXPECT_NEAR(amplitudeLevel(std::abs((methods.direct * fromAbove)(bin, acn::z, 0) /
                                            (methods.matrix * fromAbove)(bin, acn::z, 0)))
                        .value,
                    0, 2)
            << hertz;
    }
}

TEST(Direct, IsLimitedInNoiseGain) {
    HousedUnit unit(3, sphereArray(6, millimetres(15), 1), 0);
    const SpectrumMatrix encoder = BothMethods(unit.takesFrom(spiralDirections(20)), Decibels{15}).direct;
    const double highest = powerLevel(peakOf(whiteNoiseGain(encoder, acn::x))).value;
    EXPECT_LE(highest, 15 + 1e-9);
    EXPECT_GT(highest, 9);
}

TEST(Direct, CoverageIsTheShareNearTheTakes) {
    EXPECT_NEAR(coverageOf(tetrahedron(), horizonQuadrature(72).directions).share,
                std::sin(radians(reachOfTake)), 0.01);
    EXPECT_EQ(coverageOf(ringArray(5, millimetres(25), 0.5), horizonQuadrature(8).directions).share, 1);
}

TEST(PosePlans, NeedFewTiltsAndGrowWithTheArray) {
    const auto tiltsOf = [](const std::vector<Direction>& poses) {
        std::size_t tilts = 1;
        for (std::size_t n = 1; n < poses.size(); ++n)
            tilts += poses[n].elevation != poses[n - 1].elevation ? 1 : 0;
        return std::pair{poses.size(), tilts};
    };
    EXPECT_THAT(tiltsOf(quickPoses(tetrahedron())), testing::Pair(5, 2));
    EXPECT_THAT(tiltsOf(conePoses(tetrahedron())), testing::Pair(10, 2));
    EXPECT_THAT(tiltsOf(thoroughPoses(tetrahedron())), testing::Pair(17, 3));
    EXPECT_THAT(tiltsOf(conePoses(ringArray(5, millimetres(25), 0.5))), testing::Pair(9, 1));
    for (const std::size_t count : {6U, 8U, 19U, 32U, 64U})
        for (const auto plan : {quickPoses, conePoses, thoroughPoses}) {
            std::set<std::pair<double, double>> distinct;
            for (const Direction& pose : plan(sphereArray(count, millimetres(40), 0.5)))
                distinct.emplace(pose.azimuth.value, pose.elevation.value);
            EXPECT_GT(distinct.size(), count);
        }
}

} // namespace
} // namespace ambilab::test::direct_method_test
