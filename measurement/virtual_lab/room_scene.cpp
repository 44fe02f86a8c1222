#include "measurement/virtual_lab/room_scene.hpp"

#include "dsp/room/seven_positions.hpp"
#include "dsp/room/synthesis.hpp"
#include "dsp/signal/fft.hpp"
#include "measurement/room/settings.hpp"
#include "measurement/room/take_kinds.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace ambilab::lab {

namespace {

/// Each is a direction, and the pressure that comes from there.
using HallWaves = std::vector<std::pair<dsp::Direction, dsp::Spectrum>>;

constexpr Metres leastGapToWall{0.3};

void addRay(HallWaves& waves, const dsp::SoundRay& ray, const dsp::FrequencyGrid& grid) {
    dsp::Spectrum& pressure = waves.emplace_back(ray.direction, grid.bins()).second;
    for (std::size_t bin = 0; bin < pressure.size(); ++bin)
        pressure[bin] =
            std::polar(std::sqrt(ray.energies.front()), -2 * pi * grid.frequency(bin).value * ray.time.value);
}

/// The usual hall, with the places that the user has given. It grows until it holds them.
dsp::Shoebox hallFor(const RoomSettings& settings, RoomPosition position, Dice& dice) {
    dsp::Shoebox hall;
    hall.listener = hall.listener + dsp::Vector{dice.plusOrMinus(1), dice.plusOrMinus(1), 0};
    hall.source.y -= real(position.source % 4);
    const std::optional<dsp::Vector> source = settings.source(position.source).place;
    const std::optional<dsp::Vector> listener = settings.receiver(position.receiver).place;
    if (!source || !listener)
        return hall;
    for (const auto axis : {&dsp::Vector::x, &dsp::Vector::y, &dsp::Vector::z}) {
        const double shift =
            std::max(0.0, leastGapToWall.value - std::min((*source).*axis, (*listener).*axis));
        hall.source.*axis = (*source).*axis + shift;
        hall.listener.*axis = (*listener).*axis + shift;
        hall.size.*axis = std::max(hall.size.*axis,
                                   std::max(hall.source.*axis, hall.listener.*axis) + leastGapToWall.value);
    }
    return hall;
}

/// Mirror images first, and then decaying noise from all round.
HallWaves wavesInHall(const RoomSettings& settings, RoomPosition position, MetresPerSecond speed,
                      const dsp::FrequencyGrid& grid) {
    constexpr std::size_t diffuseDirections = 8;
    HallWaves waves;
    Dice dice(position.number());
    const dsp::Shoebox hall = hallFor(settings, position, dice);
    const Seconds flight{(hall.source - hall.listener).length() / speed.value};
    const Seconds mixingTime = std::max(milliseconds(30), flight + milliseconds(10));
    dsp::forEachImage(hall, mixingTime, speed, [&](const dsp::SoundRay& ray) { addRay(waves, ray, grid); });
    if (position.source == 1)
        addRay(waves, {flight + virtualEchoDelay, virtualEchoDirection, {0.12}}, grid);
    for (const dsp::Direction& direction : dsp::spiralDirections(diffuseDirections)) {
        const auto [x, y, z] = hall.size;
        // The energy of the mirror images that arrive in one frame.
        const double density = 4 * pi * speed.value / (x * y * z * grid.rate.value * diffuseDirections);
        dsp::Samples noise(grid.fftSize * 9 / 10);
        for (std::size_t n = framesIn(mixingTime, grid.rate); n < noise.size(); ++n)
            noise[n] = std::sqrt(density) * dice.normal() *
                       amplitudeRatio(Decibels{-60 * (durationOf(n, grid.rate) / virtualReverberationTime)});
        waves.emplace_back(direction, dsp::fft(noise, grid.fftSize));
    }

    return waves;
}

/// The array's centre stands `offset` from its usual place.
std::vector<dsp::Spectrum> socketsFor(const HallWaves& waves, const VirtualMicrophone& microphone,
                                      dsp::Vector offset, MetresPerSecond speed,
                                      const dsp::FrequencyGrid& grid) {
    constexpr double gain = 0.015;
    std::vector<dsp::Spectrum> sockets(microphone.capsules().size() + 1, dsp::Spectrum(grid.bins()));
    for (const auto& [direction, pressure] : waves) {
        const dsp::SpectrumMatrix array = dsp::regridded(
            microphone.response(std::span(&direction, 1), {speed, std::nullopt}, {grid.rate, 8192}), grid);
        const double nearer = offset.dot(direction.unitVector());
        for (std::size_t bin = 0; bin < grid.bins(); ++bin) {
            const Complex wave =
                pressure[bin] * std::polar(gain, wavenumber(grid.frequency(bin), speed) * nearer);
            for (std::size_t c = 0; c < array.rows(); ++c)
                sockets[c][bin] += wave * array(bin, c, 0);
        }
    }
    for (dsp::Spectrum& socket : sockets)
        for (std::size_t bin = 0; bin < socket.size(); ++bin)
            socket[bin] *= virtualLoudspeaker(grid.frequency(bin));
    return sockets;
}

class RoomScene final : public Scene {
public:
    [[nodiscard]] Seconds longestResponse() const override { return milliseconds(1300); }

    [[nodiscard]] dsp::Signal sounded(const Placement& placement, const dsp::Signal& played) const override {
        dsp::Signal sound = played;
        // A balloon gives an N-wave.
        const std::size_t first = framesIn(Seconds{1}, played.rate);
        const std::size_t length = framesIn(milliseconds(1.5), played.rate);
        for (std::size_t n = 0; n < length && placement.kind == roomBangTake; ++n)
            sound.channels.front().at(first + n) = 1 - 2 * real(n) / real(length - 1);
        return sound;
    }

    [[nodiscard]] SoundPaths paths(const Shot& shot) const override {
        const dsp::Vector offset =
            dsp::sevenPositions.at(seatOf(shot.placement).place) * roomSettings(shot.session).spacing.value;
        const RoomSettings& settings = roomSettings(shot.session);
        const MetresPerSecond speed = speedOfSound(shot.session.temperature());
        HallWaves waves;
        if (const double distance = settings.referenceDistance.value_or(Metres{1}).value;
            shot.placement.kind == strengthReferenceTake)
            addRay(waves, {Seconds{distance / speed.value}, dsp::front, {1 / (distance * distance)}},
                   shot.grid);
        else
            waves = wavesInHall(settings, RoomPosition::numbered(seatOf(shot.placement).position.value_or(0)),
                                speed, shot.grid);
        return {socketsFor(waves, shot.microphone, offset, speed, shot.grid)};
    }

    [[nodiscard]] double calibratorVolts(const Session& session) const override {
        constexpr double voltsAt94Decibels = 0.005;
        return voltsAt94Decibels *
               amplitudeRatio(roomSettings(session).calibratorLevel.value_or(usualCalibratorLevel) -
                              usualCalibratorLevel);
    }
};

} // namespace

const Scene& roomScene() {
    static const RoomScene scene;
    return scene;
}

} // namespace ambilab::lab
