#include "dsp/calibration/whole_sphere.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/filter/complex_product.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace ambilab::dsp {
namespace {

/// A draw errs the same way in all bands, which a real microphone does not. So this is less than a normal
/// distribution's 1.96: it is what held 95 % of simulated units with bodies.
constexpr double deviationsPerInterval = 1.6;

// What the draws do not show: a few bins stand for each band and a hundred directions for the sphere, and the
// spreads that they are drawn from are estimates themselves.
constexpr double leastShareOfAngle = 0.01;
constexpr Degrees leastAngleUncertainty{0.05};
constexpr Decibels leastPatternUncertainty{0.1};
constexpr Decibels leastLevelUncertainty{0.1};

/// The mean of the values, and their interval widened by `least`. One value alone is exact.
template <class Unit>
Uncertain<Unit> spreadOf(const Samples& values, double least) {
    if (values.empty())
        return {Unit{NAN}, Unit{NAN}};
    const double middle = mean(values);
    if (values.size() == 1)
        return {Unit{middle}, Unit{}};
    double variance = 0;
    for (const double value : values)
        variance += (value - middle) * (value - middle) / real(values.size() - 1);
    return {Unit{middle}, Unit{std::hypot(deviationsPerInterval * std::sqrt(variance), least)}};
}

Samples inDecibels(Samples powers) {
    for (double& power : powers)
        power = powerLevel(power).value;
    return powers;
}

} // namespace

/// Compares outputs × directions with the ideal patterns.
class SphereScore::Judge {
public:
    Judge(const ArrayEstimate& array, std::size_t outputCount)
        : outputs(outputCount), planar(array.microphone.isPlanar()), sources(unitVectors(array.directions)),
          idealEnergy(outputs) {
        const int order = orderOf(outputs - 1);
        const std::vector<bool> visible = visibleHarmonics(array.microphone, order);
        for (const Direction& direction : array.directions) {
            const std::vector<double> values = harmonics(direction, order);
            ideal.insert(ideal.end(), values.begin(), values.end());
            for (std::size_t h = 0; h < outputs; ++h)
                idealEnergy[h] += visible[h] ? values[h] * values[h] : 0;
        }
    }

    /// `change` is added to the outputs of every bin.
    [[nodiscard]] Figures figuresOf(const std::vector<Spectrum>& perBin, const Spectrum& change) const {
        Figures result{0, 0, Samples(outputs)};
        std::vector<Vector> intensities(sources.size());
        Spectrum got(outputs);
        for (const Spectrum& expected : perBin) {
            Spectrum cross(outputs);
            Samples energies(outputs);
            for (std::size_t d = 0; d < sources.size(); ++d) {
                for (std::size_t h = 0; h < outputs; ++h) {
                    const std::size_t n = d * outputs + h;
                    got[h] = expected[n] + change[n];
                    cross[h] += got[h] * ideal[n];
                    energies[h] += inPhase(got[h], got[h]);
                }
                const auto part = [&](std::size_t h) { return inPhase(got[acn::w], got[h]); };
                intensities[d] =
                    intensities[d] + Vector{part(acn::x), part(acn::y), planar ? 0 : part(acn::z)};
            }
            result.patternError += patternErrorOf(cross, energies) / real(perBin.size());
            for (std::size_t h = 0; h < outputs; ++h)
                result.powers[h] +=
                    idealEnergy[h] > 0 ? energies[h] / idealEnergy[h] / real(perBin.size()) : NAN;
        }
        for (std::size_t d = 0; d < sources.size(); ++d) {
            // Silence points nowhere, which is as bad as a right angle.
            const Vector& heard = intensities[d];
            const double angle = heard.dot(heard) == 0
                                     ? pi / 2
                                     : std::atan2(heard.cross(sources[d]).length(), heard.dot(sources[d]));
            result.squaredAngle += angle * angle / real(sources.size());
        }
        return result;
    }

private:
    static double inPhase(Complex a, Complex b) { return a.real() * b.real() + a.imag() * b.imag(); }

    [[nodiscard]] double patternErrorOf(const Spectrum& cross, const Samples& energies) const {
        Complex match;
        double got = 0;
        double counted = 0;
        for (std::size_t h = 0; h < outputs; ++h)
            if (idealEnergy[h] > 0) {
                match += cross[h] / idealEnergy[h];
                got += energies[h] / idealEnergy[h];
                ++counted;
            }
        return got == 0 ? 1 : std::abs(1 - std::norm(match) / (got * counted));
    }

    std::size_t outputs;
    bool planar;
    std::vector<Vector> sources;
    Samples ideal;       ///< Outputs × directions.
    Samples idealEnergy; ///< Per output; 0 for one that is not visible.
};

SphereScore::SphereScore(const ArrayEstimate& array, const SpectrumMatrix& encoder, Capsules capsules) {
    const Judge judge(array, encoder.rows());
    const Spectrum unchanged(encoder.rows() * array.directions.size());
    const auto encoded = [&](std::size_t bin, const Spectrum& responses) {
        Spectrum outputs = unchanged;
        multiplyMatrices(encoder.at(bin), encoder.rows(), responses, RightFactor::asItIs, outputs);
        return outputs;
    };
    const bool idealCapsules = capsules == Capsules::idealCapsules;
    for (const EstimatedThird& third : array.thirds) {
        std::vector<Spectrum> expected;
        for (std::size_t n = 0; n < third.bins.size(); ++n)
            expected.push_back(
                encoded(third.bins[n], idealCapsules ? third.idealCapsules[n] : third.expected[n]));

        bands.push_back(third.band);
        std::vector<Figures>& each = figures.emplace_back();
        if (idealCapsules)
            each.push_back(judge.figuresOf(expected, unchanged));
        else
            for (const Spectrum& deviation : third.deviations)
                each.push_back(
                    judge.figuresOf(expected, encoded(third.bins[third.bins.size() / 2], deviation)));
    }
}

Samples SphereScore::meansOver(Band range, double Figures::* figure) const {
    Samples means;
    double count = 0;
    for (std::size_t third = 0; third < bands.size(); ++third) {
        if (!Band{range.low * 0.98, range.high * 1.02}.contains(bands[third].centre))
            continue;
        ++count;
        means.resize(figures[third].size());
        for (std::size_t n = 0; n < means.size(); ++n)
            means[n] += (figures[third][n].*figure - means[n]) / count;
    }
    return means;
}

Uncertain<Degrees> SphereScore::directionError(Band range) const {
    Samples angles = meansOver(range, &Figures::squaredAngle);
    for (double& angle : angles)
        angle = fromRadians(std::sqrt(angle)).value;
    return spreadOf<Degrees>(angles, std::max(leastShareOfAngle * mean(angles), leastAngleUncertainty.value));
}

Uncertain<Decibels> SphereScore::patternError(Band range) const {
    return spreadOf<Decibels>(inDecibels(meansOver(range, &Figures::patternError)),
                              leastPatternUncertainty.value);
}

Uncertain<Decibels> SphereScore::diffuseLevel(std::size_t output, std::size_t third) const {
    Samples powers;
    for (const Figures& each : figures[third])
        powers.push_back(each.powers[output]);
    return spreadOf<Decibels>(inDecibels(std::move(powers)), leastLevelUncertainty.value);
}

} // namespace ambilab::dsp
