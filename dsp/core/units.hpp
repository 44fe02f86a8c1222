#pragma once

#include <cmath>
#include <compare>
#include <complex>
#include <numbers>

namespace ambilab {

/// A number with a unit. Quantities of different units do not mix, and none converts implicitly.
template <class Unit>
struct Quantity {
    double value = 0;

    constexpr Quantity() = default;
    constexpr explicit Quantity(double number) : value(number) {}

    constexpr auto operator<=>(const Quantity&) const = default;
    constexpr Quantity operator-() const { return Quantity{-value}; }
    constexpr Quantity operator+(Quantity other) const { return Quantity{value + other.value}; }
    constexpr Quantity operator-(Quantity other) const { return Quantity{value - other.value}; }
    constexpr Quantity operator*(double factor) const { return Quantity{value * factor}; }
    constexpr Quantity operator/(double divisor) const { return Quantity{value / divisor}; }
    constexpr double operator/(Quantity other) const { return value / other.value; }
};

using Hertz = Quantity<struct HertzUnit>;
using Seconds = Quantity<struct SecondUnit>;
using Metres = Quantity<struct MetreUnit>;
using Decibels = Quantity<struct DecibelUnit>;
using Degrees = Quantity<struct DegreeUnit>;
using Celsius = Quantity<struct CelsiusUnit>;
using MetresPerSecond = Quantity<struct MetrePerSecondUnit>;
using SquareMetres = Quantity<struct SquareMetreUnit>;
using CubicMetres = Quantity<struct CubicMetreUnit>;
using Kilopascals = Quantity<struct KilopascalUnit>;
using RelativeHumidity = Quantity<struct RelativeHumidityUnit>; ///< In per cent.

/// Spectra follow the time convention exp(+jωt): a delay has a negative phase.
using Complex = std::complex<double>;
inline constexpr Complex imaginaryUnit{0, 1};
inline constexpr double pi = std::numbers::pi;

struct Band {
    Hertz low;
    Hertz high;

    [[nodiscard]] constexpr bool contains(Hertz f) const { return low <= f && f <= high; }
    bool operator==(const Band&) const = default;
};

constexpr Seconds milliseconds(double number) {
    return Seconds{number / 1000};
}
constexpr Metres millimetres(double number) {
    return Metres{number / 1000};
}
constexpr double radians(Degrees angle) {
    return angle.value * pi / 180;
}
constexpr Degrees fromRadians(double angle) {
    return Degrees{angle * 180 / pi};
}

/// Zero gives -300 dB rather than minus infinity, so that levels can be plotted and written.
inline Decibels powerLevel(double powerRatio) {
    return Decibels{10 * std::log10(powerRatio + 1e-30)};
}
inline Decibels amplitudeLevel(double amplitudeRatio) {
    return powerLevel(amplitudeRatio * amplitudeRatio);
}
inline double amplitudeRatio(Decibels level) {
    return std::pow(10.0, level.value / 20);
}

inline constexpr Celsius roomTemperature{20};

/// Dry air: 343.2 m/s at 20 °C.
inline MetresPerSecond speedOfSound(Celsius temperature) {
    return MetresPerSecond{343.2 * std::sqrt((273.15 + temperature.value) / 293.15)};
}

/// In radians per metre.
constexpr double wavenumber(Hertz frequency, MetresPerSecond speed) {
    return 2 * pi * frequency.value / speed.value;
}

/// The nearest number of frames in a duration that is not negative.
inline std::size_t framesIn(Seconds duration, Hertz rate) {
    return static_cast<std::size_t>(std::llround(duration.value * rate.value));
}
constexpr Seconds durationOf(std::size_t frames, Hertz rate) {
    return Seconds{static_cast<double>(frames) / rate.value};
}

/// A count or an index as a real number.
constexpr double real(std::size_t count) {
    return static_cast<double>(count);
}

} // namespace ambilab
