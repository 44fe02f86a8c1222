#include "support/housed_unit.hpp"

#include "dsp/core/statistics.hpp"

#include <cmath>
#include <utility>

namespace ambilab::test {
namespace {

constexpr dsp::FrequencyGrid unitGrid{Hertz{48000}, 1024};
constexpr Metres unitDistance{1.5};

} // namespace

HousedUnit::HousedUnit(unsigned seed, dsp::Microphone nominal, double bulk)
    : described(std::move(nominal)), random(seed),
      body(bulk > 0 ? dsp::typicalBody(described, bulk) : dsp::Body{}) {
    const auto jitter = [&](double most) {
        return dsp::Vector{between(-most, most), between(-most, most), between(-most, most)};
    };
    for (const dsp::Capsule& capsule : described.capsules)
        capsules.push_back({capsule.position() + jitter(1e-4),
                            (capsule.direction.unitVector() + jitter(0.03)).normalised(),
                            capsule.patternCoefficient + between(-0.16, 0.16) * capsule.patternCoefficient *
                                                             (1 - capsule.patternCoefficient),
                            [gain = amplitudeRatio(Decibels{between(-1.5, 1.5)}), lowCut = between(25, 60),
                             shelf = between(1.3, 1.6)](Hertz f) {
                                return gain * Complex(0, f.value) / Complex(lowCut, f.value) *
                                       Complex(1, f.value * shelf / 7000) / Complex(1, f.value / 7000);
                            }});
}

void HousedUnit::addClip() {
    const dsp::Direction side{Degrees{between(0, 360)}, Degrees{between(-70, -20)}};
    body.push_back({side.unitVector() * (described.radius().value * between(3, 5)),
                    described.radius() * between(0.4, 0.8)});
}

double HousedUnit::between(double low, double high) {
    return low + (high - low) * (static_cast<double>(random()) + 0.5) / 4294967296.0;
}

double HousedUnit::normal() {
    const double radius = std::sqrt(-2 * std::log(between(0, 1)));
    return radius * std::cos(between(0, 2 * pi));
}

dsp::SpectrumMatrix HousedUnit::response(const std::vector<dsp::Vector>& sources,
                                         std::optional<Metres> distance, Hertz highest) const {
    dsp::SpectrumMatrix result(unitGrid, capsules.size(), sources.size());
    for (std::size_t bin = 1; bin <= unitGrid.nearestBin(highest); ++bin) {
        const double k = unitGrid.wavenumberAt(bin, speedOfSound(roomTemperature));
        for (std::size_t c = 0; c < capsules.size(); ++c) {
            const Capsule& capsule = capsules[c];
            const dsp::Scattering scattering(body, capsule.place, k);
            const dsp::Vector gradient = capsule.axis * (1 - capsule.patternCoefficient);
            const dsp::LocalField sensitivity{capsule.patternCoefficient, gradient.x, gradient.y, gradient.z};
            const Complex colour = capsule.colour(unitGrid.frequency(bin));
            for (std::size_t s = 0; s < sources.size(); ++s)
                result(bin, c, s) =
                    colour * (dsp::Arrival(capsule.place, sources[s], distance)
                                  .heardBy(capsule.patternCoefficient, capsule.axis, k) +
                              dsp::sensed(sensitivity, scattering.field(sources[s], distance)));
        }
    }
    return result;
}

dsp::ArrayTakes HousedUnit::takesFrom(const std::vector<dsp::Direction>& poses, const RigFlaws& rig) {
    std::vector<dsp::Vector> tweeter;
    std::vector<dsp::Vector> woofer;
    dsp::Samples levels;
    dsp::Samples delays;
    for (const dsp::Direction& pose : poses) {
        const dsp::Vector aimed{1, radians(rig.aim) * normal(), radians(rig.aim) * normal()};
        const dsp::Vector half{0, 0, rig.driverSpacing / unitDistance / 2};
        tweeter.push_back(dsp::onMicrophone((aimed + half).normalised(), pose));
        woofer.push_back(dsp::onMicrophone((aimed - half).normalised(), pose));
        levels.push_back(1 + between(-0.001, 0.001));
        delays.push_back(between(-2e-5, 2e-5));
    }
    dsp::SpectrumMatrix measured = response(tweeter, unitDistance, unitGrid.rate / 2);
    if (rig.driverSpacing > Metres{}) {
        dsp::SpectrumMatrix difference = response(woofer, unitDistance, unitGrid.rate / 2) - measured;
        difference.scale([](std::size_t bin, std::size_t, std::size_t) {
            return 1 / (1 + std::pow(unitGrid.frequency(bin).value / 2000, 4));
        });
        measured = measured + difference;
    }
    measured.scale([&](std::size_t bin, std::size_t, std::size_t take) {
        return std::polar(levels[take], -2 * pi * unitGrid.frequency(bin).value * delays[take]);
    });
    for (std::size_t bin = 0; bin < measured.bins(); ++bin)
        for (Complex& value : measured.at(bin))
            value += Complex{between(-1, 1), between(-1, 1)} * (rig.noise * std::sqrt(1.5));
    return dsp::makeArrayTakes(described, {speedOfSound(roomTemperature), unitDistance}, poses,
                               std::move(measured));
}

Truth HousedUnit::truth() const {
    // Other directions than any that the product uses.
    std::vector<dsp::Direction> directions =
        described.isPlanar() ? dsp::horizonQuadrature(37).directions : dsp::spiralDirections(83);
    return {directions, response(dsp::unitVectors(directions), std::nullopt, Hertz{14200})};
}

double trueDirectionError(const dsp::SpectrumMatrix& got, const Truth& truth) {
    return std::sqrt(dsp::meanSquare(intensityErrorsInDegrees(got, truth.directions)));
}

} // namespace ambilab::test
