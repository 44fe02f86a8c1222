#include "measurement/takes/take_checks.hpp"

#include "dsp/core/statistics.hpp"
#include "measurement/core/log.hpp"
#include "measurement/takes/copied_inputs.hpp"
#include "measurement/takes/passive_takes.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

// Under the window, a 5 s sweep gains some 24 dB on the noise. At 30 dB the noise begins to show in the
// patterns at low frequencies; at 20 dB it outweighs the flaws that a calibration is to remove.
constexpr Decibels noisyBelow{30};
constexpr Decibels uselessBelow{20};
/// A window this short resolves nothing below 250 Hz.
constexpr Seconds shortestCleanTime = milliseconds(4);
/// Where every loudspeaker and microphone works.
constexpr Band middleBand{Hertz{300}, Hertz{3000}};
/// In power. Steady noise that does not stand 6 dB above its own scatter has not arrived.
constexpr double leastExcessOverScatter = 4;
/// A real capsule's null lies some degrees from its model's, where the model has this gain at most.
constexpr double gainNearNull = 0.12;
/// In energy. A channel 50 dB below the strongest holds crosstalk only.
constexpr double crosstalkShare = 1e-5;
/// No crystal is this far off, and the nearest two sample rates differ by four times as much.
constexpr double largestSpeedErrorOfAClock = 0.02;
/// Harmonics are kept apart from the response. But a chain that distorts by 5 % also compresses.
constexpr Decibels mostDistortion{-26};
/// Many inputs limit softly in their last decibel, which leaves no flat tops to find.
constexpr Decibels highestPeak{-1};

std::string channelName(const Session& session, const Take& take, std::size_t channel) {
    if (channel == take.channels.size())
        return tr("the reference microphone");
    return session.inputName(take.placement.usesOneCapsuleInput() ? *take.placement.capsule : channel);
}

template <class Predicate>
std::vector<std::string> channelsWhere(const Session& session, const Take& take, std::size_t count,
                                       Predicate holds) {
    std::vector<std::string> names;
    for (std::size_t channel = 0; channel < count; ++channel)
        if (holds(channel))
            names.push_back(channelName(session, take, channel));
    return names;
}

std::vector<std::string> silentChannels(const Session& session, const Take& take,
                                        const TakeAnalysis& analysis) {
    if (analysis.steady)
        return channelsWhere(session, take, analysis.facts.size(), [&](std::size_t c) {
            const dsp::ChannelSpectra& steady = *analysis.steady;
            return !(dsp::bandMean(dsp::powerOf(steady.values[c]), steady.grid, middleBand) >
                     leastExcessOverScatter * dsp::bandMean(steady.noise[c], steady.grid, middleBand));
        });
    const TakeRules rules = session.job->takeRules(session);
    dsp::Samples energies;
    if (analysis.inputs)
        for (const dsp::Samples& channel : analysis.inputs->around.channels)
            energies.push_back(dsp::meanSquare(channel));

    // A capsule that has the loudspeaker in its null hears nothing, and is none the worse for it.
    const auto mayBeInNull = [&](std::size_t c) {
        if (!take.placement.arrayHearsSound() || rules.nulls == Nulls::never)
            return false;
        if (rules.nulls == Nulls::anywhere)
            return true;
        const dsp::Capsule& capsule = session.microphone.capsules[c];
        const double cosine = capsule.direction.unitVector().dot(take.placement.direction.unitVector());
        return std::abs(capsule.patternCoefficient + (1 - capsule.patternCoefficient) * cosine) <
               gainNearNull;
    };
    return channelsWhere(session, take, analysis.facts.size(), [&](std::size_t c) {
        if (c == take.channels.size())
            return !analysis.facts[c].responds;
        if (mayBeInNull(c))
            return analysis.facts[c].peak == 0 && take.stimulus;
        return !analysis.facts[c].responds ||
               (energies[c] < crosstalkShare * dsp::peakOf(energies) && rules.channelsAlike);
    });
}

