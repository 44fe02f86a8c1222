#include "measurement/room/room_charts.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ambilab::lab {

namespace {

/// What ISO 3382 asks of the range: 10 dB beyond the end of the fit.
constexpr Decibels rangeForT20{35};
constexpr Decibels rangeForT30{45};
/// As many as there are colours.
constexpr std::size_t mostNamedPositions = 8;

template <class Bands>
Chart chartOver(const Bands& bands, std::string title, Axis y) {
    return bandChart(std::move(title), std::move(y),
                     bands.empty() ? plottedBand
                                   : Band{bands.front().centre / 1.3, bands.back().centre * 1.3});
}

template <class Value>
Series overBands(Series series, const std::vector<dsp::RoomBand>& bands, Value valueOf) {
    for (const dsp::RoomBand& band : bands) {
        series.x.push_back(band.centre.value);
        series.y.push_back(valueOf(band));
    }
    return series;
}

bool hasValues(const Series& series) {
    return std::ranges::any_of(series.y, [](double y) { return std::isfinite(y); });
}

std::string rangeAdvice(const std::vector<dsp::RoomBand>& bands) {
    const auto worst = std::ranges::min_element(bands, {}, &dsp::RoomBand::range);
    if (worst == bands.end())
        return "";
    if (worst->range >= rangeForT30)
        return tr("Every band has enough INR for T30.");
    const bool givesT20 = worst->range >= rangeForT20;
    const Decibels lacking = (givesT20 ? rangeForT30 : rangeForT20) - worst->range;
    return tr(
        "At {:g} Hz the INR is {:.0f} dB too low for {}. Use a louder source, or wait for quiet. With a "
        "sweep, twice the duration gains 3 dB. If the curve ends while it still falls, record for longer.",
        dsp::nominal(worst->centre).value, std::ceil(lacking.value), givesT20 ? "T30" : "T20");
}

} // namespace

void addTarget(const RoomSettings& settings, Chart& chart) {
    const std::vector<TimeLimit> limits = timeLimitsOf(settings.target, settings.volume);
    Series band{tr("Target"), Ink::plain(2), Stroke::dashed};
    Series most{tr("Target: at most"), Ink::plain(2), Stroke::dashed};
    Series least{tr("Target: at least"), Ink::plain(2), Stroke::dotted};
    for (std::size_t k = 0; k < dsp::buildingOctaves.size(); ++k) {
        const TimeLimit limit = limitAt(limits, k);
        if (!limit.shortest && !limit.longest)
            continue;
        Series& line = !limit.shortest ? most : !limit.longest ? least : band;
        const Seconds low = limit.shortest.value_or(limit.longest.value_or(Seconds{}));
        const Seconds high = limit.longest.value_or(low);
        line.x.push_back(dsp::buildingOctaves[k].value);
        line.y.push_back((low + high).value / 2);
        if (&line == &band)
            line.spread.push_back((high - low).value / 2);
        chart.y.high = std::max(chart.y.high, 1.2 * high.value);
    }
    for (Series* line : {&band, &most, &least})
        if (!line->x.empty())
            chart.series.push_back(std::move(*line));
}

Series overOctaves(Series series, const dsp::PerOctave<Seconds>& times) {
    for (std::size_t k = 0; k < times.size(); ++k) {
        series.x.push_back(dsp::buildingOctaves[k].value);
        series.y.push_back(times[k].value);
    }
    return series;
}

Chart decayChart(const std::vector<dsp::RoomBand>& bands) {
    Chart decay{tr("Decay curve, noise-compensated"), {tr("Time"), "s", 0, 0.1}, {tr("Level"), "dB", -70, 2}};
    for (const dsp::RoomBand& band : bands) {
        if (std::lround(10 * std::log10(band.centre.value)) % 3 != 0)
            continue;
        Series& curve = decay.series.emplace_back(
            Series{fmt::format("{:g} Hz", dsp::nominal(band.centre).value), Ink::plain(decay.series.size()),
                   decay.series.size() < 8 ? Stroke::solid : Stroke::dashed});
        for (const Decibels level : band.curve) {
            curve.x.push_back(dsp::decayCurveStep.value * real(curve.y.size()));
            curve.y.push_back(level.value);
            if (level.value > decay.y.low)
                decay.x.high = std::max(decay.x.high, curve.x.back());
        }
    }
    return decay;
}

Chart timesChart(const RoomResult& result) {
    Chart times = chartOver(result.bands, tr("Reverberation time"), {tr("Time"), "s"});
    times.series = {overBands({"EDT", Ink::plain(0), Stroke::dashed}, result.bands, parameters::edt.of),
                    overBands({"T20", Ink::plain(1)}, result.bands, parameters::t20.of),
                    overBands({"T30", Ink::plain(2)}, result.bands, parameters::t30.of)};
    for (const RoomParameter* kind : {&parameters::t15, &parameters::t10})
        if (Series marks = overBands(
                {tr("{}, from a short evaluation range", kind->title), Ink::plain(3),
                 kind == &parameters::t15 ? Stroke::points : Stroke::hollowPoints},
                result.bands,
                [&](const dsp::RoomBand& band) { return decayTimeOf(band) == kind ? kind->of(band) : NAN; });
            hasValues(marks))
            times.series.push_back(std::move(marks));
    times.y.high = std::max(0.1, 1.2 * valueRange(times, {times.x.low, times.x.high}).high);
    return times;
}

