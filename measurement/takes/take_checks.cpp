#include "measurement/takes/take_checks.hpp"

#include "dsp/core/statistics.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

// Under the window, a 5 s sweep gains some 24 dB on the noise. At 30 dB the noise begins to show in the
// patterns at low frequencies; at 20 dB it outweighs the flaws that a calibration is to remove.
constexpr Decibels noisyBelow{30};
constexpr Decibels uselessBelow{20};
constexpr Seconds shortestCleanTime = milliseconds(4);

std::string channelName(const Session& session, const Take& take, std::size_t channel) {
    if (channel == take.channels.size())
        return "the reference microphone";
    return session.inputName(take.placement.kind == TakeKind::preamp ? *take.placement.capsule : channel);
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

/// Per channel, whether its response stands out of the noise at all.
std::vector<bool> respondingChannels(const Response& response) {
    const dsp::TimeWindow window;
    const dsp::FrequencyGrid grid = gridFor(response.around.rate, window);
    const Band middle{Hertz{300}, Hertz{3000}};
    const std::vector<dsp::Samples> noises = response.noisePower(window, grid);
    std::vector<bool> responding;
    for (const dsp::Spectrum& spectrum : response.spectra(window, grid))
        responding.push_back(dsp::bandMean(dsp::powerOf(spectrum), grid, middle) >
                             2.5 * dsp::bandMean(noises[responding.size()], grid, middle));
    return responding;
}

std::vector<std::string> silentChannels(const Session& session, const Take& take,
                                        const TakeAnalysis& analysis) {
    if (analysis.steady)
        return channelsWhere(session, take, analysis.facts.size(), [&](std::size_t c) {
            const Band middle{Hertz{300}, Hertz{3000}};
            const dsp::ChannelSpectra& steady = *analysis.steady;
            return !(dsp::bandMean(dsp::powerOf(steady.values[c]), steady.grid, middle) >
                     4 * dsp::bandMean(steady.noise[c], steady.grid, middle));
        });
    dsp::Samples energies;
    if (analysis.inputs)
        for (const dsp::Samples& channel : analysis.inputs->around.channels)
            energies.push_back(dsp::meanSquare(channel));
    const std::vector<bool> responding =
        analysis.inputs ? respondingChannels(*analysis.inputs) : std::vector<bool>{};
    // A capsule that has the loudspeaker in its null hears nothing, and is none the worse for it.
    const auto mayBeInNull = [&](std::size_t c) {
        if (!take.placement.arrayHearsSound() || session.job == Job::absorption)
            return false;
        const dsp::Capsule& capsule = session.microphone.capsules[c];
        const double cosine = capsule.direction.unitVector().dot(take.placement.direction.unitVector());
        return std::abs(capsule.omniShare + (1 - capsule.omniShare) * cosine) < 0.12;
    };
    return channelsWhere(session, take, analysis.facts.size(), [&](std::size_t c) {
        if (c == take.channels.size())
            return !respondingChannels(*analysis.reference).front();
        if (mayBeInNull(c))
            return analysis.facts[c].peak == 0 && take.stimulus;
        return !responding[c] ||
               (energies[c] < 1e-5 * dsp::peakOf(energies) && session.absorption.probe != Probe::pu);
    });
}

void checkNoise(const Session& session, const Take& take, const TakeAnalysis& analysis, Findings& findings) {
    const std::optional<Decibels> ratio = signalToNoise(analysis.main(), analysis.band);
    // A background take has advice of its own.
    if (!ratio || *ratio >= noisyBelow || take.placement.kind == TakeKind::background)
        return;
    findings.push_back(warning(Code::lowSnr,
                               "The response is only {:.0f} dB above the noise; {:.0f} dB are needed. "
                               "Raise the loudspeaker's level, average more sweeps, or quieten the room.",
                               ratio->value, noisyBelow.value));
    // In an imported impulse response, noise cannot be told from reverberation for certain.
    // Absorption carries its noise along, as an uncertainty per band.
    if (session.job == Job::calibration && *ratio < (take.stimulus ? uselessBelow : uselessBelow / 2))
        findings.back().severity = Severity::error;
}

void checkReflection(const Session& session, const TakeAnalysis& analysis, Findings& findings) {
    const auto& reflection = analysis.reflection;
    if (!reflection || reflection->delay >= shortestCleanTime)
        return;
    findings.push_back(warning(Code::earlyReflection,
                               "A reflection at {:.0f} dB follows the direct sound after only "
                               "{:.1f} ms, by a path {:.2f} m longer. The result cannot be trusted below "
                               "{:.0f} Hz. Move or cover what is "
                               "near the microphone or the loudspeaker.",
                               reflection->level.value, reflection->delay.value * 1000,
                               reflection->delay.value * speedOfSound(session.temperature).value,
                               1 / reflection->delay.value));
}

} // namespace

