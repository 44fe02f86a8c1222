#include "measurement/tube/checks.hpp"

#include "measurement/takes/copied_inputs.hpp"
#include "measurement/takes/take_checks.hpp"
#include "measurement/tube/codes.hpp"
#include "measurement/tube/tube_reader.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// Over the whole working range. Below this, noise or a leak is most of what the microphones hear.
constexpr double leastCoherenceOfTake = 0.7;
/// The spacing's tolerance alone can look like 4 K, and this is twice that.
constexpr double furthestSpeed = 0.014;
/// A piston is set to within a millimetre.
constexpr Metres furthestEnd = millimetres(3);
/// Exchanged channels turn an α of 0.02 into this, and any larger one into less.
constexpr double exchangedBelow = -0.02;

std::optional<Finding> faultOfTubeTake(const Session& session, const Take& take, const dsp::Signal& recording,
                                       const TubeReader& reader) {
    const auto nameOf = [&](std::size_t c) {
        return c < session.microphone.size() ? session.inputName(c) : tr("the loopback");
    };
    if (recording.duration() < dsp::shortestTubeRecording)
        return error(codes::truncated, "The recording lasts {:.2f} s, and a tube needs {:g} s or more.",
                     recording.duration().value, dsp::shortestTubeRecording.value);
    for (std::size_t c = 0; c < 2; ++c) {
        const ChannelFacts facts = factsOf(recording.channels.at(c), recording.rate, true);
        if (facts.peak == 0)
            return error(codes::silent, "Nothing arrived at {}. Check the cable and the choice of input.",
                         nameOf(c));
        if (facts.clippedSamples >= fewestClippedSamples)
            return error(
                codes::clipped,
                "The signal clipped at {}. Lower the amplitude and measure again; leave the gains alone.",
                nameOf(c));
    }
    if (const double coherence = dsp::coherenceIn(reader.asRecorded(take), reader.range);
        !(coherence >= leastCoherenceOfTake))
        return error(
            codes::lowCoherence,
            "The coherence of the two channels is only {:.2f}. Check that both microphones have power and "
            "sit in the tube, and raise the loudspeaker's level.",
            coherence);
    if (!copiedChannels(recording, false).empty())
        return copiedInputsError({nameOf(1)});
    return std::nullopt;
}

/// A take of a passive end, whose `transfer` is free of the mismatch.
std::optional<Finding> faultOfWiring(const Session& session, const TubeReader& reader,
                                     const dsp::Transfer& transfer) {
    if (dsp::isInverted(transfer, reader.geometry, reader.air.speed))
        return error(codes::invertedPolarity,
                     "The two channels are in opposite polarity. Check the cables and the inputs' polarity "
                     "switches, and calibrate again after any change.");
    // Over the whole range, single cells could outweigh all others.
    const dsp::TubeReading reading = reader.read(transfer);
    std::size_t active = 0;
    const std::vector<dsp::OctaveBand> thirds =
        dsp::octaveBands({reader.range.low * 1.12, reader.range.high / 1.12}, 3);
    for (const dsp::OctaveBand& third : thirds)
        if (const dsp::TubeBand band = dsp::meanInBand(reading, third.edges);
            band.alpha < exchangedBelow && (band.alpha < -band.uncertainty || band.alpha < -1))
            ++active;
    if (2 * active <= thirds.size())
        return std::nullopt;
    return movesOneMicrophone(session)
               ? error(codes::exchangedChannels,
                       "More sound seems to come from the tube's end than goes to it, so the takes at the "
                       "nearer and the farther position are exchanged.")
               : error(codes::exchangedChannels,
                       "More sound seems to come from the tube's end than goes to it, so the channels are "
                       "exchanged. The microphone of {} must be the one farther from the sample.",
                       session.inputName(0));
}

