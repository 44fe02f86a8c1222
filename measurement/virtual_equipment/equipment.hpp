#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "dsp/loudspeakers/layout.hpp"
#include "dsp/spatial/array_response.hpp"
#include "dsp/spatial/body.hpp"
#include "measurement/devices/device_info.hpp"
#include "measurement/files/reference_calibration.hpp"

#include <random>

namespace ambilab::lab {

/// Random numbers that are the same on every system, unlike those of the standard distributions.
class Dice {
public:
    explicit Dice(std::size_t seed) : engine(seed) {}
    double between(double low, double high) {
        return low + (high - low) * std::ldexp(static_cast<double>(engine() >> 11), -53);
    }
    double plusOrMinus(double limit) { return between(-limit, limit); }
    double normal();

private:
    std::mt19937_64 engine;
};

/// A capsule as it comes from the factory: off in gain, pattern, aim and response.
struct VirtualCapsule {
    dsp::Vector position;
    dsp::Vector axis;
    double patternCoefficient = 0.5;
    double gain = 1;
    Hertz lowCut;
    Hertz presence;
    Decibels presenceGain;

    /// The part of its response that is the same from all directions.
    [[nodiscard]] Complex colour(Hertz frequency) const;
};

class VirtualMicrophone {
public:
    VirtualMicrophone(const dsp::Microphone& nominal, std::size_t seed, dsp::Body housing = {});

    [[nodiscard]] const std::vector<VirtualCapsule>& capsules() const { return built; }

    /// The true response, capsules × directions.
    [[nodiscard]] dsp::SpectrumMatrix response(std::span<const dsp::Direction> sources,
                                               const dsp::Propagation& propagation,
                                               const dsp::FrequencyGrid& grid) const;

    /// The first-order filters that an ideal session would give it.
    [[nodiscard]] dsp::FilterMatrix calibration(Hertz rate) const;

private:
    /// Adds what the body scatters to one capsule, without its colour.
    void addScattering(std::size_t capsule, std::span<const dsp::Vector> sources,
                       const dsp::Propagation& propagation, dsp::SpectrumMatrix& responses) const;

    std::vector<VirtualCapsule> built;
    dsp::Microphone design;
    dsp::Body body;
};

Complex virtualLoudspeaker(Hertz frequency);
Complex virtualReference(Hertz frequency);

/// One of a set of unequal loudspeakers that have been put up carelessly.
struct VirtualLoudspeaker {
    dsp::Direction direction;
    Metres distance;
    double gain = 1; ///< Negative for one that is wired the wrong way round.
    Hertz lowCut;
    Hertz presence;
    Decibels presenceGain;

    /// How it differs from virtualLoudspeaker().
    [[nodiscard]] Complex colour(Hertz frequency) const;
};

std::vector<VirtualLoudspeaker> virtualLoudspeakers(const dsp::Layout& nominal, std::size_t seed);

/// The calibration file that comes with the virtual reference microphone.
ReferenceCalibration virtualReferenceCalibration();

/// As factors, set by hand to about 30 dB.
std::vector<double> virtualPreampGains(std::size_t inputs, std::size_t seed);

/// The virtual interface: an input per capsule, one to spare, and more for a loopback.
DeviceInfo virtualLabInfo(std::size_t capsules);

} // namespace ambilab::lab
