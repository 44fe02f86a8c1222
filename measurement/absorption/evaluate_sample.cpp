#include "measurement/absorption/evaluate_sample.hpp"

#include "dsp/absorption/uncertainty.hpp"
#include "dsp/core/parallel.hpp"
#include "measurement/absorption/readings.hpp"
#include "measurement/absorption/sample_checks.hpp"
#include "measurement/absorption/uncertainty_budget.hpp"

#include <algorithm>
#include <set>
#include <span>

namespace ambilab::lab {
namespace {

/// A band that no surface can have shows an error of level, which is in all the other bands too. It is at
/// least as large as makes that band 0, and the surface does absorb something there.
void addUncertaintyOfImpossibleBands(SampleResult& result) {
    constexpr double margin = 1.5;
    constexpr double costsTrustAbove = 0.05;
    double lowest = 0;
    for (const AbsorptionBand& band : result.thirds)
        if (band.flags == std::set{Flag::negative, Flag::impossible})
            lowest = std::min(lowest, band.alpha);
    if (lowest == 0)
        return;
    for (SurfaceCurve& curve : result.positions)
        curve.components.push_back({Flag::gain,
                                    dsp::driftShift(curve.solved(), powerLevel(1 - lowest) * margin, {}),
                                    costsTrustAbove, true});
    result.thirds = bandsOf(result.positions, Resolution::third);
}

/// From all bands, trusted or not.
Rating ratingOfThirds(const std::vector<AbsorptionBand>& thirds) {
    MaterialCurve curve;
    for (const AbsorptionBand& band : thirds)
        curve.bands.push_back({dsp::nominal(band.frequency),
                               std::isfinite(band.sabineAlpha) ? band.sabineAlpha : 0,
                               band.sabineUncertainty(), !band.isTrusted()});
    return ratingOf(curve).value();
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
                        .geometry = first.rigPosition.geometry,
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
        addUncertaintyOfRig(inputs, takes.all[n], result.positions[n]);
        remarks[n] = checkPosition(inputs, takes, readings, n, exact[n]);
    });
    for (const Findings& found : remarks)
        append(result.findings, found);
    for (const auto& method : namesOf(AbsorptionMethod{}))
        if (suits(method.value, settings.probe))
            result.byMethod.emplace_back(
                method.value,
                method.value == settings.method ? result.positions.front()
                : method.value == AbsorptionMethod::exact
                    ? exact.front()
                    : first.reader->readPlainly(*first.take, method.value, first.rigPosition, true));
    result.thirds = bandsOf(result.positions, Resolution::third);
    result.fit = readings.best().fit;
    append(result.findings, checkSample(inputs, takes, readings, result));
    if (takes.findConstruction)
        addUncertaintyOfImpossibleBands(result);
    result.rating = ratingOfThirds(result.thirds);
    result.question = questionAbout(takes, readings);
    return result;
}

} // namespace ambilab::lab
