#include "dsp/core/statistics.hpp"
#include "dsp/room/parameters.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/resampling.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/takes/sweep_files.hpp"
#include "support/judge.hpp"
#include "support/synthetic_rig.hpp"
#include "support/testing.hpp"

namespace ambilab::test::sweep_fit_test {

namespace {

constexpr Hertz rate{48000};

dsp::Signal sweepOf(double seconds, double from = 30) {
    return dsp::makeSweep({{Hertz{from}, Hertz{20000}}, Seconds{seconds}, 0.5, Seconds{0.6}}, rate);
}

/// A direct sound after 5 ms, and a reverberation of 0.4 s.
dsp::Samples roomResponse(double direct = 0.3) {
    dsp::Samples response = whiteNoise(1, 24000, 3).channels.front();
    for (std::size_t n = 0; n < response.size(); ++n)
        response[n] *= n < 240 ? 0 : 0.03 * std::pow(10.0, -3 * durationOf(n, rate).value / 0.4);
    response[240] = direct;
    return response;
}

dsp::Signal recordingOf(const dsp::Signal& played, const dsp::Samples& response = roomResponse()) {
    dsp::Signal recording = whiteNoise(2, played.frames(), 4);
    const dsp::Samples heard = dsp::convolve(played.channels.front(), response);
    for (std::size_t c = 0; c < 2; ++c)
        for (std::size_t n = 0; n < played.frames(); ++n)
            recording.channels[c][n] = 1e-5 * recording.channels[c][n] + heard[n] * (c == 0 ? 0.25 : 0.5);
    return recording;
}

struct Deconvolved {
    Deconvolved(const dsp::Signal& recording, const dsp::Signal& sweep) {
        const Scratch scratch;
        lab::writeAudio(scratch / "recording.wav", recording);
        lab::writeAudio(scratch / "sweep.wav", sweep);
        for (const lab::Finding& finding :
             lab::deconvolveFile(std::array<Path, 1>{scratch / "recording.wav"}, scratch / "sweep.wav",
                                 scratch / "ir.wav", lab::SampleFormat::usual))
            codes.push_back(lab::spellingOf(finding.code));
        responses = lab::readAudio(scratch / "ir.wav");
        EXPECT_EQ(responses.frames(), recording.frames());
    }

    /// The worst difference from the true room's C80, from 250 Hz to 8 kHz, in the quieter channel.
    [[nodiscard]] double clarityError() const {
        const Band band{Hertz{200}, Hertz{10000}};
        const auto truth = dsp::roomParameters({rate, {roomResponse()}}, band);
        const auto found = dsp::roomParameters({rate, {responses.channels.front()}}, band);
        double worst = 0;
        for (std::size_t n = 0; n < truth.size(); ++n)
            worst = worseOf(
                worst, std::abs(found[n].c80.value_or(Decibels{NAN}).value - truth[n].c80.value().value));
        return worst;
    }

