#include "measurement/session/session_checks.hpp"
#include "support/synthetic_rig.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace ambilab::test {
namespace {

/// The usual takes: 0 to 3 are the preamplifiers', 4 to 7 the capsules', 8 is from the front, 9 from the
/// back.
class Checks : public testing::Test {
protected:
    Checks() { rig.addUsualTakes(); }

    /// "code take" for every finding.
    [[nodiscard]] std::vector<std::string> found() const {
        std::vector<std::string> lines;
        for (const lab::Finding& finding : rig.findings())
            lines.push_back(lab::spellingOf(finding.code) + (finding.take.empty() ? "" : " " + finding.take));
        return lines;
    }

    void forEachSample(std::size_t take, const std::function<double(double)>& change) {
        for (dsp::Samples& channel : rig.recordings[take].channels)
            std::ranges::transform(channel, channel.begin(), change);
    }

    void forEachAcousticTake(const std::function<void(std::vector<dsp::Samples>&)>& change) {
        for (std::size_t take = 4; take < rig.recordings.size(); ++take)
            change(rig.recordings[take].channels);
    }

    void expectThatRepairReachesTheLimit() {
        lab::repairAll(rig.session, rig.analyses());
        EXPECT_THAT(found(), IsEmpty());
        const Truth truth = rig.truth();
        EXPECT_LT(distanceFromLimit(rig.through(rig.calibrate().set.matrix, truth), truth,
                                    {Hertz{200}, Hertz{8000}})
                      .value,
                  1);
    }

    SyntheticRig rig{21};
};

TEST_F(Checks, ASoundSessionRaisesNothing) {
    EXPECT_THAT(found(), IsEmpty());
}

TEST_F(Checks, Clipping) {
    forEachSample(8, [](double sample) { return std::clamp(sample, -0.15, 0.15); });
    EXPECT_THAT(found(), ElementsAre("clipped take9.wav"));
}

TEST_F(Checks, ASilentCapsuleIsNamed) {
    rig.recordings[8].channels[1] = rig.recordings[0].channels[1];
    EXPECT_THAT(found(), ElementsAre("silent take9.wav"));
    EXPECT_THAT(rig.findings().front().message, HasSubstr("input 2 (FRD)"));
}

TEST_F(Checks, Noise) {
    rig.noise = 0.12;
    rig.addDirection(dsp::front);
    EXPECT_THAT(found(), ElementsAre("low-snr take15.wav"));
}

TEST_F(Checks, ARunOfZeros) {
    for (dsp::Samples& channel : rig.recordings[10].channels)
        std::fill_n(channel.begin() + 15000, 20, 0.0);
    EXPECT_THAT(found(), ElementsAre("dropout take11.wav"));
}

TEST_F(Checks, ADropoutThatTheDriverReports) {
    rig.session.takes[5].driverDropouts = 1;
    EXPECT_THAT(found(), ElementsAre("dropout take6.wav"));
}

TEST_F(Checks, ARecordingThatEndsTooSoon) {
    rig.recordings[8] = excerpt(rig.recordings[8], 0, 24000);
    EXPECT_THAT(found(), ElementsAre("truncated take9.wav"));
}

TEST_F(Checks, AnEarlyReflection) {
    for (dsp::Samples& channel : rig.recordings[8].channels)
        for (std::size_t n = channel.size() - 1; n >= 96; --n)
            channel[n] += 0.3 * channel[n - 96];
    EXPECT_THAT(found(), ElementsAre("early-reflection take9.wav"));
}

TEST_F(Checks, SwappedCablesAreNamedAndRepaired) {
    // The cables are swapped at the microphone, so each capsule gets the other's preamplifier.
    forEachAcousticTake([&](std::vector<dsp::Samples>& channels) {
        const double ratio = rig.preampGains[1] / rig.preampGains[2];
        for (std::size_t n = 0; n < channels[1].size(); ++n)
            channels[1][n] = ratio * std::exchange(channels[2][n], channels[1][n] / ratio);
    });
    EXPECT_THAT(found(), ElementsAre("swapped-channels"));
    EXPECT_THAT(rig.findings().front().message, HasSubstr("Inputs 2 and 3 (FRD and BLD) look swapped"));
    expectThatRepairReachesTheLimit();
}

TEST_F(Checks, InvertedPolarityIsNamedAndRepaired) {
    forEachAcousticTake([](std::vector<dsp::Samples>& channels) {
        std::ranges::transform(channels[3], channels[3].begin(), std::negate{});
    });
    EXPECT_THAT(found(), ElementsAre("inverted-polarity"));
    EXPECT_THAT(rig.findings().front().message, HasSubstr("Input 4 (BRU)"));
    expectThatRepairReachesTheLimit();
}

TEST_F(Checks, AWrongDirectionIsNamedAndRepaired) {
    rig.addDirection(dsp::left, dsp::right);
    EXPECT_THAT(found(), ElementsAre("wrong-direction take15.wav"));
    expectThatRepairReachesTheLimit();
}

TEST_F(Checks, OppositeSidesThatDiffer) {
    // A resonance of the stand, in the take from the back alone.
    for (dsp::Samples& channel : rig.recordings[9].channels)
        for (std::size_t n = channel.size() - 1; n >= 30; --n)
            channel[n] += 0.4 * channel[n - 30];
    EXPECT_THAT(found(), testing::Contains("front-back take10.wav"));
}

TEST_F(Checks, ALowCutOnOnePreamplifier) {
    double low = 0;
    for (double& sample : rig.recordings[2].channels[2])
        sample -= low += 0.015 * (sample - low);
    EXPECT_THAT(found(), ElementsAre("preamp-response take3.wav"));
}

TEST_F(Checks, AnErrorBlocksUntilItIsAccepted) {
    rig.session.takes[5].driverDropouts = 1;
    EXPECT_THAT(refusal([&] { lab::requireNoErrors(rig.findings()); }), HasSubstr("take6.wav"));
    rig.session = lab::withAccepted(rig.session, rig.findings().front());
    EXPECT_NO_THROW(lab::requireNoErrors(rig.findings()));
    EXPECT_TRUE(rig.findings().front().accepted);
}

} // namespace
} // namespace ambilab::test
