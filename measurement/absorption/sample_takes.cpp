#include "measurement/absorption/sample_takes.hpp"

#include "dsp/absorption/construction_fit.hpp"
#include "measurement/absorption/take_kinds.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace ambilab::lab {
namespace {

/// A layer is fitted from here on, to observations in steps that resolve a plenum's ripple.
constexpr Band layerFitBand{Hertz{150}, Hertz{6000}};
constexpr double layerFitStep = 1.085;
/// A room's echo of -30 dB that is left in the window makes a layer misfit by this much.
constexpr double plenumMisfit = 0.03;
/// An echo is timed by its onset, which comes up to this long before its peak.
constexpr Seconds echoOnsetTolerance = milliseconds(0.45);

/// What the time window leaves of the waves from the sample's edges.
double edgeGainUnder(dsp::TimeWindow window, const dsp::Rectangle& edges,
                     const dsp::SurfaceGeometry& geometry, MetresPerSecond speed) {
    const auto gainFor = [&](Metres side) {
        return dsp::smoothStep(3 * (1 - dsp::edgeDelay(geometry, side / 2, speed) / window.after));
    };
    // The nearer pair of edges has the stronger wave.
    return (gainFor(edges.width) * edges.length.value + gainFor(edges.length) * edges.width.value) /
           (edges.width + edges.length).value;
}

/// It shares the reader of one of `sample.all` that has the same reference.
BoundTake bindTake(const AbsorptionInputs& inputs, const SampleTakes& sample, const Take& take,
                   dsp::TimeWindow window) {
    const AbsorptionSettings& settings = absorptionSettings(inputs.session);
    const Reference reference = referenceFor(inputs.session, take);
    const auto same = std::ranges::find(sample.all, reference,
                                        [](const BoundTake& other) { return other.reader->reference(); });
    // The entered heights do not change with the window, so what is worked out for them can be kept.
    const dsp::SurfaceGeometry entered = geometryFor(settings, take.placement);
    BoundTake bound{&take,
                    same != sample.all.end()
                        ? same->reader
                        : std::make_shared<const TakeReader>(inputs.session, inputs.analyses, reference,
                                                             window, inputs.filters),
                    nullptr,
                    {entered, settings.geometry}};
    if (const std::optional<dsp::Rectangle> edges = sample.description.edges())
        bound.model = {{},
                       dsp::SmallSample::shared(*edges, entered),
                       take.isNoise ? 1 : edgeGainUnder(window, *edges, entered, sample.speed)};
    const auto plate = std::ranges::find(
        inputs.plates, reference.plate != nullptr ? reference.plate->number : 0, &PlateCheck::take);
    if (plate == inputs.plates.end())
        return bound;
    if (!sample.description.microphoneHeight)
        bound.rigPosition =
            bound.rigPosition.moved(&dsp::SurfaceGeometry::microphoneHeight, plate->heightCorrection);
    if (plate->sharesGainWith(reference)) {
        bound.plate = &*plate;
        bound.rigPosition.gain = plate->gain;
        // The scattering holds only at the plate's height.
        if (entered.microphoneHeight == settings.geometry.microphoneHeight)
            bound.rigPosition.scattering = plate->scattering;
    }
    return bound;
}

/// An echo that only the sample's takes have may come from a plenum. It does if a layer before a gap explains
/// the take with that echo left in, and the echo comes when the gap's would.
std::optional<dsp::TimeWindow> pastOwnEchoes(const AbsorptionInputs& inputs, const SampleTakes& sample,
                                             const std::vector<const Take*>& takes) {
    const dsp::TimeWindow longest = windowFor(inputs.session, inputs.analyses, takes, Metres{1000});
    if (longest.after <= sample.window.after)
        return std::nullopt;
    const BoundTake bound = bindTake(inputs, sample, *takes.front(), longest);
    const std::vector<dsp::Observation> observations = observationsToFit(
        std::array{bound.reader->readPlainly(*bound.take, AbsorptionMethod::exact, bound.rigPosition, true)});
    if (observations.size() < fewestToFit)
        return std::nullopt;
    const dsp::ConstructionFit fit =
        dsp::fitConstructions(observations, bound.rigPosition.geometry, sample.speed, bound.model,
                              sample.hints(), dsp::Reaction::extended)
            .front();
    const Metres depth = fit.construction.thickness + fit.construction.airGap;
    const Seconds roundTrip{2 * depth.value / sample.speed.value};
    const double trips =
        (sample.window.after - dsp::reflectionDelay(bound.rigPosition.geometry, sample.speed)) / roundTrip;
    if (fit.construction.airGap == Metres{} || !(fit.misfit < plenumMisfit) || trips < 0.5 ||
        roundTrip * std::abs(trips - std::round(trips)) > echoOnsetTolerance)
        return std::nullopt;
    // A fabric damps its plenum little, and where the layer explains all that follows, all of it is kept.
    return fit.misfit < plenumMisfit / 2 ? longest : windowFor(inputs.session, inputs.analyses, takes, depth);
}

} // namespace

