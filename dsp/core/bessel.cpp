#include "dsp/core/bessel.hpp"

namespace ambilab::dsp {

std::pair<Complex, Complex> bessel(Complex z) {
    if (std::norm(z) > 15 * 15) {
        const Complex scale = std::sqrt(2 / pi / z);
        const Complex cosine = std::cos(z - pi / 4);
        const Complex sine = std::sin(z - pi / 4);
        const Complex u = 0.125 / z;
        return {scale * (cosine * (1.0 - 4.5 * u * u) + sine * u),
                scale * (sine * (1.0 + 7.5 * u * u) + 3.0 * cosine * u)};
    }
    std::pair<Complex, Complex> sums;
    Complex term = 1;
    for (int n = 1; std::norm(term) > 1e-16; ++n) {
        sums.first += term;
        sums.second += term * z / (2.0 * n);
        term *= -z * z / (4.0 * n * n);
    }
    return sums;
}

} // namespace ambilab::dsp
