#include "dsp/core/gauss_rules.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/deconvolution.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/magnitude_curve.hpp"
#include "dsp/signal/sweep.hpp"
#include "dsp/signal/time_window.hpp"
#include "dsp/signal/waveform_faults.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <random>

namespace ambilab::test::signal_test {
using namespace dsp;
namespace {

constexpr Hertz rate{48000};

Signal shortSweep() {
    return makeSweep({.duration = Seconds{1}}, rate);
}

Signal withNoise(Signal signal, double rms) {
    std::mt19937 random(1);
    std::normal_distribution<double> noise(0, rms);
    for (double& sample : signal.channels[0])
        sample += noise(random);
    return signal;
}

TEST(Sweep, RisesLogarithmicallyAtItsAmplitudeAndEndsInSilence) {
    const Samples sweep = makeSweep({}, rate).channels[0];
    ASSERT_EQ(sweep.size(), 264000U);
    EXPECT_NEAR(peakOf(sweep), 0.6, 1e-6);
    EXPECT_EQ(peakOf(std::span(sweep).subspan(240000)), 0);
    EXPECT_LT(peakOf(std::span(sweep).first(48)), 0.01);
    // Halfway through, the frequency is the geometric mean of the ends: count crossings over 0.1 s.
    int crossings = 0;
    for (std::size_t n = 117600; n < 122400; ++n)
        crossings += (sweep[n] < 0) != (sweep[n + 1] < 0) ? 1 : 0;
    EXPECT_NEAR(crossings, 0.2 * std::sqrt(100.0 * 21000), 1.5);
}

TEST(Sweep, RefusesWhatTheRateCannotHold) {
    EXPECT_THAT(refusal([] { makeSweep({}, Hertz{32000}); }), HasSubstr("above half the sample rate"));
    EXPECT_THAT(refusal([] { makeSweep({.amplitude = 1.2}, rate); }), HasSubstr("amplitude is 1.2"));
    EXPECT_THAT(refusal([] { makeSweep({.duration = Seconds{NAN}}, rate); }), HasSubstr("duration"));
}

TEST(Sweep, OutlineFindsBandAndEnd) {
    const SweepOutline outline = outlineOf(shortSweep());
    EXPECT_NEAR(outline.band.low.value, 100, 15);
    EXPECT_NEAR(outline.band.high.value, 21000, 400);
    EXPECT_NEAR(real(outline.end), 48000, 10);
}

TEST(Sweep, FourRepeatsHalveTheNoise) {
    const Signal noise = withNoise(silence(rate, 1, 4 * 20000), 1);
    EXPECT_NEAR(std::sqrt(meanSquare(averageRepeats(noise, 20000, 4).channels[0])), 0.5, 0.01);
    const Signal sweep = shortSweep();
    EXPECT_NEAR(averageRepeats(repeated(sweep, 3), sweep.frames(), 3).channels[0][1234],
                sweep.channels[0][1234], 1e-15);
}

TEST(Deconvolution, TheSweepItselfGivesAUnitImpulse) {
    const Samples response = deconvolve(shortSweep(), shortSweep()).channels[0];
    EXPECT_NEAR(response[0], 1, 1e-4);
    EXPECT_LT(peakOf(std::span(response).subspan(1)), 1e-4);
}

TEST(Deconvolution, RecoversAKnownSystemFromNoise) {
    Samples system(900);
    system[500] = 0.5;
    system[837] = -0.2;
    const Signal recording = withNoise({rate, {convolve(shortSweep().channels[0], system)}}, 1e-4);
    const FrequencyGrid grid{rate, 4096};
    // The edge of the sweep's band rings on both sides of the response, so negative time belongs to it.
    const Spectrum got = centredSpectrum(
        std::span(deconvolve(recording, shortSweep(), 2000).channels[0]).first(6000), 2000, 4096);
    const Spectrum wanted = fft(system, 4096);
    const BinRange bins = grid.binsIn({Hertz{200}, Hertz{19000}});
    for (std::size_t bin = bins.first; bin < bins.end; ++bin)
        ASSERT_LT(std::abs(got[bin] - wanted[bin]), 0.002) << grid.frequency(bin).value;
}

TEST(Deconvolution, HarmonicsStayAtNegativeTimes) {
    const Signal sweep = makeSweep({{Hertz{100}, Hertz{10000}}, Seconds{1}}, rate);
    Signal recording = excerpt(sweep, -2000, sweep.frames());
    for (double& sample : recording.channels[0])
        sample += 0.1 * sample * sample;
    constexpr std::size_t lead = 12000;
    const Samples response = deconvolve(withNoise(recording, 1e-5), sweep, lead).channels[0];
    // The second harmonic comes early by T·ln 2 / ln(f2/f1).
    const auto expected = static_cast<std::size_t>(lead + 2000 - 48000 * std::log(2) / std::log(100));
    const double harmonic = peakOf(std::span(response).subspan(expected - 5, 10));
    EXPECT_GT(harmonic, 0.005);
    EXPECT_LT(peakOf(std::span(response).subspan(response.size() - 20000)), harmonic / 10);
}

TEST(Deconvolution, RefusesUnequalRates) {
    EXPECT_THAT(refusal([] { deconvolve(silence(Hertz{44100}, 1, 100), shortSweep()); }),
                AllOf(HasSubstr("44100"), HasSubstr("48000")));
}

TEST(TimeWindow, FindsTheFirstArrivalAndItsEcho) {
    Signal response = withNoise(silence(rate, 1, 4000), 1e-4);
    response.channels[0][1000] = 0.8;
    EXPECT_FALSE(findFirstReflection(response, 1000, milliseconds(1.2), milliseconds(30)));
    response.channels[0][1240] = 1;
    EXPECT_EQ(findDirectSound(response), 1000U);
    response.channels[0][1240] = 0.08;
    const auto echo = findFirstReflection(response, 1000, milliseconds(1.2), milliseconds(30));
    ASSERT_TRUE(echo);
    EXPECT_NEAR(echo->delay.value, 0.00485, 0.00015);
    EXPECT_NEAR(echo->level.value, -20, 0.5);

    const FrequencyGrid grid{rate, 1024};
    const Spectrum direct = windowedSpectra(response, 1000, {.after = echo->delay}, grid).front();
    for (const Complex bin : direct)
        ASSERT_LT(std::abs(bin - 0.8), 0.01);
}

TEST(WaveformFaults, FlatTopsAreFoundAtAnyLevelAndSmoothCrestsAreNot) {
    Samples sweep = makeSweep({{Hertz{10}, Hertz{20000}}, Seconds{2}}, Hertz{96000}).channels[0];
    EXPECT_EQ(countClippedSamples(sweep), 0U);
    for (double& sample : sweep)
        sample = std::clamp(sample, -0.5, 0.5);
    EXPECT_GT(countClippedSamples(sweep), 1000U);
}

TEST(WaveformFaults, ZerosCountOnlyAmidSound) {
    Samples sweep = excerpt(shortSweep(), -500, 80000).channels[0];
    EXPECT_FALSE(findRunOfZeros(sweep, 16));
    std::fill_n(sweep.begin() + 30000, 20, 0.0);
    EXPECT_EQ(findRunOfZeros(sweep, 16), 30000U);
}

TEST(Bands, FollowIec61260) {
    const std::vector<OctaveBand> bands = octaveBands({Hertz{200}, Hertz{8000}}, 3);
    ASSERT_EQ(bands.size(), 17U);
    EXPECT_NEAR(bands.front().centre.value, 199.53, 0.01);
    EXPECT_NEAR(bands[7].edges.high.value, 1122.02, 0.01);
}

TEST(MagnitudeCurve, InterpolatesOverLogFrequencyAndHoldsItsEnds) {
    const MagnitudeCurve curve{{{Hertz{100}, Decibels{-2}}, {Hertz{10000}, Decibels{4}}}};
    EXPECT_NEAR(curve.at(Hertz{1000}).value, 1, 1e-12);
    EXPECT_EQ(curve.at(Hertz{0}).value, -2);
    EXPECT_EQ(curve.at(Hertz{20000}).value, 4);
}

TEST(GaussRules, IntegratePolynomialsExactly) {
    const auto moment = [](const std::vector<GaussNode>& nodes, int power) {
        double sum = 0;
        for (const GaussNode& node : nodes)
            sum += node.weight * std::pow(node.position, power);
        return sum;
    };
    EXPECT_NEAR(moment(gaussLegendre(5), 8), 2.0 / 9, 1e-13);
    EXPECT_NEAR(moment(gaussLaguerre(40), 5), 120, 1e-8);
}

} // namespace
} // namespace ambilab::test::signal_test
