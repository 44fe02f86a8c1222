#include "measurement/procedure/session_checks.hpp"

#include "measurement/procedure/equipment.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/takes/drift_checks.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>

namespace ambilab::lab {

Findings checkSession(const Session& session, const Analyses& analyses) {
    Findings findings;
    std::vector<const Take*> sound;
    for (const Take* take : session.currentTakes()) {
        const Findings own = checkTake(session, *take, *analyses.at(take->number));
        // A broken take would only raise false alarms in the comparisons between takes.
        if (std::ranges::count(own, Severity::error, &Finding::severity) == 0)
            sound.push_back(take);
        append(findings, own);
    }
    const Findings drift = checkDrift(sound, analyses);
    for (const Finding& finding : drift)
        std::erase_if(sound, [&](const Take* take) {
            return take->number == finding.takeNumber && finding.severity == Severity::error;
        });
    append(findings, drift);
    if (const auto mixed = std::ranges::count_if(session.takesInUse(), &Take::throughMixer); mixed > 0)
        findings.push_back(
            warning(codes::mixingDevice,
                    "{} of the takes went through a sound server or a converter, which may have mixed "
                    "or resampled the channels. Measure through the card's own device to be sure.",
                    mixed));
    append(findings, jobOf(session).check(session, sound, analyses));
    append(findings, checkEquipment(session));
    for (Finding& finding : findings) {
        const std::vector<Code>& accepted =
            finding.takeNumber == 0 ? session.accepted : session.takes[finding.takeNumber - 1].accepted;
        finding.accepted = finding.severity == Severity::error && !finding.hopeless &&
                           std::ranges::count(accepted, finding.code) > 0;
        if (finding.accepted)
            finding.reason = session.reasonFor(finding.takeNumber, finding.code);
    }
    std::ranges::stable_sort(findings, std::greater{}, &Finding::severity);
    return findings;
}

Session repaired(Session session, const Repair& repair) {
    repair.apply(session);
    return session;
}

Session withAcceptanceWithdrawn(Session session, const Finding& finding) {
    std::erase(finding.takeNumber == 0 ? session.accepted : session.takes.at(finding.takeNumber - 1).accepted,
               finding.code);
    std::erase_if(session.reasons, [&](const AcceptanceReason& reason) {
        return reason.take == finding.takeNumber && reason.code == finding.code;
    });
    return session;
}

Session withAccepted(Session session, const Finding& finding, const std::string& reason) {
    session = withAcceptanceWithdrawn(std::move(session), finding);
    if (!reason.empty())
        session.reasons.push_back({finding.takeNumber, finding.code, reason});
    (finding.takeNumber == 0 ? session.accepted : session.takes.at(finding.takeNumber - 1).accepted)
        .push_back(finding.code);
    return session;
}

Findings repairAll(Session& session, const Analyses& analyses) {
    Findings mended;
    // One repair changes what the other takes look like, so they are checked anew after each.
    while (mended.size() <= session.takes.size()) {
        const Findings findings = checkSession(session, analyses);
        const auto next =
            std::ranges::find_if(findings, [](const Finding& f) { return f.blocks() && f.repair; });
        if (next == findings.end())
            break;
        session = repaired(std::move(session), *next->repair);
        mended.push_back(*next);
    }
    return mended;
}

CheckedSession recheck(CheckedSession checked, Progress& progress) {
    checked.analyses = analyseSession(checked.folder, checked.session, progress, std::move(checked.analyses));
    checked.findings = checkSession(checked.session, checked.analyses);
    return checked;
}

CheckedSession loadAndCheck(const Path& folder, JobFormats jobs, Progress& progress) {
    return recheck({sessionFolderOf(folder), readSession(folder, jobs)}, progress);
}

} // namespace ambilab::lab