Chart rangeChart(const std::vector<dsp::RoomBand>& bands) {
    Chart chart = chartOver(bands, tr("Impulse-to-noise ratio (INR)"), {tr("INR"), "dB"});
    const auto needed = [&](const char* name, Ink ink, Decibels range) {
        return Series{tr("INR required for {}", name),
                      ink,
                      Stroke::dashed,
                      {chart.x.low, chart.x.high},
                      {range.value, range.value}};
    };
    chart.series = {overBands({tr("This take"), Ink::plain(0), Stroke::points}, bands, parameters::range.of),
                    needed("T30", Ink::plain(2), rangeForT30), needed("T20", Ink::plain(1), rangeForT20)};
    chart.y.high = valueRange(chart, {chart.x.low, chart.x.high}).high + 8;
    chart.advice = rangeAdvice(bands);
    return chart;
}

Chart overlayChart(const Survey& survey, const RoomParameter& parameter) {
    Chart chart = chartOver(survey.means, translated(parameter.title),
                            {translated(parameter.title), std::string(parameter.unit)});
    const bool named = survey.positions.size() <= mostNamedPositions;
    for (const RoomResult& result : survey.positions) {
        chart.series.push_back(overBands({result.name, named ? Ink::plain(chart.series.size()) : Ink::faint(),
                                          survey.positions.size() > 1 ? Stroke::dotted : Stroke::solid},
                                         result.bands, parameter.of));
        chart.series.back().inLegend = named;
        if (parameter.key.starts_with("iacc") && result.ears == EarSignals::rendered)
            chart.title = tr("{}, rendered from B-format", translated(parameter.title));
    }
    Series mean{tr("Mean ± standard deviation"), Ink::neutral()};
    Series shortRange{tr("From T15 or T10"), Ink::neutral(), Stroke::hollowPoints};
    for (const MeanBand& band : survey.means) {
        mean.x.push_back(band.centre.value);
        mean.y.push_back(band[parameter].mean);
        mean.spread.push_back(band[parameter].count > 1 ? band[parameter].deviation : 0);
        if (parameter == parameters::time &&
            (band.timeKind == &parameters::t15 || band.timeKind == &parameters::t10)) {
            shortRange.x.push_back(mean.x.back());
            shortRange.y.push_back(mean.y.back());
        }
    }
    if (survey.positions.size() > 1)
        chart.series.push_back(std::move(mean));
    if (hasValues(shortRange))
        chart.series.push_back(std::move(shortRange));
    if (parameter == parameters::time && !inUseText(survey.settings.target).empty())
        chart.series.push_back(
            overOctaves({tr("Occupied"), Ink::neutral(), Stroke::dashed}, survey.timesInUse()));

    const Interval range = valueRange(chart, {chart.x.low, chart.x.high});
    if (parameter.unit == "dB") {
        chart.y.low = std::floor(range.low - 2);
        chart.y.high = std::ceil(range.high + 2);
    } else if (!parameter.unit.empty()) {
        chart.y.high = 1.2 * std::max(0.1, range.high);
    }
    if (parameter == parameters::time)
        addTarget(survey.settings, chart);
    return chart;
}

Chart backgroundChart(const Survey& survey) {
    Chart chart = chartOver(survey.background, tr("Background noise"), {tr("Sound pressure level"), "dB"});
    const double rating = std::ceil(dsp::noiseRating(survey.background).value) + 0.0;
    chart.series = {{tr("Measured"), Ink::plain(0)},
                    {fmt::format("NR {:.0f}", rating), Ink::neutral(), Stroke::dashed}};
    for (const dsp::NoiseOctave& octave : survey.background) {
        for (Series& series : chart.series)
            series.x.push_back(octave.centre.value);
        chart.series[0].y.push_back(octave.level.value);
        chart.series[1].y.push_back(dsp::noiseRatingCurve(rating, octave.centre).value);
    }
    const Interval range = valueRange(chart, {chart.x.low, chart.x.high});
    chart.y.low = range.low - 5;
    chart.y.high = range.high + 5;
    return chart;
}

Chart planChart(const RoomSettings& settings, const std::shared_ptr<const std::string>& picture) {
    Chart chart{.title = tr("Plan"), .x = {"x", "m", 0, 5}, .y = {"y", "m", 0, 4}, .toScale = true};
    if (settings.plan && picture) {
        chart.x.high = settings.plan->width.value;
        chart.y.high = chart.x.high * settings.plan->aspect;
        chart.backdrops.push_back({picture, {0, chart.x.high}, {0, chart.y.high}, 0.6});
    }
    std::size_t id = 0;
    const auto add = [&](const std::vector<Spot>& spots, Series marks) {
        for (const Spot& spot : spots) {
            if (spot.place) {
                marks.x.push_back(spot.place->x);
                marks.y.push_back(spot.place->y);
                marks.sizes.push_back(11);
                marks.labels.push_back(spot.name);
                marks.ids.push_back(id);
                chart.x.low = std::min(chart.x.low, spot.place->x - 1);
                chart.x.high = std::max(chart.x.high, spot.place->x + 1);
                chart.y.low = std::min(chart.y.low, spot.place->y - 1);
                chart.y.high = std::max(chart.y.high, spot.place->y + 1);
            }
            ++id;
        }
        chart.series.push_back(std::move(marks));
    };
    add(settings.sources, {tr("Sources"), Ink::plain(1), Stroke::points});
    add(settings.receivers, {tr("Receivers"), Ink::plain(0), Stroke::points});
    return chart;
}

Chart planChart(const Survey& survey) {
    const auto picture = survey.pictures.find(survey.settings.plan ? survey.settings.plan->file : "");
    return planChart(survey.settings, picture == survey.pictures.end() ? nullptr : picture->second);
}

} // namespace ambilab::lab
