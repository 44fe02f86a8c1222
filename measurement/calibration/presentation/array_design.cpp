#include "measurement/calibration/presentation/array_design.hpp"

#include "measurement/calibration/design/filter_designer.hpp"
#include "measurement/calibration/methods.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/takes/response.hpp"

#include <algorithm>
#include <utility>

namespace ambilab::lab {

namespace {

/// The array and its filters, which EncodedArray refers to.
struct DesignedArray {
    explicit DesignedArray(const ArrayDesign& design) {
        dsp::validate(design.microphone);
        requireRange("The gain mismatch", design.mismatch.value, 0, 20, " dB");
        const MetresPerSecond speed = speedOfSound(design.temperature);
        const std::size_t count = design.microphone.size();
        const dsp::FrequencyGrid designGrid = gridFor(design.rate, {});
        // From the two ends of the range inwards, so that neighbours differ.
        std::vector<double> gains;
        for (std::size_t c = 0; c < count; ++c)
            gains.push_back(amplitudeRatio(
                design.mismatch *
                ((c % 2 == 0 ? 1 : -1) * (1 - real(c - c % 2) / real(std::max<std::size_t>(count, 2) - 1)))));
        array = {design.microphone, gains, speed, designGrid};
        encoder =
            responseWith(design.settings, encoderFromTheory(design.settings,
                                                            {design.microphone, design.settings.order,
                                                             design.settings.largestBoost, speed, designGrid},
                                                            design.microphone));
    }

    dsp::FittedArray array;
    dsp::SpectrumMatrix encoder;
};

/// Batke and Hake's figures 6 and 7: what a wave with no height leaves in Z.
Chart heightStudy(std::string title, const std::vector<std::pair<std::string, dsp::Microphone>>& arrays,
                  ArrayDesign design) {
    const dsp::Direction source{Degrees{45}, {}};
    Chart chart = frequencyChart(std::move(title), {tr("Z relative to W"), "dB", -70, 10}, plottedBand,
                                 {Hertz{100}, Hertz{20000}});
    design.settings.order = 1;
    for (const auto& [name, microphone] : arrays) {
        design.microphone = microphone;
        const DesignedArray designed(design);
        const dsp::SpectrumMatrix outputs = designed.encoder * designed.array.response(std::span(&source, 1));
        dsp::Spectrum ratio = outputs.spectrum(dsp::acn::z, 0);
        std::ranges::transform(ratio, outputs.spectrum(dsp::acn::w, 0), ratio.begin(), std::divides{});
        chart.series.push_back(
            responseSeries(name, Ink::plain(chart.series.size()), Stroke::solid, ratio, outputs.grid()));
    }
    return chart;
}

} // namespace

std::vector<Chart> designCharts(const ArrayDesign& design, const ArrayView& view) {
    const dsp::Microphone& microphone = design.microphone;
    std::vector<std::pair<std::string, dsp::Microphone>> arrays;
    if (view.plot == ArrayPlot::radii) {
        for (const double divisor : {1, 2, 4})
            arrays.emplace_back(fmt::format("{:.3g} mm", microphone.radius().value * 1000 / divisor),
                                withRadius(microphone, microphone.radius() / divisor));
        return {heightStudy(tr("Spurious Z signal for a source at azimuth 45°, by radius"), arrays, design)};
    }
    if (view.plot == ArrayPlot::counts) {
        for (const std::size_t count : {4U, 9U, 16U})
            arrays
                .emplace_back(tr("{} capsules", count),
                              dsp::sphereArray(count, microphone.radius(),
                                               microphone.capsules.front().patternCoefficient))
                .second.baffle = microphone.baffle;
        return {heightStudy(tr("Spurious Z signal for a source at azimuth 45°, by number of capsules"),
                            arrays, design)};
    }
    const DesignedArray designed(design);
    return arrayCharts({designed.array, designed.encoder, plottedBand}, view);
}

std::vector<Chart> comparedDesignCharts(const ArrayDesign& design, const ArrayDesign& kept,
                                        const ArrayView& view) {
    std::vector<Chart> charts = designCharts(design, view);
    if (view.harmonic >= dsp::harmonicCount(kept.settings.order))
        throw InputError("The kept design has no channel {}.", dsp::harmonicName(view.harmonic));
    std::vector<Chart> earlier = designCharts(kept, view);
    for (std::size_t n = 0; n < earlier.size(); ++n) {
        if (earlier[n].series.empty()) {
            earlier[n].title = tr("{}, previous", earlier[n].title);
            charts.push_back(std::move(earlier[n]));
            continue;
        }
        // Where there are many curves, the dashes say enough.
        const bool isAlone = earlier[n].series.size() == 1;
        for (Series& series : earlier[n].series) {
            if (series.stroke != Stroke::solid)
                continue;
            series.name = tr("{}, previous", series.name);
            series.stroke = Stroke::dashed;
            series.inLegend = isAlone;
            charts[n].series.push_back(std::move(series));
        }
    }
    return charts;
}

dsp::Signal simulatePlaneWaves(const dsp::Microphone& microphone, std::span<const dsp::Direction> directions,
                               Hertz rate, std::size_t length, Celsius temperature) {
    requireSupportedRate(rate);
    requireRange("The temperature", temperature.value, -40, 60, " °C");
    const MetresPerSecond speed = speedOfSound(temperature);
    requireRange("For an array of this size, the filter length", real(length),
                 4 * std::ceil(microphone.radius().value / speed.value * rate.value + 1), 65536);
    requireRoomInMemory(length * directions.size(), microphone.size());

    // On its own length's grid each response's transform is exact; an odd length is cut from the next even
    // one.
    const dsp::FrequencyGrid grid{rate, length + length % 2};
    const dsp::ArrayModel model(microphone, {speed, std::nullopt}, grid);
    dsp::Signal signal = dsp::silence(rate, microphone.size(), 0);
    for (const dsp::Direction& direction : directions) {
        const dsp::FilterMatrix pulses =
            dsp::pulsesOf(model.response(std::span(&direction, 1)), length, length / 4);
        for (std::size_t c = 0; c < microphone.size(); ++c)
            std::ranges::copy(pulses.filter(c, 0), std::back_inserter(signal.channels[c]));
    }
    return signal;
}

} // namespace ambilab::lab
