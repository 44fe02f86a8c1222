#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "measurement/present/report.hpp"
#include "measurement/procedure/checked_session.hpp"
#include "measurement/procedure/step.hpp"
#include "measurement/procedure/stimulus.hpp"

#include <span>
#include <vector>

namespace ambilab::lab {

/// Which parts of a Delivery mean something to a job.
struct DeliveryOffer {
    bool filters = false;
    bool otherMethods = false;
};

/// What the user wants to see first of a sound take, before its raw traces.
struct TakePreview {
    std::vector<Chart> charts;
    std::string reservation; ///< Why it is not a good take, though it has no finding.
};

/// All that shared code may ask of a kind of session. Each job's folder has one, in job.cpp.
class Job : public JobFormat {
public:
    /// A session in the virtual lab, with the defaults for everything.
    [[nodiscard]] virtual Session fresh() const = 0;
    /// Copies those of its own settings that the next session is likely to share with the last.
    virtual void carryOver(const Session& last, Session& next) const = 0;
    /// Of those, takes the numbers that a user types from `checked` instead.
    virtual void takeTypedValues(const Session& /*checked*/, Session& /*next*/) const {}
    [[nodiscard]] virtual std::vector<Step> steps(const Session& session) const = 0;

    /// What an imported take holds, as the list of steps names it.
    [[nodiscard]] virtual std::string titleOfImported(const Session& /*session*/, const Take& take) const {
        return titleOf(take.placement.kind);
    }

    /// The outputs that it plays on: each loudspeaker's, then the loopback's if that has its own.
    [[nodiscard]] virtual std::vector<std::size_t> outputs(const Session& session) const;
    [[nodiscard]] virtual Stimulus stimulus(const Session& session, const TakeKind& kind) const {
        return sweepFor(session, kind);
    }
    /// What a step's stimulus must be played through, if anything.
    [[nodiscard]] virtual std::optional<dsp::FilterMatrix>
    equalisers(const Step& /*step*/, const CheckedSession& /*checked*/) const {
        return std::nullopt;
    }
    /// Where the array hears the loudspeaker while the level is checked.
    [[nodiscard]] virtual dsp::Direction sourceDuringLevelCheck() const { return dsp::front; }

    /// The shortest sweep that keeps the noise out of the result, from takes whose sweeps had the energy of
    /// one of `played`. None if the job cannot tell.
    [[nodiscard]] virtual std::optional<Seconds> sweepDurationFor(std::span<const Take* const> /*takes*/,
                                                                  const Analyses& /*analyses*/,
                                                                  Seconds /*played*/) const {
        return std::nullopt;
    }

    /// The codes that only this job raises.
    [[nodiscard]] virtual std::span<const Code> codes() const { return {}; }
    /// The faults that show only when sound takes are compared.
    [[nodiscard]] virtual Findings check(const Session& /*session*/,
                                         const std::vector<const Take*>& /*takes*/,
                                         const Analyses& /*analyses*/) const {
        return {};
    }
    /// While a session is measured: what a check's outcome means for other sessions.
    virtual void afterCheck(const CheckedSession& /*checked*/) const {}

    /// A few words to add to the facts of a sound take; may be empty.
    [[nodiscard]] virtual std::string remarkOn(const Take& /*take*/, const TakeAnalysis& /*analysis*/) const {
        return {};
    }

    /// It may take seconds.
    [[nodiscard]] virtual TakePreview previewOf(const Take& /*take*/, const CheckedSession& /*checked*/,
                                                Progress& /*progress*/) const {
        return {};
    }

    /// What the user may set for the report's verdict.
    [[nodiscard]] virtual Limits limits() const { return {}; }
    /// The upper limits that were agreed for the session's product. None if it follows no recipe.
    [[nodiscard]] virtual std::optional<LimitValues> agreedLimits(const Session& /*session*/) const {
        return std::nullopt;
    }
    /// Replaces the names that the job has taken from the lab's files, which no customer is to read.
    virtual void hideFileNames(Session& /*session*/) const {}
    [[nodiscard]] virtual DeliveryOffer deliveryOffer() const { return {}; }
    /// Computes the result, and judges it against the settings' limits. It ends in concluded().
    [[nodiscard]] virtual Evaluation evaluate(const CheckedSession& checked, const ReportSettings& settings,
                                              Progress& progress) const = 0;
    /// Fills in the job's part of a report, with that same evaluation.
    virtual void report(const CheckedSession& checked, Report& report, Progress& progress) const = 0;
};

const Job& jobOf(const Session& session);

/// A fresh session of the same job, with the interface, microphone, operator and sweep of `last`.
Session freshLike(const Session& last);

/// The same with the choices of `last`, but with the typed numbers of `checked`, for which someone has
/// vouched: the distance, the sweep, the microphone's size and the like. So a slip ends with its session.
Session freshLike(const Session& last, const Session& checked);

/// The steps of the session's procedure, given all that has happened in it so far.
std::vector<Step> stepsOf(const Session& session);

} // namespace ambilab::lab
