#include "measurement/calibration/presentation/comparison.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/design/bands.hpp"
#include "measurement/calibration/design/filter_designer.hpp"
#include "measurement/calibration/settings.hpp"

#include <algorithm>
#include <utility>

namespace ambilab::lab {

namespace {

constexpr double usableCorrelation = 0.9;
constexpr Decibels usableLevel{6};

std::vector<std::pair<std::string, DesignSettings>> variantsOf(DesignSettings settings) {
    std::vector<std::pair<std::string, DesignSettings>> variants;
    settings.matchCapsules = settings.singleMeasurement = false;
    for (const Name<Method>& name : namesOf(Method{})) {
        settings.method = name.value;
        variants.emplace_back(titleOf(name.value), settings);
    }
    settings.method = Method::axis;
    variants.emplace_back(tr("One filter per channel, W's boost limited"), settings)
        .second.singleMeasurement = true;
    variants.emplace_back(tr("Capsules, then one filter per channel"), settings).second.matchCapsules = true;
    return variants;
}

/// The longest run of third octaves that pass.
std::optional<Band> longestRun(const std::vector<dsp::OctaveBand>& thirds,
                               const std::function<bool(Band)>& passes) {
    std::optional<Band> longest;
    std::optional<Band> run;
    for (const dsp::OctaveBand& third : thirds) {
        run = passes(third.edges) ? std::optional(Band{run ? run->low : third.centre, third.centre})
                                  : std::nullopt;
        if (run && (!longest || run->high / run->low > longest->high / longest->low))
            longest = run;
    }
    return longest;
}

/// Fills in the figures. With `anyGain`, the filters' overall gain is taken to be right.
void rate(Contender& contender, const dsp::SpectrumMatrix& response, const PreparedTakes& prepared,
          const Comparison& comparison, bool anyGain) {
    const Band trusted = comparison.trusted;
    const dsp::FrequencyGrid& grid = response.grid();
    const Band judged = headlineBand(trusted);
    const int order = dsp::orderOf(response.rows() - 1);
    const std::vector<bool> visible = dsp::visibleHarmonics(prepared.takes.microphone, order);
    contender.score = scoreIn(contender.sums, grid, judged);
    const double gain =
        anyGain ? dsp::bandMean(contender.sums.relativePower(0), grid, {Hertz{800}, Hertz{1250}}) : 1;

    dsp::Samples correlations;
    dsp::Samples levels;
    dsp::Samples noises;
    for (int n = 0; n <= order; ++n) {
        const dsp::Samples correlation = contender.sums.spatialCorrelation(n);
        dsp::Samples power = contender.sums.relativePower(n);
        std::ranges::transform(power, prepared.capsuleColour, power.begin(), std::multiplies{});
        const auto levelIn = [&](Band band) {
            return std::abs(powerLevel(dsp::bandMean(power, grid, band) / gain).value);
        };
        contender.usable.push_back(
            longestRun(dsp::octaveBands({trusted.low, std::min(trusted.high, comparison.usableLimit)}, 3),
                       [&](Band band) {
                           return dsp::bandMean(correlation, grid, band) >= usableCorrelation &&
                                  levelIn(band) <= usableLevel.value;
                       }));
        for (const dsp::OctaveBand& third : dsp::octaveBands(judged, 3))
            if (std::isfinite(levelIn(third.edges))) {
                correlations.push_back(dsp::bandMean(correlation, grid, third.edges));
                levels.push_back(levelIn(third.edges));
            }
    }
    for (std::size_t h = 0; h < visible.size(); ++h)
        if (visible[h])
            noises.push_back(dsp::bandMean(dsp::whiteNoiseGain(response, h), grid, judged) / gain);
    contender.correlation = dsp::mean(correlations);
    contender.levelDifference = Decibels{dsp::mean(levels)};
    contender.whiteNoiseGain = powerLevel(dsp::mean(noises));
}

/// Their response on the takes' grid, cut to the order that is compared.
dsp::SpectrumMatrix responseOfOthers(const Path& file, const dsp::ArrayTakes& takes, int order) {
    const dsp::FilterMatrix filters =
        dsp::resampled(readFilterMatrix(file, takes.microphone.size()), takes.grid().rate);
    if (filters.outputs() < dsp::harmonicCount(order))
        throw InputError("{}: It has {} outputs, too few for order {}.", file.string(), filters.outputs(),
                         order);
    dsp::Signal packed = filters.packed();
    packed.channels.resize(dsp::harmonicCount(order));
    return dsp::FilterMatrix(std::move(packed), filters.inputs(), filters.delay())
        .response(takes.grid().fftSize);
}

} // namespace

Comparison compareMethods(const Session& session, const Analyses& analyses, const std::vector<Path>& others,
                          Progress& progress) {
    const PreparedTakes prepared = prepareTakes(session, analyses);
    const dsp::ArrayTakes& takes = prepared.takes;
    const dsp::FittedArray array(takes);
    const int order = calibrationSettings(session).design.order;
    Comparison comparison{
        {},
        {},
        takes.grid(),
        trustedBand(prepared, calibrationSettings(session).design),
        dsp::limitingFrequency(takes.microphone, takes.propagation.speed),
        dsp::aliasingFrequency(takes.microphone, order, takes.propagation.speed),
        dsp::aliasingFrequency(takes.microphone, std::max(order, 2), takes.propagation.speed),
        order};

    for (const Path& file : others) {
        const dsp::SpectrumMatrix response = responseOfOthers(file, takes, order);
        comparison.ranking.push_back(
            {filtersName(file), std::nullopt, scoreOnAllTakes(response, takes.measured, takes)});
        rate(comparison.ranking.back(), response, prepared, comparison, true);
    }
    const auto variants = variantsOf(calibrationSettings(session).design);
    for (std::size_t n = 0; n < variants.size(); ++n) {
        progress.report(real(n) / real(variants.size()));
        const auto& [name, settings] = variants[n];
        try {
            Findings unused;
            Progress unwatched;
            const FilterDesigner designer(settings, prepared, array);
            const dsp::SpectrumMatrix response = responseWith(settings, designer.wanted(takes, unused));
            FilterDesigner::LeaveOneOutScore leftOut = designer.judgeByLeaveOneOut(response, unwatched);
            comparison.ranking.push_back({.name = name,
                                          .settings = settings,
                                          .sums = std::move(leftOut.score),
                                          .takesNotLeftOut = leftOut.takesNotLeftOut});
            rate(comparison.ranking.back(), response, prepared, comparison, false);
        } catch (const InputError& reason) {
            comparison.excluded.push_back(fmt::format("{}: {}", name, reason.what()));
        }
    }
    std::ranges::stable_sort(comparison.ranking, {},
                             [](const Contender& contender) { return contender.score.patternError; });
    return comparison;
}

Table comparisonTable(const Comparison& comparison) {
    Table table{tr("Methods compared by leave-one-out, {}", bandText(headlineBand(comparison.trusted))),
                {tr("Method"), tr("Pattern error (dB)"), tr("Spatial correlation"),
                 tr("Level difference (dB)"), tr("Direction error (°)"), tr("White noise gain (dB)"),
                 tr("Takes not left out")}};
    for (int order = 0; order <= comparison.order; ++order)
        table.header.push_back(tr("Usable, order {}", order));
    for (const Contender& c : comparison.ranking) {
        table.rows.push_back({c.name,
                              {c.score.patternError.value, 1},
                              {c.correlation, 3},
                              {c.levelDifference.value, 1},
                              {c.score.directionError.value, 1},
                              {c.whiteNoiseGain.value, 1},
                              {real(c.takesNotLeftOut), 0}});
        for (const std::optional<Band>& band : c.usable)
            table.rows.back().emplace_back(band ? bandText(*band) : tr("none"));
    }
    table.note = tr("An order is usable where its correlation is {} or more and its level is within {} dB, "
                    "up to {:.0f} Hz at most. The spatial aliasing frequency Nc/(2πr) is {:.0f} Hz, and "
                    "Gerzon's limit c/(πr) is {:.0f} Hz. A take that a method cannot do without is both "
                    "fitted and judged, which makes that method look better.",
                    usableCorrelation, usableLevel.value, comparison.usableLimit.value,
                    comparison.aliasingFrequency.value, comparison.limitingFrequency.value);
    return table;
}

std::vector<Chart> comparisonCharts(const Comparison& comparison, std::span<const std::size_t> shown) {
    const Band range{Hertz{100}, std::min(Hertz{16000}, comparison.grid.rate * 0.4)};
    Chart error = frequencyChart(tr("Pattern error"), {tr("Error"), "dB", -40, 0}, comparison.trusted, range);
    Chart correlation = frequencyChart(tr("Spatial correlation of order {}", comparison.order),
                                       {tr("Correlation"), "", 0.5, 1.01}, comparison.trusted, range);
    for (const std::size_t n : shown) {
        const Contender& contender = comparison.ranking[n];
        const Ink ink = Ink::plain(error.series.size());
        error.series.push_back(thirdOctaveSeries(contender.name, ink, Stroke::solid,
                                                 contender.sums.patternError(), comparison.grid, range));
        toDecibels(error.series.back());
        correlation.series.push_back(thirdOctaveSeries(contender.name, ink, Stroke::solid,
                                                       contender.sums.spatialCorrelation(comparison.order),
                                                       comparison.grid, range));
    }
    return {error, correlation};
}

} // namespace ambilab::lab
