#include "measurement/calibration/presentation/calibration_charts.hpp"

#include "dsp/calibration/quality.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/design/summary.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

struct ChannelAxis {
    std::size_t harmonic;
    dsp::Direction direction;
    std::string_view side;
};
constexpr std::array<ChannelAxis, 4> channelAxes{{{dsp::acn::w, dsp::front, translatable("front")},
                                                  {dsp::acn::x, dsp::front, translatable("front")},
                                                  {dsp::acn::y, dsp::left, translatable("left")},
                                                  {dsp::acn::z, dsp::above, translatable("above")}}};

/// One channel's response to a plane wave along its axis, beside W's to the same wave.
struct OnAxis {
    std::size_t harmonic;
    std::string name;
    Stroke stroke;
    dsp::Spectrum channel;
    dsp::Spectrum w;
};

std::vector<OnAxis> onAxis(const Calibration& calibration, const dsp::SpectrumMatrix& encoder) {
    const dsp::ArrayTakes& takes = calibration.prepared.takes;
    std::vector<OnAxis> channels;
    for (const ChannelAxis& axis : channelAxes) {
        // Along an axis that no take spans, the fitted array is a guess.
        if (!dsp::visibleHarmonics(takes.microphone, 1)[axis.harmonic] ||
            (axis.harmonic != dsp::acn::w && !spansAxis(takes, axis.direction)))
            continue;
        const std::optional<std::size_t> take = takes.find(axis.direction);
        const dsp::SpectrumMatrix encoded =
            encoder * (take ? takes.measured.selectColumns(std::span(&*take, 1))
                            : calibration.array.response(std::span(&axis.direction, 1)));
        OnAxis curve{axis.harmonic,
                     fmt::format("{}, {}{}", dsp::harmonicName(axis.harmonic), translated(axis.side),
                                 take ? "" : tr(" (modelled)")),
                     take ? Stroke::solid : Stroke::dashed, encoded.spectrum(axis.harmonic, 0),
                     encoded.spectrum(dsp::acn::w, 0)};
        for (std::size_t bin = 0; bin < encoded.bins(); ++bin) {
            curve.channel[bin] *= std::sqrt(calibration.prepared.capsuleColour[bin]);
            if (take)
                curve.channel[bin] /=
                    takes.propagation.nearField(dsp::orderOf(axis.harmonic), takes.grid(), bin);
        }
        channels.push_back(std::move(curve));
    }
    return channels;
}

/// A chart for before the calibration and one for after it, from `make(title, channels, calibrated)`.
template <class Make>
std::vector<Chart> beforeAndAfter(const Calibration& calibration, Make make) {
    return {make(tr("Before calibration"), onAxis(calibration, calibration.plain), false),
            make(tr("After calibration"), onAxis(calibration, calibration.response), true)};
}

dsp::Samples passBandOf(const Calibration& calibration) {
    const dsp::FrequencyGrid& grid = calibration.response.grid();
    dsp::Samples gain(grid.bins());
    for (std::size_t bin = 0; bin < gain.size(); ++bin)
        gain[bin] = dsp::butterworthBandPass(grid.frequency(bin),
                                             cornersAt(calibration.set.settings, grid.rate), grid.rate);
    return gain;
}

/// The pulse of a spectrum, at four times the rate so that its shape can be seen.
Series pulse(std::string name, Ink ink, Stroke stroke, dsp::Spectrum spectrum, Hertz rate) {
    constexpr std::size_t factor = 4;
    spectrum.resize((spectrum.size() - 1) * factor + 1);
    dsp::Samples samples = dsp::inverseFft(spectrum);
    const std::size_t lead = framesIn(milliseconds(3), rate * factor);
    std::ranges::rotate(samples, samples.end() - static_cast<std::ptrdiff_t>(lead));
    samples.resize(2 * lead);
    for (double& sample : samples)
        sample *= factor;
    return timeSeries(std::move(name), ink, stroke, samples, rate * factor, lead);
}

} // namespace

Hertz directionLimitOf(const Calibration& calibration) {
    const dsp::ArrayTakes& takes = calibration.prepared.takes;
    return dsp::limitingFrequency(takes.microphone, takes.propagation.speed);
}

