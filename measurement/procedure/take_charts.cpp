#include "measurement/procedure/take_charts.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/levels.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/takes/preamp_gains.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// The highest power in each tenth of a millisecond, relative to the highest of all.
Series energyOverTime(std::string name, Ink ink, const Response& response) {
    const dsp::Samples power = summedPower(response.around);
    const double peak = dsp::peakOf(power) + 1e-300;
    const std::size_t hop = std::max<std::size_t>(framesIn(milliseconds(0.1), response.around.rate), 1);
    Series series{std::move(name), ink};
    for (std::size_t n = response.direct % hop; n + hop <= power.size(); n += hop) {
        series.x.push_back((real(n) - real(response.direct)) / response.around.rate.value * 1000);
        series.y.push_back(powerLevel(dsp::peakOf(std::span(power).subspan(n, hop)) / peak).value);
    }
    return series;
}

Chart passiveChart(const Session& session, const Take& take, const TakeAnalysis& analysis) {
    const bool isTone = take.placement.kind.receiver == Receiver::calibrator;
    const dsp::FrequencyGrid grid = gridFor(session.rate, {});
    Chart chart = frequencyChart(isTone ? tr("Spectrum of the tone") : tr("Spectrum of the noise"),
                                 {tr("Level"), "dB"}, analysis.band);
    const std::vector<dsp::Samples> powers = dsp::powerSpectra(analysis.whole, grid.fftSize);
    for (std::size_t c = 0; c < powers.size(); ++c)
        chart.series.push_back(levelSeries(isTone ? tr("Reference") : session.microphone.capsules[c].name,
                                           isTone ? Ink::neutral() : Ink::capsule(c), Stroke::solid,
                                           powers[c], grid));
    fitLevelAxis(chart, isTone ? 120 : 60);
    chart.simulated = take.simulated;
    return chart;
}

} // namespace

std::vector<Chart> takeCharts(const Session& session, const Take& take, const TakeAnalysis& analysis) {
    if (take.placement.kind.asStored)
        return {};
    if (take.placement.isPassive())
        return {passiveChart(session, take, analysis)};
    if (analysis.steady) {
        Chart spectra = frequencyChart(tr("Spectrum of the noise"), {tr("Level"), "dB"}, analysis.band);
        for (std::size_t c = 0; c < analysis.steady->values.size(); ++c)
            spectra.series.push_back(levelSeries(session.microphone.capsules[c].name, Ink::capsule(c),
                                                 Stroke::solid, dsp::powerOf(analysis.steady->values[c]),
                                                 analysis.steady->grid));
        fitLevelAxis(spectra, 60);
        spectra.simulated = take.simulated;
        return {spectra};
    }
    const Take* only = &take;
    const dsp::TimeWindow window =
        automaticWindow(std::span(&only, 1), {{take.number, std::make_shared<TakeAnalysis>(analysis)}});
    const dsp::FrequencyGrid grid = gridFor(session.rate, window);
    const double shownMs = take.placement.kind.kept == Kept::decay ? 40 : 2;
    Chart impulse{tr("Impulse response"), {tr("Time"), "ms", -shownMs / 4, shownMs}, {tr("Amplitude"), ""}};
    Chart level = frequencyChart(tr("Frequency response"), {tr("Level"), "dB"},
                                 {std::max(analysis.band.low, window.lowestFrequency()), analysis.band.high});

    const auto add = [&](const Response& response, std::size_t channel, const dsp::Spectrum& spectrum,
                         const std::string& name, Ink ink) {
        impulse.series.push_back(timeSeries(name, ink, Stroke::solid, response.around.channels[channel],
                                            session.rate, response.direct));
        level.series.push_back(levelSeries(name, ink, Stroke::solid, dsp::powerOf(spectrum), grid));
    };
    if (analysis.inputs) {
        const std::vector<dsp::Spectrum> spectra = analysis.inputs->spectra(window, grid);
        for (std::size_t n = 0; n < spectra.size(); ++n) {
            const std::size_t c = take.placement.isElectrical() ? *take.placement.capsule : n;
            add(*analysis.inputs, n, spectra[n], session.microphone.capsules[c].name, Ink::capsule(c));
        }
    }
    if (analysis.reference)
        add(*analysis.reference, 0, analysis.reference->spectra(window, grid).front(), tr("Reference"),
            Ink::neutral());

    const Interval range = valueRange(impulse, {impulse.x.low, impulse.x.high});
    const double margin = std::max(0.08 * (range.high - range.low), 1e-9);
    impulse.y.low = range.low - margin;
    impulse.y.high = range.high + margin;
    if (take.placement.kind.afterSilence)
        level.series.push_back(
            levelSeries(tr("Background"), Ink::faint(), Stroke::dashed,
                        dsp::smoothOverOctaves(analysis.main().noisePower(window, grid).front(), 0.3), grid));
    fitLevelAxis(level, take.placement.kind.afterSilence ? 100 : 45);
    impulse.simulated = level.simulated = take.simulated;
    return {impulse, level};
}

