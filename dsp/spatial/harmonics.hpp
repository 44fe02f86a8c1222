#pragma once

#include "dsp/spatial/geometry.hpp"

#include <optional>
#include <string>

namespace ambilab::dsp {

// Real spherical harmonics as in AmbiX: ACN order, SN3D gains, no Condon-Shortley sign.

inline constexpr int highestOrder = 4;

namespace acn {
inline constexpr std::size_t w = 0;
inline constexpr std::size_t y = 1;
inline constexpr std::size_t z = 2;
inline constexpr std::size_t x = 3;
} // namespace acn

constexpr std::size_t harmonicCount(int order) {
    const std::ptrdiff_t orders = std::ptrdiff_t{order} + 1;
    return static_cast<std::size_t>(orders * orders);
}

int orderOf(std::size_t acn);

/// The order that has exactly this many harmonics, if there is one.
std::optional<int> orderWith(std::size_t channels);

/// The Furse-Malham letter up to third order, "ACN 16" and so on above.
std::string harmonicName(std::size_t acn);

/// All harmonics up to `order` for a unit plane wave.
std::vector<double> harmonics(Direction direction, int order);

/// What a point source adds to a plane wave's harmonics of one order; `kd` is wavenumber times distance.
/// For order 1 it is 1 + 1/(jkd).
Complex nearFieldFactor(int order, double kd);

/// One channel of a FuMa signal, as a gain on an AmbiX channel.
struct FumaChannel {
    std::size_t acn;
    double gain;
};

/// The FuMa channels in their order. Throws InputError above third order, where FuMa is not defined.
std::vector<FumaChannel> fumaChannels(int order);

/// The weights on first-order AmbiX that give a microphone with the pattern a + (1 - a)·cos θ, a being
/// `patternCoefficient`.
std::vector<double> virtualMicrophone(Direction aim, double patternCoefficient);

} // namespace ambilab::dsp