std::vector<Chart> errorCharts(const Calibration& calibration) {
    const dsp::ArrayTakes& takes = calibration.prepared.takes;
    const Verification& verification = calibration.verification;

    const Band shown{Hertz{100}, Hertz{16000}};
    Chart pattern = frequencyChart(tr("Pattern error: lower is better"), {tr("Error"), "dB", -40, 0},
                                   calibration.trusted, shown);
    Chart direction = frequencyChart(
        tr("Direction error"), {tr("Error, rms"), "°", 0, 30},
        {calibration.trusted.low, std::min(calibration.trusted.high, directionLimitOf(calibration))}, shown);
    const auto addMeasured = [&](const std::string& name, Ink ink, Stroke stroke,
                                 const dsp::PatternScore& score) {
        Series levels = thirdOctaveSeries(name, ink, stroke, score.patternError(), takes.grid(),
                                          {std::max(shown.low, calibration.prepared.covered.low),
                                           std::min(shown.high, usableBand(calibration.prepared).high)});
        toDecibels(levels);
        Series angles = levels;
        std::ranges::transform(angles.x, angles.y.begin(), [&](double hertz) {
            return score.directionError({Hertz{hertz}, Hertz{hertz}}).value;
        });
        pattern.series.push_back(std::move(levels));
        direction.series.push_back(std::move(angles));
    };
    const auto addModelled = [&](const std::string& name, Ink ink, Stroke stroke,
                                 const dsp::SphereScore& score, bool withSpread) {
        const auto addPoint = [withSpread](Series& series, Hertz frequency, auto figure) {
            series.x.push_back(frequency.value);
            series.y.push_back(figure.value.value);
            if (withSpread)
                series.spread.push_back(figure.uncertainty.value);
        };
        Series& levels = pattern.series.emplace_back(Series{name, ink, stroke});
        Series& angles = direction.series.emplace_back(levels);
        for (const dsp::OctaveBand& third : score.thirds()) {
            addPoint(levels, third.centre, score.patternError({third.centre, third.centre}));
            addPoint(angles, third.centre, score.directionError({third.centre, third.centre}));
        }
    };

    if (const auto& sphere = calibration.sphere) {
        pattern.title = tr("Pattern error, {}: lower is better", allRoundText(takes.microphone));
        direction.title = tr("Direction error, {}", allRoundText(takes.microphone));
        addModelled(tr("Before"), Ink::plain(1), Stroke::solid, sphere->before, false);
        addModelled(tr("After, modelled from the takes"), Ink::plain(0), Stroke::solid, sphere->after, true);
        addModelled(tr("Ideal capsules"), Ink::neutral(), Stroke::dotted, sphere->idealCapsules, false);
        addMeasured(tr("After, leave-one-out"), Ink::plain(0), Stroke::hollowPoints, verification.leftOut);
    } else if (calibration.scope == Scope::takes) {
        pattern.title = tr("Pattern error at the measured directions only");
        direction.title = tr("Direction error at the measured directions only");
        addMeasured(tr("Before"), Ink::plain(1), Stroke::solid, verification.before);
        addMeasured(tr("After, leave-one-out"), Ink::plain(0), Stroke::solid, verification.leftOut);
        addMeasured(tr("Ideal capsules"), Ink::neutral(), Stroke::dotted, verification.idealCapsules);
        addMeasured(tr("After, fitted takes"), Ink::plain(0), Stroke::dashed, verification.after);
    } else {
        pattern.title = tr("Pattern error: too few takes to tell");
        direction.title = tr("Direction error: too few takes to tell");
    }
    return {pattern, direction};
}

std::vector<Chart> responseCharts(const Calibration& calibration) {
    const dsp::FrequencyGrid& grid = calibration.response.grid();
    return beforeAndAfter(
        calibration, [&](const std::string& title, const std::vector<OnAxis>& channels, bool calibrated) {
            Chart chart = frequencyChart(title, {tr("Level"), "dB", -15, 15}, calibration.trusted);
            for (const OnAxis& curve : channels)
                chart.series.push_back(responseSeries(curve.name, Ink::harmonic(curve.harmonic), curve.stroke,
                                                      curve.channel, grid));
            dsp::Samples ideal = calibrated ? passBandOf(calibration) : dsp::Samples(grid.bins(), 1.0);
            std::ranges::transform(ideal, ideal, ideal.begin(), std::multiplies{});
            chart.series.push_back(levelSeries(tr("Ideal"), Ink::neutral(), Stroke::dotted, ideal, grid));
            return chart;
        });
}