Finding about(const Take& take, Finding finding) {
    finding.take = take.name;
    finding.takeNumber = take.number;
    return finding;
}

std::optional<Decibels> signalToNoise(const Response& response, Band covered) {
    const dsp::TimeWindow window;
    const dsp::FrequencyGrid grid = gridFor(response.around.rate, window);
    const std::vector<dsp::Spectrum> spectra = response.spectra(window, grid);
    const std::vector<dsp::Samples> noises = response.noisePower(window, grid);
    std::optional<Decibels> worst;
    for (const dsp::OctaveBand& band : dsp::octaveBands(
             {std::max(covered.low * 1.4, Hertz{250}), std::min(covered.high / 1.4, Hertz{8000})}, 1)) {
        double signal = 0;
        double noise = 0;
        for (std::size_t c = 0; c < spectra.size(); ++c) {
            signal += dsp::bandMean(dsp::powerOf(spectra[c]), grid, band.edges);
            noise += dsp::bandMean(noises[c], grid, band.edges);
        }
        if (noise > 0)
            worst = std::min(worst.value_or(Decibels{300}), powerLevel(signal / noise));
    }
    return worst;
}

Findings checkTake(const Session& session, const Take& take, const TakeAnalysis& analysis) {
    Findings findings;
    const std::vector<ChannelFacts>& facts = analysis.facts;
    const bool electrical = take.placement.kind == TakeKind::preamp;

    const auto silent = silentChannels(session, take, analysis);
    if (!silent.empty())
        findings.push_back(error(Code::silent, "No sweep arrived at {}. {}", listed(silent),
                                 electrical ? "Check that the line output is patched into this input."
                                 : silent.size() == facts.size()
                                     ? "Check the loudspeaker, the output channel and the phantom power."
                                     : "Check the cable, the choice of input and the phantom power."));

    const auto clipped = channelsWhere(session, take, facts.size(),
                                       [&](std::size_t c) { return facts[c].clippedSamples >= 4; });
    if (!clipped.empty())
        findings.push_back(error(Code::clipped,
                                 "The signal clipped at {}. Lower the {} and measure again; leave the "
                                 "preamplifier gains alone.",
                                 listed(clipped),
                                 electrical ? "electrical sweep's level" : "sweep's amplitude"));

    const auto gap =
        std::ranges::find_if(facts, [](const ChannelFacts& channel) { return channel.zerosAt.has_value(); });
    constexpr auto dropoutRemedy =
        "Close other programs or raise the interface's buffer size, and measure again.";
    if (gap != facts.end())
        findings.push_back(error(Code::dropout, "The recording has a gap of zeros at {:.2f} s. {}",
                                 gap->zerosAt->value, dropoutRemedy));
    else if (take.driverDropouts > 0)
        findings.push_back(error(Code::dropout, "The audio driver reported {} dropouts. {}",
                                 take.driverDropouts, dropoutRemedy));

    if (analysis.disturbance && findings.empty())
        findings.push_back(
            error(Code::disturbed,
                  "A noise disturbed one of the sweeps, {:.1f} s into it. Keep quiet and measure again.",
                  analysis.disturbance->value));

    if (silent.size() < facts.size() && !analysis.steady) {
        if (analysis.missingEnd > milliseconds(5))
            findings.push_back(error(Code::truncated,
                                     "The recording ends {:.2f} s before the sweep does, so the highest "
                                     "frequencies are missing. Lengthen the tail and measure again.",
                                     analysis.missingEnd.value));
        if (findings.empty())
            checkNoise(session, take, analysis, findings);
        if (findings.empty())
            checkReflection(session, analysis, findings);
    }
    for (Finding& finding : findings)
        finding = about(take, std::move(finding));
    return findings;
}

} // namespace ambilab::lab
