#include "dsp/signal/levels.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/presentation/data_sheet_report.hpp"
#include "measurement/calibration/presentation/product_verdict.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/virtual_lab/free_field.hpp"
#include "support/production_line.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace ambilab::test::data_sheet_test {
namespace {

/// The virtual lab's noise is white, with this rms, and its reference gives 10 mV/Pa.
constexpr double noiseOfVirtualInputs = 6e-5;
constexpr double voltsPerPascal = 0.01;
/// The integral of the A-weighting's power from 20 Hz to 20 kHz, by SciPy.
constexpr double bandwidthOfAWeighting = 12467;

lab::ResponseMask flatWithin(double decibels, double from, double to) {
    return {{Hertz{from}, Decibels{-decibels}, Decibels{decibels}},
            {Hertz{to}, Decibels{-decibels}, Decibels{decibels}}};
}

class DataSheets : public testing::Test {
protected:
    lab::Calibration measured(const Mishap& mishap = {}, lab::LabFault fault = lab::LabFault::none) {
        place = scratch / std::to_string(scratch.contents().size());
        measureFirstUnit(place, recipe, "", fault, mishap, housing);
        return recomputed();
    }
    lab::Calibration recomputed() {
        const lab::CheckedSession checked = lab::loadAndCheck(place, progress);
        return lab::calibrate(checked.session, checked.analyses, checked.findings, progress);
    }
    static Mishap inStep(const std::string& step, const std::function<void(dsp::Signal&)>& spoil) {
        return [=](lab::RecordedTake& made) {
            if (made.take.step.starts_with(step))
                spoil(made.recording);
        };
    }
    static Mishap scaling(const std::string& step, double factor) {
        return inStep(step, [factor](dsp::Signal& recording) {
            for (dsp::Samples& channel : recording.channels)
                for (double& sample : channel)
                    sample *= factor;
        });
    }
    static bool raises(const lab::Calibration& calibration, lab::Code code) {
        return std::ranges::count(calibration.set.origin.findings, code, &lab::Finding::code) > 0;
    }
    static lab::Evaluation judged(lab::Calibration calibration, const lab::ProductLimits& limits) {
        calibration.productLimits = limits;
        return {.criteria = lab::productCriteria(calibration)};
    }
    /// In V/Pa.
    [[nodiscard]] double trueSensitivity(std::size_t c) const {
        return voltsPerPascal * std::abs(truth.capsules()[c].colour(Hertz{1000}));
    }
    /// At the capsule's own terminals, in volts.
    [[nodiscard]] double trueNoise(std::size_t c) const {
        return noiseOfVirtualInputs * std::sqrt(bandwidthOfAWeighting / 24000) / gains[c];
    }

