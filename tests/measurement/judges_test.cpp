#include "support/absorption_lab.hpp"
#include "support/judge.hpp"
#include "support/synthetic_rig.hpp"
#include "support/testing.hpp"

namespace ambilab::test::judges_test {

namespace {

TEST(Judges, FailFiltersThatAreSilentOrNotANumber) {
    const Truth truth = SyntheticRig(1).truth();
    for (const double value : {0.0, double{NAN}}) {
        dsp::SpectrumMatrix got = truth.responses;
        got.scale([value](std::size_t, std::size_t, std::size_t) { return Complex(value); });
        EXPECT_FALSE(distanceFromLimit(got, truth, {Hertz{200}, Hertz{8000}}, {0, 1, 2, 3}) < Decibels{100})
            << value;
        EXPECT_FALSE(patternErrorAt(got, truth, Hertz{1000}) < Decibels{}) << value;
        EXPECT_FALSE(levelSpan(got.spectrum(0, 0), got.grid(), {Hertz{200}, Hertz{8000}}) < Decibels{100})
            << value;
        EXPECT_FALSE(intensityErrorsInDegrees(got, truth.directions).back() < 30) << value;
    }
}

TEST(Judges, FailAudioThatIsSilentOrNotANumber) {
    const dsp::Signal silence = dsp::silence(Hertz{48000}, 1, 10);
    EXPECT_FALSE(difference(silence, silence) < Decibels{});
    EXPECT_FALSE(difference({Hertz{48000}, {dsp::Samples(10, NAN)}}, whiteNoise(1, 10, 1, Hertz{48000})) <
                 Decibels{});
}

TEST(Judges, FailAnAbsorptionThatIsMissingOrNotANumber) {
    const AbsorptionLab lab(1);
    lab::AbsorptionResult result;
    std::vector<lab::AbsorptionBand>& bands = result.samples.emplace_back().thirds;
    EXPECT_FALSE(lab.worstError(result) < 10);
    for (const double alpha : {double{NAN}, 0.9})
        bands.push_back({Hertz{1000}, {Hertz{900}, Hertz{1100}}, alpha});
    EXPECT_FALSE(lab.worstError(result) < 10);
}

} // namespace

} // namespace ambilab::test::judges_test
