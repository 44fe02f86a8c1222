#include "dsp/calibration/aim.hpp"

#include "dsp/calibration/capsule_fit.hpp"
#include "dsp/calibration/quality.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ambilab::dsp {

namespace {

// With m the response of capsule c in take t at one bin, the fit minimises
//
//     Σ weight·|m·exp(-gain_t + jω·delay_t - jk·offset_c·u_t) - capsule_c(u_t)|²  +  Σ (unknown/expected)²
//
// over all takes, capsules and probed bins. u_t is the take's believed direction, turned sideways and
// upwards. capsule_c is the best first-order capsule at that bin (see CapsuleFit), and the weight is the
// inverse of what the bin leaves unexplained. Every unknown is held in units of what is expected of it.

/// The columns of a take's unknowns.
namespace ofTake {
constexpr int sideways = 0;
constexpr int upwards = 1;
constexpr int gain = 2; ///< Its natural logarithm.
constexpr int delay = 3;
} // namespace ofTake

/// The columns of a capsule's: its offset from its nominal place. 0.2 mm there turns the phases as much as a
/// degree of aim does.
namespace ofCapsule {
constexpr int x = 0;
constexpr int y = 1;
constexpr int z = 2;
constexpr int outwards = 3; ///< A housing moves the place that the capsule seems to have, along its axis.
} // namespace ofCapsule

constexpr int unknowns = 4;
constexpr double expectedAngle = radians(Degrees{3});
constexpr double expectedGain = 0.3;
constexpr double expectedOutwards = 0.15; ///< As a share of the radius.
constexpr Seconds expectedDelay{30e-6};

/// What a real capsule does beyond the model changes slowly with frequency, so the bins count as this many
/// together.
constexpr double independentBands = 3;
constexpr double leastNoise = 1e-7;
constexpr std::size_t fewestAimedTakes = 6;

/// The search has settled once no unknown moves by more than this share of what is expected of it: 0.02°.
constexpr double settledMove = 0.007;
/// Free directions explain up to half of a residual that has other causes. True errors of aim explain more.
constexpr Decibels convincingImprovement{6};
/// What a body leaves unexplained rises by more than this from bass to treble. It turns the phases as a
/// degree or two of aim do, so the errors must then stand out of it in the bass, or correcting them does
/// harm.
constexpr Decibels riseByBody{12};
constexpr Decibels bassBeyondBody{-38}; ///< Errors of about 2° leave this.
/// Smaller errors do the filters no harm, and larger ones are beyond what the search is made for.
constexpr Degrees smallestAimError{0.3};
constexpr Degrees largestAimError{20};

/// A row per take, then a row per capsule.
using Unknowns = Eigen::Array<double, Eigen::Dynamic, unknowns>;
using Slopes = Eigen::Array<Complex, Eigen::Dynamic, unknowns>;

/// One capsule at one bin, linearised about the present unknowns.
struct Linearised {
    CapsuleFit fit;
    Eigen::Index capsuleRow;
    Slopes byTake;
    Slopes byOffset;
    Eigen::VectorXcd residual;
    double weight = 0;

    [[nodiscard]] Eigen::VectorXcd changeBy(const Unknowns& move) const {
        return (byTake * move.topRows(byTake.rows()) +
                byOffset.rowwise() * move.row(capsuleRow).cast<Complex>())
            .rowwise()
            .sum();
    }

    void addGradient(const Eigen::VectorXcd& unexplained, Unknowns& sum) const {
        sum.topRows(byTake.rows()) += weight * (byTake.conjugate().colwise() * unexplained.array()).real();
        sum.row(capsuleRow) +=
            weight * (byOffset.conjugate().colwise() * unexplained.array()).real().colwise().sum();
    }
};

/// Gauss-Newton on those unknowns, with the capsules' gains and patterns projected out.
class AimSearch {
public:
    AimSearch(const ArrayTakes& aligned, Band band, Metres offset)
        : takes(aligned), expectedOffset(offset), count(std::ssize(takes.directions)),
          bins(probedBins(takes, band)), noise(bins.size(), 1e-3),
          found(Unknowns::Zero(count + std::ssize(takes.microphone.capsules), unknowns)) {}

