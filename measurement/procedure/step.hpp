#pragma once

#include "measurement/devices/settings.hpp"
#include "measurement/session/session.hpp"

#include <set>

namespace ambilab::lab {

/// What the wizard shows for a step.
enum class StepKind {
    setUp,
    form, ///< One of the job's own; its id says which.
    sweep,
    gains,
    take,
    turn,
    results
};

struct Step {
    std::string id; ///< Stored in sessions, so it never changes.
    StepKind kind = StepKind::take;
    std::string group;
    std::string title;
    std::string instruction;
    std::string caution; ///< To be read before measuring; may be empty.
    Placement placement;
    bool optional = false;
    std::vector<Step> parts;  ///< Of a `turn`: its takes, which are made unattended.
    Degrees tableAngle;       ///< Of such a part.
    bool goesOnAlone = false; ///< After a take with no new finding, the next step comes without a key.
    bool spare = false;       ///< Other takes have made it needless, so the wizard does not lead to it.
    std::optional<TurntableSettings> table; ///< Of a `turn`, and of its parts.

    [[nodiscard]] bool isMeasured() const { return kind == StepKind::take || kind == StepKind::turn; }
};

enum class StepState { open, done, warned, failed, skipped };

StepState stateOf(const Step& step, const Session& session, const Findings& findings);

/// The first take or turn that the result needs and the session lacks.
std::optional<std::size_t> firstMissingStep(const std::vector<Step>& steps, const Session& session);

/// Where to go on: the first step that is open, and else the last. Optional ones that the user has gone past
/// do not count.
std::size_t resumeAt(const std::vector<Step>& steps, const Session& session);

/// The parts of a turn that have no take yet, or one with an error.
std::vector<Step> partsToMeasure(const Step& turn, const Session& session, const Findings& findings);

/// Leads the user from step to step, and back to a take that later ones have shown to be faulty.
class StepGuide {
public:
    /// Whoever goes on from a step that has failed is led back to it only once, before the rig is changed.
    std::size_t next(const std::string& id, const std::vector<Step>& steps, const Session& session,
                     const Findings& findings);

private:
    std::set<std::string> putOff;
    std::set<std::string> recalled;
};

/// The session with the step's take set aside. If that was a retake, the take before it counts again;
/// otherwise the step is marked as skipped.
Session withStepSkipped(Session session, const Step& step);

/// The session with the step's last take in use again.
Session withTakeRestored(Session session, const Step& step);

/// The findings to show with a step's take: its own, and errors about the whole session.
Findings findingsFor(const Take& take, const Findings& all);

} // namespace ambilab::lab
