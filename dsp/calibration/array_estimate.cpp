#include "dsp/calibration/array_estimate.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <random>

namespace ambilab::dsp {
namespace {

using RealMatrix = Eigen::MatrixXd;

constexpr int estimatedOrder = 6;
constexpr int termCount = (estimatedOrder + 1) * (estimatedOrder + 1);
constexpr int firstOrderTerms = 4;
// The shared weights: Legendre polynomials about each capsule's own axis from order 0, then about the
// vertical from order 2.
constexpr int axialOrders = 5;
constexpr int sharedOrders = axialOrders + estimatedOrder - 1;

constexpr std::size_t directionsOnSphere = 100;
constexpr std::size_t directionsOnHorizon = 48;
constexpr std::size_t binsPerThird = 3;

// What is expected before any take is seen, as rms values relative to a capsule's gain on its axis.

/// Of a capsule's own pattern, per term: 0.03 is about 6° of aim.
constexpr double usualOwnPattern = 0.03;
/// Of the pattern that all capsules share: the description may be that of another type of capsule.
constexpr double usualSharedPattern = 0.3;
/// Of a body's scattering at kr = 1, as simulated housings and handles give it.
constexpr double usualScattering = 0.03;
/// Of a rig's errors, where the takes are too few to show them.
constexpr double usualRigError = 0.005;
/// These expectations weigh as much as this many measured values.
constexpr double weightOfExpectation = 2;

/// Up to this kr a body scatters less than a good rig errs.
constexpr double smallBodyKr = 0.18;
/// Below this, noise and the time window outweigh the rig's other errors.
constexpr Hertz lowestForRig{240};
/// An error of aim turns the capsules' phases as well, by this many times kr as much as it changes their
/// levels.
constexpr double phaseByAim = 1.5;
/// Of the errors of aim, those that look like a capsule's pattern can hardly be corrected. Their variance is
/// about this share of the rest's.
constexpr double shareOfAimLeft = 0.8;
constexpr double leastVariance = 1e-7;

RealMatrix inverseOf(const RealMatrix& positive) {
    return positive.llt().solve(RealMatrix::Identity(positive.rows(), positive.cols()));
}

/// Directions × terms: the harmonics, each with a mean square of 1.
RealMatrix termsAt(const std::vector<Direction>& directions) {
    RealMatrix terms(std::ssize(directions), termCount);
    for (Eigen::Index d = 0; d < terms.rows(); ++d) {
        const std::vector<double> values = harmonics(directions[d], estimatedOrder);
        for (int h = 0; h < termCount; ++h)
            terms(d, h) = values[h] * std::sqrt(2 * orderOf(h) + 1);
    }
    return terms;
}

/// Normal random numbers of variance 1/2, the same on every system and in every run.
RealMatrix fixedNoise(Eigen::Index rows, Eigen::Index columns, unsigned seed) {
    std::mt19937 engine(seed);
    const auto uniform = [&] { return std::ldexp(static_cast<double>(engine()) + 0.5, -32); };
    RealMatrix noise(rows, columns);
    for (double& value : noise.reshaped()) {
        const double radius = std::sqrt(-std::log(uniform()));
        value = radius * std::cos(2 * pi * uniform());
    }
    return noise;
}

/// What is the same at all frequencies. Real and imaginary parts are fitted alike, so every matrix of values
/// has two columns per capsule, and more such sets for further bins or draws.
struct EstimateLayout {
    EstimateLayout(const ArrayTakes& fitted, const std::vector<Direction>& directions)
        : takes(fitted), capsules(std::ssize(takes.microphone.capsules)), draws(capsules > 16 ? 12 : 32),
          farField(takes.microphone, {takes.propagation.speed, std::nullopt}, takes.grid()),
          sources(unitVectors(takes.directions)), targets(unitVectors(directions)),
          atTakes(termsAt(takes.directions)), atTargets(termsAt(directions)),
          gram(atTakes.transpose() * atTakes), ownNoise(fixedNoise(termCount, 2 * capsules * draws, 1)),
          sharedNoise(fixedNoise(sharedOrders, 2 * draws, 2)),
          fineNoise(fixedNoise(atTargets.rows(), 2 * capsules * draws, 3)) {
        for (const Capsule& capsule : takes.microphone.capsules) {
            places.push_back(capsule.position());
            const std::vector<double> values = harmonics(capsule.direction, axialOrders - 1);
            RealMatrix& zonal = zonals.emplace_back(RealMatrix::Zero(termCount, sharedOrders));
            for (Eigen::Index h = 0; h < std::ssize(values); ++h)
                zonal(h, orderOf(h)) = values[h];
            for (int order = 2; order <= estimatedOrder; ++order)
                zonal(order * order + order, axialOrders + order - 2) = 1;
        }
    }

