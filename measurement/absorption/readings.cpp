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

/// A fitted gap that is less deep may only make up for the material's model.
constexpr Metres leastAirGap = millimetres(12);

/// `curves` have their observations. Without a layer, the surface reacts locally.
Reading readWith(const SampleTakes& takes, std::vector<SurfaceCurve> curves,
                 const std::optional<dsp::Construction>& layer, Progress& progress) {
    std::vector<std::optional<dsp::SurfaceReader>> solvers(curves.size());
    dsp::parallelFor(curves.size(), [&](std::size_t n) {
        progress.report(progress.fraction());
        const dsp::SurfaceGeometry& geometry = takes.all[n].rigPosition.geometry;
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
        curves[n] = bound.reader->begin(*bound.take, AbsorptionMethod::exact, bound.rigPosition);
        if (bound.model.edges)
            curves[n].spoiltByEdges.low = Hertz{bound.model.edges->fullUpTo() * takes.speed.value / (2 * pi)};
    });
    return readWith(takes, std::move(curves), {}, progress);
}

/// What may be fitted to a sample's positions.
class Fits {
public:
    Fits(const SampleTakes& of, const Reading& local)
        : takes(of), observations(observationsToFit(std::span(local.curves).first(of.positions))) {}

    /// Best first; none if too few bands are sound.
    [[nodiscard]] std::vector<dsp::ConstructionFit> with(dsp::Reaction reaction) const {
        if (observations.size() < fewestToFit)
            return {};
        const BoundTake& first = takes.all.front();
        return dsp::fitConstructions(observations, first.rigPosition.geometry, takes.speed, first.model,
                                     takes.hints(), reaction);
    }

private:
    const SampleTakes& takes;
    std::vector<dsp::Observation> observations;
};

void addExtendedReadings(const SampleTakes& takes, std::span<const dsp::ConstructionFit> fits,
                         Readings& readings, Progress& progress) {
    for (const dsp::ConstructionFit& fit : fits) {
        readings.all.push_back(readWith(takes, readings.local().curves, fit.construction, progress));
        readings.all.back().fit = fit;
    }
    // With too little to fit, a light wool stands in.
    if (fits.empty())
        readings.all.push_back(
            readWith(takes, readings.local().curves,
                     dsp::Construction{dsp::FlowResistivity{10e3},
                                       takes.description.thickness.value_or(millimetres(50)),
                                       takes.description.airGap.value_or(Metres{})},
                     progress));
}

bool hasAirGap(const std::optional<dsp::ConstructionFit>& fit) {
    return fit && fit->construction.airGap > leastAirGap;
}

/// A tile may be dense and yet have open air behind it, which carries sound sideways. So where a sample is
/// called dense but has a gap, the takes decide.
bool mayHaveOpenGap(const SampleTakes& takes, const std::optional<dsp::ConstructionFit>& local) {
    if (!takes.findConstruction || takes.description.airGap)
        return takes.findConstruction && takes.description.airGap > Metres{};
    return hasAirGap(local) || (local && local->misfit > dsp::poorMisfit / 2);
}

/// What the fits say of the reaction; none if the description stands, or is not to be completed.
std::optional<dsp::ReactionShown> reactionFromFits(const SampleTakes& takes, const Readings& readings) {
    if (!takes.findConstruction || readings.all.size() < 2 ||
        takes.description.reaction == dsp::Reaction::extended)
        return std::nullopt;
    const std::optional<dsp::ConstructionFit>& local = readings.local().fit;
    const std::optional<dsp::ConstructionFit>& extended = readings.all[1].fit;
    const dsp::ReactionShown shown =
        local && extended ? dsp::reactionShownBy(*local, *extended) : dsp::ReactionShown{};
    if (!takes.description.reaction)
        return shown;
    const bool isOpen = takes.description.airGap > Metres{} ||
                        (hasAirGap(extended) && shown.isSure && extended->misfit < dsp::poorMisfit);
    return isOpen && shown.likelier == dsp::Reaction::extended ? std::optional(shown) : std::nullopt;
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
        if (!takes.description.reaction && !takes.findConstruction)
            readings.findings.push_back(about(
                second,
                warning(
                    codes::secondHeight,
                    "The two source heights do not show how this sample reacts: their α differ by {:.3f} for "
                    "local reaction, and by {:.3f} for extended reaction. The uncertainty covers both.",
                    local, extended)));
        return std::nullopt;
    }
    const dsp::Reaction shown = local < extended ? dsp::Reaction::local : dsp::Reaction::extended;
    if (takes.description.reaction.value_or(shown) != shown)
        readings.findings.push_back(about(
            second, warning(codes::secondHeight,
                            "The sample is described as \"{}\", but the two source heights agree only for "
                            "\"{}\". Change its description. Until then, the uncertainty covers both.",
                            titleOf(*takes.description.reaction), titleOf(shown))));
    return shown;
}

} // namespace

Readings readSample(const SampleTakes& takes, Progress& progress) {
    const std::optional<dsp::Reaction> described = takes.description.reaction;
    Readings readings;
    readings.all.push_back(readAsLocal(takes, progress));
    const Fits fits(takes, readings.local());
    std::array<std::vector<dsp::ConstructionFit>, 2> found;
    auto& [local, extended] = found;
    const bool needsExtended = described != dsp::Reaction::local || takes.hasSecondHeight();
    if (described == dsp::Reaction::extended)
        extended = fits.with(dsp::Reaction::extended);
    else
        dsp::parallelFor(needsExtended ? 2 : 1, [&](std::size_t n) {
            found[n] = fits.with(n == 0 ? dsp::Reaction::local : dsp::Reaction::extended);
        });
    if (!local.empty())
        readings.all.front().fit = local.front();
    const bool checksGap = !needsExtended && mayHaveOpenGap(takes, readings.local().fit);
    if (checksGap)
        extended = fits.with(dsp::Reaction::extended);
    if (!takes.findConstruction && extended.size() > 1)
        extended.resize(1);
    if (needsExtended || checksGap)
        addExtendedReadings(takes, extended, readings, progress);

    bool isSure = described.has_value();
    readings.reaction = described;
    if (const auto byHeights = takes.hasSecondHeight() ? compareHeights(takes, readings) : std::nullopt) {
        readings.reaction = described.value_or(*byHeights);
        isSure = readings.reaction == byHeights;
    } else if (const std::optional<dsp::ReactionShown> byFits = reactionFromFits(takes, readings)) {
        readings.reaction = byFits->likelier;
        isSure = byFits->isSure;
        if (described)
            readings.findings.push_back(warning(codes::airGap,
                                                "\"{}\" is described as locally reacting, but it has an open "
                                                "air gap behind it. It is evaluated with extended reaction.",
                                                takes.name));
    }
    readings.chosen = readings.reaction == dsp::Reaction::extended ? 1 : 0;
    for (std::size_t n = 0; n < readings.all.size(); ++n)
        if (n != readings.chosen && (!isSure || readings.all[n].reaction == readings.best().reaction))
            readings.rivals.push_back(n);
    return readings;
}

} // namespace ambilab::lab
