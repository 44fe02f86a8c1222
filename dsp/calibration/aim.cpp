#include "dsp/calibration/aim.hpp"

#include "dsp/calibration/capsule_fit.hpp"
#include "dsp/calibration/quality.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <utility>

namespace ambilab::dsp {

namespace {

// A take's unknowns are two angles, a log gain and a delay, each in units of what is expected of it.
constexpr int unknowns = 4;
constexpr double expectedAngle = radians(Degrees{3});
constexpr double expectedGain = 0.3;
constexpr Seconds expectedDelay{30e-6};
/// What a real capsule does beyond the model changes slowly with frequency, so the bins count as this many
/// together.
constexpr double independentBands = 3;
constexpr double leastNoise = 1e-7;

using Unknowns = Eigen::Array<double, Eigen::Dynamic, unknowns>;

/// One capsule at one bin, linearised about the present unknowns.
struct Linearised {
    CapsuleFit fit;
    Eigen::Array<Complex, Eigen::Dynamic, unknowns> slopes;
    Eigen::VectorXcd residual;
    double weight = 0;

    [[nodiscard]] Unknowns pullOf(const Eigen::VectorXcd& unexplained) const {
        return weight * (slopes.conjugate().colwise() * unexplained.array()).real();
    }
};

/// Gauss-Newton on the takes' unknowns, with the capsules' projected out.
class AimSearch {
public:
    AimSearch(const ArrayTakes& aligned, Band band)
        : takes(aligned), bins(probedBins(takes, band)), noise(bins.size(), 1e-3),
          found(Unknowns::Zero(std::ssize(takes.directions), unknowns)) {}

    [[nodiscard]] Vector source(Eigen::Index take, double sideways = 0, double upwards = 0) const {
        return onMicrophone(
            Vector{1, (found(take, 0) + sideways) * expectedAngle, (found(take, 1) + upwards) * expectedAngle}
                .normalised(),
            takes.directions[take]);
    }

    /// Returns the level of what is unexplained, as a mean over the bins.
    Decibels linearise() {
        std::array<std::vector<Vector>, 3> sources;
        for (Eigen::Index take = 0; take < found.rows(); ++take) {
            sources[0].push_back(source(take));
            sources[1].push_back(source(take, nudge, 0));
            sources[2].push_back(source(take, 0, nudge));
        }
        parts.clear();
        const std::size_t capsules = takes.microphone.size();
        Decibels level;
        for (std::size_t n = 0; n < bins.size(); ++n) {
            double unexplained = 0;
            for (std::size_t c = 0; c < capsules; ++c)
                unexplained += parts.emplace_back(partFor(c, n, sources)).residual.squaredNorm();
            noise[n] = std::max(unexplained / real(capsules * (takes.size() - 4)), leastNoise);
            for (Linearised& part : std::span(parts).last(capsules))
                part.weight = independentBands / (real(bins.size()) * noise[n]);
            level = level + powerLevel(noise[n]) / real(bins.size());
        }
        return level;
    }

    /// One step, by conjugate gradients, so that the cost grows only as the number of takes. Returns its
    /// largest angle.
    Degrees step() {
        Unknowns rest = -found;
        Unknowns diagonal = Unknowns::Ones(found.rows(), unknowns);
        for (const Linearised& part : parts) {
            rest += part.pullOf(part.residual);
            diagonal += part.weight * part.slopes.abs2();
        }
        Unknowns move = Unknowns::Zero(found.rows(), unknowns);
        Unknowns heading = rest / diagonal;
        double remaining = (rest * heading).sum();
        const double enough = 1e-9 * remaining;
        for (int pass = 0; pass < 80 && remaining > enough; ++pass) {
            Unknowns curved = heading;
            for (const Linearised& part : parts)
                curved += part.pullOf(part.fit.unexplained((part.slopes * heading).rowwise().sum()));
            const double length = remaining / (heading * curved).sum();
            move += length * heading;
            rest -= length * curved;
            const double before = std::exchange(remaining, (rest.square() / diagonal).sum());
            heading = rest / diagonal + remaining / before * heading;
        }
        found += move;
        return fromRadians(move.leftCols<2>().abs().maxCoeff() * expectedAngle);
    }

private:
    static constexpr double nudge = 1e-3;

