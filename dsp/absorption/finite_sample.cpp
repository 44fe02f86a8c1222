#include "dsp/absorption/finite_sample.hpp"

#include "dsp/core/bessel.hpp"
#include "dsp/core/gauss_rules.hpp"

#include <algorithm>
#include <mutex>

namespace ambilab::dsp {
namespace {

using Radiation = std::array<Complex, FiniteSample::angles>;

// The radiation depends on k·√area alone, and smoothly, so it is tabulated over that.
constexpr double smallestTabulated = 0.25;
constexpr double entriesPerOctave = 6;
constexpr std::size_t tabulatedEntries = 80;

const std::vector<GaussNode>& nodesOverCosine() {
    static const std::vector<GaussNode> nodes = gaussLegendre(FiniteSample::angles);
    return nodes;
}

/// On a rectangle of unit area: the integral of (a - u)(b - v) over the quarter circle u² + v² = distance².
double pairsAt(double distance, double a, double b) {
    const auto upTo = [&](double angle) {
        return a * b * angle + distance * (a * std::cos(angle) - b * std::sin(angle)) +
               std::pow(distance * std::sin(angle), 2) / 2;
    };
    return upTo(std::asin(std::min(1.0, b / distance))) - upTo(std::acos(std::min(1.0, a / distance)));
}

/// zr = 2jk/π ∫ pairsAt(ρ) J0(kρ sin θ) exp(-jkρ) dρ, which is the mean over all azimuths.
Radiation radiationOfUnitArea(double k) {
    const double a = std::sqrt(1.2);
    const double b = 1 / a;
    const double diagonal = std::hypot(a, b);
    static const std::vector<GaussNode> inPanel = gaussLegendre(6);
    // A panel holds one period of the integrand at grazing incidence.
    const auto panels = static_cast<std::size_t>(8 + k * diagonal / pi);
    const double width = diagonal / real(panels);
    Radiation radiation{};
    for (std::size_t panel = 0; panel < panels; ++panel)
        for (const GaussNode& node : inPanel) {
            const double distance = width * (real(panel) + (node.position + 1) / 2);
            const Complex term = Complex(0, k / pi) * node.weight * width * pairsAt(distance, a, b) *
                                 std::polar(1.0, -k * distance);
            for (std::size_t n = 0; n < radiation.size(); ++n) {
                const double cosine = (nodesOverCosine()[n].position + 1) / 2;
                radiation[n] += term * bessel(k * distance * std::sqrt(1 - cosine * cosine)).first.real();
            }
        }
    return radiation;
}

const Radiation& tabulatedRadiation(std::size_t entry) {
    static std::array<Radiation, tabulatedEntries> table;
    static std::array<std::once_flag, tabulatedEntries> known;
    std::call_once(known.at(entry), [entry] {
        table[entry] = radiationOfUnitArea(smallestTabulated * std::exp2(real(entry) / entriesPerOctave));
    });
    return table[entry];
}

} // namespace

FiniteSample::FiniteSample(SquareMetres area, double k) {
    const double place =
        std::clamp(entriesPerOctave * std::log2(k * std::sqrt(area.value) / smallestTabulated), 0.0,
                   real(tabulatedEntries - 2));
    const auto entry = static_cast<std::size_t>(place);
    const Radiation& lower = tabulatedRadiation(entry);
    const Radiation& upper = tabulatedRadiation(entry + 1);
    for (std::size_t n = 0; n < angles; ++n)
        radiation[n] = lower[n] + (upper[n] - lower[n]) * (place - real(entry));
}

double FiniteSample::absorption(const std::function<Complex(double)>& admittanceAt) const {
    double sum = 0;
    for (std::size_t n = 0; n < angles; ++n) {
        const GaussNode& node = nodesOverCosine()[n];
        const Complex admittance = admittanceAt((node.position + 1) / 2);
        const Complex passive(std::abs(admittance.real()), admittance.imag());
        sum += 4 * node.weight * admittance.real() / std::norm(1.0 + passive * radiation[n]);
    }
    return sum;
}

} // namespace ambilab::dsp
