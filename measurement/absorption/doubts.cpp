#include "measurement/absorption/doubts.hpp"

#include "dsp/absorption/uncertainty.hpp"
#include "measurement/absorption/checks.hpp"

namespace ambilab::lab {
namespace {

/// A band whose two readings alone widen its interval by more than this says too little about α.
constexpr double readingsDifferAbove = 0.1;
// A fault that moves α by more than this is half of what a valid measurement may be uncertain by.
constexpr double strayAbove = 0.05;
constexpr double movedGainAbove = 0.05;

/// The truth may be this other reading of the same take.
Doubt otherReadingDoubt(const SurfaceCurve& curve, const SurfaceCurve& other) {
    return {Flag::reaction, dsp::otherReadingShift(curve.estimates, other.estimates), readingsDifferAbove,
            true};
}

} // namespace

SurfaceCurve exactCurve(const AbsorptionInputs& inputs, const SampleTakes& takes, const Readings& readings,
                        std::size_t position) {
    const BoundTake& bound = takes.all[position];
    const dsp::SurfaceGeometry& geometry = bound.stance.geometry;
    const Reading& best = readings.best();
    const SurfaceCurve& local = readings.local().curves[position];
    SurfaceCurve curve = best.curves[position];
    bound.reader->addShifts(curve, *bound.take, AbsorptionMethod::exact, bound.stance,
                            best.solvers[position]);
    if (bound.model.edges) {
        const dsp::SurfaceReader endless({}, curve.observations, takes.speed, geometry.incidence());
        curve.shifts.push_back(
            dsp::edgeModelShift(local.estimates, endless.solve(curve.observations, geometry)));
    }
    for (const std::size_t rival : readings.rivals)
        curve.doubts.push_back(otherReadingDoubt(curve, readings.all[rival].curves[position]));
    if (readings.rivals.empty() && best.reaction == dsp::Reaction::extended)
        curve.doubts.push_back(
            {Flag::reaction,
             dsp::angleModelShift(curve.estimates, local.estimates, best.fit ? best.fit->misfit : INFINITY),
             readingsDifferAbove});

    if (absorptionSettings(inputs.session).probe == Probe::p) {
        if (const Reading& extended = readings.all.back();
            readings.reaction != dsp::Reaction::local && extended.fit)
            curve.doubts.push_back({Flag::edges,
                                    dsp::unlikeLayerShift(extended.curves[position].solved(), *extended.fit,
                                                          curve.cosine, takes.speed),
                                    2 * strayAbove});
    } else if (!bound.take->isNoise && !curve.capsulesUnknown) {
        curve.doubts.push_back(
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
        bound.reader->readPlainly(*bound.take, absorptionSettings(inputs.session).method, bound.stance);
    curve.doubts = exact.doubts;
    if (readings.best().reaction == dsp::Reaction::extended)
        curve.doubts.push_back(otherReadingDoubt(exact, readings.local().curves[position]));
    return curve;
}

void addDoubtsOfRig(const AbsorptionInputs& inputs, const BoundTake& bound, SurfaceCurve& curve) {
    curve.hasEchoes = bound.take->isNoise;
    if (bound.plate != nullptr)
        addPlateDoubt(*bound.plate, bound.stance.gain != 1, curve);
    if (const std::optional<GainDrift> drift =
            driftOf(inputs.session, inputs.analyses, bound.reader->reference())) {
        // A plate that has passed has measured what all capsules have in common.
        const Decibels open = bound.plate != nullptr && bound.plate->passes ? drift->uneven : drift->worst;
        curve.doubts.push_back(
            {Flag::gain, dsp::driftShift(curve.solved(), open, drift->uneven), movedGainAbove, true});
    }
}

} // namespace ambilab::lab
