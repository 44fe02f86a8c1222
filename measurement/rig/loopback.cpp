#include "measurement/rig/loopback.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/deconvolution.hpp"
#include "measurement/core/log.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/measuring.hpp"
#include "measurement/rig/test_signal.hpp"
#include "measurement/takes/response.hpp"

#include <algorithm>
#include <utility>

namespace ambilab::lab {
namespace {

/// The first suits a microphone input with 45 dB of gain, and the second a line input.
constexpr std::array probingAmplitudes{0.003, 0.06};
constexpr double testingPeak = 0.25;
constexpr Band flatBand{Hertz{50}, Hertz{16000}};
constexpr Band crosstalkBand{Hertz{100}, Hertz{10000}};
constexpr dsp::TimeWindow loopbackWindow{dsp::longestWindowBefore, dsp::longestWindowAfter};
/// A prime, so that no whole number of lost blocks is a whole number of periods.
constexpr Hertz steadyTone{997};
constexpr std::size_t steadySeconds = 5;

/// A second input this loud is no crosstalk.
constexpr Decibels leastSeparation{-20};
/// More than this is a low cut, an equaliser or a resampler.
constexpr Decibels mostUnevenness{1};
/// It moves a capsule's level 20 dB down in its pattern by 0.25 dB.
constexpr Decibels mostCrosstalk{-50};
/// A sweep near full scale then keeps 60 dB of range, before what the deconvolution gains.
constexpr Decibels mostNoise{-66};

class LoopbackRig {
public:
    LoopbackRig(AudioDevice& opened, const Session& setUp, Progress& watcher)
        : device(opened), session(setUp), progress(watcher), grid(gridFor(session.rate, loopbackWindow)) {}

    [[nodiscard]] Capture play(const dsp::Signal& signal) const {
        return device.playAndRecord(onOneOutput(signal, 0, jobOf(session).outputs(session).size()),
                                    signal.frames() + framesIn(latencyAllowance, session.rate), progress);
    }

    [[nodiscard]] Response sweepWith(double amplitude, Seconds duration) const {
        const dsp::Signal sweep = dsp::makeSweep(
            {{Hertz{20}, std::min(Hertz{22000}, session.rate * 0.48)}, duration, amplitude, Seconds{0.1}},
            session.rate);
        const std::size_t lead = framesIn(longestNoise, session.rate);
        return cutResponse(dsp::deconvolve(play(sweep).recording, sweep, lead), lead,
                           dsp::outlineOf(sweep).secondHarmonicLead * 0.7);
    }

    /// Per input, in power.
    [[nodiscard]] dsp::Samples gainsIn(const Response& response) const {
        dsp::Samples gains;
        for (const dsp::Spectrum& spectrum : response.spectra(loopbackWindow, grid))
            gains.push_back(dsp::bandMean(dsp::powerOf(spectrum), grid, crosstalkBand));
        return gains;
    }

    /// The channel that the cable is in, and its gain in amplitude.
    [[nodiscard]] std::pair<std::size_t, double> findCable() const {
        for (const double amplitude : probingAmplitudes) {
            const Response probe = sweepWith(std::min(amplitude, session.sweep.amplitude), Seconds{1});
            dsp::Samples gains = gainsIn(probe);
            // A pulse through a cable stands far above all else.
            constexpr double leastCrestOfCable = 300;
            const dsp::Samples power = summedPower(probe.around);
            if (!(dsp::peakOf(power) > leastCrestOfCable * dsp::mean(power)))
                continue;
            const std::size_t channel = dsp::indexOfMaximum(gains);
            const double gain = std::exchange(gains[channel], 0);
            const std::size_t second = dsp::indexOfMaximum(gains);
            if (powerLevel(gains[second] / gain) > leastSeparation &&
                judgeNoise(probe, flatBand).responding[second])
                throw InputError("Both input {} and input {} carry the signal. Either microphones are "
                                 "picking up the loudspeaker, or the device mixes its channels. Disconnect "
                                 "the loudspeaker, and patch the output to one input only.",
                                 device.facts().inputs[channel] + 1, device.facts().inputs[second] + 1);
            return {channel, std::sqrt(gain)};
        }
        throw InputError("No input carries the signal. Patch output {} straight into an input, with its "
                         "phantom power off.",
                         jobOf(session).outputs(session).front() + 1);
    }

