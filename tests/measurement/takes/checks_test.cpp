#include "dsp/signal/resampling.hpp"
#include "measurement/core/finding_groups.hpp"
#include "measurement/files/microphone_file.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/takes/take_checks.hpp"
#include "measurement/virtual_equipment/equipment.hpp"
#include "support/programs.hpp"
#include "support/synthetic_rig.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace ambilab::test::checks_test {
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

    void addEcho(std::size_t take, std::size_t frames, double gain) {
        for (dsp::Samples& channel : rig.recordings[take].channels)
            for (std::size_t n = channel.size() - 1; n >= frames; --n)
                channel[n] += gain * channel[n - frames];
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

TEST_F(Checks, ATakeInWhichNothingArrivedCannotBeAcceptedWhateverElseWentWrong) {
    forEachSample(8, [](double /*sample*/) { return 0.0; });
    rig.session.takes[8].driverDropouts = 3;
    rig.session.takes[8].accepted = {lab::codes::silent};
    ASSERT_THAT(found(), ElementsAre("silent take9.wav"));
    EXPECT_TRUE(rig.findings().front().hopeless && rig.findings().front().blocks());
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
    addEcho(8, 96, 0.3);
    EXPECT_THAT(found(), ElementsAre("early-reflection take9.wav"));
}

TEST_F(Checks, AReflectionTooEarlyForAnyWindow) {
    addEcho(4, 38, 0.3);
    EXPECT_THAT(found(), testing::Contains("early-reflection take5.wav"));
    EXPECT_THAT(rig.findings().front().message, HasSubstr("0.8 ms"));
}

TEST_F(Checks, AnInputThatIsInvertedInOneTakeOnly) {
    std::ranges::transform(rig.recordings[8].channels[0], rig.recordings[8].channels[0].begin(),
                           std::negate{});
    EXPECT_THAT(found(), ElementsAre("inverted-polarity take9.wav"));
}

TEST_F(Checks, InputsThatAreSwappedInThePreamplifierTakesToo) {
    for (dsp::Signal& recording : rig.recordings)
        std::swap(recording.channels[0], recording.channels[1]);
    EXPECT_THAT(found(),
                testing::UnorderedElementsAre("silent take1.wav", "silent take2.wav", "swapped-channels"));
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
    addEcho(9, 30, 0.4);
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

TEST_F(Checks, MissingFramesAnywhereInTheSweep) {
    const dsp::Signal whole = rig.recordings[8];
    for (std::ptrdiff_t frame = 3500; frame < 28000; frame += 613) {
        dsp::Signal broken = whole;
        for (dsp::Samples& channel : broken.channels)
            channel.erase(channel.begin() + frame, channel.begin() + frame + 256);
        EXPECT_THAT(lab::checkTake(rig.session, rig.session.takes[8],
                                   lab::analyseTake(rig.session.takes[8], {broken, rig.sweep})),
                    ElementsAre(testing::Field(&lab::Finding::code, lab::codes::dropout)))
            << frame;
    }
}

TEST_F(Checks, AFaintTickInTheRoomIsNoDropout) {
    for (dsp::Samples& channel : rig.recordings[8].channels)
        channel[12000] += 0.001;
    EXPECT_THAT(found(), IsEmpty());
}

TEST_F(Checks, OneGainThatChangesMidway) {
    for (std::size_t take = 9; take < rig.recordings.size(); ++take)
        for (double& sample : rig.recordings[take].channels[2])
            sample *= amplitudeRatio(Decibels{1});
    EXPECT_THAT(found(), ElementsAre("gain-changed take10.wav"));
    EXPECT_THAT(rig.findings().front().message, HasSubstr("From this take on, input 3 (BLD) is +1.0 dB"));
    EXPECT_TRUE(rig.findings().front().blocks());
}

TEST_F(Checks, AllGainsThatChangeForOneTake) {
    forEachSample(11, [](double sample) { return sample * 0.7; });
    EXPECT_THAT(found(), ElementsAre("gain-changed take12.wav"));
    EXPECT_THAT(rig.findings().front().message, HasSubstr("In this take, all capsules are -3.1 dB"));
}

TEST_F(Checks, AGainThatChangedAfterItsTakeShowsInTheClosingRepeat) {
    rig.addPreampTakes();
    EXPECT_THAT(found(), IsEmpty());
    for (double& sample : rig.recordings[15].channels[1])
        sample *= amplitudeRatio(Decibels{-0.5});
    EXPECT_THAT(found(), ElementsAre("gain-changed take16.wav"));
    EXPECT_THAT(rig.findings().front().message, HasSubstr("input 2 (FRD) has changed by -0.5 dB"));
}

TEST_F(Checks, ClockDriftInAnElectricalAndInAnAcousticTake) {
    for (const std::size_t take : {1U, 10U})
        rig.recordings[take] = dsp::stretched(rig.recordings[take], 1 + 500e-6);
    EXPECT_THAT(found(), ElementsAre("clock-drift take11.wav", "clock-drift take2.wav"));
    const std::string message = rig.findings().front().message;
    EXPECT_NEAR(std::stod(message.substr(message.find('+'))), 500, 30);
}

TEST_F(Checks, Distortion) {
    forEachSample(8, [](double sample) { return sample + 0.05 * sample * sample; });
    EXPECT_THAT(found(), IsEmpty());
    forEachSample(8, [](double sample) { return sample + sample * sample; });
    EXPECT_THAT(found(), ElementsAre("distortion take9.wav"));
}

TEST_F(Checks, ASweepAtTheWrongSpeed) {
    for (const double factor : {44100.0 / 48000, 48000.0 / 44100}) {
        SyntheticRig other(3);
        other.addDirection(dsp::front);
        other.recordings[0] = dsp::stretched(other.recordings[0], factor);
        EXPECT_THAT(other.findings(),
                    ElementsAre(testing::Field(&lab::Finding::code, lab::codes::rateMismatch)))
            << factor;
    }
}

TEST_F(Checks, AFileAtAnotherRateIsImportedAndBlocksUntilAccepted) {
    const Scratch scratch;
    rig.recordings[8] = dsp::resampled(rig.recordings[8], Hertz{96000});
    rig.writeTo(scratch / "takes");
    succeed({"import", scratch / "takes/takes.csv", "--sweep", scratch / "takes/sweep.wav",
             "--reference-channel", "5", "--distance", "1.8", "-o", scratch / "session"});
    const Outcome checked = cli({"check", scratch / "session", "--json"});
    EXPECT_EQ(checked.status, 1);
    EXPECT_THAT(checked.out, AllOf(HasSubstr("rate-mismatch"), HasSubstr("take9.wav"), HasSubstr("96000")));
    EXPECT_EQ(cli({"calibrate", scratch / "session", "-o", scratch / "filters"}).status, 1);
    succeed({"calibrate", scratch / "session", "--accept", "rate-mismatch", "-o", scratch / "filters"});
    const lab::FilterSet set = lab::readFilterSet(scratch / "filters");
    EXPECT_TRUE(set.origin.findings.front().accepted);
    EXPECT_LT(
        distanceFromLimit(rig.through(set.matrix, rig.truth()), rig.truth(), {Hertz{200}, Hertz{8000}}).value,
        1);
}

/// Twenty-five sessions each, with their own microphones, rates, noise and errors of aim.
class SoundSessions : public testing::TestWithParam<unsigned> {};

TEST_P(SoundSessions, RaiseNoError) {
    for (unsigned seed = 100 + 25 * GetParam(); seed < 125 + 25 * GetParam(); ++seed) {
        lab::Dice dice(seed);
        SyntheticRig rig(seed,
                         seed % 5 == 0
                             ? lab::findMicrophone("ring5")
                             : dsp::tetrahedron(millimetres(dice.between(10, 25)), dice.between(0.4, 0.67)),
                         Hertz{seed % 2 == 0 ? 44100.0 : 48000.0});
        rig.noise = std::pow(10.0, dice.between(-5.5, -2.3));
        std::vector<dsp::Direction> directions{dsp::front, dsp::back, dsp::left, dsp::right};
        for (const dsp::Capsule& capsule : rig.session.microphone.capsules)
            directions.push_back(capsule.direction);
        const double aim = seed % 3 == 0 ? 0 : 0.06;
        for (const dsp::Direction& direction : directions)
            rig.addDirection(direction, dsp::directionOf(dsp::onMicrophone(
                                            {1, dice.plusOrMinus(aim), dice.plusOrMinus(aim)}, direction)));
        for (const lab::Finding& finding : rig.findings())
            EXPECT_FALSE(finding.blocks()) << seed << ": " << lab::oneLine(finding);
    }
}

INSTANTIATE_TEST_SUITE_P(Checks, SoundSessions, testing::Range(0U, 8U));

} // namespace
} // namespace ambilab::test::checks_test