    [[nodiscard]] double wavenumberAt(std::size_t bin) const {
        return takes.grid().wavenumberAt(bin, takes.propagation.speed);
    }

    const ArrayTakes& takes;
    Eigen::Index capsules;
    Eigen::Index draws;
    ArrayModel farField;
    std::vector<Vector> sources;
    std::vector<Vector> targets;
    std::vector<Vector> places;
    RealMatrix atTakes;
    RealMatrix atTargets;
    RealMatrix gram;
    RealMatrix ownNoise;
    RealMatrix sharedNoise;
    RealMatrix fineNoise;
    std::vector<RealMatrix> zonals; ///< Per capsule, terms × orders: the Legendre polynomials about its axis.
};

/// The Gaussian fit of one third octave.
class ThirdFit {
public:
    ThirdFit(const EstimateLayout& common, OctaveBand third) : layout(&common), band(third) {
        const BinRange all = layout->takes.grid().binsIn(band.edges);
        const std::size_t count = std::min(binsPerThird, all.size());
        for (std::size_t n = 0; n < count; ++n)
            bins.push_back(all.first + all.size() * (2 * n + 1) / (2 * count));
        kr = layout->wavenumberAt(middle()) * layout->takes.microphone.radius().value;
        gatherDepartures();
        measureResidual();
    }

    [[nodiscard]] Hertz centre() const { return band.centre; }
    [[nodiscard]] double size() const { return kr; }

    /// The variance that capsules with any first-order pattern leave unexplained.
    [[nodiscard]] double residual() const { return unexplained; }

    /// `shown` is the part of residual() that is not the microphone's. The rig errs by `hidden` besides,
    /// relative to the takes' power.
    EstimatedThird estimate(double shown, double hidden) {
        const double rigVariance = shown + hidden * takesPower;
        noise = rigVariance;
        scattering = std::max(expectedScattering(), unexplained - shown);

        constexpr int passes = 4;
        for (int pass = 0; pass < passes; ++pass) {
            solve();
            learnSpreads(rigVariance);
        }
        solve();

        EstimatedThird third{band, bins, {}, {}, {}, std::max(0.0, unexplained - shown) / takesPower};
        addExpected(third);
        addDeviations(third, std::sqrt(noise - rigVariance));
        return third;
    }

private:
    [[nodiscard]] std::size_t middle() const { return bins[bins.size() / 2]; }
    [[nodiscard]] Eigen::Index column(Eigen::Index set, Eigen::Index capsule) const {
        return 2 * (set * layout->capsules + capsule);
    }

    /// As a variance. It grows as (kr)², until the body is as large as the wave.
    [[nodiscard]] double expectedScattering() const {
        return std::pow(usualScattering * kr * kr, 2) / (1 + std::pow(kr / 1.5, 2));
    }

