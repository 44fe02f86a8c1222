#include "measurement/tube/tube_reader.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

// What two measurement microphones and their inputs may differ by, if nothing has shown it.
constexpr Decibels unknownGain{2};
constexpr Degrees unknownPhase{6};
/// A room whose temperature nobody gave may be 5 K from the assumed one.
constexpr double unknownSpeed = 0.009;
/// Rough walls and the ports raise the attenuation. What absorbs more than this is the end or a leak.
constexpr double mostAttenuation = 3;
/// That of the empty tube is known no better than the microphones' phase allows.
constexpr double measuredAttenuation = 0.25;

} // namespace

TubeReader::TubeReader(const Session& of, const Analyses& analysed, std::size_t tubeIndex)
    : geometry(tubeSettings(of).tubes.at(tubeIndex).geometry), air{speedOfSound(of.temperature())},
      range(dsp::workingRange(geometry, air.speed)), session(of), analyses(analysed), tube(tubeIndex) {
    if (const Take *straight = takeOf(straightTake), *exchanged = takeOf(exchangedTake);
        straight && exchanged)
        mismatch = dsp::mismatchOf(asRecorded(*straight), asRecorded(*exchanged), geometry, air.speed);
    if (!isCalibrated()) {
        tolerances.gain = unknownGain;
        tolerances.phase = unknownPhase;
    }
    if (!session.givenTemperature)
        tolerances.speed = unknownSpeed;
    const std::optional<dsp::Transfer> hard = transferOf(emptyTubeTake);
    if (!hard || !isCalibrated())
        return;
    empty = dsp::examineEmptyTube(*hard, geometry, air.speed);
    if (std::abs(empty->alpha) <= mostEmptyAlpha && std::isfinite(empty->attenuation)) {
        air.attenuation = std::clamp(empty->attenuation, 1.0, mostAttenuation);
        tolerances.attenuation = measuredAttenuation;
    }
}

const Take* TubeReader::takeOf(const TakeKind& kind, InTube place) const {
    place.tube = tube;
    for (const Take* take : session.currentTakes(kind))
        if (inTubeOf(take->placement) == place)
            return take;
    return nullptr;
}

dsp::Transfer TubeReader::asRecorded(const Take& take) const {
    const dsp::Signal& recording = analyses.at(take.number)->whole;
    // The mismatch is smoothed, and so needs cells beyond the range.
    const Hertz highest = range.high * 1.15;
    return movesOneMicrophone(session)
               ? dsp::transferBetween(selectChannels(recording, std::array<std::size_t, 2>{1, 0}), highest,
                                      dsp::NoiseIn::second)
               : dsp::transferBetween(recording, highest);
}

std::optional<dsp::Transfer> TubeReader::transferOf(const TakeKind& kind, InTube place) const {
    place.isNearer = false;
    const Take* take = takeOf(kind, place);
    if (take == nullptr)
        return std::nullopt;
    if (!movesOneMicrophone(session))
        return mismatch ? dsp::withoutMismatch(asRecorded(*take), *mismatch) : asRecorded(*take);
    place.isNearer = true;
    const Take* nearer = takeOf(kind, place);
    return nearer ? std::optional(dsp::quotientOf(asRecorded(*nearer), asRecorded(*take))) : std::nullopt;
}

dsp::TubeReading TubeReader::read(dsp::Transfer transfer) const {
    return dsp::readTube(std::move(transfer), mismatch ? mismatch->errors : dsp::Samples{}, geometry, air,
                         tolerances);
}

bool TubeReader::isCalibrated() const {
    return mismatch || movesOneMicrophone(session) || tubeSettings(session).tubes[tube].isMatched;
}

} // namespace ambilab::lab
