#include "measurement/takes/drift_checks.hpp"

#include "dsp/core/statistics.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

/// In a noisier take, or one with a sooner reflection, the group delay is too uncertain to show a drift. The
/// time is that of the window under which it is read.
constexpr Decibels leastSignalToNoise{40};
constexpr Seconds soonestReflection = milliseconds(4);
/// With fewer takes, their median does not tell which one is off.
constexpr std::size_t fewestToCompare = 3;
// Delays per neper of frequency. A cable or a reference microphone gives the same in every take; an array's
// own change with its direction by up to twice as much.
constexpr Seconds scatterOfSteadyChain{15e-6};
constexpr Seconds scatterOfArray{30e-6};
/// A long sweep shows drifts that are within any crystal's tolerance, and do no harm.
constexpr double leastDriftInPpm = 20;

} // namespace

Findings checkDrift(const std::vector<const Take*>& takes, const Analyses& analyses) {
    const auto telling = [&](const Take& take) {
        const TakeAnalysis& analysis = *analyses.at(take.number);
        return take.stimulus && !analysis.steady && !analysis.timing.markedDrift &&
               analysis.signalToNoise.value_or(Decibels{100}) > leastSignalToNoise &&
               (take.placement.isElectrical() ||
                (take.placement.kind.inFreeField &&
                 (!analysis.reflection || analysis.reflection->delay > soonestReflection)));
    };
    dsp::Samples acoustic;
    for (const Take* take : takes)
        if (telling(*take) && !take->placement.isElectrical())
            acoustic.push_back(analyses.at(take->number)->timing.apparentDelayPerNeper.value);

    Findings findings;
    for (const Take* take : takes) {
        const bool electrical = take->placement.isElectrical();
        if (!telling(*take) || (!electrical && acoustic.size() < fewestToCompare))
            continue;
        const TimingFacts& timing = analyses.at(take->number)->timing;
        const Seconds excess = timing.apparentDelayPerNeper - Seconds{electrical ? 0 : dsp::median(acoustic)};
        const double ppm = 1e6 * (excess / timing.sweepTimePerNeper);
        // An array's own delays change with its direction; those of a reference microphone beside it do not.
        const bool steadyChain = electrical || take->referenceChannel;
        if (std::abs(excess.value) < (steadyChain ? scatterOfSteadyChain : scatterOfArray).value ||
            std::abs(ppm) < leastDriftInPpm)
            continue;
        findings.push_back(
            about(*take, warning(codes::clockDrift,
                                 "The recorder's clock seems to drift by {:+.0f} ppm relative to the "
                                 "player's{}. Lock them to one clock and measure again.",
                                 ppm, electrical ? "" : tr(", compared with the other takes"))));
        if (!electrical && steadyChain && std::abs(excess.value) >= scatterOfArray.value)
            findings.back().severity = Severity::error;
    }
    // A drift that is the same in all takes shows only where it has smeared them.
    for (const Take* take : takes)
        if (const TimingFacts& timing = analyses.at(take->number)->timing;
            timing.smearingDrift && !timing.markedDrift &&
            std::ranges::count(findings, take->number, &Finding::takeNumber) == 0)
            findings.push_back(about(
                *take, warning(codes::clockDrift,
                               "The response is smeared as by a recorder's clock that drifts by {:+.0f} ppm "
                               "relative to the player's. Lock them to one clock and measure again.",
                               *timing.smearingDrift * 1e6)));
    return findings;
}

} // namespace ambilab::lab
