#include "measurement/calibration/gain_checks.hpp"

#include "dsp/calibration/gain_change.hpp"
#include "dsp/core/statistics.hpp"
#include "measurement/calibration/calibrator.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/gathering.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/takes/preamp_gains.hpp"
#include "measurement/takes/take_checks.hpp"

#include <map>
#include <utility>

namespace ambilab::lab {

namespace {

/// One gain that is off by this much doubles the pattern error at low frequencies.
constexpr Decibels gainTolerance{0.3};
constexpr Decibels levelTolerance{1};

struct Reading {
    const Take* take = nullptr;
    double amplitude = 0;
};

struct Change {
    const Take* take = nullptr;
    Decibels level;
};

/// Of one input's readings, in the order of recording: how far each later one is from the one that counts.
std::vector<Change> changesAmong(const std::vector<Reading>& readings, const Session& session) {
    const std::vector<const Take*> ofArray = arrayTakesAmong(session.currentTakes());
    const auto current = std::ranges::find_if(
        readings, [](const Reading& each) { return !each.take->replaced && !each.take->placement.isRepeat; });
    const Reading* inForce = nullptr;
    std::vector<Change> changes;
    for (const Reading& reading : readings) {
        const Take& take = *reading.take;
        dsp::Samples levels;
        if (!take.replaced && current != readings.end() && current->take != &take)
            levels.push_back(amplitudeLevel(reading.amplitude / current->amplitude).value);
        // A check speaks for the array's takes before it, whatever has been repeated since.
        if (take.placement.isRepeat && inForce != nullptr && !ofArray.empty() &&
            ofArray.front()->number < take.number)
            levels.push_back(amplitudeLevel(reading.amplitude / inForce->amplitude).value);
        if (!take.placement.isRepeat)
            inForce = &reading;
        if (!levels.empty())
            changes.push_back({&take, Decibels{std::ranges::max(
                                          levels, {}, [](double level) { return std::abs(level); })}});
    }
    return changes;
}

} // namespace

std::vector<const Take*> replacedGainTakes(const Session& session) {
    std::vector<const Take*> replaced;
    bool isChecked = false;
    for (const Take& take : session.takes) {
        if ((take.placement.kind != preampTake && take.placement.kind != calibratorTake) || take.excluded)
            continue;
        isChecked = isChecked || take.placement.isRepeat;
        if (take.replaced)
            replaced.push_back(&take);
    }
    return isChecked ? replaced : std::vector<const Take*>{};
}

Findings checkRepeatedPreamps(const Session& session, const std::vector<const Take*>& takes,
                              const Analyses& analyses) {
    std::map<std::size_t, std::vector<Reading>> gains;
    std::vector<Reading> tones;
    for (const Take* take : session.takesInUse()) {
        const TakeAnalysis& analysis = *analyses.at(take->number);
        if (const std::optional<double> tone = toneOnOwnInput(session, *take, analyses))
            tones.push_back({take, *tone});
        else if (take->placement.isElectrical() &&
                 (take->replaced ? std::ranges::count(checkTake(session, *take, analysis), Severity::error,
                                                      &Finding::severity) == 0
                                 : std::ranges::count(takes, take) > 0))
            gains[*take->placement.capsule].push_back({take, measuredGain(analysis)});
    }
    std::vector<Change> changes;
    for (const auto& [capsule, readings] : gains)
        std::ranges::copy(changesAmong(readings, session), std::back_inserter(changes));
    // A change that all inputs share, such as one of the output's level, does no harm.
    dsp::Samples all;
    for (const auto& [take, change] : changes)
        all.push_back(change.value);
    const Decibels common{all.size() >= 3 ? dsp::median(all) : 0};
    Findings findings;
    for (const auto& [take, change] : changes)
        if (std::abs((change - common).value) > gainTolerance.value)
            findings.push_back(
                about(*take, error(codes::gainChanged,
                                   "The gain of {} has changed by {:+.1f} dB since it was first measured. "
                                   "A repeat of this check cannot undo that. Measure all gains again, and "
                                   "then the microphone.",
                                   session.inputName(*take->placement.capsule), (change - common).value)));
    // Sensitivities rest on the gains against the reference's, and so on their common part too.
    if (findings.empty() && usesCalibrator(session) && std::abs(common.value) > gainTolerance.value)
        findings.push_back(
            about(*changes.back().take,
                  error(codes::gainChanged,
                        "All gains, or the output's level, have changed by {:+.1f} dB "
                        "since they were first measured. The sensitivities may be off "
                        "by as much. Measure the gains and the calibrator again, and then the microphone.",
                        common.value)));
    for (const auto& [take, change] : changesAmong(tones, session))
        if (std::abs(change.value) > gainTolerance.value)
            findings.push_back(about(
                *take,
                error(codes::gainChanged,
                      "The calibrator's tone has changed by {:+.1f} dB since it was first measured. The "
                      "gain of the reference's input has moved, and the sensitivities with it. Measure the "
                      "calibrator again, and then the microphone.",
                      change.value)));
    return findings;
}

Findings checkGainsBetweenTakes(const Session& session, std::span<const Take* const> takes,
                                const dsp::ArrayTakes& array) {
    const std::optional<dsp::GainChange> found = dsp::findGainChange(array);
    if (!found || (!found->inverted &&
                   std::abs(found->change.value) < (found->capsule ? gainTolerance : levelTolerance).value))
        return {};
    const std::string when = found->lasting ? tr("From this take on") : tr("In this take");
    const std::size_t capsule = found->capsule.value_or(0);
    const std::size_t input = calibrationSettings(session).wiring.empty()
                                  ? capsule
                                  : calibrationSettings(session).wiring[capsule].input;
    if (found->inverted)
        return {about(*takes[found->take],
                      error(codes::invertedPolarity,
                            "{}, {} is inverted relative to the other takes. Correct its cable, and repeat "
                            "the takes that differ.",
                            when, found->capsule ? session.inputName(input) : tr("the sweep")))};
    if (!found->capsule)
        return {about(*takes[found->take],
                      warning(codes::gainChanged,
                              "{}, all capsules are {:+.1f} dB from the other takes. The levels are evened "
                              "out, which costs some accuracy. Was a gain or the distance changed?",
                              when, found->change.value))};

    return {about(*takes[found->take], error(codes::gainChanged,
                                             "{}, {} is {:+.1f} dB from the other takes. Put its gain back, "
                                             "or measure the gains again; then repeat the takes that differ.",
                                             when, session.inputName(input), found->change.value))};
}

} // namespace ambilab::lab