    [[nodiscard]] Linearised partFor(std::size_t capsule, std::size_t n,
                                     const std::array<std::vector<Vector>, 3>& sources) const {
        const std::size_t bin = bins[n];
        const double turn = 2 * pi * takes.grid().frequency(bin).value * expectedDelay.value;
        Linearised part{{takes.flawless, capsule, bin, sources[0], noise[n]}};
        Eigen::VectorXcd responses(found.rows());
        for (Eigen::Index take = 0; take < found.rows(); ++take)
            responses[take] = takes.measured(bin, capsule, take) *
                              std::exp(Complex{-found(take, 2) * expectedGain, found(take, 3) * turn});
        part.residual = part.fit.unexplained(responses);
        const CapsuleFit::Terms weights = part.fit.weightsFor(responses);
        part.slopes.resize(found.rows(), unknowns);
        for (Eigen::Index take = 0; take < found.rows(); ++take) {
            const Complex here = responses[take] - part.residual[take];
            const auto slope = [&](Vector moved) {
                return (CapsuleFit::termsAt(takes.flawless, capsule, bin, moved).cwiseProduct(weights).sum() -
                        here) /
                       nudge;
            };
            part.slopes.row(take) << slope(sources[1][take]), slope(sources[2][take]), here * expectedGain,
                here * Complex{0, -turn};
        }
        return part;
    }

    const ArrayTakes& takes;
    std::vector<std::size_t> bins;
    Samples noise;
    Unknowns found;
    std::vector<Linearised> parts;
};

} // namespace

std::optional<AimEstimate> estimateAim(const ArrayTakes& takes, Band usable) {
    const Band band{std::max(usable.low, Hertz{400}),
                    std::min(usable.high, limitingFrequency(takes.microphone, takes.propagation.speed))};
    if (takes.size() < CapsuleFit::fewestTakes || band.high < band.low * 2)
        return std::nullopt;
    AimSearch search(takes, band);
    search.linearise();
    const Decibels before = search.linearise();
    Decibels after = before;
    for (int pass = 0; pass < 10; ++pass) {
        const Degrees moved = search.step();
        after = search.linearise();
        if (moved < Degrees{0.02})
            break;
    }

    AimEstimate estimate;
    Degrees largest;
    for (const Direction& believed : takes.directions) {
        estimate.directions.push_back(directionOf(search.source(std::ssize(estimate.directions))));
        largest = std::max(largest, angleBetween(believed, estimate.directions.back()));
    }
    estimate.convincing = before - after > Decibels{6} && largest > Degrees{0.3} && largest < Degrees{20};
    return estimate;
}

std::optional<Rotation> estimateMounting(const ArrayTakes& takes, const SpectrumMatrix& encoder) {
    const Hertz highest = limitingFrequency(takes.microphone, takes.propagation.speed) / 3;
    std::vector<Vector> believed;
    std::vector<Vector> heard;
    Vector sum;
    for (std::size_t take = 0; take < takes.size(); ++take) {
        SpectrumMatrix ambix(takes.grid(), harmonicCount(1), 1);
        const BinRange bins = takes.grid().binsIn({highest / 6, highest});
        for (std::size_t bin = bins.first; bin < bins.end; ++bin)
            for (std::size_t h = 0; h < ambix.rows(); ++h)
                ambix(bin, h, 0) = encoder.rowTimes(bin, h, takes.measured.column(bin, take));
        heard.push_back(directionOf(intensityIn(ambix, 0, {highest / 6, highest})).unitVector());
        sum = sum + believed.emplace_back(takes.directions[take].unitVector());
    }
    if (takes.size() < 4 || sum.length() > 0.25 * real(takes.size()))
        return std::nullopt;
    return bestRotation(believed, heard);
}

} // namespace ambilab::dsp
