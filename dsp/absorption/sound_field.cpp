#include "dsp/absorption/sound_field.hpp"

#include "dsp/core/bessel.hpp"
#include "dsp/core/gauss_rules.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace ambilab::dsp {
namespace {

/// The source may be at a complex height. `attenuation` is an exponent that is folded into the wave's own.
Field sourceAt(double k, double offset, Complex above, Complex attenuation = 0) {
    const Complex distance = std::sqrt(offset * offset + above * above);
    const Complex inverse = std::conj(distance) / std::norm(distance);
    const Complex pressure = std::exp(-imaginaryUnit * k * distance - attenuation) * inverse;
    const Complex perMetre = pressure * (1.0 - imaginaryUnit * inverse / k) * inverse;
    return {pressure, perMetre * offset, perMetre * above};
}

} // namespace

Field pointSource(double k, Metres offset, Metres height) {
    return sourceAt(k, offset.value, height.value);
}

Field reflectedByLocalPlane(double k, Metres offset, Metres depth, Complex admittance) {
    static const std::vector<GaussNode> nodes = gaussLaguerre(40);
    // The integrand dies away at this rate, which the nodes are scaled to.
    const double decay =
        k * std::max(admittance.real() + depth.value / std::hypot(offset.value, depth.value), 0.1);
    Field line;
    for (const GaussNode& node : nodes) {
        if (node.weight < 1e-13)
            break;
        const double q = node.position / decay;
        line = line +
               sourceAt(k, offset.value, {-depth.value, q}, k * admittance * q - node.position) * node.weight;
    }
    return pointSource(k, offset, -depth) + line * (-2 * k * admittance / decay);
}

PlaneWaveSum::PlaneWaveSum(double k, Metres offset, Metres depth) {
    static const std::vector<GaussNode> nodes = gaussLegendre(12);
    const double kz = k * depth.value;
    const double kr = k * offset.value;
    const auto addWave = [&](Complex cosine, Complex amplitude) {
        const Complex sine = kr == 0 ? 0.0 : std::sqrt(1.0 - cosine * cosine);
        const auto [j0, j1] = bessel(kr * sine);
        const Complex pressure = amplitude * j0;
        waves.push_back({cosine, {pressure, -imaginaryUnit * sine * j1 * amplitude, -cosine * pressure}});
    };
    // Near the axis, the path can leave normal incidence straight down, where the waves decay without
    // oscillating. A passive surface has no pole between that path and the usual one.
    if (kr < 0.2 * kz && kr * kr < kz) {
        static const std::vector<GaussNode> decaying = gaussLaguerre(40);
        const Complex mirror = std::polar(1 / depth.value, -kz);
        for (const GaussNode& node : decaying)
            if (node.weight > 1e-8)
                addWave({1, -node.position / kz}, mirror * node.weight);
        return;
    }
    // Adds one panel of an integral over a parameter; `path` gives the cosine and its derivative there.
    const auto addPanel = [&](double from, double to, auto path) {
        for (const GaussNode& node : nodes) {
            const auto [cosine, slope] = path(from + (to - from) * (node.position + 1) / 2);
            addWave(cosine, -imaginaryUnit * k * std::exp(-imaginaryUnit * kz * cosine) * slope *
                                node.weight * (to - from) / 2.0);
        }
    };
    // A hard surface has a pole close to grazing incidence, so the panels shrink towards it from both sides.
    const auto addPanels = [&](double end, double widest, auto path) {
        for (double from = 0, to = 0; from < end; from = to) {
            to = std::min({end, from + widest, std::max(4 * from, 0.02)});
            addPanel(from, to, path);
        }
    };
    addPanels(pi / 2, 14 / std::hypot(kz, kr), [](double grazing) {
        return std::pair<Complex, Complex>{std::sin(grazing), std::cos(grazing)};
    });
    // The evanescent waves are summed along a slanted ray, which keeps clear of a surface wave's pole.
    const Complex ray = std::polar(1.0, std::atan(std::min(0.7, kz / (3 * kr + 1e-12))) - pi / 2);
    addPanels(20 / kz, 8 / std::hypot(kz, kr),
              [ray](double t) { return std::pair<Complex, Complex>{t * ray, -ray}; });
}

Field PlaneWaveSum::reflected(const std::function<Complex(Complex)>& reflection) const {
    Field sum;
    for (const auto& [cosine, field] : waves)
        sum = sum + field * reflection(cosine);
    return sum;
}

} // namespace ambilab::dsp
