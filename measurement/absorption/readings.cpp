#include "measurement/absorption/readings.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "measurement/absorption/codes.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>
#include <array>

namespace ambilab::lab {
namespace {

/// Here the reactions differ most, and errors of the heights count least.
constexpr Band reactionBand{Hertz{200}, Hertz{2000}};
/// Two heights tell the reaction if the wrong one's readings differ by this much in α, rms, and the right
/// one's by less than half as much.
constexpr double tellingDisagreement = 0.012;

/// `curves` have their observations. Without a layer, the surface reacts locally.
Reading readWith(const SampleTakes& takes, std::vector<SurfaceCurve> curves,
                 const std::optional<dsp::Construction>& layer, Progress& progress) {
    std::vector<std::optional<dsp::SurfaceReader>> solvers(curves.size());
    dsp::parallelFor(curves.size(), [&](std::size_t n) {
        progress.report(progress.fraction());
        const dsp::SurfaceGeometry& geometry = takes.all[n].stance.geometry;
        dsp::SurfaceModel model = takes.all[n].model;
        model.layer = layer;
        const dsp::SurfaceReader& solver =
            solvers[n].emplace(model, curves[n].observations, takes.speed, geometry.incidence());
        setEstimates(curves[n], solver.solve(curves[n].observations, geometry), solver);
    });
    Reading reading{layer ? dsp::Reaction::extended : dsp::Reaction::local, {}, {}, std::move(curves)};
    for (std::optional<dsp::SurfaceReader>& solver : solvers)
        reading.solvers.push_back(std::move(*solver));
    return reading;
}

Reading readAsLocal(const SampleTakes& takes, Progress& progress) {
    std::vector<SurfaceCurve> curves(takes.all.size());
    dsp::parallelFor(curves.size(), [&](std::size_t n) {
        const BoundTake& bound = takes.all[n];
        curves[n] = bound.reader->begin(*bound.take, AbsorptionMethod::exact, bound.stance);
        if (bound.model.edges)
            curves[n].spoiltByEdges.low = Hertz{bound.model.edges->fullUpTo() * takes.speed.value / (2 * pi)};
    });
    return readWith(takes, std::move(curves), {}, progress);
}

Reading readAsExtended(const SampleTakes& takes, const Reading& local, Progress& progress) {
    const std::vector<dsp::Observation> observations =
        observationsToFit(std::span(local.curves).first(takes.positions));
    const SampleDescription& description = takes.description;
    std::optional<dsp::ConstructionFit> fit;
    if (observations.size() >= fewestToFit)
        fit = dsp::fitExtendedLayer(observations, takes.all.front().stance.geometry, takes.speed,
                                    takes.all.front().model, {description.thickness, description.airGap});
    // With too little to fit, a light wool stands in.
    const dsp::Construction wool{dsp::FlowResistivity{10e3}, description.thickness.value_or(millimetres(50)),
                                 description.airGap.value_or(Metres{})};
    Reading reading = readWith(takes, local.curves, fit ? fit->construction : wool, progress);
    reading.fit = fit;
    return reading;
}

/// Between the α of the two source heights, rms, in the bands that `local` finds well measured.
double disagreementOf(const Reading& reading, const Reading& local) {
    const std::vector<AbsorptionBand> thirds =
        bandsOf(std::array{local.curves.front(), local.curves.back()}, Resolution::third);
    const auto alphasOf = [](const SurfaceCurve& curve) {
        return inThirds(curve, dsp::alphasOf(curve.estimates));
    };
    const dsp::Samples one = alphasOf(reading.curves.front());
    const dsp::Samples other = alphasOf(reading.curves.back());
    dsp::Samples differences;
    for (std::size_t n = 0; n < thirds.size(); ++n)
        if (reactionBand.contains(dsp::nominal(thirds[n].frequency)) && isWellMeasured(thirds[n]))
            differences.push_back(one[n] - other[n]);
    return std::sqrt(dsp::meanSquare(differences));
}

/// The right reaction gives the same α from both heights. None if they do not tell.
std::optional<dsp::Reaction> compareHeights(const SampleTakes& takes, Readings& readings) {
    const Take& second = *takes.all.back().take;
    const double local = disagreementOf(readings.local(), readings.local());
    const double extended = disagreementOf(readings.all.at(1), readings.local());
    const auto [better, worse] = std::minmax(local, extended);
    if (!(worse > tellingDisagreement && better < worse / 2)) {
        if (!readings.reaction)
            readings.findings.push_back(about(
                second,
                warning(
                    codes::secondHeight,
                    "The two heights do not tell what kind of sample this is: their α differ by {:.3f} if it "
                    "is dense or partitioned, and by {:.3f} if it is fibrous. The interval covers both.",
                    local, extended)));
        return std::nullopt;
    }
    const dsp::Reaction shown = local < extended ? dsp::Reaction::local : dsp::Reaction::extended;
    if (readings.reaction.value_or(shown) != shown)
        readings.findings.push_back(
            about(second, warning(codes::secondHeight,
                                  "The sample is described as \"{}\", but the two heights agree only for "
                                  "\"{}\". Change its description; until then the interval covers both.",
                                  titleOf(*readings.reaction), titleOf(shown))));
    return shown;
}

} // namespace

Readings readSample(const SampleTakes& takes, Progress& progress) {
    Readings readings{.reaction = takes.description.reaction};
    readings.all.push_back(readAsLocal(takes, progress));
    if (readings.reaction != dsp::Reaction::local || takes.hasSecondHeight())
        readings.all.push_back(readAsExtended(takes, readings.local(), progress));
    const std::optional<dsp::Reaction> shown =
        takes.hasSecondHeight() ? compareHeights(takes, readings) : std::nullopt;
    if (!readings.reaction)
        readings.reaction = shown;
    readings.chosen = readings.reaction == dsp::Reaction::extended ? 1 : 0;
    if (!readings.reaction || (shown && shown != readings.reaction))
        readings.rivals = {1 - readings.chosen};
    return readings;
}

} // namespace ambilab::lab
