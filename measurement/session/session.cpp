#include "measurement/session/session.hpp"

#include "measurement/core/text.hpp"
#include "measurement/core/version.hpp"

#include <QByteArray>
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
    const Placement& placement = take.placement;
    const TakeKind& kind = placement.kind;
    const std::size_t capsules = session.microphone.size();
    const std::size_t channels = placement.usesAllCapsuleInputs()  ? capsules
                                 : placement.usesOneCapsuleInput() ? 1
                                                                   : 0;
    if (std::ranges::count(session.job->takeKinds(), kind) == 0)
        throw InputError("A take of the kind \"{}\" does not belong to this kind of session.", kind.spelling);
    if (take.isNoise && !kind.mayBeNoise)
        throw InputError("A take of the kind \"{}\" cannot be made with noise.", kind.spelling);
    if (take.files.empty())
        throw InputError("It has no file.");
    requireRange("The number of repeats", real(take.repeats), 1, real(mostRepeats));
    if ((take.timingMarks || take.isMls || kind.keepsWhole()) && !take.stimulus)
        throw InputError("It cannot be analysed without its stimulus, and has none.");
    if (kind.asStored ? take.channels.empty() : take.channels.size() != channels)
        throw InputError(
            "It has {} channels where {} are needed, so it does not fit a microphone of {} capsules.",
            take.channels.size(), channels, capsules);
    if (kind.ofOneCapsule && !placement.capsule)
        throw InputError("It does not say which capsule it is for.");
    if (placement.capsule.value_or(0) >= capsules)
        throw InputError("It is for capsule {}, so it does not fit a microphone of {} capsules.",
                         *placement.capsule + 1, capsules);
    if (placement.usesNoCapsuleInput() && !take.referenceChannel)
        throw InputError("It does not say which channel holds the reference microphone.");

    for (const StoredFile& file : take.files)
        requireInside(file.path);
    if (take.stimulus)
        requireInside(take.stimulus->path);
}

} // namespace

std::vector<const Take*> Session::currentTakes() const {
    std::vector<const Take*> current;
    for (const Take& take : takes)
        if (!take.replaced)
            current.push_back(&take);
    return current;
}

std::vector<const Take*> Session::currentTakes(const TakeKind& kind) const {
    std::vector<const Take*> current = currentTakes();
    std::erase_if(current, [&](const Take* take) { return take->placement.kind != kind; });
    return current;
}

std::vector<const Take*> Session::takesInUse() const {
    std::vector<const Take*> all = currentTakes();
    for (const Take* take : job->replacedTakesInUse(*this))
        all.push_back(take);
    std::ranges::sort(all, {}, &Take::number);
    return all;
}

const Take* Session::takeFor(const std::string& step) const {
    const auto found =
        std::ranges::find_if(takes, [&](const Take& take) { return !take.replaced && take.step == step; });
    return found == takes.end() ? nullptr : &*found;
}

bool Session::isSimulated() const {
    if (takes.empty())
        return imported ? job->restsOnSimulation(*this) : rig.isVirtual();
    return std::ranges::any_of(takes, &Take::simulated);
}

std::string Session::inputName(std::size_t capsule) const {
    return tr("input {} ({})", rig.capsuleInputs.at(capsule) + 1, microphone.capsules.at(capsule).name);
}

void validate(const Session& session) {
    const std::size_t capsules = session.microphone.size();
    dsp::validate(session.microphone);
    requireRange("The temperature", session.temperature().value, -40, 60, " °C");
    requireRange("The sample rate", session.rate.value, 8000, 384000, " Hz");
    requireRange("The number of repeats", real(session.repeats), 1, real(mostRepeats));
    session.job->validate(session);
    validate(session.details);
    for (const Photo& photo : session.details.photos)
        requireInside(photo.file.path);
    for (const IssueRecord& issue : session.issues)
        requireInside(issue.folder);
    if (!session.filters.empty())
        requireInside(session.filters);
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
        try {
            validate(session.takes[n], session);
        } catch (const InputError& error) {
            throw InputError("The take \"{}\": {}", session.takes[n].name, error.what());
        }
    }
}

std::vector<std::size_t> recordedInputs(const Session& session) {
    std::vector<std::size_t> inputs = session.rig.capsuleInputs;
    if (session.referenceMode != ReferenceMode::none)
        inputs.push_back(session.rig.referenceInput);
    if (session.rig.loopback)
        inputs.push_back(session.rig.loopback->input);
    return inputs;
}

std::string Session::reasonFor(std::size_t take, Code code) const {
    for (const AcceptanceReason& reason : reasons)
        if (reason.take == take && reason.code == code)
            return reason.text;
    return {};
}

void requirePossibleDates(const Session& session) {
    // Before the first Ambisonic microphone, and before any digital recording.
    constexpr std::string_view earliestDate = "1970";
    const Details& details = session.details;
    const std::string today = timestamp().substr(0, 10);
    for (const auto& [what, date] : {std::pair{tr("The date of receipt"), details.received},
                                     {tr("The date of the measurement"), details.measured}}) {
        if (date > today)
            throw InputError("{}, {}, lies in the future.", what, date);
        if (!date.empty() && date < earliestDate)
            throw InputError("{}, {}, lies before {}. Is the year mistyped?", what, date, earliestDate);
    }
    if (session.takes.empty())
        return;
    const std::string lastTake = std::max(session.created, session.takes.back().time).substr(0, 10);
    if (session.imported && details.measured > lastTake)
        throw InputError("The takes were imported on {}, so they cannot have been measured on {}.", lastTake,
                         details.measured);
    if (const std::string measured =
            session.imported && !details.measured.empty() ? details.measured : lastTake;
        details.received > measured)
        throw InputError(
            "The measurement was made on or before {}, so the test object cannot have been received on {}.",
            measured, details.received);
}

Session forNextUnit(Session session, const Path& itsFolder) {
    const Details& last = session.details;
    session.details = {.lab = last.lab.seenFrom(itsFolder),
                       .reference = last.reference,
                       .calibrator = last.calibrator,
                       .customer = last.customer,
                       .site = last.site,
                       .jobNumber = last.jobNumber,
                       .humidity = last.humidity,
                       .pressure = last.pressure};
    session.accepted.clear();
    session.reasons.clear();
    session.limits.clear();
    session.limitsReason.clear();
    session.issues.clear();
    session.history.clear();
    return session;
}

bool isSameSerial(const std::string& one, const std::string& other) {
    return !trimmed(one).empty() && lowerCase(trimmed(one)) == lowerCase(trimmed(other));
}

void giveSerial(Session& session, const std::string& serial) {
    session.serial = serial;
    if (!trimmed(serial).empty() && std::ranges::none_of(session.takes, [](const Take& take) {
            return take.placement.usesAllCapsuleInputs();
        }))
        session.lab.microphoneSeed = qChecksum(QByteArray::fromStdString(lowerCase(trimmed(serial))));
}

} // namespace ambilab::lab
