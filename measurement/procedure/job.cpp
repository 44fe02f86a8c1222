#include "measurement/procedure/job.hpp"

#include "measurement/files/microphone_file.hpp"

#include <algorithm>

namespace ambilab::lab {

std::vector<std::size_t> Job::outputs(const Session& session) const {
    const Rig& rig = session.rig;
    if (rig.loopback && rig.loopback->output != rig.output)
        return {rig.output, rig.loopback->output};
    return {rig.output};
}

const Job& jobOf(const Session& session) {
    return dynamic_cast<const Job&>(*session.job);
}

Session freshLike(const Session& last) {
    Session next = jobOf(last).fresh();
    next.operatorName = last.operatorName;
    next.distance = last.distance;
    next.microphone = last.microphone;
    next.referenceMode = last.referenceMode;
    next.rate = last.rate;
    next.typedGains.resize(next.typedGains.empty() ? 0 : last.microphone.size());
    next.rig = last.rig;
    next.sweep = last.sweep;
    next.lab.microphoneSeed = last.lab.microphoneSeed;
    jobOf(last).carryOver(last, next);
    return next;
}

Session freshLike(const Session& last, const Session& checked) {
    Session next = freshLike(last);
    next.distance = checked.distance;
    next.sweep = checked.sweep;
    // Another rate allows another band, and a level that had to be lowered must not come back by itself.
    if (last.rate != checked.rate)
        next.sweep.band = last.sweep.band;
    next.sweep.amplitude = std::min(last.sweep.amplitude, checked.sweep.amplitude);

    const auto isLastModel = [&](const dsp::Microphone& other) {
        return other.name == last.microphone.name && other.size() == last.microphone.size();
    };
    for (const MicrophonePreset& preset : microphonePresets())
        if (isLastModel(preset.microphone))
            next.microphone = preset.microphone;
    if (isLastModel(checked.microphone))
        next.microphone = checked.microphone;
    jobOf(last).takeTypedValues(checked, next);
    return next;
}

std::vector<Step> stepsOf(const Session& session) {
    std::vector<Step> steps = jobOf(session).steps(session);
    if (!session.imported)
        return steps;
    // An imported session has no interface: its takes stand between what describes them and the results.
    std::vector<Step> imported(
        steps.begin(), std::ranges::find(steps.begin(), steps.end() - 1, StepKind::sweep, &Step::kind));
    for (const Take& take : session.takes)
        imported.push_back({take.step, StepKind::take, titleOf(take.placement.kind),
                            jobOf(session).titleOfImported(session, take),
                            tr("This take was imported from {}.", take.name), "", take.placement});
    imported.push_back(steps.back());
    return imported;
}

} // namespace ambilab::lab