    std::vector<std::string> codes;
    dsp::Signal responses;
};

TEST(SweepFit, ASoundRecordingGetsNoWarning) {
    const dsp::Signal sweep = sweepOf(1);
    const Deconvolved sound(recordingOf(sweep), sweep);
    EXPECT_THAT(sound.codes, IsEmpty());
    EXPECT_LT(sound.clarityError(), 0.1);

    dsp::Samples echo = roomResponse();
    echo[9000] = 0.4;
    const dsp::Signal bass = dsp::makeSweep({{Hertz{20}, Hertz{200}}, Seconds{2}}, rate);
    EXPECT_THAT(Deconvolved(recordingOf(sweep, roomResponse(0)), sweep).codes, IsEmpty())
        << "no direct sound";
    EXPECT_THAT(Deconvolved(recordingOf(sweep, echo), sweep).codes, IsEmpty()) << "a strong echo";
    EXPECT_THAT(Deconvolved(recordingOf(sweep, {1}), sweep).codes, IsEmpty()) << "no latency";
    EXPECT_THAT(Deconvolved(recordingOf(bass), bass).codes, IsEmpty()) << "a subwoofer";
}

TEST(SweepFit, ALateStartKeepsItsDirectSound) {
    const dsp::Signal sweep = sweepOf(2);
    for (const std::ptrdiff_t lost : {300, 1700, 20000}) {
        const Deconvolved late(
            excerpt(recordingOf(sweep), lost, sweep.frames() - static_cast<std::size_t>(lost)), sweep);
        EXPECT_THAT(late.codes, ElementsAre("late-start")) << lost;
        // The direct sound now lies at 10 ms, which is 240 frames later. Bins are 1 Hz apart.
        const dsp::Spectrum found = dsp::fft(excerpt(late.responses, 0, 48000).channels[1], 48000);
        const dsp::Spectrum truth =
            dsp::fft(dsp::excerpt({rate, {roomResponse()}}, -240, 48000).channels[0], 48000);
        double worst = 0;
        for (std::size_t bin = 250; bin < 16000; ++bin)
            worst = worseOf(worst, std::abs(found[bin] / 0.5 - truth[bin]) / 0.3);
        EXPECT_LT(worst, 0.03) << lost;
    }
}

TEST(SweepFit, OfSeveralSweepsOneIsUsed) {
    const dsp::Signal sweep = sweepOf(1);
    for (const std::ptrdiff_t lost : {0, 30000}) {
        dsp::Signal played = dsp::repeated(sweep, 3);
        for (std::size_t n = sweep.frames(); n < played.frames(); ++n)
            played.channels[0][n] *= 1.05;
        const Deconvolved several(excerpt(recordingOf(played), lost, played.frames() - 30000), sweep);
        EXPECT_THAT(several.codes, ElementsAre("several-sweeps")) << lost;
        EXPECT_LT(several.clarityError(), 0.3) << lost;
    }
}

TEST(SweepFit, ASweepThatWasPlayedAtAnotherRateIsCorrected) {
    const dsp::Signal sweep = sweepOf(1.5);
    for (const double ratio : {48000.0 / 44100, 44100.0 / 48000}) {
        const Deconvolved other(recordingOf({rate, dsp::resampled(sweep, rate * ratio).channels}), sweep);
        EXPECT_THAT(other.codes, ElementsAre("rate-mismatch")) << ratio;
        EXPECT_LT(other.clarityError(), 0.3) << ratio;
    }
}

TEST(SweepFit, InAHallWithoutDirectSoundTheSweepIsStillJudgedRight) {
    dsp::Samples hall = whiteNoise(1, 72000, 5).channels.front();
    for (std::size_t n = 0; n < hall.size(); ++n)
        hall[n] *= n < 2000 ? 0 : 0.05 * std::pow(10.0, -3 * durationOf(n, rate).value / 1.5);
    const dsp::Signal sweep = sweepOf(3);
    const dsp::Signal sound = recordingOf(sweep, hall);
    EXPECT_THAT(Deconvolved(sound, sweep).codes, IsEmpty());
    for (const double ratio : {48000.0 / 44100, 44100.0 / 48000})
        EXPECT_THAT(
            Deconvolved(recordingOf({rate, dsp::resampled(sweep, rate * ratio).channels}, hall), sweep).codes,
            ElementsAre("rate-mismatch"))
            << ratio;
    EXPECT_THAT(Deconvolved(excerpt(sound, 6000, sound.frames() - 6000), sweep).codes,
                ElementsAre("late-start"));
}

TEST(SweepFit, InARealHallOnlyTheWrongSweepIsNamed) {
    NEEDS_REFERENCE_DATA();
    const dsp::Samples hall = lab::readAudio(referenceData("real/hall/omni.wav")).channels.front();
    const auto sweepFrom = [](double low, double high) {
        return dsp::makeSweep({{Hertz{low}, Hertz{high}}, Seconds{2}, 0.5, Seconds{2}}, rate);
    };
    const auto heard = [&](const dsp::Signal& played) {
        dsp::Samples samples = dsp::convolve(played.channels.front(), hall);
        const double peak = dsp::peakOf(samples);
        for (double& sample : samples)
            sample /= 2 * peak;
        return dsp::Signal{rate, {samples}};
    };
    const dsp::Signal sweep = sweepFrom(20, 20000);
    for (const dsp::Signal& own : {sweep, sweepFrom(20, 300), sweepFrom(200, 5000)})
        EXPECT_THAT(Deconvolved(heard(own), own).codes, IsEmpty());
    dsp::Signal falling = sweep;
    std::reverse(falling.channels[0].begin(), falling.channels[0].begin() + 96000);
    for (const dsp::Signal& other : {dsp::resampled(sweep, Hertz{44100}), sweepFrom(50, 18000), falling})
        EXPECT_THAT(Deconvolved(heard(other), sweep).codes,
                    ElementsAre(testing::AnyOf("rate-mismatch", "other-sweep")));
}

TEST(SweepFit, ADriftThatSmearsTheResponseIsTakenOut) {
    const dsp::Signal sweep = sweepOf(6);
    for (const double drift : {200e-6, -350e-6}) {
        const Deconvolved drifting(recordingOf(dsp::stretched(sweep, 1 + drift)), sweep);
        EXPECT_THAT(drifting.codes, ElementsAre("clock-drift")) << drift;
        // The peak may lie between two frames.
        EXPECT_GT(dsp::peakOf(dsp::resampled(excerpt(drifting.responses, 0, 2000), rate * 4).channels[1]),
                  0.11)
            << "of 0.15 · 20/24 at best";
    }
}

TEST(SweepFit, AnotherSweepLostFramesAndNoiseAloneAreNamed) {
    const dsp::Signal sweep = sweepOf(2);
    const auto named = ElementsAre(testing::AnyOf("rate-mismatch", "other-sweep"));
    EXPECT_THAT(Deconvolved(recordingOf(sweepOf(3)), sweep).codes, named);
    EXPECT_THAT(Deconvolved(recordingOf(sweepOf(2, 300)), sweep).codes, named);
    dsp::Signal linear = sweep;
    for (std::size_t n = 0; n < 96000; ++n)
        linear.channels[0][n] = 0.5 * std::sin(pi * 10000 * std::pow(durationOf(n, rate).value, 2));
    EXPECT_THAT(Deconvolved(recordingOf(linear, {1}), sweep).codes, named);

    dsp::Signal broken = recordingOf(sweep);
    for (dsp::Samples& channel : broken.channels)
        channel.erase(channel.begin() + 50000, channel.begin() + 50512);
    EXPECT_THAT(Deconvolved(broken, sweep).codes, ElementsAre("dropout"));
    EXPECT_THAT(Deconvolved(whiteNoise(1, sweep.frames() * 2, 9), sweep).codes, testing::Not(IsEmpty()));
}

TEST(SweepFit, ASessionsTakesAreMendedLikewise) {
    SyntheticRig rig(1);
    rig.addUsualTakes();
    const dsp::FilterMatrix wanted = rig.calibrate().set.matrix;
    rig.recordings[9] = dsp::repeated(rig.recordings[9], 2);
    // Its latency is at most 40 ms.
    rig.recordings[8] = excerpt(rig.recordings[8], 2000, rig.recordings[8].frames());
    std::vector<std::string> found;
    for (const lab::Finding& finding : rig.findings())
        found.push_back(lab::spellingOf(finding.code) + " " + finding.take);
    EXPECT_THAT(found, ElementsAre("late-start take9.wav", "several-sweeps take10.wav"));
    const dsp::SpectrumMatrix before = wanted.response(1024);
    const dsp::SpectrumMatrix after = rig.calibrate().set.matrix.response(1024);
    for (const std::size_t bin : {20U, 80U})
        EXPECT_LT(std::abs(after(bin, 3, 0) / before(bin, 3, 0) - 1.0), 0.01);
}

} // namespace

} // namespace ambilab::test::sweep_fit_test
