#include "measurement/rig/aiming.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/time_window.hpp"
#include "dsp/spatial/arrival_direction.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/measuring.hpp"
#include "measurement/rig/test_signal.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// The noise's peak against the sweep's, so that one can stand beside the microphone.
constexpr Decibels aimingLevel{-15};
/// In power, of a pulse against the rest of its period. Noise alone reaches 15, and this holds its error to a
/// degree or two.
constexpr double leastCrestOfArrival = 200;
/// A capsule this far below the strongest is in its null or dead. A microphone needs three that are not.
constexpr double faintestCapsule = 1e-3;

// The worst errors in simulations: for sound that has passed the handle, and for a microphone whose housings
// spoil the times.
constexpr Degrees handleShadow{-48};
constexpr Degrees errorBesideHandle{8};
constexpr Degrees errorWithScattering{25};

/// The capsules' responses to one period of noise, turned round so that their peak lies in the middle.
dsp::Signal periodicResponses(const dsp::Signal& period, std::size_t capsules, const dsp::Spectrum& noise) {
    // This leaves the band's edges alone, where the noise has nothing.
    const double floor = 1e-6 * std::ranges::max(dsp::powerOf(noise));
    dsp::Signal responses{period.rate, {}};
    for (std::size_t c = 0; c < capsules; ++c) {
        dsp::Spectrum spectrum = dsp::fft(period.channels[c], period.frames());
        for (std::size_t bin = 0; bin < spectrum.size(); ++bin)
            spectrum[bin] *= std::conj(noise[bin]) / (std::norm(noise[bin]) + floor);
        responses.channels.push_back(dsp::inverseFft(spectrum));
    }
    const std::size_t first =
        (dsp::indexOfMaximum(summedPower(responses)) + period.frames() / 2) % period.frames();
    for (dsp::Samples& channel : responses.channels)
        std::ranges::rotate(channel, channel.begin() + static_cast<std::ptrdiff_t>(first));
    return responses;
}

bool arrivesClearly(const dsp::Signal& responses) {
    const dsp::Samples power = summedPower(responses);
    dsp::Samples energies;
    for (const dsp::Samples& channel : responses.channels)
        energies.push_back(dsp::meanSquare(channel));
    const double least = faintestCapsule * dsp::peakOf(energies);
    return dsp::peakOf(power) > leastCrestOfArrival * dsp::mean(power) &&
           std::ranges::count_if(energies, [least](double energy) { return energy > least; }) >= 3;
}

} // namespace

std::string AimReading::advice() const {
    if (isOnTarget())
        return tr("On target.");
    if (off < uncertainty && uncertainty >= errorBesideHandle && !onAxis)
        return tr("Within {:.0f}°, which is the best that this microphone can resolve in this pose.",
                  (off + uncertainty).value);
    std::vector<std::string> moves;
    if (std::abs(left.value) >= 1)
        moves.push_back(left > Degrees{} ? tr("{:.0f}° to the left", left.value)
                                         : tr("{:.0f}° to the right", -left.value));
    if (std::abs(up.value) >= 1)
        moves.push_back(up > Degrees{} ? tr("{:.0f}° up", up.value) : tr("{:.0f}° down", -up.value));
    return tr("Turn it {}.", listed(moves));
}

AimReading aimAgainst(const dsp::HeardDirection& heard, dsp::Direction wanted,
                      const dsp::Microphone& microphone) {
    const dsp::Direction seen = dsp::directionOf(dsp::inRoom(heard.direction.unitVector(), wanted));
    AimReading reading{heard.direction, dsp::angleBetween(heard.direction, wanted),
                       Degrees{std::remainder(seen.azimuth.value, 360)}, seen.elevation};
    reading.uncertainty = !heard.timesHold                           ? errorWithScattering
                          : heard.direction.elevation < handleShadow ? errorBesideHandle
                                                                     : goodAim;
    reading.onAxis = dsp::isAxisOfSymmetry(microphone, wanted);
    if (reading.onAxis)
        reading.uncertainty = std::min(reading.uncertainty, goodAim + reading.off);
    return reading;
}

bool canBeAimed(const Step& step, const Session& session) {
    const Placement& pose = step.placement;
    return step.kind == StepKind::take && !session.imported && pose.arrayHearsSound() &&
           pose.kind.inFreeField && dsp::canTellDirections(session.microphone) &&
           (!session.microphone.isPlanar() || pose.direction.elevation == Degrees{});
}

void watchAim(AudioDevice& device, const Session& session, const Placement& pose,
              const std::function<void(const std::optional<AimReading>&)>& show, Progress& progress) {
    if (!dsp::canTellDirections(session.microphone))
        throw InputError("The aiming aid needs at least three capsules that do not lie in one line.");
    const dsp::Signal noise =
        loopOf({.peak = amplitudeLevel(session.sweep.amplitude) + aimingLevel}, session.rate);
    const dsp::Spectrum spectrum = dsp::fft(noise.channels.front(), noise.frames());

    RecentFrames recent(noise.frames());
    stage(device, pose);
    device.monitor(
        onOneOutput(noise, 0, jobOf(session).outputs(session).size()),
        [&](const dsp::Signal& block) {
            if (!recent.add(block))
                return;
            const dsp::Signal responses =
                periodicResponses(recent.signal(), session.microphone.size(), spectrum);
            if (!arrivesClearly(responses))
                return show(std::nullopt);
            // A reflection may be stronger than the direct sound, and up to 30 ms later.
            const std::size_t direct = dsp::findDirectSound(
                responses, responses.frames() / 2 - framesIn(milliseconds(30), session.rate));
            show(aimAgainst(dsp::directionOfArrival(responses, direct, session.microphone,
                                                    speedOfSound(session.temperature())),
                            pose.direction, session.microphone));
        },
        progress);
}

} // namespace ambilab::lab
