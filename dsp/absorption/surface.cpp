#include "dsp/absorption/surface.hpp"

#include <algorithm>

namespace ambilab::dsp {
namespace {

/// Behind a facing, a cavity is nearly hard at some frequencies for one angle and resonates for the next. A
/// factor would blow up any error there, so below about this admittance a difference is added.
constexpr double nearlyHardAdmittance = 0.5;

} // namespace

Surface::Surface(const SurfaceModel& model, Hertz frequency, MetresPerSecond speed, Degrees incidence)
    : k(wavenumber(frequency, speed)), cosine(std::cos(radians(incidence))), edges(model.edges) {
    if (model.layer) {
        layer.emplace(*model.layer, frequency, speed);
        ofLayer = layer->admittance(cosine);
        isFaced = model.layer->facing.has_value();
    }
    edgeGain = edges ? model.edgeGain * edges->share(k) : 0;
    if (edgeGain > 0)
        small = edges->field(k, layer ? &*layer : nullptr);
}

Surface::Correction Surface::correctionFor(Complex admittance) const {
    if (!isFaced)
        return {quotient(admittance, ofLayer), 0};
    const Complex scale = 1.0 + (admittance - ofLayer) * std::conj(ofLayer) /
                                    (std::norm(ofLayer) + nearlyHardAdmittance * nearlyHardAdmittance);
    return {scale, admittance - scale * ofLayer};
}

Field Surface::infinite(Metres offset, Metres depth, Complex admittance) const {
    if (!layer)
        return reflectedByLocalPlane(k, offset, depth, admittance);
    auto waves =
        std::ranges::find_if(known, [&](const Waves& w) { return w.offset == offset && w.depth == depth; });
    if (waves == known.end()) {
        waves = known.insert(known.end(), {offset, depth, PlaneWaveSum(k, offset, depth)});
        for (const auto& wave : waves->sum.waves)
            waves->admittances.push_back(layer->admittance(wave.first));
    }
    const Correction corrected = correctionFor(admittance);
    Field sum;
    for (std::size_t n = 0; n < waves->admittances.size(); ++n) {
        const auto& [ofWave, field] = waves->sum.waves[n];
        sum = sum + field * reflectionFactor(corrected(waves->admittances[n]), ofWave);
    }
    return sum;
}

Field Surface::edgeWaves(const SurfaceGeometry& geometry, Metres depth, Complex admittance) const {
    if (edgeGain <= 0)
        return {};
    const SurfaceGeometry& solved = edges->geometry();
    Field waves = small.reflected(correctionFor(admittance).scale) -
                  infinite(solved.offset, solved.sourceHeight + solved.microphoneHeight, admittance);
    // To first order, a higher source delays them and a higher receiver follows their gradient.
    waves.pressure +=
        Complex(0, k * (depth - geometry.sourceHeight - solved.microphoneHeight).value) * waves.up;
    return waves * std::polar(edgeGain, -k * (geometry.sourceHeight - solved.sourceHeight).value);
}

Field Surface::reflected(const SurfaceGeometry& geometry, Metres depth, Complex admittance) const {
    return infinite(geometry.offset, depth, admittance) + edgeWaves(geometry, depth, admittance);
}

Complex Surface::normalAdmittance(Complex admittance) const {
    return layer ? correctionFor(admittance)(layer->admittance()) : admittance;
}

RandomIncidence Surface::randomIncidence(Complex admittance) const {
    // The three sums visit the same angles in the same order.
    std::vector<Complex> own;
    const auto alphaFor = [&](Complex reflection) {
        const Correction corrected = correctionFor(admittanceFor(reflection, cosine));
        std::size_t n = 0;
        return randomIncidenceAbsorption([&](double ofWave) {
            if (n == own.size())
                own.push_back(layer ? layer->admittance(ofWave) : 1);
            return corrected(own[n++]);
        });
    };
    // As large as a usual error, so that a kink in the sum does not pass for a steep slope.
    constexpr double step = 0.01;
    const Complex reflection = reflectionFactor(admittance, cosine);
    const double alpha = alphaFor(reflection);
    return {alpha,
            Complex(alpha - alphaFor(reflection - step), alpha - alphaFor(reflection - Complex(0, step))) /
                step};
}

double Surface::inReverberationRoom(Complex admittance, SquareMetres area) const {
    const Correction corrected = correctionFor(admittance);
    return FiniteSample(area, k).absorption(
        [&](double ofWave) { return corrected(layer ? layer->admittance(ofWave) : 1); });
}

} // namespace ambilab::dsp
