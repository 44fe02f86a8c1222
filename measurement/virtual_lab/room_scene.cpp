#include "measurement/virtual_lab/room_scene.hpp"

#include "dsp/room/diffuse_field.hpp"
#include "dsp/room/seven_positions.hpp"
#include "dsp/room/synthesis.hpp"
#include "dsp/signal/fft.hpp"
#include "measurement/room/settings.hpp"
#include "measurement/room/take_kinds.hpp"
#include "measurement/room/virtual_hall.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace ambilab::lab {

namespace {

/// Each is a direction, and the pressure that comes from there.
using HallWaves = std::vector<std::pair<dsp::Direction, dsp::Spectrum>>;

/// Of the corridor's echo, against the source at 1 m.
constexpr double energyOfEcho = 0.12;
constexpr double energyOfStoppedEcho = 1e-6;

void addRay(HallWaves& waves, const dsp::SoundRay& ray, const dsp::FrequencyGrid& grid) {
    dsp::Spectrum& pressure = waves.emplace_back(ray.direction, grid.bins()).second;
    for (std::size_t bin = 0; bin < pressure.size(); ++bin)
        pressure[bin] =
            std::polar(std::sqrt(ray.energies.front()), -2 * pi * grid.frequency(bin).value * ray.time.value);
}

/// The hall with one position's places, counted from its own corner.
dsp::Shoebox hallFor(const RoomSettings& settings, RoomPosition position, Dice& dice) {
    const VirtualHall walls(settings);
    dsp::Shoebox hall{.size = walls.high - walls.low};
    hall.listener = hall.listener + dsp::Vector{dice.plusOrMinus(1), dice.plusOrMinus(1), 0};
    hall.source.y -= real(position.source % 4);
    const std::optional<dsp::Vector> source = settings.source(position.source).place;
    const std::optional<dsp::Vector> listener = settings.receiver(position.receiver).place;
    if (source && listener) {
        hall.source = *source - walls.low;
        hall.listener = *listener - walls.low;
    }
    return hall;
}

/// With places, the mirror images go on until every wall has answered, so that its plane can be found.
Seconds mixingTimeOf(const dsp::Shoebox& hall, bool hasPlaces, MetresPerSecond speed) {
    constexpr Seconds latestImages = milliseconds(50);
    Seconds time = milliseconds(30);
    for (const dsp::Plane& wall : hasPlaces ? dsp::planesOfBox({}, hall.size) : std::vector<dsp::Plane>{})
        time = std::clamp(Seconds{(wall.mirrored(hall.source) - hall.listener).length() / speed.value} +
                              milliseconds(3),
                          time, latestImages);
    return std::max(time, Seconds{(hall.source - hall.listener).length() / speed.value} + milliseconds(10));
}

dsp::SoundRay echoIn(const dsp::Shoebox& hall, const RoomSettings& settings, MetresPerSecond speed) {
    const VirtualHall walls(settings);
    const dsp::Vector doorway = walls.doorway() - walls.low;
    const double way = (doorway - hall.source).length() + 2 * VirtualHall::corridor.value +
                       (doorway - hall.listener).length();
    return {Seconds{way / speed.value},
            dsp::directionOf(doorway - hall.listener),
            {settings.virtualWorks && settings.virtualWorks->stopsEcho ? energyOfStoppedEcho : energyOfEcho}};
}

dsp::PerOctave<Seconds> timesOfHall(const RoomSettings& settings, MetresPerSecond speed) {
    const double area =
        dsp::sabineArea(VirtualHall(settings).volume().value, virtualReverberationTime, speed);
    dsp::PerOctave<Seconds> times;
    for (std::size_t k = 0; k < times.size(); ++k)
        times[k] = virtualReverberationTime /
                   (1 + (settings.virtualWorks ? settings.virtualWorks->absorption.at(k).value / area : 0));
    return times;
}

/// Mirror images first, and then decaying noise from all round.
HallWaves wavesInHall(const RoomSettings& settings, RoomPosition position, MetresPerSecond speed,
                      const dsp::FrequencyGrid& grid) {
    constexpr std::size_t diffuseDirections = 8;
    HallWaves waves;
    Dice dice(position.number());
    const dsp::Shoebox hall = hallFor(settings, position, dice);
    const Seconds mixingTime =
        mixingTimeOf(hall, settings.receiver(position.receiver).place.has_value(), speed);
    dsp::PerOctave<Seconds> untreated;
    untreated.fill(virtualReverberationTime);
    const dsp::PerOctave<Seconds> times = timesOfHall(settings, speed);
    dsp::forEachImage(hall, mixingTime, speed, [&](dsp::SoundRay ray) {
        // The works weaken them as they do the noise at 500 Hz.
        ray.energies.front() *= std::pow(1e-6, ray.time / times[2] - ray.time / untreated[2]);
        addRay(waves, ray, grid);
    });
    if (position.source == 1)
        addRay(waves, echoIn(hall, settings, speed), grid);
    for (const dsp::Direction& direction : dsp::spiralDirections(diffuseDirections)) {
        const auto [x, y, z] = hall.size;
        // The energy of the mirror images that arrive in one frame.
        const double density = 4 * pi * speed.value / (x * y * z * grid.rate.value * diffuseDirections);
        dsp::Samples noise(grid.fftSize * 9 / 10);
        for (std::size_t n = framesIn(mixingTime, grid.rate); n < noise.size(); ++n)
            noise[n] = std::sqrt(density) * dice.normal() *
                       amplitudeRatio(Decibels{-60 * (durationOf(n, grid.rate) / virtualReverberationTime)});
        if (settings.virtualWorks)
            noise = dsp::withShorterDecay(noise, grid.rate, 0, untreated, times);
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
