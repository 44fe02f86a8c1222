#include "measurement/takes/passive_takes.hpp"

#include "dsp/signal/levels.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace ambilab::lab {
namespace {

/// Those of sound calibrators and of pistonphones.
constexpr std::array calibratorFrequencies{Hertz{250}, Hertz{1000}};
/// Calibrators keep within 2 %. The nearest harmonics of mains hum at 60 Hz lie 4 % from 250 Hz.
constexpr double frequencyTolerance = 0.03;
/// In a coupler that fits, the tone stands 30 dB and more above all else.
constexpr double leastPurity = 0.95;
/// A calibrator that has settled, and sits still, keeps within a few hundredths.
constexpr Decibels mostWander{0.2};
/// Steady noise varies by about 1 dB from one tenth of a second to the next, and rumble by 3 dB.
constexpr Decibels mostBurst{6};

Findings checkCalibratorTone(const TakeAnalysis& analysis, const std::string& channel) {
    const dsp::Tone tone = dsp::findTone(analysis.whole);
    if (analysis.facts.front().clippedSamples >= fewestClippedSamples)
        return {
            error(codes::clipped,
                  "The calibrator's tone clipped at {}. Switch it to 94 dB, here and in the set-up. If it "
                  "still clips, lower that input's gain and measure the gains again, or skip this step.",
                  channel)};
    if (!(tone.purity >= leastPurity))
        return {error(codes::silent,
                      "No calibrator tone arrived at {}. Switch the calibrator on, push the microphone fully "
                      "into it, and check the cable and the phantom power.",
                      channel)};
    if (std::ranges::none_of(calibratorFrequencies, [&](Hertz usual) {
            return std::abs(tone.frequency / usual - 1) <= frequencyTolerance;
        }))
        return {error(codes::silent,
                      "The tone at {} has {:.0f} Hz, but a calibrator gives 250 Hz or 1 kHz. Look for hum or "
                      "feedback, and check the interface's sample rate.",
                      channel, tone.frequency.value)};
    if (tone.wander > mostWander)
        return {error(codes::disturbed,
                      "The calibrator's tone moved by {:.1f} dB. Let it settle, leave it alone, and measure "
                      "again.",
                      tone.wander.value)};
    return {};
}

Findings checkQuiet(const TakeAnalysis& analysis, const std::vector<std::string>& channelNames) {
    std::vector<std::string> mute;
    for (std::size_t c = 0; c < analysis.facts.size(); ++c)
        if (analysis.facts[c].peak == 0)
            mute.push_back(channelNames[c]);
    if (!mute.empty())
        return {error(codes::silent,
                      "Nothing but zeros came from {}, and no microphone is that quiet. Switch off any noise "
                      "gate or mute, and measure again.",
                      listed(mute))};
    if (const Decibels burst = dsp::loudestBurst(analysis.whole); !(burst <= mostBurst))
        return {error(codes::disturbed,
                      "A sound stood {:.0f} dB above the steady noise. Keep quiet and measure again.",
                      burst.value)};
    return {};
}

} // namespace

Findings checkPassiveTake(const Take& take, const TakeAnalysis& analysis,
                          const std::vector<std::string>& channelNames) {
    if (take.driverDropouts > 0)
        return {error(codes::dropout,
                      "The audio driver reported {} dropouts. Close other programs or raise the interface's "
                      "buffer size, and measure again.",
                      take.driverDropouts)};
    return take.placement.kind.receiver == Receiver::calibrator
               ? checkCalibratorTone(analysis, channelNames.front())
               : checkQuiet(analysis, channelNames);
}

} // namespace ambilab::lab
