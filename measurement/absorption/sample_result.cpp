#include "measurement/absorption/sample_result.hpp"

#include "dsp/core/parallel.hpp"
#include "measurement/absorption/doubts.hpp"
#include "measurement/absorption/readings.hpp"
#include "measurement/absorption/sample_checks.hpp"

#include <algorithm>
#include <span>

namespace ambilab::lab {
namespace {

constexpr std::size_t fewestForLocalFit = 5;

std::optional<dsp::ConstructionFit> localFitOf(const SampleResult& result, MetresPerSecond speed) {
    const SurfaceCurve& first = result.positions.front();
    std::vector<dsp::Observation> observations;
    std::vector<dsp::SurfaceEstimate> estimates;
    for (const AbsorptionBand& band : result.thirds) {
        if (!isWellMeasured(band))
            continue;
        const auto n = static_cast<std::size_t>(
            std::ranges::lower_bound(first.observations, band.frequency, {}, &dsp::Observation::frequency) -
            first.observations.begin());
        observations.push_back(first.observations.at(n));
        estimates.emplace_back();
        for (const SurfaceCurve& position : result.positions)
            estimates.back().reflection += position.estimates[n].reflection / real(result.positions.size());
    }
    if (observations.size() < fewestForLocalFit)
        return std::nullopt;
    return dsp::fitLocalLayer(observations, estimates, result.geometry, speed,
                              result.description.airGap.value_or(Metres{}));
}

void addRatings(SampleResult& result) {
    constexpr std::size_t firstRatedBand = 3;
    dsp::RatingBands alphas{};
    const auto rated = std::span(result.thirds).subspan(firstRatedBand, alphas.size());
    std::ranges::transform(rated, alphas.begin(), [](const AbsorptionBand& band) {
        return std::isfinite(band.randomAlpha) ? band.randomAlpha : 0;
    });
    result.ratings = dsp::rate(alphas);
    result.ratingsTrusted = std::ranges::all_of(rated, &AbsorptionBand::isTrusted);
}

} // namespace

SampleResult evaluateSample(const AbsorptionInputs& inputs, std::size_t sample, Progress& progress) {
    const AbsorptionSettings& settings = absorptionSettings(inputs.session);
    const SampleTakes takes = bindSample(inputs, sample);
    const BoundTake& first = takes.all.front();
    const Readings readings = readSample(takes, progress);
    SampleResult result{.index = sample,
                        .name = settings.samples[sample].name,
                        .description = takes.description,
                        .window = first.take->isNoise ? std::nullopt : std::optional(takes.window),
                        .geometry = first.stance.geometry,
                        .reaction = readings.reaction,
                        .findings = readings.findings};

    std::vector<SurfaceCurve> exact(takes.positions);
    std::vector<Findings> remarks(takes.positions);
    result.positions.resize(takes.positions);
    dsp::parallelFor(takes.positions, [&](std::size_t n) {
        progress.report(progress.fraction());
        exact[n] = exactCurve(inputs, takes, readings, n);
        result.positions[n] = settings.method == AbsorptionMethod::exact
                                  ? exact[n]
                                  : simplifiedCurve(inputs, takes, readings, n, exact[n]);
        addDoubtsOfRig(inputs, takes.all[n], result.positions[n]);
        remarks[n] = checkPosition(inputs, takes, readings, n, exact[n]);
    });
    for (const Findings& found : remarks)
        append(result.findings, found);
    for (const auto& method : namesOf(AbsorptionMethod{}))
        if (suits(method.value, settings.probe))
            result.byMethod.emplace_back(
                method.value, method.value == settings.method ? result.positions.front()
                              : method.value == AbsorptionMethod::exact
                                  ? exact.front()
                                  : first.reader->readPlainly(*first.take, method.value, first.stance, true));
    result.thirds = bandsOf(result.positions, Resolution::third);
    result.fit =
        result.reaction == dsp::Reaction::extended ? readings.best().fit : localFitOf(result, takes.speed);
    addRatings(result);
    append(result.findings, checkSample(result));
    return result;
}

} // namespace ambilab::lab
