#include "measurement/calibration/gain_checks.hpp"

#include "dsp/calibration/gain_change.hpp"
#include "dsp/core/statistics.hpp"
#include "measurement/calibration/calibrator.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/gathering.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/takes/preamp_gains.hpp"
#include "measurement/takes/take_checks.hpp"

#include <map>
#include <utility>

namespace ambilab::lab {

namespace {

/// One gain that is off by this much doubles the pattern error at low frequencies.
constexpr Decibels gainTolerance{0.3};
constexpr Decibels levelTolerance{1};

} // namespace

Findings checkRepeatedPreamps(const Session& session, const std::vector<const Take*>& takes,
                              const Analyses& analyses) {
    std::map<std::size_t, const Take*> first;
    std::vector<std::pair<const Take*, Decibels>> changes;
    for (const bool closing : {false, true})
        for (const Take* take : takes) {
            if (!take->placement.isElectrical() || take->placement.isRepeat != closing)
                continue;
            if (const auto [entry, isFirst] = first.emplace(*take->placement.capsule, take); !isFirst)
                changes.emplace_back(take, amplitudeLevel(measuredGain(*analyses.at(take->number)) /
                                                          measuredGain(*analyses.at(entry->second->number))));
        }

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
                                   "Measure all gains and the takes since the change again.",
                                   session.inputName(*take->placement.capsule), (change - common).value)));
    // Sensitivities rest on the gains against the reference's, and so on their common part too.
    if (findings.empty() && usesCalibrator(session) && std::abs(common.value) > gainTolerance.value)
        findings.push_back(
            about(*changes.back().first, error(codes::gainChanged,
                                               "All gains, or the output's level, have changed by {:+.1f} dB "
                                               "since they were first measured. The sensitivities may be off "
                                               "by as much. Measure the gains and the calibrator again.",
                                               common.value)));
    if (const auto change = changeOfCalibratorTone(session, analyses);
        change && std::abs(change->value) > gainTolerance.value)
        findings.push_back(
            about(*session.takeFor(closingCalibratorStep(session).id),
                  error(codes::gainChanged,
                        "The calibrator's tone has changed by {:+.1f} dB since it was first measured. The "
                        "gain of the reference's input has moved, and the sensitivities with it. Measure the "
                        "calibrator and the takes since the change again.",
                        change->value)));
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
                            "{}, {} is inverted against the other takes. Put its cable "
                            "right, and repeat the takes that differ.",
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
