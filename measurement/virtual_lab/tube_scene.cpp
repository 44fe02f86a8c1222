#include "measurement/virtual_lab/tube_scene.hpp"

#include "measurement/absorption/virtual_materials.hpp"
#include "measurement/tube/settings.hpp"
#include "measurement/tube/take_kinds.hpp"
#include "measurement/virtual_lab/free_field.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// What the loudspeaker's end sends back, in spite of its damping.
constexpr double reflectionOfSource = 0.6;
/// The standard deviation of the specimens' flow resistivity, as a share. The first of each sample is true.
constexpr double spreadOfSpecimens = 0.1;

/// The admittance of what closes the tube, at each frequency.
std::function<Complex(Hertz)> endOf(const Shot& shot, MetresPerSecond speed) {
    const InTube place = inTubeOf(shot.placement);
    const TakeKind& kind = shot.placement.kind;
    if (kind == straightTake || kind == exchangedTake)
        return [speed](Hertz frequency) {
            return dsp::ConstructionAtFrequency({dsp::FlowResistivity{12e3}, millimetres(150)}, frequency,
                                                speed)
                .admittance();
        };
    if (kind != specimenTake)
        return [](Hertz) { return 0; };
    const LabMaterial material = tubeSettings(shot.session).samples.at(place.sample).material;
    std::optional<dsp::Construction> layer = virtualMaterial(material).layer;
    if (!layer)
        return [=](Hertz frequency) { return virtualAdmittance(material, frequency, speed)(1); };
    if (Dice dice(1000 * place.sample + place.specimen); place.specimen > 0)
        layer->resistivity = layer->resistivity * std::exp(spreadOfSpecimens * dice.normal());
    return
        [=](Hertz frequency) { return dsp::ConstructionAtFrequency(*layer, frequency, speed).admittance(); };
}

class TubeScene final : public Scene {
public:
    [[nodiscard]] SoundPaths paths(const Shot& shot) const override {
        const Session& session = shot.session;
        const InTube place = inTubeOf(shot.placement);
        const dsp::TubeGeometry entered = tubeSettings(session).tubes.at(place.tube).geometry;
        Dice asBuilt(100 * session.lab.rigSeed + place.tube);
        const double spacing = entered.spacing.value + 0.15e-3 * asBuilt.normal();
        const double nearer = entered.distance.value + 0.5e-3 * asBuilt.normal();
        const double attenuation = 1.2 + 0.15 * asBuilt.normal();
        const MetresPerSecond speed = speedOfSound(
            session.temperature() + Celsius{(session.givenTemperature ? 0.5 : 1.5) * asBuilt.normal()});
        const double length = nearer + spacing + 3 * entered.width.value + 0.1;

        // From the end, for each microphone.
        std::vector<double> places{place.isNearer ? nearer : nearer + spacing};
        if (!movesOneMicrophone(session))
            places.push_back(nearer);
        if ((shot.placement.kind == exchangedTake) != shot.misaimed)
            std::ranges::reverse(places);
        // A microphone's phase wanders a little from take to take.
        const Complex drift = std::polar(1.0, radians(Degrees{0.02}) * shot.dice.normal());

        const std::function<Complex(Hertz)> admittanceAt = endOf(shot, speed);
        std::vector<dsp::Spectrum> sockets(places.size() + 1, dsp::Spectrum(shot.grid.bins()));
        for (std::size_t bin = 1; bin < shot.grid.bins(); ++bin) {
            const Hertz frequency = shot.grid.frequency(bin);
            const Complex k(wavenumber(frequency, speed), -attenuation * 0.0194 * std::sqrt(frequency.value) /
                                                              (speed.value * entered.width.value));
            const auto travelled = [&](double path) { return std::exp(-imaginaryUnit * k * path); };
            const Complex reflection = dsp::reflectionFactor(admittanceAt(frequency));
            const Complex sent = acousticGain / 3 * virtualLoudspeaker(frequency) /
                                 (1.0 - reflectionOfSource * reflection * travelled(2 * length));
            for (std::size_t c = 0; c < places.size(); ++c)
                sockets[c][bin] =
                    sent * (travelled(length - places[c]) + reflection * travelled(length + places[c])) *
                    shot.microphone.capsules()[c].colour(frequency) * (c == 1 ? drift : 1);
        }
        return {sockets, {}};
    }
};

} // namespace

const Scene& tubeScene() {
    static const TubeScene scene;
    return scene;
}

} // namespace ambilab::lab