    /// How far each take is from the ideal capsule, free of that capsule's gain and place.
    void gatherDepartures() {
        const ArrayTakes& takes = layout->takes;
        departures.resize(layout->atTakes.rows(), column(std::ssize(bins), 0));
        for (Eigen::Index n = 0; n < std::ssize(bins); ++n) {
            const std::size_t bin = bins[n];
            takesPower += energy(takes.model.at(bin)) / real(takes.model.at(bin).size() * bins.size());
            for (Eigen::Index c = 0; c < layout->capsules; ++c) {
                Complex cross;
                double measured = leastVariance;
                double idealCapsules = leastVariance;
                for (std::size_t take = 0; take < takes.size(); ++take) {
                    cross += std::conj(takes.model(bin, c, take)) * takes.measured(bin, c, take);
                    measured += std::norm(takes.measured(bin, c, take));
                    idealCapsules += std::norm(takes.model(bin, c, take));
                }
                const Complex gain =
                    gains.emplace_back(std::polar(std::sqrt(measured / idealCapsules), std::arg(cross)));
                for (Eigen::Index take = 0; take < departures.rows(); ++take) {
                    const Complex value = (takes.measured(bin, c, take) / gain - takes.model(bin, c, take)) *
                                          std::polar(1.0, -layout->wavenumberAt(bin) *
                                                              layout->places[c].dot(layout->sources[take]));
                    departures(take, column(n, c)) = value.real();
                    departures(take, column(n, c) + 1) = value.imag();
                }
            }
        }
        projections = layout->atTakes.transpose() * departures;
    }

    void measureResidual() {
        const RealMatrix gram = layout->gram.topLeftCorner(firstOrderTerms, firstOrderTerms);
        const RealMatrix inverse =
            inverseOf(gram + 1e-3 * RealMatrix::Identity(firstOrderTerms, firstOrderTerms));
        const RealMatrix fitted = inverse * projections.topRows(firstOrderTerms);
        const RealMatrix terms = layout->atTakes.leftCols(firstOrderTerms);
        const double freedom =
            (real(layout->takes.size()) - inverse.cwiseProduct(gram).sum()) * real(layout->capsules);
        constexpr double weight = 0.05;
        unexplained = ((departures - terms * fitted).squaredNorm() / real(bins.size()) +
                       weight * usualRigError * usualRigError) /
                          (freedom + weight) +
                      leastVariance;
    }

    /// The power that a body scatters into one order, relative to the second. The larger it is, the higher it
    /// reaches.
    [[nodiscard]] double reachOf(int order) const {
        return std::exp(-std::pow((order - 2) / (2.2 * kr), 2)) + 1e-6;
    }

    /// Per term, its share of the scattering.
    [[nodiscard]] Eigen::VectorXd scatteringShares() const {
        Eigen::VectorXd shares = Eigen::VectorXd::Zero(termCount);
        for (int h = firstOrderTerms; h < termCount; ++h)
            shares[h] = reachOf(orderOf(h)) / (2 * orderOf(h) + 1);
        return shares / shares.sum();
    }

    /// Few takes say little about these variances, so they stay as expected.
    [[nodiscard]] Eigen::VectorXd sharedSpreads() const {
        Eigen::VectorXd variances(sharedOrders);
        variances.head(2).setConstant(usualSharedPattern * usualSharedPattern);
        for (int order = 2; order < axialOrders; ++order)
            variances[order] = std::max(expectedScattering(), scattering) / std::pow(1 + 2 / kr, order - 2);
        // A handle's echo is weaker than the housings', once the wave is short.
        for (int order = 2; order <= estimatedOrder; ++order)
            variances[axialOrders + order - 2] =
                reachOf(order) * std::pow(usualScattering * kr * kr, 2) / (1 + std::pow(1.1 * kr, 4));
        return variances;
    }

    /// The mean and the covariance of all weights, for the present spreads.
    void solve() {
        spreads = scattering * scatteringShares();
        spreads.head(firstOrderTerms).setConstant(ownPattern);
        const Eigen::VectorXd stiffness = spreads.cwiseInverse();
        RealMatrix precision = layout->gram / noise;
        precision.diagonal() += stiffness;
        covariance = inverseOf(precision);
        weights = covariance * projections / noise;

        // With the own weights integrated out, this is what the takes say of the shared ones.
        RealMatrix sharedPrecision = sharedSpreads().cwiseInverse().asDiagonal();
        RealMatrix evidence = RealMatrix::Zero(sharedOrders, 2 * std::ssize(bins));
        followers.clear();
        for (Eigen::Index c = 0; c < layout->capsules; ++c) {
            const RealMatrix pull = stiffness.asDiagonal() * layout->zonals[c];
            followers.emplace_back(covariance * pull);
            const RealMatrix seen = layout->gram * followers.back();
            sharedPrecision += layout->zonals[c].transpose() * seen / noise;
            for (Eigen::Index n = 0; n < std::ssize(bins); ++n)
                evidence.middleCols(2 * n, 2) +=
                    pull.transpose() * RealMatrix(weights.middleCols(column(n, c), 2));
        }
        sharedCovariance = inverseOf(sharedPrecision);
        shared = sharedCovariance * evidence;
        addShared(followers, shared, weights);
    }