std::vector<Chart> impulseCharts(const Calibration& calibration) {
    const Hertz rate = calibration.response.grid().rate;
    const dsp::Samples passBand = passBandOf(calibration);
    return beforeAndAfter(
        calibration, [&](const std::string& title, std::vector<OnAxis> channels, bool calibrated) {
            const double height = 2 * calibration.set.settings.passBand.high.value / rate.value;
            Chart chart{title, {tr("Time"), "ms", -0.3, 0.3}, {tr("Amplitude"), "", -height, 2.4 * height}};
            for (OnAxis& curve : channels) {
                // Outside the pass band the takes hold only noise.
                if (!calibrated)
                    std::ranges::transform(curve.channel, passBand, curve.channel.begin(), std::multiplies{});
                chart.series.push_back(
                    pulse(curve.name, Ink::harmonic(curve.harmonic), curve.stroke, curve.channel, rate));
            }
            chart.series.push_back(
                pulse(tr("Ideal"), Ink::neutral(), Stroke::dotted, {passBand.begin(), passBand.end()}, rate));
            return chart;
        });
}

std::vector<Chart> phaseCharts(const Calibration& calibration) {
    const dsp::FrequencyGrid& grid = calibration.response.grid();
    return beforeAndAfter(calibration, [&](const std::string& title, const std::vector<OnAxis>& channels,
                                           bool) {
        Chart chart = frequencyChart(title, {tr("Phase relative to W"), "°", -90, 90}, calibration.trusted);
        for (const OnAxis& curve : channels) {
            if (curve.harmonic == dsp::acn::w)
                continue;
            dsp::Samples phase(grid.bins());
            for (std::size_t bin = 0; bin < phase.size(); ++bin)
                phase[bin] = fromRadians(std::arg(curve.channel[bin] * std::conj(curve.w[bin]))).value;
            chart.series.push_back(
                perBinSeries(curve.name, Ink::harmonic(curve.harmonic), curve.stroke, phase, grid));
        }
        chart.series.push_back(
            perBinSeries(tr("Ideal"), Ink::neutral(), Stroke::dotted, dsp::Samples(grid.bins()), grid));
        return chart;
    });
}

std::vector<Chart> aimCharts(const Calibration& calibration) {
    const PreparedTakes& prepared = calibration.prepared;
    const dsp::ArrayTakes& takes = prepared.takes;
    Chart places{tr("Source direction of each take"),
                 {tr("Azimuth"), "°", -195, 195},
                 {tr("Elevation"), "°", -95, 95},
                 {{tr("Nominal"), Ink::neutral(), Stroke::hollowPoints}}};
    const auto plot = [&](Series& series, dsp::Direction direction) {
        series.x.push_back(std::remainder(direction.azimuth.value, 360));
        series.y.push_back(direction.elevation.value);
    };
    for (const dsp::Direction& direction : takes.labelled)
        plot(places.series.back(), direction);
    if (!prepared.aim) {
        places.title = tr("Source direction of each take: too few takes to estimate it");
        return {places};
    }
    places.series.push_back({prepared.aimCorrected ? tr("Estimated, and used") : tr("Estimated, not used"),
                             Ink::plain(0), Stroke::points});
    Chart errors{tr("Aiming error"),
                 {tr("Take of the array, in order"), "", 0, real(takes.size() + 1)},
                 {tr("Error"), "°"},
                 {places.series.back()}};
    for (std::size_t take = 0; take < takes.size(); ++take) {
        // Beside its label, also across the seam at the back and at the poles.
        const dsp::Direction& estimate = prepared.aim->directions[take];
        const double label = places.series.front().x[take];
        places.series.back().x.push_back(std::abs(estimate.elevation.value) > 80
                                             ? label
                                             : label + std::remainder(estimate.azimuth.value - label, 360));
        places.series.back().y.push_back(estimate.elevation.value);
        errors.series.back().x.push_back(real(take + 1));
        errors.series.back().y.push_back(
            angleBetween(takes.labelled[take], prepared.aim->directions[take]).value);
    }
    errors.y.high = std::max(5.0, 1.1 * dsp::peakOf(errors.series.back().y));
    return {places, errors};
}

} // namespace ambilab::lab
