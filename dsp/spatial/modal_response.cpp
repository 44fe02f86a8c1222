#include "dsp/spatial/modal_response.hpp"

#include "dsp/spatial/spherical_bessel.hpp"

#include <algorithm>
#include <utility>

namespace ambilab::dsp {

std::vector<Complex> modalResponse(const Capsule& capsule, Baffle baffle, double k) {
    const double x = std::max(k * capsule.radius.value, 1e-9);
    std::vector<Complex> modes(static_cast<std::size_t>(x + 3 * std::cbrt(x)) + 11);
    // The spherical Hankel functions of the second kind on a rigid sphere, and Bessel's in free air.
    const bool rigid = baffle == Baffle::rigidSphere;
    Complex current = rigid ? imaginaryUnit * std::polar(1 / x, -x) : std::sin(x) / x;
    Complex previous = std::polar(1 / x, -x);
    Complex turn = 1;
    const std::vector<double> bessel = rigid ? std::vector<double>() : sphericalBessel(modes.size(), x);
    for (unsigned n = 0; n < modes.size(); ++n, turn *= imaginaryUnit) {
        const Complex next = rigid ? (2 * n + 1) / x * current - previous : bessel[n + 1];
        const Complex slope = n / x * current - next;
        modes[n] = turn * (rigid ? -imaginaryUnit / (x * x * slope)
                                 : capsule.patternCoefficient * current -
                                       imaginaryUnit * (1 - capsule.patternCoefficient) * slope);
        previous = std::exchange(current, next);
    }
    return modes;
}

Complex legendreSeries(std::span<const Complex> coefficients, double x) {
    Complex sum;
    double previous = 0;
    double current = 1;
    for (std::size_t n = 0; n < coefficients.size(); ++n) {
        sum += coefficients[n] * current;
        const double share = real(n) / real(n + 1);
        previous = std::exchange(current, (1 + share) * x * current - share * previous);
    }
    return sum;
}

} // namespace ambilab::dsp