void checkNoise(const Session& session, const Take& take, const TakeAnalysis& analysis, Findings& findings) {
    const std::optional<Decibels> ratio = analysis.signalToNoise;
    // A background take has advice of its own.
    if (!ratio || *ratio >= noisyBelow || take.placement.kind.afterSilence)
        return;
    findings.push_back(warning(codes::lowSnr,
                               "The signal-to-noise ratio is only {:.0f} dB, and {:.0f} dB are needed. Raise "
                               "the loudspeaker's level, average more sweeps, or quieten the room.",
                               ratio->value, noisyBelow.value));
    // In an imported impulse response, noise cannot be told from reverberation for certain.
    if (session.job->takeRules(session).noiseSpoilsResult &&
        *ratio < (take.stimulus ? uselessBelow : uselessBelow / 2))
        findings.back().severity = Severity::error;
}

std::optional<Finding> wrongSweep(const TimingFacts& timing) {
    if (timing.speedError)
        return error(std::abs(*timing.speedError) > largestSpeedErrorOfAClock ? codes::rateMismatch
                                                                              : codes::clockDrift,
                     "The sweep in the recording is {:.1f} % too {}: it was not played and recorded at the "
                     "same sample rate, or is another sweep. Check the sweep, and the rate and the clock "
                     "source of every device, and measure again.",
                     std::abs(*timing.speedError) * 100, *timing.speedError > 0 ? tr("slow") : tr("fast"));
    if (timing.isChirp)
        return error(codes::otherSweep, "The recording does not hold this sweep, so the result is not an "
                                        "impulse response. Give the same file that was played.");
    return std::nullopt;
}

void checkClocks(const Take& take, const TimingFacts& timing, Findings& findings) {
    const std::string remedy = tr("Lock the devices to one clock, or use one interface, and measure again.");
    if (take.timingMarks && !timing.markedDrift)
        findings.push_back(error(
            codes::clockDrift,
            "The timing marks were not found, so the drift between the devices is not known. {}", remedy));
    else if (std::abs(timing.markedDrift.value_or(0)) > largestDrift)
        findings.push_back(
            error(codes::clockDrift,
                  "The devices' clocks differ by {:.0f} ppm, and only 200 ppm can be corrected. {}",
                  *timing.markedDrift * 1e6, remedy));
    if (take.loopbackChannel && !timing.loopbackDelay)
        findings.push_back(error(codes::silent, "No sweep arrived at the loopback input. Check its cable."));
}

void checkDistortion(const Take& take, const TakeAnalysis& analysis, Findings& findings) {
    if (analysis.distortion > mostDistortion)
        findings.push_back(warning(codes::distortion, "The THD is {:.0f} %. Lower the {} and measure again.",
                                   100 * amplitudeRatio(analysis.distortion),
                                   take.placement.isElectrical() ? tr("electrical sweep's level")
                                                                 : tr("loudspeaker's level")));
}

Decibels peakLevelOf(const TakeAnalysis& analysis) {
    return amplitudeLevel(std::ranges::max(analysis.facts, {}, &ChannelFacts::peak).peak);
}

void checkHeadroom(const Session& session, const Take& take, const TakeAnalysis& analysis,
                   Findings& findings) {
    // A file from elsewhere may have been normalised.
    if (!session.imported && peakLevelOf(analysis) > highestPeak)
        findings.push_back(warning(
            codes::noHeadroom,
            "The take peaks within 1 dB of full scale, where inputs begin to limit. Lower the "
            "{} and measure again; leave the preamplifier gains alone.",
            take.placement.isElectrical() ? tr("electrical sweep's level") : tr("sweep's amplitude")));
}

