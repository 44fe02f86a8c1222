#include "measurement/room/stimulus.hpp"

#include "dsp/signal/mls.hpp"
#include "dsp/signal/steady_noise.hpp"
#include "measurement/room/settings.hpp"
#include "measurement/room/take_kinds.hpp"

#include <algorithm>
#include <cmath>

namespace ambilab::lab {

namespace {

/// The most that any grade of ISO 3382-2 asks for at one position.
constexpr std::size_t fewestNoiseBursts = 3;

/// Each burst is another stretch of noise, or averaging them would gain nothing.
dsp::Signal noiseBursts(const Session& session) {
    const dsp::SweepSettings& sweep = session.sweep;
    const std::size_t count = std::max(session.repeats, fewestNoiseBursts);
    // The room must fill, which takes half its reverberation time.
    const Seconds duration = std::max(sweep.tail, Seconds{1});
    const std::size_t on = framesIn(duration, session.rate);
    const dsp::Signal noise =
        dsp::makePinkNoise(sweep.band, duration * real(count + 2), sweep.amplitude, session.rate);
    dsp::Signal bursts = dsp::silence(session.rate, 1, count * 2 * on);
    for (std::size_t n = 0; n < count; ++n) {
        const std::span<double> burst = std::span(bursts.channels.front()).subspan(n * 2 * on, on);
        std::ranges::copy(std::span(noise.channels.front()).subspan((n + 1) * on, on), burst.begin());
        dsp::fade(burst, framesIn(milliseconds(10), session.rate), framesIn(milliseconds(1), session.rate));
    }
    return bursts;
}

} // namespace

Stimulus roomStimulus(const Session& session, const TakeKind& kind) {
    const dsp::SweepSettings& sweep = session.sweep;
    if (kind == roomBangTake)
        return {dsp::silence(session.rate, 1, framesIn(timeForBang + sweep.tail, session.rate))};
    if (kind == interruptedNoiseTake)
        return {noiseBursts(session)};
    if (kind.kept != Kept::decay || roomSettings(session).stimulus != RoomStimulus::sequence)
        return sweepFor(session, kind);
    // A sequence's recording has peaks far above its mean, unlike a sweep's.
    const dsp::Signal sequence = dsp::makeMls(framesIn(sweep.tail + latencyAllowance, session.rate),
                                              sweep.amplitude / 2, session.rate);
    // The first period only fills the room.
    const double periods = 1 + std::ceil(sweep.duration * real(session.repeats) / sequence.duration());
    return {sequence, std::min(mostRepeats, static_cast<std::size_t>(periods)), Stimulus::Form::sequence};
}

} // namespace ambilab::lab