dsp::ConstructionHints SampleTakes::hints() const {
    dsp::ConstructionHints hints{description.thickness, description.airGap};
    if (description.facing || !findConstruction)
        hints.isFaced = description.facing == SampleFacing::faced;
    return hints;
}

std::vector<const Take*> takesOfSample(const Session& session, std::size_t sample) {
    std::vector<const Take*> takes = session.currentTakes(sampleTake);
    const auto isOther = [&](const Take* take) { return sampleOf(take->placement) != sample; };
    std::erase_if(takes, isOther);
    std::vector<const Take*> second = session.currentTakes(secondHeightTake);
    std::erase_if(second, isOther);
    if (!takes.empty() && !second.empty() &&
        absorptionSettings(session).samples[sample].description.secondSourceHeight)
        takes.push_back(second.back());
    return takes;
}

SampleTakes bindSample(const AbsorptionInputs& inputs, std::size_t sample) {
    const std::vector<const Take*> takes = takesOfSample(inputs.session, sample);
    const AbsorptionSettings& settings = absorptionSettings(inputs.session);
    SampleTakes bound{settings.samples[sample].name, settings.samples[sample].description,
                      settings.findConstruction, speedOfSound(inputs.session.temperature()),
                      windowFor(inputs.session, inputs.analyses, takes)};
    if (!takes.front()->isNoise)
        bound.window = pastOwnEchoes(inputs, bound, takes).value_or(bound.window);
    for (const Take* take : takes)
        bound.all.push_back(bindTake(inputs, bound, *take, bound.window));
    bound.positions = takes.size() - (takes.back()->placement.kind == secondHeightTake ? 1 : 0);
    return bound;
}

void prepareSample(const AbsorptionInputs& inputs, std::size_t sample, Progress& progress, double from,
                   double to) {
    if (!absorptionSettings(inputs.session).samples[sample].description.edges())
        return;
    const SampleTakes takes = bindSample(inputs, sample);
    const BoundTake& first = takes.all.front();
    const auto observations = first.reader->observe(*first.take, AbsorptionMethod::exact, first.rigPosition);
    const double middle = takes.hasSecondHeight() ? (from + to) / 2 : to;
    dsp::prepare(*first.model.edges, observations, progress, from, middle);
    if (takes.hasSecondHeight())
        dsp::prepare(*takes.all.back().model.edges, observations, progress, middle, to);
}

std::vector<dsp::Observation> observationsToFit(std::span<const SurfaceCurve> positions) {
    const SurfaceCurve& first = positions.front();
    const std::vector<AbsorptionBand> thirds = bandsOf(std::span(&first, 1), Resolution::third);
    const std::set excluding{Flag::stimulus, Flag::window, Flag::sampleSize,
                             Flag::noise,    Flag::probe,  Flag::mismatch};
    std::vector<dsp::Observation> chosen;
    Hertz next = layerFitBand.low;
    for (std::size_t n = 0; n < first.observations.size(); ++n) {
        const Hertz frequency = first.observations[n].frequency;
        const auto third = std::ranges::find_if(
            thirds, [&](const AbsorptionBand& b) { return b.edges.contains(frequency); });
        if (frequency < next || frequency > layerFitBand.high || third == thirds.end() ||
            std::ranges::any_of(third->flags, [&](Flag flag) { return excluding.contains(flag); }))
            continue;
        dsp::Observation mean = first.observations[n];
        for (const SurfaceCurve& other : positions.subspan(1))
            mean.ratio +=
                (other.observations[n].ratio - first.observations[n].ratio) / real(positions.size());
        if (std::isfinite(std::norm(mean.ratio) + mean.variance))
            chosen.push_back(mean);
        next = frequency * layerFitStep;
    }
    return chosen;
}

} // namespace ambilab::lab