Chart windowChart(std::span<const Take* const> takes, const Analyses& analyses, dsp::TimeWindow window) {
    const double before = window.before.value * 1000;
    const double after = window.after.value * 1000;
    Chart chart{tr("Time window: drag its end"),
                {tr("Time after the direct sound"), "ms", -5, std::max(35.0, 1.2 * after)},
                {tr("Level"), "dB", -90, 5}};
    for (const Take* take : takes) {
        chart.series.push_back(
            energyOverTime(take->name, Ink::plain(chart.series.size()), analyses.at(take->number)->main()));
        chart.series.back().inLegend = takes.size() <= 12;
        chart.simulated = chart.simulated || take->simulated;
    }
    const Hertz rate{10000};
    dsp::Samples shape(framesIn(window.before + window.after, rate), 1.0);
    dsp::applyWindow(shape, framesIn(window.before, rate));
    for (double& value : shape)
        value = amplitudeLevel(value).value;
    chart.series.push_back(
        timeSeries(tr("Window"), Ink::neutral(), Stroke::dashed, shape, rate, framesIn(window.before, rate)));
    chart.untrusted = {{-1e3, -before}, {after, 1e3}};
    chart.handle = after;
    return chart;
}

std::string takeFacts(const Session& session, const Take& take, const TakeAnalysis& analysis) {
    const double peak = std::ranges::max(analysis.facts, {}, &ChannelFacts::peak).peak;
    std::string text = peak > 0 ? tr("Peak {:.0f} dBFS", amplitudeLevel(peak).value) : tr("No signal");
    if (take.placement.kind.receiver == Receiver::calibrator)
        return text + tr(" · tone of {:.0f} Hz", dsp::findTone(analysis.whole).frequency.value);
    if (analysis.steady || take.placement.isPassive() || take.placement.kind.asStored)
        return text;
    if (const auto ratio = analysis.signalToNoise)
        text += tr(" · SNR {:.0f} dB", ratio->value);
    if (const auto drift = analysis.timing.markedDrift)
        text += tr(" · drift of {:+.0f} ppm removed", *drift * 1e6);
    if (const auto delay = analysis.timing.loopbackDelay; delay && !take.placement.isElectrical())
        text += tr(" · {:.2f} ms after the loopback", (analysis.main().latency - *delay).value * 1000);
    if (take.placement.isElectrical())
        return text + tr(" · gain {:.2f} dB", amplitudeLevel(measuredGain(analysis)).value);
    if (const std::string remark = jobOf(session).remarkOn(take, analysis); !remark.empty())
        return text + " · " + remark;
    if (!take.placement.kind.inFreeField)
        return text;
    return text + (analysis.reflection
                       ? tr(" · first reflection after {:.1f} ms", analysis.reflection->delay.value * 1000)
                       : tr(" · no strong reflection"));
}

} // namespace ambilab::lab
