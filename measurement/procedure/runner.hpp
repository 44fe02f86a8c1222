#pragma once

#include "measurement/procedure/measuring.hpp"
#include "measurement/procedure/session_checks.hpp"

namespace ambilab::lab {

class Turntable;

/// What the caller hears of a run, on the thread that measures. Each may be empty.
struct RunObserver {
    /// Before each take. `isRepeat` is set if a noise has disturbed the one before. False ends the run.
    std::function<bool(const Step&, bool isRepeat)> beforeTake;
    std::function<void(RecordedTake&)> beforeStoring;
    /// The take is on disk and analysed. The findings are its own.
    std::function<void(const Take&, const Findings&)> afterTake;
};

/// Measures a session's steps. Its calls block and throw InputError, and one thread at a time may use it.
class Runner {
public:
    explicit Runner(SessionFolder claimed);
    ~Runner();
    Runner(const Runner&) = delete;
    Runner& operator=(const Runner&) = delete;

    [[nodiscard]] SessionFolder& folder() { return stored; }
    [[nodiscard]] const Session& session() const { return stored.session(); }
    /// The findings are those of the last check.
    [[nodiscard]] CheckedSession state() const { return {stored.path(), session(), analyses, findings}; }

    /// Analyses and checks a session, and lets its job act on the outcome. Any thread may do so on a state().
    static CheckedSession checked(CheckedSession state, Progress& progress);
    void adopt(const CheckedSession& state);
    void check(Progress& progress) { adopt(checked(state(), progress)); }

    /// Makes a step's take, or those that a turn lacks. A disturbed take is repeated, and each is stored as
    /// it is made.
    void measure(AudioDevice& device, const Step& step, Progress& progress, const RunObserver& observer = {});
    /// Passes the forms as they stand, and measures every step that is open.
    void measureOpenSteps(AudioDevice& device, Progress& progress, const RunObserver& observer = {});
    /// For callers that show no forms. The check of the rig counts as skipped.
    void passForms();

    /// A take that could not be stored is kept until the next one is recorded.
    [[nodiscard]] bool hasUnstoredTake() const { return unstored.has_value(); }
    void storeTakeAgain();

    /// Takes the table's present position as 0°, unless it is still connected for this turn.
    void connectTurntable(const Step& turn, Progress& progress);
    [[nodiscard]] bool hasTurntable() const { return table != nullptr; }
    void releaseTurntable();

private:
    /// False if the observer has ended the run.
    bool makeTake(AudioDevice& device, const Step& step, Progress& progress, const RunObserver& observer);
    void turnTo(Degrees angle, Progress& progress);

    SessionFolder stored;
    Analyses analyses;
    Findings findings;
    std::optional<RecordedTake> unstored;
    std::unique_ptr<Turntable> table;
    std::string turnOfTable; ///< Another plane has another mounting, and so another zero.
};

} // namespace ambilab::lab
