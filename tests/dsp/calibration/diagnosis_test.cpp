#include "dsp/calibration/aim.hpp"
#include "dsp/calibration/capsule_condition.hpp"
#include "dsp/calibration/channel_order.hpp"
#include "dsp/calibration/encoders.hpp"
#include "dsp/calibration/pose_plans.hpp"
#include "dsp/calibration/wiring.hpp"
#include "support/housed_unit.hpp"

#include <algorithm>
#include <gmock/gmock.h>

namespace ambilab::test::diagnosis_test {
namespace {

using namespace dsp;

constexpr Band covered{Hertz{100}, Hertz{18000}};

std::vector<Direction> tenPoses() {
    std::vector<Direction> poses;
    for (const Capsule& capsule : tetrahedron().capsules)
        poses.push_back(capsule.direction);
    poses.insert(poses.end(), {front, back, left, right, above, below});
    return poses;
}

ArrayTakes aligned(ArrayTakes takes) {
    alignToModel(takes);
    return takes;
}

/// Channel c then holds capsule order[c].
void reorder(ArrayTakes& takes, std::size_t take, const std::vector<std::size_t>& order) {
    const SpectrumMatrix before = takes.measured;
    for (std::size_t c = 0; c < order.size(); ++c)
        takes.measured.setSpectrum(c, take, before.spectrum(order[c], take));
}

std::vector<std::size_t> reorderedAmong(const ArrayTakes& takes) {
    const WiringDiagnosis diagnosis = diagnoseWiring(takes);
    std::vector<std::size_t> found;
    for (const ReorderedTake& one : findReorderedTakes(aligned(takes), diagnosis.doubtedTakes()))
        found.push_back(one.take);
    return found;
}

/// Its capsules are 2 dB apart or so, as real ones are.
HousedUnit markedUnit(unsigned seed) {
    HousedUnit unit(seed, tetrahedron());
    for (std::size_t c = 0; c < 4; ++c)
        unit.capsules[c].colour = [gain = std::array{1.17, 0.88, 0.9, 1.15}[c]](Hertz) { return gain; };
    return unit;
}

TEST(ChannelOrder, AnotherOrderIsToldFromTheDirectionThatItMimics) {
    HousedUnit unit = markedUnit(1);
    ArrayTakes takes = unit.takesFrom(tenPoses());
    reorder(takes, 4, {2, 3, 0, 1});
    EXPECT_THAT(reorderedAmong(takes), testing::ElementsAre(4));

    std::vector<Direction> poses = tenPoses();
    poses[4] = back;
    ArrayTakes turned = unit.takesFrom(poses);
    turned.redirect(tenPoses());
    EXPECT_EQ(diagnoseWiring(turned).aim.size(), 1U);
    EXPECT_THAT(reorderedAmong(turned), testing::IsEmpty());
}

TEST(ChannelOrder, EarlyTakesThatASwapHardlyChangesAreFound) {
    HousedUnit unit = markedUnit(2);
    ArrayTakes takes = unit.takesFrom(tenPoses(), {Degrees{0.3}});
    reorder(takes, 0, {0, 1, 3, 2});
    EXPECT_THAT(diagnoseWiring(takes).doubtedTakes(), testing::IsEmpty());
    EXPECT_THAT(reorderedAmong(takes), testing::ElementsAre(0));
    reorder(takes, 1, {0, 1, 3, 2});
    EXPECT_THAT(reorderedAmong(takes), testing::ElementsAre(0, 1));
}

TEST(ChannelOrder, SoundTakesAreLeftAloneHoweverTheyAreAimed) {
    for (unsigned seed = 1; seed <= 25; ++seed) {
        HousedUnit unit(seed, tetrahedron(millimetres(12 + seed % 9)));
        for (const std::vector<Direction>& poses :
             {tenPoses(), quickPoses(unit.described), conePoses(unit.described)})
            EXPECT_THAT(reorderedAmong(unit.takesFrom(poses, {Degrees{0.8 * (seed % 5)}})),
                        testing::IsEmpty())
                << seed;
    }
}

TEST(CapsuleCondition, AWeakTrebleIsMeasuredOnEveryPlan) {
    HousedUnit unit = markedUnit(3);
    unit.capsules[2].colour = [](Hertz f) { return 1.0 / Complex(1, std::pow(f.value / 5100, 2)); };
    for (const auto plan : {quickPoses, conePoses, thoroughPoses}) {
        const auto shapes =
            shapeCurves(aligned(unit.takesFrom(plan(unit.described))), {Hertz{200}, Hertz{12500}});
        EXPECT_NEAR(largestDeviation(shapes[2]).value().level.value, -15.7, 1);
        EXPECT_NEAR(largestDeviation(shapes[2]).value().frequency.value, 12589, 1);
        for (const std::size_t sound : {0U, 1U, 3U})
            EXPECT_NEAR(largestDeviation(shapes[sound]).value().level.value, 0, 1.5);
    }
}

TEST(CapsuleCondition, APatternAndAnAxisAreFoundWhateverTheMounting) {
    HousedUnit unit(4, tetrahedron(), 0);
    unit.capsules[1].patternCoefficient = 0.75;
    unit.described.capsules[0].direction.azimuth = Degrees{65};
    std::vector<Direction> crooked = conePoses(unit.described);
    for (Direction& pose : crooked)
        pose.azimuth = pose.azimuth + Degrees{15};
    ArrayTakes takes = unit.takesFrom(crooked);
    takes.redirect(conePoses(unit.described));
    const std::vector<CapsulePattern> patterns = capsulePatterns(aligned(takes), covered);
    EXPECT_NEAR(patterns[1].patternCoefficient, 0.75, 0.02);
    EXPECT_LT(angleBetween(patterns[0].axis, directionOf(unit.capsules[0].axis)).value, 4);
    for (const std::size_t c : {1U, 2U, 3U})
        EXPECT_LT(patterns[c].axisDeviation, patterns[0].axisDeviation / 1.5);
}

TEST(CapsuleCondition, AnOmniIsKnownByItsPlace) {
    HousedUnit unit(5, sphereArray(6, millimetres(30), 1), 0);
    const Direction actual = unit.described.capsules[2].direction;
    unit.described.capsules[2].direction = directionOf(onMicrophone({1, 0.35, 0}, actual));
    const auto patterns = capsulePatterns(aligned(unit.takesFrom(conePoses(unit.described))), covered);
    EXPECT_LT(angleBetween(patterns[2].axis, actual).value, 4);
    EXPECT_GT(patterns[2].axisDeviation.value, 15);
}

TEST(Mounting, IsFoundOnARingOffTheHorizonButNotOnHalfARing) {
    HousedUnit unit(6, tetrahedron(), 0);
    // Unequal gains turn the intensity by degrees themselves.
    for (HousedUnit::Capsule& capsule : unit.capsules)
        capsule.colour = [](Hertz) { return 1.0; };
    const Rotation crooked = Rotation::of({Degrees{20}, {}, {}});
    const auto mountingFrom = [&](int turns) {
        std::vector<Direction> labels;
        std::vector<Direction> actual;
        for (int n = 0; n < turns; ++n)
            actual.push_back(crooked * labels.emplace_back(Direction{Degrees{30.0 * n}, Degrees{30}}));
        ArrayTakes takes = unit.takesFrom(actual);
        takes.redirect(labels);
        return estimateMounting(aligned(takes), plainEncoder(unit.described, 1, takes.grid()));
    };
    // Their aim and patterns still do, as on the horizon.
    EXPECT_LT((mountingFrom(12).value().inverse() * crooked).angle().value, 5);
    EXPECT_FALSE(mountingFrom(6));
}

} // namespace
} // namespace ambilab::test::diagnosis_test