    /// To each capsule's columns, what its matrix makes of the shared weights.
    void addShared(const std::vector<RealMatrix>& perCapsule, const RealMatrix& values,
                   RealMatrix& sum) const {
        for (Eigen::Index c = 0; c < layout->capsules; ++c) {
            const RealMatrix part = perCapsule[c] * values;
            for (Eigen::Index set = 0; 2 * set < values.cols(); ++set)
                sum.middleCols(column(set, c), 2) += part.middleCols(2 * set, 2);
        }
    }

    /// MacKay's update: each spread is the energy of its weights over the number that the takes determine.
    void learnSpreads(double rigVariance) {
        RealMatrix own = weights;
        addShared(layout->zonals, -shared, own);
        const Eigen::ArrayXd energies = own.rowwise().squaredNorm().array() / real(bins.size());
        const Eigen::ArrayXd determined =
            (1 - covariance.diagonal().array() / spreads.array()).max(0) * real(layout->capsules);
        const auto learnt = [](double energy, double count, double expected) {
            return (energy + weightOfExpectation * expected) / (count + weightOfExpectation);
        };
        constexpr int higher = termCount - firstOrderTerms;
        ownPattern = learnt(energies.head(firstOrderTerms).sum(),
                            0.75 * determined.head(firstOrderTerms).sum(), usualOwnPattern * usualOwnPattern);
        scattering = learnt((energies.tail(higher) / scatteringShares().array().tail(higher)).sum(),
                            determined.tail(higher).sum(), expectedScattering());

        // Dense takes show detail that is finer than the highest order.
        const double freedom = real(layout->takes.size() * layout->capsules) - determined.sum();
        noise = std::max(rigVariance, (departures - layout->atTakes * weights).squaredNorm() /
                                          real(bins.size()) / (freedom + weightOfExpectation));
    }

    /// The takes' source was near, which strengthens every order but the zeroth. For scattering the first
    /// order's factor is close enough.
    [[nodiscard]] RealMatrix atTargetsFromAfar(RealMatrix values, std::size_t bin) const {
        const Complex factor = 1.0 / layout->takes.propagation.nearField(1, layout->takes.grid(), bin);
        for (Eigen::Index col = 0; col < values.cols(); col += 2)
            for (Eigen::Index h = 1; h < termCount; ++h) {
                const Complex value = factor * Complex{values(h, col), values(h, col + 1)};
                values(h, col) = value.real();
                values(h, col + 1) = value.imag();
            }
        return layout->atTargets * values;
    }

    /// Capsules × directions: each capsule's gain at the n-th bin, and the phase of its place.
    [[nodiscard]] Spectrum carriers(std::size_t n) const {
        Spectrum factors;
        for (const Vector& target : layout->targets)
            for (Eigen::Index c = 0; c < layout->capsules; ++c)
                factors.push_back(
                    gains[n * layout->capsules + c] *
                    std::polar(1.0, layout->wavenumberAt(bins[n]) * layout->places[c].dot(target)));
        return factors;
    }

    [[nodiscard]] Spectrum carried(Spectrum factors, const RealMatrix& values, Eigen::Index set) const {
        auto factor = factors.begin();
        for (Eigen::Index d = 0; d < values.rows(); ++d)
            for (Eigen::Index c = 0; c < layout->capsules; ++c)
                *factor++ *= Complex{values(d, column(set, c)), values(d, column(set, c) + 1)};
        return factors;
    }

