#include "measurement/virtual_lab/free_field.hpp"

namespace ambilab::lab {

namespace {

/// The loudspeaker or one of its mirror images, as the array sees it.
struct Source {
    dsp::Vector position;
    double strength = 1;
};

/// `distance` is the loudspeaker's.
std::vector<Source> sourcesIn(const Session& session, const FreeField& field, double distance) {
    // In the room's axes first: the array at 0, the loudspeaker on +x.
    std::vector<Source> sources{{{distance, 0, field.raised.value}}};
    if (session.lab.room == LabRoom::ordinary) {
        const double nearest = 2 * field.nearestSurface.value_or(Metres{1.8}).value;
        sources.insert(sources.end(), {{{distance, 0, -nearest}, 0.5},
                                       {{distance, 0, nearest + 0.5}, 0.4},
                                       {{distance, nearest + 1, 0}, 0.5},
                                       {{distance, -nearest - 1.7, 0}, 0.5},
                                       {{distance + nearest + 0.2, 0, 0}, 0.4}});
    }
    for (Source& source : sources)
        source.position = dsp::onMicrophone(source.position, field.direction);
    return sources;
}

} // namespace

FreeField onStand(dsp::Direction direction, std::optional<Metres> distance, Dice& dice) {
    return {direction, distance.value_or(Metres{30}), Metres{dice.plusOrMinus(0.001)}};
}

std::vector<dsp::Spectrum> soundIn(const FreeField& field, const Shot& shot) {
    const Session& session = shot.session;
    const dsp::FrequencyGrid& grid = shot.grid;
    const std::size_t capsules = session.microphone.size();
    const MetresPerSecond speed = speedOfSound(session.temperature());
    const double distance = (field.usual + field.misplaced).value;
    std::vector<dsp::Spectrum> sockets(capsules + 1, dsp::Spectrum(grid.bins()));
    for (const Source& source : sourcesIn(session, field, distance)) {
        const Metres path{source.position.length()};
        const dsp::Direction seen = dsp::directionOf(source.position);
        const dsp::SpectrumMatrix array = shot.microphone.response(std::span(&seen, 1), {speed, path}, grid);
        for (std::size_t bin = 0; bin < grid.bins(); ++bin) {
            const Hertz frequency = grid.frequency(bin);
            const Complex pressure =
                virtualLoudspeaker(frequency) *
                std::polar(acousticGain * source.strength * field.usual.value / path.value,
                           -wavenumber(frequency, speed) * (path.value - distance));
            if (shot.placement.isOfReferenceAlone()) {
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