Findings checkEmptyTube(const Session& session, const dsp::EmptyTube& empty) {
    if (!(std::abs(empty.alpha) <= mostEmptyAlpha))
        return {
            error(codes::emptyTubeAbsorbs,
                  "The empty tube reads an α of {:.2f}, and should read 0. Check the seals of the piston and "
                  "of the microphones, and that no gain has moved since the calibration.",
                  empty.alpha)};
    Findings findings;
    if (std::abs(empty.speedFactor - 1) > furthestSpeed) {
        const Celsius fitting{std::round(
            (session.temperature().value + 273.15) * empty.speedFactor * empty.speedFactor - 273.15)};
        findings.push_back(
            error(codes::tubeTemperature,
                  "The empty tube fits a temperature of {:g} °C, and not {:g} °C. Correct the "
                  "temperature or, if that is right, the microphones' spacing, which then is {:.1f} % "
                  "{} than it was entered.",
                  fitting.value, session.temperature().value, 100 * std::abs(1 / empty.speedFactor - 1),
                  empty.speedFactor > 1 ? tr("smaller") : tr("larger")));
        if (fitting > Celsius{0} && fitting < Celsius{45})
            findings.back().repair = {tr("Use {:g} °C", fitting.value),
                                      [fitting](Session& changed) { changed.givenTemperature = fitting; }};
    } else if (std::abs(empty.distanceError.value) > furthestEnd.value) {
        findings.push_back(
            warning(codes::tubeDistance,
                    "The empty tube's end lies {:+.0f} mm from where it was entered. If the specimens' "
                    "faces lie there too, correct the distance: α stays, but the impedance depends on it.",
                    empty.distanceError.value * 1000));
    }
    return findings;
}

Findings checkTube(const Session& session, const Analyses& analyses, std::size_t tube) {
    const TubeReader reader(session, analyses, tube);
    Findings findings;
    std::vector<const Take*> sound;
    for (const Take* take : session.currentTakes()) {
        if (inTubeOf(take->placement).tube != tube)
            continue;
        if (const auto fault = faultOfTubeTake(session, *take, analyses.at(take->number)->whole, reader))
            findings.push_back(about(*take, *fault));
        else
            sound.push_back(take);
    }
    // A calibration that is at fault would be blamed on every take after it.
    const Take* straight = reader.takeOf(straightTake);
    const Take* exchanged = reader.takeOf(exchangedTake);
    for (const Take* take : {straight, exchanged})
        if (take != nullptr && std::ranges::count(sound, take) == 0)
            return findings;
    if (straight && exchanged &&
        dsp::lacksExchange(reader.asRecorded(*straight), reader.asRecorded(*exchanged), reader.range)) {
        findings.push_back(
            about(straight->number > exchanged->number ? *straight : *exchanged,
                  error(codes::noExchange,
                        "The two takes of the calibration are alike. Between them the microphones "
                        "must change places, and keep their cables and inputs.")));
        findings.back().hopeless = true;
        return findings;
    }
    if (!reader.isCalibrated() &&
        std::ranges::any_of(sound, [](const Take* take) { return take->placement.kind == specimenTake; }))
        findings.push_back(
            warning(codes::noTubeCalibration,
                    "The microphones' mismatch is not known, and the uncertainty allows for it. Make "
                    "both takes of the calibration."));

    for (const Take* take : sound) {
        const TakeKind& kind = take->placement.kind;
        const InTube place = inTubeOf(take->placement);
        if (kind == exchangedTake || (kind == straightTake && !exchanged) ||
            place.isNearer != movesOneMicrophone(session))
            continue;
        const std::optional<dsp::Transfer> transfer = reader.transferOf(kind, place);
        if (const std::optional<Finding> fault =
                transfer ? faultOfWiring(session, reader, *transfer) : std::nullopt)
            findings.push_back(about(*take, *fault));
        else if (kind == emptyTubeTake && reader.empty)
            for (const Finding& finding : checkEmptyTube(session, *reader.empty))
                findings.push_back(about(*take, finding));
    }
    return findings;
}

} // namespace

Findings checkTubeTakes(const Session& session, const Analyses& analyses) {
    Findings findings;
    for (std::size_t tube = 0; tube < tubeSettings(session).tubes.size(); ++tube)
        append(findings, checkTube(session, analyses, tube));
    return findings;
}

} // namespace ambilab::lab