void checkReflection(const Session& session, const TakeAnalysis& analysis, Findings& findings) {
    if (const auto& echo = analysis.closeEcho;
        echo && !(analysis.reflection && analysis.reflection->delay <= echo->delay)) {
        findings.push_back(
            warning(codes::earlyReflection,
                    "A reflection at {:.0f} dB follows the direct sound after only {:.1f} ms, by a path "
                    "{:.2f} m longer. No time window can remove it, so it affects all frequencies. Look at "
                    "the stand, the clip and the cable, and at what is near the loudspeaker.",
                    echo->level.value, echo->delay.value * 1000,
                    echo->delay.value * speedOfSound(session.temperature()).value));
        return;
    }
    const auto& reflection = analysis.reflection;
    if (!reflection || reflection->delay >= shortestCleanTime)
        return;
    findings.push_back(
        warning(codes::earlyReflection,
                "A reflection at {:.0f} dB follows the direct sound after only {:.1f} ms, by a path {:.2f} m "
                "longer. {} "
                "Move or cover what is near the microphone or the loudspeaker.",
                reflection->level.value, reflection->delay.value * 1000,
                reflection->delay.value * speedOfSound(session.temperature()).value,
                session.job->takeRules(session).statesOwnRange
                    ? tr("This shortens the time window, so the lower bands cannot be trusted.")
                    : tr("The result cannot be trusted below {:.0f} Hz.", 1 / reflection->delay.value)));
}

} // namespace

Finding about(const Take& take, Finding finding) {
    finding.take = take.name;
    finding.takeNumber = take.number;
    return finding;
}

void logTake(const Take& take, const TakeAnalysis& analysis, const Findings& all) {
    const double unknown = NAN;
    logLine(
        "take",
        fmt::format(
            "{} ({}): peak {:.1f} dBFS of {:g} at most; {} clipped samples of {} at most; {:.1f} dB above "
            "the noise of {:g} at least; distortion {:.1f} dB of {:g} at most; first reflection at {:.1f} "
            "ms of {:g} at least; drift {:.0f} ppm of {:.0f} at most; {:.0f} ms of the end missing of "
            "{:g} at most; {} dropouts",
            take.number, take.step, peakLevelOf(analysis).value, highestPeak.value,
            std::ranges::max(analysis.facts, {}, &ChannelFacts::clippedSamples).clippedSamples,
            fewestClippedSamples - 1, analysis.signalToNoise.value_or(Decibels{unknown}).value,
            noisyBelow.value, analysis.distortion.value, mostDistortion.value,
            analysis.reflection ? analysis.reflection->delay.value * 1000 : unknown,
            shortestCleanTime.value * 1000, analysis.timing.markedDrift.value_or(unknown) * 1e6,
            largestDrift * 1e6, analysis.missingEnd.value * 1000, harmlessMissingEnd.value * 1000,
            take.driverDropouts));
    for (const Finding& finding : all)
        if (finding.takeNumber == take.number || finding.takeNumber == 0)
            logLine("finding", oneLine(finding));
}

Findings checkSweepFit(const TakeAnalysis& analysis, std::size_t driverDropouts, bool otherwiseSound) {
    const TimingFacts& timing = analysis.timing;
    if (const std::optional<Finding> wrong = wrongSweep(timing))
        return {*wrong};
    Findings findings;
    const auto gap = std::ranges::find_if(
        analysis.facts, [](const ChannelFacts& channel) { return channel.zerosAt.has_value(); });
    const std::string remedy =
        tr("Close other programs or raise the interface's buffer size, and measure again.");
    if (driverDropouts > 0)
        findings.push_back(
            error(codes::dropout, "The audio driver reported {} dropouts. {}", driverDropouts, remedy));
    else if (gap != analysis.facts.end())
        findings.push_back(error(codes::dropout, "The recording has a gap of zeros at {:.2f} s. {}",
                                 gap->zerosAt->value, remedy));
    else if (timing.breakAt && otherwiseSound)
        findings.push_back(
            error(codes::dropout,
                  "The sweep breaks off at {:.2f} s: frames are missing, or there is a loud click. {}",
                  timing.breakAt->value, remedy));
    if (analysis.missingEnd > harmlessMissingEnd)
        findings.push_back(error(codes::truncated,
                                 "The recording ends {:.2f} s before the sweep does, so the highest "
                                 "frequencies are missing. Increase the capture length and measure again.",
                                 analysis.missingEnd.value));
    // Lost frames bring the rest of the sweep forward too.
    if (timing.lateBy && !(timing.breakAt && otherwiseSound))

        findings.push_back(warning(
            codes::lateStart,
            "The recording starts {:.1f} ms after the sweep has arrived. The response has been shifted to be "
            "complete. It holds nothing below {:.0f} Hz, and the octave above that is less certain.",
            timing.lateBy->value * 1000, analysis.band.low.value));
    if (timing.severalSweeps)
        findings.push_back(warning(
            codes::severalSweeps, "The recording holds the sweep more than once. Only one of them is used."));
    return findings;
}

