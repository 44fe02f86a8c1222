#pragma once

#include "measurement/session/session.hpp"
#include "measurement/virtual_equipment/equipment.hpp"

namespace ambilab::lab {

/// Something that the virtual lab does wrong on purpose, for training.
enum class LabFault {
    none,
    clipping,
    deadCapsule,
    weakCapsule,
    noise,
    doorSlam,
    gap,
    lostFrames,
    lateStart,
    swappedCables,
    invertedCable,
    wrongAim,
    gainChange,
    clockDrift,
    distortion,
    nearReflector,
    wrongRate
};
constexpr auto namesOf(LabFault) {
    using enum LabFault;
    return std::to_array<Name<LabFault>>({
        {none, "none", translatable("No fault")},
        {clipping, "clipping", translatable("Clipping")},
        {deadCapsule, "dead-capsule", translatable("A dead capsule")},
        {weakCapsule, "weak-capsule", translatable("A weak capsule")},
        {noise, "noise", translatable("Loud noise")},
        {doorSlam, "door-slam", translatable("A door slams, once")},
        {gap, "gap", translatable("A gap of zeros")},
        {lostFrames, "lost-frames", translatable("Lost frames")},
        {lateStart, "late-start", translatable("A recording cut short")},
        {swappedCables, "swapped-cables", translatable("Swapped cables")},
        {invertedCable, "inverted-cable", translatable("An inverted cable")},
        {wrongAim, "wrong-aim", translatable("Wrong aim")},
        {gainChange, "gain-change", translatable("A changed gain")},
        {clockDrift, "clock-drift", translatable("Clock drift")},
        {distortion, "distortion", translatable("A distorting loudspeaker")},
        {nearReflector, "near-reflector", translatable("An early reflection")},
        {wrongRate, "wrong-rate", translatable("A wrong sample rate")},
    });
}

// A fault acts at one of these stages, and leaves the others alone. A wrong aim is up to the scene.

/// The transfer functions to the sockets, capsules first.
void spoilSockets(LabFault fault, const Placement& placement, std::vector<dsp::Spectrum>& sockets,
                  const dsp::FrequencyGrid& grid);
/// Before the converter limits it to full scale. `sweepFrames` is the length of the stimulus.
void spoilRecording(LabFault fault, dsp::Signal& recording, std::size_t sweepFrames, Dice& dice);

} // namespace ambilab::lab