    void addExpected(EstimatedThird& third) const {
        for (Eigen::Index n = 0; n < std::ssize(bins); ++n) {
            const RealMatrix values =
                atTargetsFromAfar(weights.middleCols(column(n, 0), column(1, 0)), bins[n]);
            Spectrum& expected = third.expected.emplace_back(carried(carriers(n), values, 0));
            Spectrum& idealCapsules = third.idealCapsules.emplace_back();
            for (const Vector& target : layout->targets)
                for (Eigen::Index c = 0; c < layout->capsules; ++c) {
                    const Complex response = layout->farField.response(c, target, bins[n]);
                    expected[idealCapsules.size()] += gains[n * layout->capsules + c] * response;
                    idealCapsules.push_back(response);
                }
        }
    }

    void addDeviations(EstimatedThird& third, double fineDetail) const {
        RealMatrix drawn = RealMatrix(covariance.llt().matrixL()) * layout->ownNoise;
        addShared(followers, RealMatrix(sharedCovariance.llt().matrixL()) * layout->sharedNoise, drawn);
        const RealMatrix values =
            atTargetsFromAfar(std::move(drawn), middle()) + fineDetail * layout->fineNoise;
        const Spectrum factors = carriers(bins.size() / 2);
        for (Eigen::Index draw = 0; draw < layout->draws; ++draw)
            third.deviations.push_back(carried(factors, values, draw));
    }

    const EstimateLayout* layout;
    OctaveBand band;
    std::vector<std::size_t> bins;
    double kr = 0;
    double takesPower = 0;
    Spectrum gains; ///< Per bin and capsule.
    RealMatrix departures;
    RealMatrix projections;
    double unexplained = 0;

    // Variances.
    double noise = 0;
    double ownPattern = usualOwnPattern * usualOwnPattern;
    double scattering = 0;

    Eigen::VectorXd spreads;

    RealMatrix covariance; ///< Of a capsule's weights, given the shared ones.
    RealMatrix weights;    ///< Own and shared together.
    RealMatrix sharedCovariance;
    RealMatrix shared;
    std::vector<RealMatrix> followers; ///< Per capsule, how its weights follow the shared ones.
};

/// The mean residual where the body is small; for a large array, in the lowest two thirds that can be used.
double rigVarianceInBass(const std::vector<ThirdFit>& fits) {
    Samples residuals;
    for (const ThirdFit& fit : fits)
        if (fit.centre() >= lowestForRig && (fit.size() <= smallBodyKr || residuals.size() < 2))
            residuals.push_back(fit.residual());
    return residuals.empty() ? HUGE_VAL : mean(residuals);
}

} // namespace

ArrayEstimate estimateArray(const ArrayTakes& takes, Band range, std::optional<Decibels> residualBeforeAim) {
    ArrayEstimate estimate{takes.microphone,
                           takes.microphone.isPlanar() ? horizonQuadrature(directionsOnHorizon).directions
                                                       : spiralDirections(directionsOnSphere),
                           {}};
    const EstimateLayout layout(takes, estimate.directions);
    std::vector<ThirdFit> fits;
    for (const OctaveBand& band : octaveBands(range, 3))
        fits.emplace_back(layout, band);

    const double bass = rigVarianceInBass(fits);
    const double hidden =
        residualBeforeAim ? shareOfAimLeft * std::pow(amplitudeRatio(*residualBeforeAim), 2) : 0;
    estimate.thirds.resize(fits.size());
    parallelFor(fits.size(), [&](std::size_t n) {
        ThirdFit& fit = fits[n];
        const bool bodyIsSmall = fit.size() <= smallBodyKr || fit.centre() < lowestForRig;
        const double risen = bass * (1 + std::pow(phaseByAim * fit.size(), 2));
        estimate.thirds[n] =
            fit.estimate(bodyIsSmall ? fit.residual() : std::min(fit.residual(), risen), hidden);
    });
    return estimate;
}

} // namespace ambilab::dsp