Findings checkTake(const Session& session, const Take& take, const TakeAnalysis& analysis) {
    Findings findings;
    const std::vector<ChannelFacts>& facts = analysis.facts;
    const bool electrical = take.placement.isElectrical();

    if (take.placement.kind.asStored)
        return findings;
    if (take.placement.isPassive()) {
        for (const Finding& finding :
             checkPassiveTake(take, analysis,
                              channelsWhere(session, take, facts.size(), [](std::size_t) { return true; })))
            findings.push_back(about(take, finding));
        return findings;
    }
    if (const std::optional<Hertz> rate = analysis.timing.foreignRate)
        findings.push_back(error(codes::rateMismatch,
                                 "The file's sample rate is {:g} Hz, but the session's is {:g} Hz. Record it "
                                 "again at that rate; or accept this, and it is resampled.",
                                 rate->value, session.rate.value));
    // With the wrong sweep nothing else about a take can be judged.
    if (const std::optional<Finding> wrong = wrongSweep(analysis.timing))
        return {about(take, findings.empty() ? *wrong : findings.front())};

    const auto silent = silentChannels(session, take, analysis);
    if (!silent.empty())
        findings.push_back(error(codes::silent, "No sweep arrived at {}. {}", listed(silent),
                                 electrical ? tr("Check that the line output is patched into this input.")
                                 : silent.size() == facts.size()
                                     ? tr("Check the loudspeaker, the output channel and the phantom power.")
                                     : tr("Check the cable, the choice of input and the phantom power.")));

    // Where nothing was measured, no other fault is worth naming, or accepting.
    if (silent.size() == facts.size()) {
        findings.back().hopeless = true;
        return {about(take, findings.back())};
    }
    const auto copies =
        channelsWhere(session, take, facts.size(), [&](std::size_t c) { return facts[c].isCopy; });
    if (!copies.empty() && silent.empty())
        findings.push_back(copiedInputsError(copies));

    const auto clipped = channelsWhere(session, take, facts.size(), [&](std::size_t c) {
        return facts[c].clippedSamples >= fewestClippedSamples;
    });
    if (!clipped.empty())
        findings.push_back(error(codes::clipped,
                                 "The signal clipped at {}. Lower the {} and measure again; leave the "
                                 "preamplifier gains alone.",
                                 listed(clipped),
                                 electrical ? tr("electrical sweep's level") : tr("sweep's amplitude")));

    Findings fit = checkSweepFit(analysis, take.driverDropouts, findings.empty());
    const auto mended = std::ranges::stable_partition(fit, &Finding::blocks);
    findings.insert(findings.end(), fit.begin(), mended.begin());

    if (findings.empty() && !analysis.steady)
        checkClocks(take, analysis.timing, findings);
    if (analysis.disturbance && findings.empty())
        findings.push_back(
            error(codes::disturbed,
                  "A noise disturbed one of the sweeps, {:.1f} s into it. Keep quiet and measure again.",
                  analysis.disturbance->value));

    if (!analysis.steady) {
        if (findings.empty())
            checkNoise(session, take, analysis, findings);
        if (findings.empty()) {
            checkDistortion(take, analysis, findings);
            checkReflection(session, analysis, findings);
        }
    }
    if (std::ranges::none_of(findings, &Finding::blocks))
        checkHeadroom(session, take, analysis, findings);
    findings.insert(findings.end(), mended.begin(), mended.end());
    for (Finding& finding : findings)
        finding = about(take, std::move(finding));
    return findings;
}

} // namespace ambilab::lab
