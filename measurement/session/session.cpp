#include "measurement/session/session.hpp"

#include <algorithm>
#include <set>

namespace ambilab::lab {
namespace {

void requireInside(const std::string& file) {
    const Path path = Path(file).lexically_normal();
    if (path.empty() || path.has_root_path() || *path.begin() == "..")
        throw InputError("The file \"{}\" lies outside the session.", file);
}

void validate(const Take& take, const Session& session) {
    const dsp::Microphone& microphone = session.microphone;
    const bool ofAbsorption = jobOf(take.placement.kind) == Job::absorption;
    const bool shared = take.placement.kind == TakeKind::preamp && session.job != Job::absorption;
    if ((!shared && jobOf(take.placement.kind) != session.job) ||
        (ofAbsorption && take.placement.sample >= session.absorption.samples.size()) ||
        (take.isNoise && (!ofAbsorption || take.placement.kind == TakeKind::background)))
        throw InputError("The take \"{}\" does not belong to this kind of session.", take.name);
    const Placement& placement = take.placement;
    const std::size_t channels = placement.arrayHearsSound()          ? microphone.size()
                                 : placement.kind == TakeKind::preamp ? 1
                                                                      : 0;
    const bool needsCapsule = placement.kind == TakeKind::preamp || placement.kind == TakeKind::capsule;
    if (take.files.empty() || take.repeats == 0 || take.repeats > mostRepeats ||
        ((take.timingMarks || take.isMls || take.placement.kind >= TakeKind::room) && !take.stimulus) ||
        take.channels.size() != channels || (needsCapsule && !placement.capsule) ||
        placement.capsule.value_or(0) >= microphone.size() ||
        (placement.kind == TakeKind::reference && !take.referenceChannel))
        throw InputError("The take \"{}\" does not fit a microphone of {} capsules.", take.name,
                         microphone.size());

    for (const StoredFile& file : take.files)
        requireInside(file.path);
    if (take.stimulus)
        requireInside(take.stimulus->path);
}

void validate(const PolarTurn& turn) {
    requireRange("The turn's step", turn.step.value, 2, 90, "°");
    if (std::fmod(turn.step.value, 0.5) != 0 || std::fmod(360, turn.step.value) != 0)
        throw InputError("The turn's step is {:g}°. It must divide 360°, and be a multiple of 0.5°.",
                         turn.step.value);
    if (turn.planes.empty() || std::ranges::any_of(turn.planes, [](Plane plane) {
            return plane == Plane::ownAxis || plane == Plane::diagonal;
        }))
        throw InputError("A turn needs one or more of the planes horizontal, median and frontal.");
}

} // namespace

std::vector<const Take*> Session::currentTakes() const {
    std::vector<const Take*> current;
    for (const Take& take : takes)
        if (!take.replaced)
            current.push_back(&take);
    return current;
}

std::vector<const Take*> Session::currentTakes(TakeKind kind) const {
    std::vector<const Take*> current = currentTakes();
    std::erase_if(current, [kind](const Take* take) { return take->placement.kind != kind; });
    return current;
}

const Take* Session::takeFor(const std::string& step) const {
    const auto found =
        std::ranges::find_if(takes, [&](const Take& take) { return !take.replaced && take.step == step; });
    return found == takes.end() ? nullptr : &*found;
}

bool Session::isSimulated() const {
    return takes.empty() ? rig.isVirtual() && !imported : std::ranges::any_of(takes, &Take::simulated);
}

std::string Session::inputName(std::size_t capsule) const {
    return tr("input {} ({})", rig.capsuleInputs.at(capsule) + 1, microphone.capsules.at(capsule).name);
}

void validate(const Session& session) {
    const std::size_t capsules = session.microphone.size();
    dsp::validate(session.microphone);
    requireRange("The temperature", session.temperature.value, -40, 60, " °C");
    requireRange("The sample rate", session.rate.value, 8000, 384000, " Hz");
    requireRange("The number of repeats", real(session.repeats), 1, real(mostRepeats));
    if (session.job == Job::absorption)
        validate(session.absorption, session.microphone);
    if (!session.filters.empty())
        requireInside(session.filters);
    if (session.turn)
        validate(*session.turn);
    requireRange("The number of positions", real(session.room.positions), 1, 50);
    requireRange("The spacing of the seven places", session.room.spacing.value * 1000, 5, 100, " mm");
    if (session.job == Job::room && session.room.sevenPositions && (!session.rig.loopback || capsules != 1))
        throw InputError("The seven places need one microphone, and a loopback to give their takes a common "
                         "time base. Choose the loopback's input.");
    if (session.job == Job::loudspeakers)
        dsp::validate(session.loudspeakers.layout);
    if (session.job == Job::loudspeakers && session.rig.loopback)
        throw InputError(
            "All loudspeakers are swept in one stream, so they need no loopback. Set it to none.");
    requireRange("The level of the electrical sweep", session.preampSweepLevel.value, -80, 0, " dB");
    if (session.distance)
        requireRange("The loudspeaker's distance", session.distance->value,
                     std::max(0.1, 2 * session.microphone.radius().value), 100, " m");
    const auto requirePerCapsule = [&](std::string_view what, std::size_t count) {
        if (count != capsules)
            throw InputError("There are {} {} for {} capsules.", count, what, capsules);
    };
    requirePerCapsule(tr("inputs"), session.rig.capsuleInputs.size());
    if (!session.typedGains.empty())
        requirePerCapsule(tr("preamplifier gains"), session.typedGains.size());
    for (const Decibels gain : session.typedGains)
        requireRange("A preamplifier's gain", gain.value, -100, 100, " dB");
    if (!session.wiring.empty()) {
        std::set<std::size_t> inputs;
        for (const Connection& connection : session.wiring)
            if (connection.input < capsules)
                inputs.insert(connection.input);
        requirePerCapsule(tr("connections"), session.wiring.size());
        requirePerCapsule(tr("connected inputs"), inputs.size());
    }

    std::set<std::size_t> used;
    if (session.referenceMode == ReferenceMode::spareInput)
        used.insert(session.rig.referenceInput);
    if (session.rig.loopback && !used.insert(session.rig.loopback->input).second)
        throw InputError("Input {} is chosen twice. The loopback needs an input of its own.",
                         session.rig.loopback->input + 1);
    for (const std::size_t input : session.rig.capsuleInputs)
        if (!used.insert(input).second)
            throw InputError("Input {} is chosen twice. Every capsule, a reference beside the array and a "
                             "loopback each need an "
                             "input of its own.",
                             input + 1);
    for (std::size_t n = 0; n < session.takes.size(); ++n) {
        if (session.takes[n].number != n + 1)
            throw InputError("The takes are not numbered in order.");
        validate(session.takes[n], session);
    }
}

} // namespace ambilab::lab