    [[nodiscard]] Vector source(Eigen::Index take, double sideways = 0, double upwards = 0) const {
        return onMicrophone(Vector{1, (found(take, ofTake::sideways) + sideways) * expectedAngle,
                                   (found(take, ofTake::upwards) + upwards) * expectedAngle}
                                .normalised(),
                            takes.directions[take]);
    }

    /// Steps until the unknowns settle, with the takes' directions among them or not. Returns the level of
    /// what is left unexplained.
    Decibels settle(bool withDirections) {
        aiming = withDirections;
        Decibels level = linearise();
        for (int pass = 0; pass < 10; ++pass) {
            const double moved = step();
            level = linearise();
            if (moved < settledMove)
                break;
        }
        return level;
    }

    /// The level of what is unexplained in the lowest quarter of the bins, and in the highest.
    [[nodiscard]] Decibels inBass() const {
        return powerLevel(mean(std::span(noise).first(noise.size() / 4)));
    }
    [[nodiscard]] Decibels inTreble() const {
        return powerLevel(mean(std::span(noise).last(noise.size() / 4)));
    }

private:
    static constexpr double differenceStep = 1e-3;

    /// Returns the level of what is unexplained, as a mean over the bins.
    Decibels linearise() {
        // As they stand, then moved sideways, then moved upwards.
        std::array<std::vector<Vector>, 3> sources;
        for (Eigen::Index take = 0; take < count; ++take) {
            sources[0].push_back(source(take));
            sources[1].push_back(source(take, differenceStep, 0));
            sources[2].push_back(source(take, 0, differenceStep));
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

    [[nodiscard]] Unknowns curvatureAlong(const Unknowns& searchDirection) const {
        const std::size_t capsules = takes.microphone.size();
        std::vector<Unknowns> ofBins(bins.size(), Unknowns::Zero(searchDirection.rows(), unknowns));
        parallelIfMany(parts.size() * takes.size() * 2 * unknowns, bins.size(), [&](std::size_t n) {
            for (const Linearised& part : std::span(parts).subspan(n * capsules, capsules))
                part.addGradient(part.fit.unexplained(part.changeBy(searchDirection)), ofBins[n]);
        });
        Unknowns curved = searchDirection;
        for (const Unknowns& ofBin : ofBins)
            curved += ofBin;
        return curved;
    }

    /// One step, by conjugate gradients, so that the cost grows only as the number of takes. Returns its
    /// largest part.
    double step() {
        Unknowns residual = -found;
        Unknowns diagonal = Unknowns::Ones(found.rows(), unknowns);
        for (const Linearised& part : parts) {
            part.addGradient(part.residual, residual);
            diagonal.topRows(count) += part.weight * part.byTake.abs2();
            diagonal.row(part.capsuleRow) += part.weight * part.byOffset.abs2().colwise().sum();
        }
        Unknowns move = Unknowns::Zero(found.rows(), unknowns);
        Unknowns searchDirection = residual / diagonal;
        double remaining = (residual * searchDirection).sum();
        const double enough = 1e-9 * remaining;
        for (int pass = 0; pass < 80 && remaining > enough; ++pass) {
            const Unknowns curved = curvatureAlong(searchDirection);
            const double length = remaining / (searchDirection * curved).sum();
            move += length * searchDirection;
            residual -= length * curved;
            const double before = std::exchange(remaining, (residual.square() / diagonal).sum());
            searchDirection = residual / diagonal + remaining / before * searchDirection;
        }
        found += move;
        return move.abs().maxCoeff();
    }

    [[nodiscard]] Linearised partFor(std::size_t capsule, std::size_t n,
                                     const std::array<std::vector<Vector>, 3>& sources) const {
        const std::size_t bin = bins[n];
        const double turn = 2 * pi * takes.grid().frequency(bin).value * expectedDelay.value;
        const double k = takes.grid().wavenumberAt(bin, takes.propagation.speed);
        Linearised part{{takes.idealCapsules, capsule, bin, sources[0], noise[n]},
                        count + static_cast<Eigen::Index>(capsule),
                        Slopes::Zero(count, unknowns),
                        Slopes::Zero(count, unknowns)};
        const Vector outwards = takes.microphone.capsules[capsule].position() * expectedOutwards;
        const Vector offset =
            Vector{found(part.capsuleRow, ofCapsule::x), found(part.capsuleRow, ofCapsule::y),
                   found(part.capsuleRow, ofCapsule::z)} *
                expectedOffset.value +
            outwards * found(part.capsuleRow, ofCapsule::outwards);
        Eigen::VectorXcd responses(count);
        for (Eigen::Index take = 0; take < count; ++take)
            responses[take] =
                takes.measured(bin, capsule, take) *
                std::exp(Complex{-found(take, ofTake::gain) * expectedGain,
                                 found(take, ofTake::delay) * turn - offset.dot(sources[0][take]) * k});
        part.residual = part.fit.unexplained(responses);
        const CapsuleFit::Terms weights = part.fit.weightsFor(responses);
        for (Eigen::Index take = 0; take < count; ++take) {
            const Complex here = responses[take] - part.residual[take];
            for (int angle = ofTake::sideways; angle <= ofTake::upwards && aiming; ++angle)
                part.byTake(take, angle) =
                    (CapsuleFit::termsAt(takes.idealCapsules, capsule, bin, sources[1 + angle][take])
                         .cwiseProduct(weights)
                         .sum() -
                     here) /
                    differenceStep;
            part.byTake(take, ofTake::gain) = here * expectedGain;
            part.byTake(take, ofTake::delay) = here * Complex{0, -turn};
            const Complex nearer = here * Complex{0, k};
            const Vector towards = sources[0][take] * expectedOffset.value;
            part.byOffset.row(take) << nearer * towards.x, nearer * towards.y, nearer * towards.z,
                nearer * outwards.dot(sources[0][take]);
        }
        return part;
    }

    const ArrayTakes& takes;
    Metres expectedOffset;
    Eigen::Index count;
    bool aiming = false;
    std::vector<std::size_t> bins;
    Samples noise;
    Unknowns found;
    std::vector<Linearised> parts;
};

constexpr std::size_t fewestMountingTakes = 4;
/// Takes surround the microphone if the mean of their directions is no longer than this.
constexpr double largestImbalance = 0.25;
/// A cone whose takes are nearer to its axis than 30° is too narrow to show a turn.
constexpr double narrowestCone = 0.5;

/// Unequal capsules pull all directions one way, which on a cone would pass for a tilt. These are free of
/// that.
std::vector<Vector> aboutTheirMean(std::vector<Vector> directions) {
    const Vector middle =
        std::accumulate(directions.begin(), directions.end(), Vector{}) * (1 / real(directions.size()));
    for (Vector& direction : directions)
        direction = direction - middle;
    return directions;
}

/// Whether the directions lie evenly on one wide cone, as those of a turn off the horizon do.
bool goRoundTheirMean(const std::vector<Vector>& directions) {
    const Vector axis = std::accumulate(directions.begin(), directions.end(), Vector{}).normalised();
    Samples widths;
    for (const Vector& direction : directions)
        widths.push_back(direction.cross(axis).length());
    const auto [narrowest, widest] = std::ranges::minmax(widths);
    return narrowest > narrowestCone && widest - narrowest < largestImbalance / 2;
}

} // namespace

std::optional<AimEstimate> estimateAim(const ArrayTakes& takes, Band usable, Metres expectedOffset) {
    const Band band{std::max(usable.low, Hertz{400}),
                    std::min(usable.high, limitingFrequency(takes.microphone, takes.propagation.speed))};
    if (takes.size() < fewestAimedTakes || band.high < band.low * 2)
        return std::nullopt;
    AimSearch search(takes, band, expectedOffset);
    const Decibels before = search.settle(false);
    const Decibels bassBefore = search.inBass();
    const Decibels after = search.settle(true);
    const bool mayBeBody = search.inTreble() - search.inBass() > riseByBody && bassBefore < bassBeyondBody;

    AimEstimate estimate;
    Degrees largest;
    for (const Direction& believed : takes.directions) {
        estimate.directions.push_back(directionOf(search.source(std::ssize(estimate.directions))));
        largest = std::max(largest, angleBetween(believed, estimate.directions.back()));
    }
    estimate.convincing = !mayBeBody && before - after > convincingImprovement &&
                          largest > smallestAimError && largest < largestAimError;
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
    if (takes.size() < fewestMountingTakes)
        return std::nullopt;
    if (sum.length() <= largestImbalance * real(takes.size()))
        return bestRotation(believed, heard);
    if (!goRoundTheirMean(believed))
        return std::nullopt;
    return bestRotation(aboutTheirMean(believed), aboutTheirMean(heard));
}

} // namespace ambilab::dsp
