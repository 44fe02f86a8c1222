#include "measurement/virtual_lab/scene.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// With 30 dB of gain, a sweep of amplitude 0.6 then peaks some 6 dB below full scale.
constexpr double acousticGain = 0.018;

/// The loudspeaker or one of its mirror images, in the room's axes: the array at 0, the loudspeaker on +x.
struct Source {
    dsp::Vector position;
    double strength = 1;
};

std::vector<Source> sourcesIn(const Session& session, double distance) {
    std::vector<Source> sources{{{distance, 0, 0}}};
    if (session.lab.room == LabRoom::ordinary)
        sources.insert(sources.end(), {{{distance, 0, -3.6}, 0.5},
                                       {{distance, 0, 4.1}, 0.4},
                                       {{distance, 4.6, 0}, 0.5},
                                       {{distance, -5.3, 0}, 0.5},
                                       {{-distance - 3.8, 0, 0}, 0.6}});
    return sources;
}

} // namespace

std::vector<dsp::Spectrum> simulateScene(const Session& session, const VirtualMicrophone& microphone,
                                         const Placement& placement, const dsp::FrequencyGrid& grid,
                                         Dice& dice) {
    const std::size_t capsules = session.microphone.size();
    std::vector<dsp::Spectrum> sockets(capsules + 1, dsp::Spectrum(grid.bins()));
    if (placement.kind == TakeKind::preamp) {
        std::ranges::fill(sockets.at(session.rig.capsuleInputs[*placement.capsule]), 1.0);
        return sockets;
    }

    const MetresPerSecond speed = speedOfSound(session.temperature);
    const double distance = session.distance.value_or(Metres{30}).value + dice.plusOrMinus(0.001);
    for (const Source& source : sourcesIn(session, distance)) {
        const Metres path{source.position.length()};
        const dsp::Direction seen = dsp::directionOf(dsp::onMicrophone(source.position, placement.direction));
        const dsp::SpectrumMatrix array = microphone.response(std::span(&seen, 1), {speed, path}, grid);
        for (std::size_t bin = 0; bin < grid.bins(); ++bin) {
            const Hertz frequency = grid.frequency(bin);
            const Complex pressure = virtualLoudspeaker(frequency) *
                                     std::polar(acousticGain * source.strength * distance / path.value,
                                                -wavenumber(frequency, speed) * (path.value - distance));
            if (placement.kind == TakeKind::reference) {
                sockets.at(session.rig.referenceInput)[bin] += pressure * virtualReference(frequency);
                continue;
            }
            for (std::size_t c = 0; c < capsules; ++c)
                sockets[c][bin] += pressure * array(bin, c, 0);
            if (session.referenceMode == ReferenceMode::spareInput)
                sockets[capsules][bin] += pressure * virtualReference(frequency);
        }
    }
    return sockets;
}

} // namespace ambilab::lab
