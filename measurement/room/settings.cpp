#include "measurement/room/settings.hpp"

#include "measurement/core/text.hpp"

#include <algorithm>
#include <set>

namespace ambilab::lab {

namespace {

/// Nearer than this, no direction from the source to the receiver is defined.
constexpr Metres shortestDistanceInRoom{0.1};

void requirePictureInside(const std::string& file) {
    if (const Path path = Path(file).lexically_normal();
        path.empty() || path.has_root_path() || *path.begin() == "..")
        throw InputError("The picture \"{}\" lies outside the session.", file);
}

void validateSpots(const std::vector<Spot>& spots) {
    std::set<std::string> names;
    for (const Spot& spot : spots) {
        if (trimmed(spot.name).empty() || !names.insert(spot.name).second)
            throw InputError(
                "Every source and receiver needs a name of its own; \"{}\" is empty or used twice.",
                spot.name);
        if (spot.place)
            for (const double coordinate : {spot.place->x, spot.place->y, spot.place->z})
                requireRange(tr("A coordinate of {}", spot.name), coordinate, -1000, 1000, " m");
        if (!spot.photo.empty())
            requirePictureInside(spot.photo);
        requireRange("The azimuth of a photo", spot.photoAzimuth.value, -180, 180, "°");
    }
}

void validateLevels(const RoomSettings& settings) {
    if (settings.speechLevels.size() > 1 && settings.speechLevels.size() != dsp::speechOctaves)
        throw InputError(
            "Speech needs one A-weighted level, or seven for the octaves from 125 Hz to 8 kHz, not {}.",
            settings.speechLevels.size());
    if (!settings.noiseLevels.empty() && settings.noiseLevels.size() != dsp::speechOctaves)
        throw InputError("The noise needs seven levels, for the octaves from 125 Hz to 8 kHz, not {}.",
                         settings.noiseLevels.size());
    for (const std::vector<Decibels>* levels : {&settings.speechLevels, &settings.noiseLevels})
        for (const Decibels level : *levels)
            requireRange("A level of speech or noise", level.value, -20, 140, " dB");
    if (settings.calibratorLevel)
        requireRange("The calibrator's level", settings.calibratorLevel->value, 60, 140, " dB");
}

void validateSurfaces(const std::vector<RoomSurface>& surfaces) {
    requireRange("The number of surfaces", real(surfaces.size()), 0, 100);
    std::set<std::string> names;
    for (const RoomSurface& surface : surfaces) {
        if (trimmed(surface.name).empty() || !names.insert(lowerCase(surface.name)).second)
            throw InputError("Every surface needs a name of its own; \"{}\" is empty or used twice.",
                             surface.name);
        requireRange(tr("The distance of \"{}\" from the origin", surface.name), surface.plane.point.length(),
                     0, 2000, " m");
        requireRange(tr("The α of \"{}\"", surface.name), surface.alpha.value_or(0), 0, 1.2);
    }
}

void resizeSpots(std::vector<Spot>& spots, std::size_t count, char letter) {
    spots.resize(std::min(spots.size(), count));
    for (std::size_t number = spots.size() + 1; spots.size() < count; ++number)
        if (const std::string name = fmt::format("{}{}", letter, number);
            std::ranges::count(spots, name, &Spot::name) == 0)
            spots.push_back({name});
}

} // namespace

std::vector<RoomPosition> RoomSettings::allPositions() const {
    std::vector<RoomPosition> all;
    for (std::size_t s = 0; s < sources.size(); ++s)
        for (std::size_t r = 0; r < receivers.size(); ++r)
            all.push_back({s, r});
    return all;
}

Spot RoomSettings::source(std::size_t n) const {
    return n < sources.size() ? sources[n] : Spot{fmt::format("S{}", n + 1)};
}

Spot RoomSettings::receiver(std::size_t n) const {
    return n < receivers.size() ? receivers[n] : Spot{fmt::format("R{}", n + 1)};
}

std::string RoomSettings::nameOf(RoomPosition position) const {
    return sources.size() > 1 ? tr("{} to {}", source(position.source).name, receiver(position.receiver).name)
                              : receiver(position.receiver).name;
}

void RoomSettings::resize(std::size_t sourceCount, std::size_t receiverCount) {
    resizeSpots(sources, sourceCount, 'S');
    resizeSpots(receivers, receiverCount, 'R');
}

void validate(const RoomSettings& settings) {
    requireRange("The number of positions", real(settings.receivers.size()), 1,
                 real(RoomPosition::mostReceivers));
    requireRange("The number of sources", real(settings.sources.size()), 1, real(RoomPosition::mostSources));
    requireRange("The spacing of the seven positions", settings.spacing.value * 1000, 5, 100, " mm");
    if (!settings.isDeconvolved() && (settings.sevenPositions || settings.referenceDistance))
        throw InputError(
            "The seven-position method and the strength G need a sweep or a maximum-length sequence.");
    validateSpots(settings.sources);
    validateSpots(settings.receivers);
    for (const Spot& source : settings.sources)
        for (const Spot& receiver : settings.receivers)
            if (source.place && receiver.place &&
                (*source.place - *receiver.place).length() < shortestDistanceInRoom.value)
                throw InputError("{} and {} have the same coordinates.", source.name, receiver.name);
    if (settings.plan) {
        requirePictureInside(settings.plan->file);
        requireRange("The plan's width", settings.plan->width.value, 1, 1000, " m");
        requireRange("The plan's height over its width", settings.plan->aspect, 0.001, 1000);
    }
    requireRange("The room's volume", settings.volume.value_or(1), 1, 1e7, " m³");
    if (settings.referenceDistance)
        requireRange("The distance in the free field", settings.referenceDistance->value, 0.5, 50, " m");
    validateLevels(settings);
    validate(settings.target, settings.volume);
    validateSurfaces(settings.surfaces);
    if (settings.virtualWorks && settings.virtualWorks->absorption.size() != dsp::buildingOctaves.size())
        throw InputError("The works in the virtual lab need an absorption area for each of six octaves.");
}

dsp::Microphone singleOmni() {
    return {tr("Omnidirectional"), {{"omni", dsp::front, millimetres(1), 1}}};
}

dsp::Microphone dummyHead() {
    return {tr("Dummy head"),
            {{"left", dsp::left, millimetres(87), 1}, {"right", dsp::right, millimetres(87), 1}}};
}

} // namespace ambilab::lab