    Scratch scratch;
    Path place;
    Progress progress;
    lab::Recipe recipe = quickRecipe();
    Housing housing = Housing::none;
    lab::VirtualMicrophone truth{dsp::tetrahedron(), 1};
    std::vector<double> gains = lab::virtualPreampGains(8, 1);
};

TEST_F(DataSheets, AreTheVirtualLabsTruth) {
    const lab::Calibration calibration = measured();
    const lab::DataSheet& sheet = calibration.dataSheet;
    EXPECT_EQ(calibration.set.origin.findings.size(), 1U)
        << lab::oneLine(calibration.set.origin.findings.back());
    ASSERT_TRUE(sheet.noise && sheet.driveLevel && sheet.loudspeakerDistortion);
    const auto loudspeaker = [](double hertz) { return std::abs(lab::virtualLoudspeaker(Hertz{hertz})); };
    const double pascals = 0.6 / std::numbers::sqrt2 * lab::acousticGain * loudspeaker(1000) / voltsPerPascal;
    EXPECT_NEAR(sheet.driveLevel->value, 20 * std::log10(pascals / 20e-6), 0.1);
    // The loudspeaker's law is x + 0.01x² - 0.005x³.
    const double distortion =
        100 * std::hypot(0.01 * 0.6 / 2 * loudspeaker(2000), 0.005 * 0.36 / 4 * loudspeaker(3000)) /
        loudspeaker(1000);
    EXPECT_NEAR(*sheet.loudspeakerDistortion / distortion, 1, 0.05);
    double ofW = 0;
    for (std::size_t c = 0; c < 4; ++c) {
        EXPECT_NEAR(amplitudeLevel(sheet.sensitivities.at(c) / 1000 / trueSensitivity(c)).value, 0, 0.1);
        EXPECT_NEAR(sheet.noise->capsules[c].value,
                    20 * std::log10(trueNoise(c) / trueSensitivity(c) / 20e-6), 0.2);
        EXPECT_NEAR(sheet.distortions.at(c) / distortion, 1, 0.1);
        const lab::VirtualCapsule& capsule = truth.capsules()[c];
        for (const double hertz : {250.0, 4000.0, 8000.0})
            EXPECT_NEAR(
                sheet.responses[c].at(Hertz{hertz}).value,
                amplitudeLevel(std::abs(capsule.colour(Hertz{hertz}) / capsule.colour(Hertz{1000}))).value,
                0.3);
    }
    // W's noise, from the taps: white noise gains the A-weighted power of each filter.
    const dsp::FrequencyGrid grid{Hertz{48000}, 8192};
    const dsp::SpectrumMatrix taps = calibration.set.matrix.response(grid.fftSize);
    for (std::size_t c = 0; c < 4; ++c)
        ofW += dsp::aWeightedPower(dsp::powerOf(taps.spectrum(0, c)), grid) / real(grid.bins()) *
               std::pow(noiseOfVirtualInputs / gains[c], 2);
    const Complex front =
        (taps * truth.response(std::span(&dsp::front, 1), {}, grid))(grid.nearestBin(Hertz{1000}), 0, 0);
    EXPECT_NEAR(sheet.noise->w.value,
                20 * std::log10(std::sqrt(ofW) / (voltsPerPascal * std::abs(front)) / 20e-6), 0.2);
    EXPECT_FALSE(sheet.noise->roomIsHeard);

    changeSession(place,
                  [](lab::Session& session) { calibrationSettings(session).referenceGain = Decibels{12}; });
    EXPECT_EQ(recomputed().dataSheet.sensitivities, sheet.sensitivities)
        << "The calibrator replaces the typed gain.";
}

TEST_F(DataSheets, APistonphoneAndAReferenceOnACapsulesInputGiveTheSame) {
    const lab::DataSheet usual = measured().dataSheet;
    recipe.calibratorLevel = Decibels{114};
    lab::Session session = lab::firstUnit(recipe, "", lab::newCalibration());
    session.referenceMode = lab::ReferenceMode::alone;
    session.rig.referenceInput = 2;
    calibrationSettings(session).virtualRig.body = false;
    place = lab::SessionFolder::create(scratch / "alone", session).path();
    // All gains are 20 dB lower, so that 10 Pa do not clip.
    measureOpenSteps(place, lab::LabFault::none, [&](lab::RecordedTake& made) {
        EXPECT_NE(made.take.step, "calibrator-input");
        scaling("", 0.1)(made);
        dsp::Samples& reference = made.recording.channels[4];
        for (std::size_t n = 0; n < reference.size() && made.take.step == "calibrator"; ++n)
            reference[n] = 10.024 * std::numbers::sqrt2 * voltsPerPascal * 0.1 * gains[2] *
                           std::sin(2 * pi * 251.2 * real(n) / 48000);
    });
    const lab::DataSheet sheet = recomputed().dataSheet;
    EXPECT_NEAR(sheet.driveLevel.value().value, usual.driveLevel.value().value, 0.1);
    EXPECT_NEAR(sheet.noise.value().w.value, usual.noise.value().w.value, 0.2);
    for (std::size_t c = 0; c < 4; ++c)
        EXPECT_NEAR(amplitudeLevel(sheet.sensitivities.at(c) / 1000 / trueSensitivity(c)).value, 0, 0.1);
}

TEST_F(DataSheets, ACalibratorAtTheOtherLevelIsQueried) {
    measured();
    changeSession(
        place, [](lab::Session& session) { calibrationSettings(session).calibratorLevel = Decibels{114}; });
    const lab::Calibration tooHigh = recomputed();
    EXPECT_NEAR(tooHigh.dataSheet.driveLevel.value().value, 112.6, 0.5);
    EXPECT_TRUE(raises(tooHigh, lab::codes::implausibleLevel));
    EXPECT_TRUE(raises(measured(scaling("calibrator-input", 0.1)), lab::codes::implausibleSensitivity));
}

TEST_F(DataSheets, AFaultyToneGivesAnErrorAndNoFigure) {
    const auto hum = [](dsp::Signal& recording) {
        for (dsp::Samples& channel : recording.channels)
            for (std::size_t n = 0; n < channel.size(); ++n)
                channel[n] = 0.1 * std::sin(2 * pi * 240 * real(n) / 48000);
    };
    const auto slipping = [](dsp::Signal& recording) {
        for (dsp::Samples& channel : recording.channels)
            for (std::size_t n = 0; n < channel.size(); ++n)
                channel[n] *= 1 - 0.1 * real(n) / real(channel.size());
    };
    for (const auto& [mishap, code] : {std::pair{scaling("calibrator", 0), lab::codes::silent},
                                       {inStep("calibrator", hum), lab::codes::silent},
                                       {inStep("calibrator", slipping), lab::codes::disturbed}}) {
        const lab::Calibration calibration = measured(mishap);
        EXPECT_TRUE(raises(calibration, code)) << code.spelling;
        EXPECT_TRUE(calibration.dataSheet.sensitivities.empty() && !calibration.dataSheet.driveLevel &&
                    !calibration.dataSheet.noise);
    }
    recipe.calibratorLevel = Decibels{114};
    EXPECT_TRUE(raises(measured(), lab::codes::clipped));
}

TEST_F(DataSheets, ALoudRoomLeavesTheNoiseOpenButANoisyCapsuleFails) {
    const auto adding = [](std::size_t channels) {
        return inStep("self-noise", [channels](dsp::Signal& recording) {
            lab::Dice dice(5);
            for (std::size_t n = 0; n < recording.frames(); ++n) {
                const double noise = 10 * noiseOfVirtualInputs * dice.normal();
                for (std::size_t c = 0; c < channels; ++c)
                    recording.channels[c][n] += noise;
            }
        });
    };
    const lab::ProductLimits limits{.mostSelfNoise = Decibels{25}};
    const lab::Calibration inLoudRoom = measured(adding(4));
    EXPECT_TRUE(inLoudRoom.dataSheet.noise.value().roomIsHeard);
    EXPECT_EQ(judged(inLoudRoom, limits).verdict(), lab::Verdict::incomplete);
    const lab::Evaluation noisy = judged(measured(adding(1)), limits);
    EXPECT_EQ(noisy.verdict(), lab::Verdict::fail);
    EXPECT_THAT(noisy.criteria.at(0).measured, HasSubstr("FLU"));

    const lab::Calibration gated = measured(scaling("self-noise", 0));
    EXPECT_TRUE(raises(gated, lab::codes::silent));
    EXPECT_EQ(judged(gated, limits).verdict(), lab::Verdict::incomplete);
}

TEST_F(DataSheets, ADistortingCapsuleFailsButALoudspeakerDoesNot) {
    const lab::ProductLimits limits{.mostDistortion = 0.5};
    const lab::Evaluation own = judged(measured(inStep("pose",
                                                       [](dsp::Signal& recording) {
                                                           for (double& x : recording.channels[2])
                                                               x += 0.15 * x * x;
                                                       })),
                                       limits);
    EXPECT_EQ(own.verdict(), lab::Verdict::fail);
    EXPECT_THAT(own.criteria.at(0).measured, HasSubstr("BLD"));
    EXPECT_EQ(judged(measured(), {.mostDistortion = 0.1}).verdict(), lab::Verdict::incomplete);
    EXPECT_EQ(judged(recomputed(), limits).verdict(), lab::Verdict::pass);
}

TEST_F(DataSheets, MasksAndWindowsJudgeWhatWasMeasured) {
    const lab::Calibration sound = measured();
    EXPECT_EQ(judged(sound, {.capsuleMask = flatWithin(1, 200, 2000), .outputMask = flatWithin(1, 250, 8000)})
                  .verdict(),
              lab::Verdict::pass);
    // Without a housing the model fits, so the treble is judged although no take lies on an axis.
    const lab::Evaluation peaked = judged(sound, {.capsuleMask = flatWithin(2, 200, 12500)});
    EXPECT_EQ(peaked.verdict(), lab::Verdict::fail);
    EXPECT_THAT(peaked.criteria.at(0).measured,
                testing::AnyOf(HasSubstr("at 8000 Hz"), HasSubstr("at 10000 Hz")));
    EXPECT_EQ(judged(sound, {.capsuleMask = flatWithin(12, 20, 2000)}).verdict(), lab::Verdict::incomplete);

    const lab::ProductLimits golden = lab::limitsFromGoldenUnit({}, sound, Decibels{1});
    EXPECT_EQ(judged(sound, golden).verdict(), lab::Verdict::pass);
    EXPECT_NEAR(golden.leastSensitivity.value(), std::ranges::min(sound.dataSheet.sensitivities) * 0.891,
                0.02);
    const lab::Evaluation weak = judged(measured({}, lab::LabFault::weakCapsule), golden);
    EXPECT_EQ(weak.verdict(), lab::Verdict::fail);
    EXPECT_THAT(weak.criteria.at(1).measured, HasSubstr("mV/Pa (FRD)"));

    lab::Calibration broken = sound;
    broken.dataSheet.responses[1].points[5].level = Decibels{NAN};
    EXPECT_EQ(judged(broken, golden).verdict(), lab::Verdict::fail);
    broken = sound;
    broken.dataSheet.sensitivities.clear();
    EXPECT_EQ(judged(broken, golden).verdict(), lab::Verdict::incomplete);
}

TEST_F(DataSheets, AMaskInTheTrebleNeedsTakesOnTheAxesOrAGoldenUnit) {
    housing = Housing::typical;
    recipe.plan = lab::PosePlan::capsulesAndAxes;
    const lab::Calibration onAxes = measured();
    EXPECT_EQ(judged(onAxes, {.capsuleMask = flatWithin(6, 200, 12500)}).verdict(), lab::Verdict::pass);
    // The virtual capsules have a presence peak of 2.5 to 4.5 dB, which the filters remove.
    const lab::Evaluation peaked = judged(onAxes, {.capsuleMask = flatWithin(2, 200, 12500)});
    EXPECT_EQ(peaked.verdict(), lab::Verdict::fail);
    EXPECT_THAT(peaked.criteria.at(0).measured,
                testing::AnyOf(HasSubstr("at 8000 Hz"), HasSubstr("at 10000 Hz")));

    recipe.plan = lab::PosePlan::cones;
    lab::Calibration cones = measured();
    const lab::Evaluation open = judged(cones, {.capsuleMask = flatWithin(6, 200, 12500)});
    EXPECT_EQ(open.verdict(), lab::Verdict::incomplete);
    EXPECT_THAT(open.criteria.at(0).measured, HasSubstr("needs a take on each capsule's axis"));
    EXPECT_EQ(judged(cones, {.capsuleMask = flatWithin(0.3, 200, 12500)}).verdict(), lab::Verdict::fail);

    cones.productLimits = lab::limitsFromGoldenUnit({}, cones, Decibels{2});
    EXPECT_THAT(lab::remarkOnAxes(cones), HasSubstr("measured with the same poses"));
    const lab::Evaluation alike = judged(cones, cones.productLimits);
    EXPECT_EQ(alike.verdict(), lab::Verdict::pass);
    EXPECT_THAT(alike.criteria.at(0).title, HasSubstr("modelled as for the golden unit"));
    // All capsules lose treble alike, so none differs from the others.

    const lab::Calibration dull = measured(inStep("pose", [](dsp::Signal& recording) {
        for (std::size_t c = 0; c < 4; ++c)
            for (std::size_t n = recording.frames() - 1; n > 0; --n)
                recording.channels[c][n] = (recording.channels[c][n] + recording.channels[c][n - 1]) / 2;
    }));
    EXPECT_EQ(judged(dull, cones.productLimits).verdict(), lab::Verdict::fail);
}

} // namespace
} // namespace ambilab::test::data_sheet_test