    AudioDevice& device;
    const Session& session;
    Progress& progress;
    dsp::FrequencyGrid grid;
};

/// A sine obeys x[n] = 2·cos(ω)·x[n−1] − x[n−2]. Each break in it is a spike in what is left.
std::size_t breaksInTone(std::span<const double> tone, Hertz rate) {
    const double twiceCosine = 2 * std::cos(2 * pi * (steadyTone / rate));
    dsp::Samples left;
    for (std::size_t n = 2; n < tone.size(); ++n)
        left.push_back(std::abs(tone[n] - twiceCosine * tone[n - 1] + tone[n - 2]));
    // Twelve medians are eight standard deviations of the noise.
    const double spike = std::max(12 * dsp::median(left), 1e-3 * dsp::peakOf(tone));
    std::size_t breaks = 0;
    for (std::size_t n = 0; n < left.size(); ++n)
        if (!(left[n] <= spike)) {
            ++breaks;
            n += framesIn(Seconds{0.1}, rate); // The end of a gap is the same dropout.
        }
    return breaks;
}

void describeResponse(const dsp::Spectrum& spectrum, const dsp::FrequencyGrid& grid, LoopbackResult& result) {
    dsp::Samples power = dsp::powerOf(spectrum);
    const double middle = dsp::bandMean(power, grid, {Hertz{900}, Hertz{1100}});
    result.gain = powerLevel(middle);
    for (double& bin : power)
        bin /= middle;
    const Band band{flatBand.low, std::min(flatBand.high, grid.rate * 0.4)};
    for (const dsp::OctaveBand& third : dsp::octaveBands(band, 3))
        result.unevenness = std::max(
            result.unevenness, Decibels{std::abs(powerLevel(dsp::bandMean(power, grid, third.edges)).value)});
    const double span = std::max(3.0, std::ceil(result.unevenness.value));
    result.response = frequencyChart(tr("Response re 1 kHz"), {tr("Level"), "dB", -span, span}, plottedBand);
    result.response.series.push_back(
        levelSeries(tr("Input {}", result.input + 1), Ink::plain(0), Stroke::solid, power, grid));
}

} // namespace

Table LoopbackResult::table() const {
    Table made{tr("Loopback to input {}", input + 1), {tr("Quantity"), tr("Value")}};
    made.rows = {{tr("Latency"), tr("{:.2f} ms", latency.value * 1000)},
                 {tr("Gain"), inverted ? tr("{:.1f} dB, inverted", gain.value) : tr("{:.1f} dB", gain.value)},
                 {tr("Response"), tr("±{:.2f} dB", unevenness.value)},
                 {tr("Noise"), noise < Decibels{-200} ? tr("None") : tr("{:.0f} dBFS", noise.value)}};
    if (crosstalk)
        made.rows.push_back({tr("Crosstalk"),
                             *crosstalk < Decibels{-200} ? tr("None") : tr("≤ {:.0f} dB", crosstalk->value)});
    made.rows.push_back({tr("Dropouts"), tr("{} in {} s", dropouts, steadySeconds)});
    return made;
}

std::vector<std::string> LoopbackResult::complaints() const {
    std::vector<std::string> all;
    if (dropouts > 0)
        all.push_back(tr("There are dropouts: raise the buffer size, and close other programs."));
    if (!(unevenness <= mostUnevenness))
        all.push_back(tr("The response is not flat: switch off the input's low cut and all effects."));
    if (crosstalk && !(*crosstalk <= mostCrosstalk))
        all.push_back(
            tr("Another input picks the signal up, or is very noisy: look at the interface's own mixer."));
    if (!(noise <= mostNoise))
        all.push_back(tr("The input is noisy: lower its gain, and look for a ground loop."));
    if (inverted)
        all.push_back(tr("The polarity is inverted: check the cable and the input's polarity switch."));
    return all;
}

LoopbackResult testLoopback(AudioDevice& device, const Session& session, Progress& progress) {
    stage(device, {preampTake, 0, {}});
    const LoopbackRig rig(device, session, progress);
    const auto [channel, gain] = rig.findCable();
    const double amplitude = std::min(testingPeak / gain, session.sweep.amplitude);
    LoopbackResult result{device.facts().inputs[channel]};

    const Response response = rig.sweepWith(amplitude, Seconds{3});
    result.latency = response.latency;
    result.inverted = response.around.channels[channel][response.direct] < 0;
    describeResponse(response.spectra(loopbackWindow, rig.grid)[channel], rig.grid, result);
    result.response.simulated = device.isSimulated();
    if (dsp::Samples gains = rig.gainsIn(response); gains.size() > 1) {
        const double own = std::exchange(gains[channel], 0);
        result.crosstalk = powerLevel(dsp::peakOf(gains) / own);
    }

    const dsp::Samples quiet = rig.play(dsp::silence(session.rate, 1, framesIn(Seconds{0.5}, session.rate)))
                                   .recording.channels[channel];
    result.noise = powerLevel(2 * std::max(dsp::meanSquare(quiet) - std::pow(dsp::mean(quiet), 2), 0.0));

    // The margins hold the fades, and a latency that differs from the sweep's.
    const std::size_t margin = framesIn(Seconds{0.25}, session.rate);
    dsp::Signal tone = dsp::repeated(
        loopOf({TestSound::tone, amplitudeLevel(amplitude), steadyTone}, session.rate), steadySeconds + 1);
    dsp::fade(tone.channels.front(), margin / 4, margin / 4);
    tone.channels.front().resize(tone.frames() + framesIn(result.latency, session.rate));
    const Capture steady = rig.play(tone);
    result.dropouts = std::max(steady.dropouts,
                               breaksInTone(std::span(steady.recording.channels[channel])
                                                .subspan(framesIn(result.latency, session.rate) + 2 * margin,
                                                         steadySeconds * framesIn(Seconds{1}, session.rate)),
                                            session.rate));
    logLine("loopback", tableAsText(result.table()));
    return result;
}

} // namespace ambilab::lab
