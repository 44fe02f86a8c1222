#include "measurement/calibration/batch.hpp"

#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/step.hpp"
#include "measurement/session/session_folder.hpp"

#include <QRandomGenerator>
#include <algorithm>
#include <set>

namespace ambilab::lab {
namespace {

const Finding* movedGainIn(const Session& session, const Findings& findings) {
    const auto found = std::ranges::find_if(findings, [&](const Finding& finding) {
        return finding.code == codes::gainChanged && finding.takeNumber > 0 &&
               session.takes[finding.takeNumber - 1].placement.isRepeat;
    });
    return found == findings.end() ? nullptr : &*found;
}

GainCheck ownGainCheck(const Session& session, const Findings& findings) {
    if (movedGainIn(session, findings) != nullptr)
        return GainCheck::moved;
    std::set<std::size_t> opened;
    std::set<std::size_t> closed;
    for (const Take* take : session.currentTakes(preampTake))
        if (std::ranges::none_of(findings, [&](const Finding& finding) {
                return finding.takeNumber == take->number && finding.severity == Severity::error;
            }))
            (take->placement.isRepeat ? closed : opened).insert(*take->placement.capsule);
    return opened.size() == session.microphone.size() && closed == opened ? GainCheck::held
                                                                          : GainCheck::pending;
}

/// Tells the gains that a session rests on from any that were measured at another time.
std::vector<std::string> timesOfGains(const Session& session) {
    std::vector<std::string> times;
    for (const Take* take : session.currentTakes(preampTake))
        if (!take->placement.isRepeat)
            times.push_back(take->time);
    return times;
}

} // namespace

Batch newBatch(std::size_t unitsPerCheck) {
    return {.id = fmt::format("{:.10}-{:06x}", timestamp(), QRandomGenerator::global()->bounded(1 << 24)),
            .unitsPerCheck = unitsPerCheck};
}

GainCheck gainCheckOf(const Session& session, const Findings& findings) {
    const std::optional<Batch>& batch = calibrationSettings(session).batch;
    const GainCheck own = ownGainCheck(session, findings);
    return batch && (own == GainCheck::pending || batch->gains == GainCheck::moved) ? batch->gains : own;
}

std::string gainsText(const Session& session, const Findings& findings) {
    return session.typedGains.empty() ? titleOf(gainCheckOf(session, findings)) : tr("typed in");
}

Findings checkBatch(const Session& session) {
    const std::optional<Batch>& batch = calibrationSettings(session).batch;
    if (!batch || batch->gains != GainCheck::moved)
        return {};
    return {error(codes::gainChanged,
                  "A gain has changed since the last gain check that passed, perhaps before this unit was "
                  "measured. The change was found by the gain check made with unit {}. Measure this unit "
                  "again, in a new session.",
                  batch->checkedWith)};
}

MarkedUnits markEarlierUnits(const CheckedSession& checked) {
    const std::optional<Batch>& batch = calibrationSettings(checked.session).batch;
    MarkedUnits marked{ownGainCheck(checked.session, checked.findings)};
    if (!batch || marked.outcome == GainCheck::pending)
        return marked;
    for (const Path& place : sessionsMentioning(batch->id, checked.folder.parent_path())) {
        try {
            const Session found = readSession(place, std::array{checked.session.job});
            const std::optional<Batch>& theirs = calibrationSettings(found).batch;
            // Gains that were measured anew say nothing good of the units before them.
            if (!theirs || theirs->id != batch->id || place == checked.folder ||
                theirs->gains != GainCheck::pending || theirs->unit + batch->unitsSinceCheck <= batch->unit ||
                (marked.outcome == GainCheck::held &&
                 (theirs->unit >= batch->unit || timesOfGains(found) != timesOfGains(checked.session))))
                continue;
            SessionFolder folder = SessionFolder::open(place, std::array{checked.session.job});
            Session changed = folder.session();
            Batch& mark = calibrationSettings(changed).batch.value();
            mark.gains = marked.outcome;
            mark.checkedWith = tr("\"{}\" on {:.10}", checked.session.serial, timestamp());
            folder.save(changed);
            marked.serials.push_back(changed.serial);
        } catch (const InputError& error) {
            marked.failures.emplace_back(error.what());
        }
    }
    return marked;
}

void keepBatchRules(const CheckedSession& checked) {
    const MarkedUnits units = markEarlierUnits(checked);
    if (units.outcome == GainCheck::moved && !units.serials.empty())
        notify(warning(
            codes::gainChanged,
            "A gain has changed. These earlier units are marked, and fail until they are measured again: {}.",
            listed(units.serials)));
    for (const std::string& failure : units.failures)
        notify(warning(codes::gainChanged, "The check of the gains could not be noted in an earlier unit. {}",
                       failure));
}

Facts batchFacts(const Session& session, const Findings& findings) {
    const CalibrationSettings& settings = calibrationSettings(session);
    Facts facts;
    if (settings.recipe)
        facts.emplace_back(tr("Recipe"),
                           settings.design == settings.recipe->design
                               ? settings.recipe->name
                               : tr("{}, but with other filter settings", settings.recipe->name));
    if (settings.batch)
        facts.emplace_back(tr("Batch"), tr("{}, unit {}. Gains: {}", settings.batch->id, settings.batch->unit,
                                           gainsText(session, findings)));
    return facts;
}

std::vector<Figure> batchFigures(const Session& session, const Findings& findings) {
    const CalibrationSettings& settings = calibrationSettings(session);
    std::vector<Figure> figures;
    if (settings.recipe)
        figures.push_back({"recipe", settings.recipe->name});
    if (settings.batch) {
        figures.push_back({"batch", settings.batch->id});
        figures.push_back(
            {"gain_check", session.typedGains.empty() ? spellingOf(gainCheckOf(session, findings)) : ""});
    }
    return figures;
}

} // namespace ambilab::lab
