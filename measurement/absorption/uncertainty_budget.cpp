#include "measurement/absorption/uncertainty_budget.hpp"

#include "dsp/absorption/hard_plate.hpp"
#include "dsp/absorption/uncertainty.hpp"
#include "measurement/absorption/checks.hpp"

#include <algorithm>
#include <utility>

namespace ambilab::lab {
namespace {

/// A band whose two readings alone widen its interval by more than this says too little about α.
constexpr double readingsDifferAbove = 0.1;
// A fault that moves α by more than this is half of what a valid measurement may be uncertain by.
constexpr double strayAbove = 0.05;
constexpr double movedGainAbove = 0.05;

constexpr double residualAbove = 0.05;
/// A body is no fault, so it may take all that a valid measurement may be uncertain by.
constexpr double bodyAbove = 0.1;
/// Sound takes of a simulated rig leave -35 dB and less. An aim that is 10° wrong leaves about this.
constexpr Decibels highestResidual{-26};
/// A fitted level is off by up to this on good takes, since the material's model makes up for a part of it.
constexpr Decibels levelFitError{0.25};
/// For the same reason the fit may find only a part of a true error, which is up to so many times as large.
constexpr double levelFitMargin = 1.3;
/// A construction's own phase can hide this much of the microphone's height.
constexpr Metres heightFitError = millimetres(4);
/// An echo that no window can cut away is in all takes, and this share of it stays in their ratio.
constexpr double closeEchoShare = 0.3;

/// The truth may be this other reading of the same take.
UncertaintyComponent otherReadingComponent(const SurfaceCurve& curve, const SurfaceCurve& other) {
    UncertaintyComponent component{Flag::reaction, dsp::otherReadingShift(curve.estimates, other.estimates),
                                   readingsDifferAbove, true, other.randomAlphas};
    for (std::size_t n = 0; n < component.randomShift.size(); ++n)
        component.randomShift[n] -= curve.randomAlphas[n];
    return component;
}

void addUncertaintyOfConstruction(const SampleTakes& takes, const Readings& readings, std::size_t position,
                                  SurfaceCurve& curve) {
    const Reading& best = readings.best();
    for (const std::size_t rival : readings.rivals)
        curve.components.push_back(otherReadingComponent(curve, readings.all[rival].curves[position]));
    if (best.reaction == dsp::Reaction::local)
        return;
    const double distrust = dsp::distrustOf(best.fit);
    dsp::Samples shift =
        std::ranges::count(readings.rivals, 0U) > 0
            ? dsp::Samples(curve.estimates.size())
            : dsp::angleModelShift(curve.estimates, readings.local().curves[position].estimates, best.fit);
    // In noise, the room's echoes are what no construction fits, and they have their own component.
    if (takes.findConstruction && !takes.all[position].take->isNoise)
        std::ranges::transform(
            shift, dsp::unknownAngleShift(curve.solved(), takes.all[position].rigPosition.geometry, distrust),
            shift.begin(), [](double a, double b) { return std::max(a, b); });
    curve.components.push_back({Flag::reaction, std::move(shift), readingsDifferAbove, false,
                                dsp::unknownAngleShiftAtRandom(curve.randomAlphas, distrust)});
}

void addUncertaintyOfPlate(const AbsorptionInputs& inputs, const BoundTake& bound, SurfaceCurve& curve) {
    const AbsorptionSettings& settings = absorptionSettings(inputs.session);
    const PlateCheck* plate = bound.plate;
    if (plate != nullptr && bound.rigPosition.gain != 1)
        curve.shifts.push_back(dsp::plateAbsorptionShift(curve.solved()));
    if (bound.rigPosition.scattering) {
        curve.components.push_back(
            {Flag::body,
             bound.rigPosition.scattering->remainingShift(curve.solved(), settings.microphoneTolerance),
             bodyAbove});
        return;
    }
    // A plate that has passed widens the interval, and takes no trust away.
    if (plate != nullptr)
        curve.components.push_back({Flag::plate, dsp::plateShift(plate->curve.solved(), curve.solved()),
                                    plate->passes ? INFINITY : plateTolerance, !plate->passes});
    // A plate that passes and shows no scattering has proved the body harmless.
    if (settings.allowForRig && settings.probe == Probe::tetra && !bound.take->isNoise &&
        (plate == nullptr || plate->scattering))
        curve.components.push_back({Flag::body, dsp::bodyShift(curve.solved()), bodyAbove});
}

void addUncertaintyOfWarnings(const AbsorptionInputs& inputs, const BoundTake& bound, SurfaceCurve& curve) {
    if (highResidualOf(bound))
        curve.components.push_back({Flag::residual,
                                    dsp::unexplainedShift(curve.solved(), bound.rigPosition.geometry),
                                    residualAbove});
    double echo = 0;
    for (const Take* source : bound.reader->reference().sources())
        if (const auto& close = inputs.analyses.at(source->number)->closeEcho)
            echo = std::max(echo, closeEchoShare * amplitudeRatio(close->level));
    if (echo == 0)
        return;
    UncertaintyComponent& component =
        curve.components.emplace_back(UncertaintyComponent{Flag::echoes, {}, strayAbove});
    for (const dsp::SurfaceEstimate& estimate : curve.estimates)
        component.shift.push_back(dsp::reachOf(estimate.reflection, echo));
}

} // namespace

SurfaceCurve exactCurve(const AbsorptionInputs& inputs, const SampleTakes& takes, const Readings& readings,
                        std::size_t position) {
    const BoundTake& bound = takes.all[position];
    const dsp::SurfaceGeometry& geometry = bound.rigPosition.geometry;
    const Reading& best = readings.best();
    const SurfaceCurve& local = readings.local().curves[position];
    SurfaceCurve curve = best.curves[position];
    bound.reader->addShifts(curve, *bound.take, AbsorptionMethod::exact, bound.rigPosition,
                            best.solvers[position]);
    if (bound.model.edges) {
        const dsp::SurfaceReader infinite({}, curve.observations, takes.speed, geometry.incidence());
        curve.shifts.push_back(
            dsp::edgeModelShift(local.estimates, infinite.solve(curve.observations, geometry)));
    }
    addUncertaintyOfConstruction(takes, readings, position, curve);
    if (const std::optional<Decibels> level = levelErrorOf(inputs, bound, readings))
        curve.components.push_back(
            {Flag::gain, dsp::driftShift(curve.solved(), *level * levelFitMargin, {}), movedGainAbove, true});
    if (const std::optional<Metres> error = heightErrorOf(inputs, bound, readings)) {
        const RigPosition moved = bound.rigPosition.moved(&dsp::SurfaceGeometry::microphoneHeight, *error);
        const std::vector<dsp::SurfaceEstimate> there = best.solvers[position].solve(
            bound.reader->observe(*bound.take, AbsorptionMethod::exact, moved), moved.geometry);
        curve.components.push_back(
            {Flag::gain, dsp::otherReadingShift(curve.estimates, there), movedGainAbove, true});
    }
    if (bound.take->isNoise && best.fit && best.fit->misfit < dsp::poorMisfit)
        for (const dsp::Observation& o : curve.observations)
            curve.modelled.push_back(dsp::planeWaveReflection(
                {best.fit->construction, o.frequency, takes.speed}, best.reaction, curve.cosine));

    if (absorptionSettings(inputs.session).probe == Probe::p) {
        // A surface that is known to react locally may be a resonator of any make.
        if (const Reading& fitted = readings.reaction ? best : readings.all.back();
            fitted.fit && (takes.description.reaction != dsp::Reaction::local || takes.findConstruction))
            curve.components.push_back(
                {Flag::edges,
                 dsp::unlikeLayerShift(fitted.curves[position].solved(), *fitted.fit, curve.cosine,
                                       takes.speed),
                 takes.description.reaction == dsp::Reaction::local ? INFINITY : 2 * strayAbove});
    } else if (!bound.take->isNoise && !curve.capsulesUnknown) {
        curve.components.push_back(
            {Flag::edges,
             dsp::strayWaveShift(curve.solved(), geometry, best.solvers[position], curve.probeLimit),
             strayAbove});
    }
    return curve;
}

SurfaceCurve simplifiedCurve(const AbsorptionInputs& inputs, const SampleTakes& takes,
                             const Readings& readings, std::size_t position, const SurfaceCurve& exact) {
    const BoundTake& bound = takes.all[position];
    SurfaceCurve curve =
        bound.reader->readPlainly(*bound.take, absorptionSettings(inputs.session).method, bound.rigPosition);
    curve.components = exact.components;
    if (readings.best().reaction == dsp::Reaction::extended)
        curve.components.push_back(otherReadingComponent(exact, readings.local().curves[position]));
    return curve;
}

void addUncertaintyOfRig(const AbsorptionInputs& inputs, const BoundTake& bound, SurfaceCurve& curve) {
    curve.hasEchoes = bound.take->isNoise;
    addUncertaintyOfPlate(inputs, bound, curve);
    addUncertaintyOfWarnings(inputs, bound, curve);
    if (const std::optional<GainDrift> drift =
            driftOf(inputs.session, inputs.analyses, bound.reader->reference())) {
        // A plate that has passed has measured what all capsules have in common.
        const Decibels open = bound.plate != nullptr && bound.plate->passes ? drift->uneven : drift->worst;
        curve.components.push_back(
            {Flag::gain, dsp::driftShift(curve.solved(), open, drift->uneven), movedGainAbove, true});
    }
}

std::optional<Decibels> highResidualOf(const BoundTake& bound) {
    const std::optional<Decibels> residual = bound.reader->residual(*bound.take);
    return residual && *residual > highestResidual ? residual : std::nullopt;
}

std::optional<Decibels> levelErrorOf(const AbsorptionInputs& inputs, const BoundTake& bound,
                                     const Readings& readings) {
    const AbsorptionSettings& settings = absorptionSettings(inputs.session);
    const std::optional<dsp::ConstructionFit>& fit = readings.best().fit;
    if (!settings.findConstruction || !fit || !(fit->misfit < dsp::poorMisfit) ||
        readings.best().curves.front().capsulesUnknown)
        return std::nullopt;
    const Decibels level = amplitudeLevel(fit->level);
    // The height moves the mirror source's strength twice, and that of the turned take once.
    const Decibels allowed =
        levelFitError +
        amplitudeLevel(1 + 3 * (settings.microphoneTolerance / bound.rigPosition.geometry.directPath()));
    return std::abs(level.value) > allowed.value ? std::optional(level) : std::nullopt;
}

std::optional<Metres> heightErrorOf(const AbsorptionInputs& inputs, const BoundTake& bound,
                                    const Readings& readings) {
    const AbsorptionSettings& settings = absorptionSettings(inputs.session);
    const std::optional<dsp::ConstructionFit>& fit = readings.best().fit;
    if (!settings.findConstruction || !fit || !(fit->misfit < dsp::poorMisfit) || bound.take->isNoise)
        return std::nullopt;
    const Metres height = bound.rigPosition.geometry.microphoneHeight + fit->heightError;
    const bool isOff =
        std::abs(fit->heightError.value) > (heightFitError + settings.microphoneTolerance).value;
    return isOff && height > Metres{} && height < bound.rigPosition.geometry.sourceHeight
               ? std::optional(fit->heightError)
               : std::nullopt;
}

} // namespace ambilab::lab
