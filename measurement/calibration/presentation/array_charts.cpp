#include "measurement/calibration/presentation/array_charts.hpp"

#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/presentation/balloon_chart.hpp"
#include "measurement/calibration/presentation/polar_charts.hpp"
#include "measurement/filters/filter_charts.hpp"

#include <algorithm>
#include <numeric>

namespace ambilab::lab {

namespace {

/// An output's response to a plane wave at one bin.
Complex outputFrom(const EncodedArray& encoded, std::size_t harmonic, dsp::Direction source,
                   std::size_t bin) {
    return encoded.encoder.rowTimes(bin, harmonic, encoded.array.response(source, bin));
}

std::string directionText(dsp::Direction direction) {
    return tr("azimuth {:g}°, elevation {:g}°", direction.azimuth.value, direction.elevation.value);
}

std::vector<Chart> arrayResponseCharts(const EncodedArray& encoded, const ArrayView& view) {
    const dsp::SpectrumMatrix capsules = encoded.array.response(std::span(&view.direction, 1));
    const dsp::SpectrumMatrix outputs = encoded.encoder * capsules;
    std::vector charts{frequencyChart(tr("Capsules, from {}", directionText(view.direction)),
                                      {tr("Level"), "dB", -30, 10}, encoded.trusted),
                       frequencyChart(tr("B-format, from {}", directionText(view.direction)),
                                      {tr("Level"), "dB", -40, 10}, encoded.trusted)};
    for (std::size_t c = 0; c < capsules.rows(); ++c) {
        charts[0].series.push_back(responseSeries(encoded.array.microphone().capsules[c].name,
                                                  Ink::capsule(c), Stroke::solid, capsules.spectrum(c, 0),
                                                  capsules.grid()));
        charts[0].series.back().inLegend = capsules.rows() <= 16;
    }
    for (std::size_t h = 0; h < outputs.rows(); ++h)
        charts[1].series.push_back(responseSeries(dsp::harmonicName(h), Ink::harmonic(h), Stroke::solid,
                                                  outputs.spectrum(h, 0), outputs.grid()));
    return charts;
}

/// One pattern at a quarter and half of the chosen frequency, at that, and at twice that.
Chart patternChart(std::string title, const EncodedArray& encoded, const ArrayView& view, const Cut& cut,
                   const dsp::Samples& weights) {
    Chart chart = polarChart(std::move(title), cut);
    for (const double factor : {0.25, 0.5, 1.0, 2.0}) {
        const Hertz frequency = view.frequency * factor;
        const std::size_t bin = encoded.encoder.grid().nearestBin(frequency);
        if (!encoded.trusted.contains(frequency) && factor != 1)
            continue;
        chart.series.push_back(
            polarCurve(fmt::format("{:g} Hz{}", frequency.value,
                                   encoded.trusted.contains(frequency) ? "" : tr(" (not trusted)")),
                       Ink::plain(chart.series.size()), Stroke::solid, cut, [&](dsp::Direction source) {
                           const dsp::Spectrum capsules = encoded.array.response(source, bin);
                           Complex sum;
                           for (std::size_t h = 0; h < weights.size(); ++h)
                               sum += weights[h] * encoded.encoder.rowTimes(bin, h, capsules);
                           return sum;
                       }));
    }
    chart.series.push_back(
        polarCurve(tr("Ideal"), Ink::neutral(), Stroke::dotted, cut, [&](dsp::Direction source) {
            return std::transform_reduce(weights.begin(), weights.end(),
                                         dsp::harmonics(source, dsp::highestOrder).begin(), 0.0);
        }));
    fitLevelAxis(chart, 30);
    return chart;
}

Chart channelPattern(const EncodedArray& encoded, const ArrayView& view) {
    dsp::Samples weights(view.harmonic + 1);
    weights.back() = 1;
    return patternChart(dsp::harmonicName(view.harmonic), encoded, view, cutFor(view.plane, view.harmonic),
                        weights);
}

Chart steeredPattern(const EncodedArray& encoded, const ArrayView& view) {
    return patternChart(tr("Virtual microphone towards {}", directionText(view.direction)), encoded, view,
                        cutFor(view.plane), dsp::virtualMicrophone(view.direction, view.patternCoefficient));
}

/// The rms angle between a plane wave and the active intensity. A flat ring is judged on the horizon.
Chart directionErrorChart(const EncodedArray& encoded) {
    constexpr std::size_t sourceCount = 200;
    const bool planar = encoded.array.microphone().isPlanar();
    std::vector<dsp::Direction> sources = dsp::spiralDirections(sourceCount);
    for (std::size_t n = 0; planar && n < sourceCount; ++n)
        sources[n] = {Degrees{360 * real(n) / sourceCount}, {}};

    const Band shown{Hertz{200}, Hertz{16000}};
    Chart chart =
        frequencyChart(planar ? tr("Direction error, horizon") : tr("Direction error, whole sphere"),
                       {tr("Error, rms"), "°", 0, 30}, encoded.trusted, shown);
    Series& errors = chart.series.emplace_back(Series{tr("Error"), Ink::plain(0)});
    for (const dsp::OctaveBand& third : dsp::octaveBands(shown, 3)) {
        const std::size_t bin = encoded.encoder.grid().nearestBin(third.centre);
        double squares = 0;
        for (const dsp::Direction& source : sources) {
            const dsp::Spectrum capsules = encoded.array.response(source, bin);
            const auto along = [&](std::size_t harmonic) {
                return (std::conj(encoded.encoder.rowTimes(bin, dsp::acn::w, capsules)) *
                        encoded.encoder.rowTimes(bin, harmonic, capsules))
                    .real();
            };
            squares += std::pow(angleBetween(source, dsp::directionOf({along(dsp::acn::x), along(dsp::acn::y),
                                                                       along(dsp::acn::z)}))
                                    .value,
                                2);
        }
        errors.x.push_back(third.centre.value);
        errors.y.push_back(std::sqrt(squares / sourceCount));
    }
    return chart;
}

/// Over frequency and the angle in the plane.
Chart mapChart(std::string title, Axis value, const EncodedArray& encoded, const ArrayView& view,
               const std::function<double(Complex got, double ideal)>& figure) {
    const Cut cut = cutFor(view.plane, view.harmonic);
    const Band range{std::max(Hertz{200}, encoded.trusted.low), encoded.trusted.high};
    Chart chart = frequencyChart(
        std::move(title), {tr("Angle from {} towards {}", cut.compass[0], cut.compass[1]), "°", -180, 180},
        range, range);
    chart.map = {std::move(value), std::vector<dsp::Samples>(100)};
    std::vector<dsp::Samples>& columns = chart.map->columns;
    for (int angle = -180; angle <= 180; angle += 4) {
        const dsp::Direction source = cut.at(Degrees{1.0 * angle});
        const double ideal = dsp::harmonics(source, dsp::highestOrder)[view.harmonic];
        for (std::size_t n = 0; n < columns.size(); ++n) {
            const Hertz frequency =
                range.low * std::pow(range.high / range.low, real(n) / real(columns.size() - 1));
            columns[n].push_back(figure(
                outputFrom(encoded, view.harmonic, source, encoded.encoder.grid().nearestBin(frequency)),
                ideal));
        }
    }
    return chart;
}

} // namespace

EncodedArray encodedArrayOf(const Calibration& calibration) {
    EncodedArray encoded{calibration.array, calibration.response, calibration.trusted};
    encoded.encoder.scale([&](std::size_t bin, std::size_t, std::size_t) {
        return std::sqrt(calibration.prepared.capsuleColour[bin]);
    });
    return encoded;
}

std::vector<Chart> arrayCharts(const EncodedArray& encoded, const ArrayView& view) {
    const std::string channel = dsp::harmonicName(view.harmonic);
    if (view.harmonic >= encoded.encoder.rows())
        throw InputError("There is no channel {} at this order.", channel);
    switch (view.plot) {
    case ArrayPlot::overview:
        return {directionErrorChart(encoded), channelPattern(encoded, {.harmonic = dsp::acn::x})};
    case ArrayPlot::responses:
        return arrayResponseCharts(encoded, view);
    case ArrayPlot::polar:
        return {channelPattern(encoded, view)};
    case ArrayPlot::steered:
        return {steeredPattern(encoded, view)};
    case ArrayPlot::balloon:
        return {
            balloonChart(tr("{} at {:g} Hz", channel, view.frequency.value), view.direction,
                         [&, bin = encoded.encoder.grid().nearestBin(view.frequency)](dsp::Direction source) {
                             return outputFrom(encoded, view.harmonic, source, bin);
                         })};
    case ArrayPlot::map:
        return {mapChart(tr("Level of {}", channel), {tr("Level"), "dB", -30, 10}, encoded, view,
                         [](Complex got, double) { return amplitudeLevel(std::abs(got)).value; })};
    case ArrayPlot::phase:
        return {mapChart(tr("Phase error of {}; blank in its nulls", channel),
                         {tr("Phase error"), "°", -90, 90}, encoded, view, [](Complex got, double ideal) {
                             return std::abs(ideal) < 0.1 ? NAN : fromRadians(std::arg(got * ideal)).value;
                         })};
    case ArrayPlot::noise:
        return {whiteNoiseGainChart(encoded.encoder, encoded.trusted)};
    case ArrayPlot::radii:
    case ArrayPlot::counts:
        break;
    }
    throw InputError("The studies change the array, so they are in the array designer only.");
}

} // namespace ambilab::lab
