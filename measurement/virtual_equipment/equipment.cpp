#include "measurement/virtual_equipment/equipment.hpp"

#include "dsp/calibration/array_takes.hpp"
#include "dsp/calibration/encoders.hpp"
#include "dsp/calibration/equalisation.hpp"
#include "dsp/calibration/fitted_array.hpp"
#include "dsp/calibration/matrix_method.hpp"
#include "dsp/filter/fir_design.hpp"

#include <algorithm>
#include <utility>

namespace ambilab::lab {
namespace {

Complex firstOrderHighPass(Hertz frequency, Hertz corner) {
    const Complex s{0, frequency / corner};
    return s / (1.0 + s);
}

Complex peak(Hertz frequency, Hertz centre, Decibels gain, double q) {
    const Complex s{0, frequency / centre};
    const double root = std::sqrt(amplitudeRatio(gain));
    return (s * s + s * (root / q) + 1.0) / (s * s + s / (root * q) + 1.0);
}

} // namespace

double Dice::normal() {
    const double radius = std::sqrt(-2 * std::log(1 - between(0, 1)));
    return radius * std::cos(between(0, 2 * pi));
}

Complex VirtualCapsule::colour(Hertz frequency) const {
    return gain * firstOrderHighPass(frequency, lowCut) * peak(frequency, presence, presenceGain, 0.8);
}

VirtualMicrophone::VirtualMicrophone(const dsp::Microphone& nominal, std::size_t seed, dsp::Body housing)
    : design(nominal), body(std::move(housing)) {
    Dice dice(seed);
    for (const dsp::Capsule& capsule : nominal.capsules) {
        const dsp::Vector tilt{1, dice.plusOrMinus(0.035), dice.plusOrMinus(0.035)};
        built.push_back({capsule.position(), dsp::onMicrophone(tilt.normalised(), capsule.direction),
                         capsule.patternCoefficient + dice.plusOrMinus(0.16) * capsule.patternCoefficient *
                                                          (1 - capsule.patternCoefficient),
                         amplitudeRatio(Decibels{dice.plusOrMinus(1.5)}), Hertz{dice.between(30, 55)},
                         Hertz{dice.between(7500, 10000)}, Decibels{dice.between(2.5, 4.5)}});
    }
}

dsp::SpectrumMatrix VirtualMicrophone::response(std::span<const dsp::Direction> sources,
                                                const dsp::Propagation& propagation,
                                                const dsp::FrequencyGrid& grid) const {
    const dsp::ArrayModel model(design, propagation, grid);
    dsp::SpectrumMatrix result(grid, built.size(), sources.size());
    for (std::size_t c = 0; c < built.size(); ++c) {
        const VirtualCapsule& capsule = built[c];
        const dsp::Vector gradient = capsule.axis * (1 - capsule.patternCoefficient);
        const dsp::LocalField sensitivity{capsule.patternCoefficient, gradient.x, gradient.y, gradient.z};
        for (std::size_t s = 0; s < sources.size(); ++s) {
            const dsp::Vector source = sources[s].unitVector();
            for (std::size_t bin = 0; bin < grid.bins(); ++bin)
                result(bin, c, s) = dsp::sensed(sensitivity, model.field(c, source, bin));
        }
        if (!body.empty())
            addScattering(c, dsp::unitVectors(sources), propagation, result);
        for (std::size_t bin = 0; bin < grid.bins(); ++bin) {
            const Complex colour = capsule.colour(grid.frequency(bin));
            for (std::size_t s = 0; s < sources.size(); ++s)
                result(bin, c, s) *= colour;
        }
    }
    return result;
}

void VirtualMicrophone::addScattering(std::size_t capsule, std::span<const dsp::Vector> sources,
                                      const dsp::Propagation& propagation,
                                      dsp::SpectrumMatrix& responses) const {
    // Scattering changes slowly with frequency, so it is worked out in steps of up to this, and interpolated.
    constexpr Hertz widestStep{100};
    constexpr std::size_t stepsPerNeper = 16;
    const dsp::FrequencyGrid& grid = responses.grid();
    const VirtualCapsule& own = built[capsule];
    const dsp::Vector gradient = own.axis * (1 - own.patternCoefficient);
    const auto scatteredAt = [&](std::size_t bin) {
        const dsp::Scattering scattering(body, own.position, grid.wavenumberAt(bin, propagation.speed));
        dsp::Spectrum values;
        for (const dsp::Vector& source : sources)
            values.push_back(
                dsp::sensed(dsp::LocalField{own.patternCoefficient, gradient.x, gradient.y, gradient.z},
                            scattering.field(source, propagation.distance)));
        return values;
    };
    dsp::Spectrum lower = scatteredAt(0);
    for (std::size_t first = 0; first < grid.bins();) {
        const std::size_t step =
            std::max<std::size_t>(std::min(first / stepsPerNeper, grid.nearestBin(widestStep)), 1);
        dsp::Spectrum upper = scatteredAt(first + step);
        for (std::size_t n = 0; n < step && first + n < grid.bins(); ++n)
            for (std::size_t s = 0; s < sources.size(); ++s)
                responses(first + n, capsule, s) += lower[s] + (upper[s] - lower[s]) * (real(n) / real(step));
        lower = std::move(upper);
        first += step;
    }
}

Complex virtualLoudspeaker(Hertz frequency) {
    const Complex low{0, frequency.value / 65};
    const Complex high{0, frequency.value / 24000};
    return low * low / (low * low + 1.3 * low + 1.0) / (high * high + 1.3 * high + 1.0) *
           peak(frequency, Hertz{2600}, Decibels{-2.5}, 1.5) * peak(frequency, Hertz{600}, Decibels{1}, 1);
}

Complex virtualReference(Hertz frequency) {
    return firstOrderHighPass(frequency, Hertz{8}) * peak(frequency, Hertz{13000}, Decibels{1.8}, 0.7);
}

ReferenceCalibration virtualReferenceCalibration() {
    dsp::MagnitudeCurve curve;
    for (const dsp::OctaveBand& band : dsp::octaveBands({Hertz{20}, Hertz{20000}}, 6))
        curve.points.push_back({band.centre, amplitudeLevel(std::abs(virtualReference(band.centre)))});
    return {tr("The virtual lab's own"), curve, 10};
}

std::vector<double> virtualPreampGains(std::size_t inputs, std::size_t seed) {
    Dice dice(~seed);
    std::vector<double> gains(inputs);
    for (double& gain : gains)
        gain = amplitudeRatio(Decibels{30 + dice.plusOrMinus(1)});
    return gains;
}

dsp::FilterMatrix VirtualMicrophone::calibration(Hertz rate) const {
    const std::size_t taps = dsp::defaultTaps(rate);
    const dsp::FrequencyGrid grid{rate, 4 * taps};
    const std::vector<dsp::Direction> directions = dsp::spiralDirections(2 * design.size() + 8);
    const dsp::ArrayTakes takes = dsp::makeArrayTakes(design, {}, directions, response(directions, {}, grid));
    dsp::SpectrumMatrix encoder =
        dsp::ArrayTheory(design, 1, Decibels{30}, takes.propagation.speed, grid).leastSquares() *
        dsp::fitCorrection(takes);
    const Band band = dsp::defaultPassBandAt(rate);
    dsp::removeColour(encoder, dsp::encodedColour(encoder, dsp::FittedArray(takes), {{dsp::front}, {1}}),
                      band, dsp::Phase::linear);
    return dsp::designFilters(encoder, taps, band);
}

Complex VirtualLoudspeaker::colour(Hertz frequency) const {
    return gain * firstOrderHighPass(frequency, lowCut) * peak(frequency, presence, presenceGain, 1.2);
}

std::vector<VirtualLoudspeaker> virtualLoudspeakers(const dsp::Layout& nominal, std::size_t seed) {
    Dice dice(seed + 104729);
    std::vector<VirtualLoudspeaker> placed;
    for (const dsp::Loudspeaker& one : nominal.loudspeakers)
        placed.push_back(
            {dsp::directionOf(
                 dsp::onMicrophone({1, dice.plusOrMinus(0.14), dice.plusOrMinus(0.07)}, one.direction)),
             one.distance * (1 + dice.plusOrMinus(0.15)),
             amplitudeRatio(Decibels{dice.between(-7, -2)}) * (placed.size() == 2 ? -1 : 1),
             Hertz{dice.between(30, 150)}, Hertz{dice.between(700, 7000)}, Decibels{dice.plusOrMinus(4)}});
    return placed;
}

DeviceInfo virtualLabInfo(std::size_t capsules) {
    return {"", "Virtual lab", capsules + 4, 64, Hertz{48000}};
}

} // namespace ambilab::lab
