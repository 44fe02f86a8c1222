#pragma once

#include "measurement/calibration/settings.hpp"
#include "measurement/present/report.hpp"
#include "measurement/procedure/session_checks.hpp"

#include <string>
#include <vector>

namespace ambilab::lab {

// Units that are measured one after another on a rig whose gains were measured once.

/// A batch of which no unit has been measured yet.
Batch newBatch(std::size_t unitsPerCheck);

/// What the session's own closing takes show, and otherwise what a later unit's have shown.
GainCheck gainCheckOf(const Session& session, const Findings& findings);

/// The same in words.
std::string gainsText(const Session& session, const Findings& findings);

/// The error of a unit whose batch has seen a gain move.
Findings checkBatch(const Session& session);

struct MarkedUnits {
    GainCheck outcome = GainCheck::pending;
    std::vector<std::string> serials;
    std::vector<std::string> failures; ///< Why a unit could not be marked; each names its folder.
};

/// Writes the outcome of this unit's closing takes into the batch's earlier units that wait for one. Their
/// sessions lie beside this one. A unit that is marked stays so.
MarkedUnits markEarlierUnits(const CheckedSession& checked);

/// The same, with notices of a gain that has moved and of units that could not be marked.
void keepBatchRules(const CheckedSession& checked);

// The recipe, the batch and its check of the gains.
Facts batchFacts(const Session& session, const Findings& findings);
std::vector<Figure> batchFigures(const Session& session, const Findings& findings);

} // namespace ambilab::lab
