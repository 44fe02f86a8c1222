#include "measurement/calibration/settings.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace ambilab::lab {

namespace {

void validate(const PolarTurn& turn) {
    requireRange("The turn's step", turn.step.value, 2, 90, "°");
    if (std::fmod(turn.step.value, 0.5) != 0 || std::fmod(360, turn.step.value) != 0)
        throw InputError("The turn's step is {:g}°. It must divide 360°, and be a multiple of 0.5°.",
                         turn.step.value);
    if (turn.planes.empty() || std::ranges::any_of(turn.planes, [](Plane plane) {
            return plane == Plane::ownAxis || plane == Plane::diagonal;
        }))
        throw InputError("A turn needs one or more of the planes horizontal, median and frontal.");
}

} // namespace

void validate(const CalibrationSettings& settings, const dsp::Microphone& microphone) {
    if (settings.turn)
        validate(*settings.turn);
    if (const std::optional<Decibels>& level = settings.calibratorLevel;
        level &&
        !(std::abs((*level - nominalCalibratorLevel(*level)).value) <= largestCalibratorCorrection.value))
        throw InputError("The calibrator's level is {:g} dB; it must lie within {:g} dB of 94 or 114 dB.",
                         level->value, largestCalibratorCorrection.value);
    if (settings.recipe)
        validate(settings.recipe->limits);
    if (settings.batch)
        requireRange("The number of units between checks of the gains", real(settings.batch->unitsPerCheck),
                     1, real(mostUnitsPerCheck));
    if (settings.wiring.empty())
        return;
    if (settings.wiring.size() != microphone.size())
        throw InputError("There are {} connections for {} capsules.", settings.wiring.size(),
                         microphone.size());
    std::set<std::size_t> inputs;
    for (const Connection& connection : settings.wiring)
        if (connection.input < microphone.size())
            inputs.insert(connection.input);
    if (inputs.size() != microphone.size())
        throw InputError("There are {} connected inputs for {} capsules.", inputs.size(), microphone.size());
}

std::vector<std::size_t> rewiredCapsules(const CalibrationSettings& settings) {
    std::vector<std::size_t> capsules;
    for (std::size_t c = 0; c < settings.wiring.size(); ++c)
        if (settings.wiring[c].input != c || settings.wiring[c].inverted)
            capsules.push_back(c);
    return capsules;
}

} // namespace ambilab::lab
