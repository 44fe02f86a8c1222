#include "dsp/absorption/construction_fit.hpp"

#include "dsp/core/gauss_rules.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/signal/signal.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <array>
#include <functional>
#include <utility>
#include <vector>

namespace ambilab::dsp {
namespace {

/// The unknowns. All but the gap and the height are logarithms.
enum Unknown : Eigen::Index {
    resistivity,
    thickness,
    gap,         ///< In metres.
    heightError, ///< Of the microphone, in metres.
    solidShare,  ///< 1 - porosity
    excessTortuosity,
    viscousShape,
    lengthRatio,
    unknownCount
};
using Unknowns = Eigen::Matrix<double, unknownCount, 1>;

/// An unknown's limits, and where it is expected, with that standard deviation.
struct Prior {
    double low;
    double high;
    double usual;
    double spread;
};

/// The scatter of a sound measurement's reflection factor, against which the priors weigh.
constexpr double usualScatter = 0.01;
/// A model with more unknowns is preferred only if it leaves less than this share of the squared misfit.
constexpr double clearlyBetter = 0.5;
/// Up to here the ripple of a plenum is slow enough for a coarse search to find it.
constexpr Hertz searchedUpTo{1600};

/// Of the wavenumbers at which a small sample's edges are modelled, the share at which they dominate.
constexpr double strongEdgeShare = 0.45;

struct Candidate {
    Unknowns values = Unknowns::Zero();
    bool hasPores = false;
    bool gapIsFree = false;
    double cost = 0;

    [[nodiscard]] Construction layer() const {
        Construction result{FlowResistivity{std::exp(values[resistivity])},
                            Metres{std::exp(values[thickness])}, Metres{values[gap]}};
        if (hasPores)
            result.pores = {1 - std::exp(values[solidShare]), 1 + std::exp(values[excessTortuosity]),
                            std::exp(values[viscousShape]), std::exp(values[lengthRatio])};
        return result;
    }
};

/// Fits by defect correction. A cheap model, the plane-wave reflection factor averaged over a few of the
/// angles that a near source excites, is fitted to targets. The exact field of the result then shifts those
/// targets by whatever the cheap model gets wrong.
class LayerFitter {
public:
    LayerFitter(std::span<const Observation> observed, const SurfaceGeometry& rig, MetresPerSecond ofSound,
                SurfaceModel given, const ConstructionHints& known)
        : observations(observed), geometry(rig), speed(ofSound), model(std::move(given)), hints(known),
          cosine(std::cos(radians(rig.incidence()))) {
        for (const Observation& o : observations) {
            const SurfaceEstimate mirror = invert(o, geometry, FieldModel::mirrorSource);
            measured.push_back(mirror.reflection);
            asEndless.push_back(invert(o, geometry, FieldModel::exact).reflection);
            // Errors of aim and place grow with frequency, and the angle matters less there.
            const double scatter = usualScatter * (1 + o.frequency / Hertz{2000});
            weights.push_back(1 / std::sqrt(scatter * scatter + std::norm(mirror.sensitivity) * o.variance));
        }
    }

    /// The best of a coarse grid of Miki layers before each of these gaps, best first.
    [[nodiscard]] std::vector<Candidate> starts(const Samples& gaps, bool gapIsFree) const {
        const std::size_t bass = std::max<std::size_t>(
            observations.size() / 2,
            static_cast<std::size_t>(std::ranges::count_if(
                observations, [](const auto& o) { return o.frequency < searchedUpTo; })));
        std::vector<Candidate> best(gaps.size(), {.cost = INFINITY});
        for (int r = 0; r < 8; ++r)
            for (int t = 0; t < (hints.thickness ? 1 : 10); ++t)
                for (std::size_t g = 0; g < gaps.size(); ++g) {
                    Candidate trial{Unknowns::Zero(), false, gapIsFree};
                    trial.values.head<3>() << std::log(2000 * std::pow(2.4, r)),
                        std::log(hints.thickness.value_or(millimetres(4 * std::pow(1.55, t))).value), gaps[g];
                    const Construction layer = trial.layer();
                    for (std::size_t n = 0; n < bass && trial.cost < best[g].cost; n += 2)
                        trial.cost += std::norm(
                            weights[n] * (planeWaveReflection({layer, observations[n].frequency, speed},
                                                              Reaction::extended, cosine) -
                                          asEndless[n]));
                    if (trial.cost < best[g].cost)
                        best[g] = trial;
                }
        std::ranges::sort(best, {}, &Candidate::cost);
        return best;
    }

    /// The targets with which the cheap model has the exact one's errors at this candidate.
    [[nodiscard]] Spectrum targetsFor(const Candidate& candidate) const {
        return cheapErrors(candidate, exactErrors(candidate, observations.size()));
    }

    [[nodiscard]] Candidate towards(const Candidate& start, const Spectrum& targets) const {
        return descend(start, [&](const Candidate& c) { return cheapErrors(c, targets); }, false);
    }

    /// By the cheap model alone.
    [[nodiscard]] Candidate roughly(const Candidate& start) const { return towards(start, measured); }

    /// By the exact field's own derivatives, which cost far more. In a frame, a layer has sideways resonances
    /// that the cheap model knows nothing of.
    [[nodiscard]] Candidate polished(const Candidate& start) const {
        const Spectrum targets = targetsFor(start);
        const auto strong =
            static_cast<std::size_t>(std::ranges::count_if(observations, [&](const Observation& o) {
                return o.k < strongEdgeShare * model.edges->fullUpTo();
            }));
        return descend(
            start,
            [&](const Candidate& c) {
                Spectrum errors = cheapErrors(c, targets);
                std::ranges::copy(exactErrors(c, strong), errors.begin());
                return errors;
            },
            true);
    }

    [[nodiscard]] Candidate exactly(Candidate best, int passes) const {
        Spectrum errors = exactErrors(best, observations.size());
        best.cost = residuals(best, errors).squaredNorm();
        for (int pass = 0; pass < passes; ++pass) {
            Candidate next = towards(best, cheapErrors(best, errors));
            for (int halving = 0; halving < 3; ++halving) {
                errors = exactErrors(next, observations.size());
                next.cost = residuals(next, errors).squaredNorm();
                if (next.cost < best.cost)
                    break;
                next.values = (next.values + best.values) / 2;
            }
            if (!(next.cost < best.cost))
                break;
            const bool settled = next.cost > 0.95 * best.cost - 0.1;
            best = next;
            if (settled)
                break;
        }
        return best;
    }

    /// The same layer with pores, fitted to the same targets. Tortuosity and thickness can stand in for each
    /// other, which leaves false minima.
    [[nodiscard]] Candidate withPores(const Candidate& miki) const {
        const Spectrum targets = targetsFor(miki);
        Candidate best{.cost = INFINITY};
        for (const double tortuosity : {1.1, 1.8}) {
            Candidate start = miki;
            start.hasPores = true;
            for (Eigen::Index n = solidShare; n < unknownCount; ++n)
                start.values[n] = priors()[static_cast<std::size_t>(n)].usual;
            start.values[excessTortuosity] = std::log(tortuosity - 1);
            start.values[thickness] -= std::log(tortuosity) / 2;
            best = std::ranges::min(towards(start, targets), best, {}, &Candidate::cost);
        }
        return best;
    }

    [[nodiscard]] double misfit(const Candidate& candidate) const {
        double sum = 0;
        for (const Complex error : exactErrors(candidate, observations.size()))
            sum += std::norm(error);
        return std::sqrt(sum / real(observations.size()));
    }

private:
    [[nodiscard]] std::array<Prior, unknownCount> priors() const {
        return {{{std::log(500), std::log(2e6), std::log(2e4), 5},
                 {std::log(0.001), std::log(1.0), std::log(hints.thickness.value_or(Metres{0.03}).value),
                  hints.thickness ? 0.05 : 5},
                 {0, 2, hints.airGap.value_or(Metres{}).value, hints.airGap ? 0.005 : 1},
                 {-0.01, 0.01, 0, 0.002},
                 {std::log(0.003), std::log(0.7), std::log(0.03), 1.5},
                 {std::log(0.003), std::log(3.0), std::log(0.15), 1.5},
                 {std::log(0.3), std::log(4.0), 0, 0.7},
                 {0, std::log(6.0), std::log(2.0), 0.6}}};
    }

    template <class AdmittanceAt>
    [[nodiscard]] Complex averaged(std::size_t n, AdmittanceAt admittanceAt) const {
        static const std::vector<GaussNode> nodes = gaussLaguerre(4);
        Complex sum;
        for (const GaussNode& node : nodes) {
            const Complex c(cosine, -node.position / (observations[n].k * geometry.reflectedPath().value));
            sum += node.weight * reflectionFactor(admittanceAt(c), c);
        }
        return sum;
    }

    [[nodiscard]] Complex ofHeight(const Candidate& candidate, std::size_t n) const {
        return std::polar(1.0, -2 * observations[n].k * cosine * candidate.values[heightError]);
    }

    [[nodiscard]] Spectrum cheapErrors(const Candidate& candidate, const Spectrum& targets) const {
        const Construction layer = candidate.layer();
        Spectrum errors;
        for (std::size_t n = 0; n < observations.size(); ++n) {
            const ConstructionAtFrequency here(layer, observations[n].frequency, speed);
            errors.push_back(averaged(n, [&](Complex c) { return here.admittance(c); }) *
                                 ofHeight(candidate, n) -
                             targets[n]);
        }
        return errors;
    }

    /// Of the first `count` observations.
    [[nodiscard]] Spectrum exactErrors(const Candidate& candidate, std::size_t count) const {
        SurfaceModel trial = model;
        trial.layer = candidate.layer();
        Spectrum errors;
        for (std::size_t n = 0; n < count; ++n) {
            Observation o = observations[n];
            const Surface surface(trial, o.frequency, speed, geometry.incidence());
            o.ratio = o.predict(geometry, [&](Metres depth) {
                return surface.reflected(geometry, depth, *surface.layerAdmittance()) *
                       ofHeight(candidate, n);
            });
            errors.push_back(invert(o, geometry, FieldModel::mirrorSource).reflection - measured[n]);
        }
        return errors;
    }

    [[nodiscard]] static bool isFree(const Candidate& candidate, Eigen::Index unknown) {
        return unknown == gap ? candidate.gapIsFree : unknown < solidShare || candidate.hasPores;
    }

    [[nodiscard]] Eigen::VectorXd residuals(const Candidate& candidate, const Spectrum& errors) const {
        Eigen::VectorXd all = Eigen::VectorXd::Zero(2 * std::ssize(errors) + unknownCount);
        for (std::size_t n = 0; n < errors.size(); ++n) {
            all[static_cast<Eigen::Index>(2 * n)] = weights[n] * errors[n].real();
            all[static_cast<Eigen::Index>(2 * n + 1)] = weights[n] * errors[n].imag();
        }
        const auto expected = priors();
        for (Eigen::Index n = 0; n < unknownCount; ++n)
            if (const Prior& prior = expected[static_cast<std::size_t>(n)]; isFree(candidate, n))
                all[2 * std::ssize(errors) + n] = (candidate.values[n] - prior.usual) / prior.spread;
        return all;
    }

    /// Levenberg and Marquardt's method.
    [[nodiscard]] Candidate descend(Candidate best, const std::function<Spectrum(const Candidate&)>& errorsOf,
                                    bool isCostly) const {
        const auto expected = priors();
        const auto residualsOf = [&](const Candidate& c) { return residuals(c, errorsOf(c)); };
        Eigen::VectorXd now = residualsOf(best);
        best.cost = now.squaredNorm();
        double damping = 1e-3;
        for (int iteration = 0; iteration < (isCostly ? 8 : 20); ++iteration) {
            Eigen::MatrixXd jacobian = Eigen::MatrixXd::Zero(now.size(), unknownCount);
            for (Eigen::Index n = 0; n < unknownCount; ++n) {
                // A small sample's field has single precision.
                const double nudge = n == gap || n == heightError ? 2e-5 : 2e-3;
                Candidate moved = best;
                moved.values[n] += nudge;
                if (isFree(best, n))
                    jacobian.col(n) = (residualsOf(moved) - now) / nudge;
            }
            const double before = best.cost;
            for (int attempt = 0; attempt < 6 && best.cost == before; ++attempt) {
                Eigen::Matrix<double, unknownCount, unknownCount> normal =
                    jacobian.transpose().lazyProduct(jacobian);
                normal.diagonal().array() = normal.diagonal().array() * (1 + damping) + 1e-9;
                Candidate trial = best;
                trial.values -= normal.llt().solve(Unknowns(jacobian.transpose().lazyProduct(now)));
                for (Eigen::Index n = 0; n < unknownCount; ++n)
                    if (const Prior& prior = expected[static_cast<std::size_t>(n)]; isFree(best, n))
                        trial.values[n] = std::clamp(trial.values[n], prior.low, prior.high);
                const Eigen::VectorXd then = residualsOf(trial);
                trial.cost = then.squaredNorm();
                damping *= trial.cost < before ? 0.25 : 8;
                if (trial.cost < before) {
                    best = trial;
                    now = then;
                }
            }
            if (!(best.cost < (isCostly ? 0.9 : 0.99) * before - 0.05))
                break;
        }
        return best;
    }

    std::span<const Observation> observations;
    SurfaceGeometry geometry;
    MetresPerSecond speed;
    SurfaceModel model;
    ConstructionHints hints;
    double cosine;
    Spectrum measured;  ///< The strengths of a mirror source that would explain the observations.
    Spectrum asEndless; ///< The reflection factors of an endless, locally reacting surface that would.
    Samples weights;
};

/// A local search over the logarithms of resistivity and thickness, within their plausible ranges.
template <class Cost>
Construction searchedLocally(Construction best, Cost cost) {
    double lowest = cost(best);
    for (double step = 0.25; step > 0.002;) {
        const Construction centre = best;
        const double before = lowest;
        for (const auto& [a, b] : {std::pair{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}}) {
            const Construction trial{centre.resistivity * std::exp(2 * step * a),
                                     centre.thickness * std::exp(step * b), centre.airGap};
            if (trial.resistivity.value < 500 || trial.resistivity.value > 2e6 ||
                trial.thickness < millimetres(1) || trial.thickness > Metres{0.6})
                continue;
            if (const double value = cost(trial); value < lowest) {
                lowest = value;
                best = trial;
            }
        }
        if (lowest == before)
            step /= 2;
    }
    return best;
}

} // namespace

ConstructionFit fitLocalLayer(std::span<const Observation> observations,
                              std::span<const SurfaceEstimate> estimates, const SurfaceGeometry& geometry,
                              MetresPerSecond speed, Metres airGap) {
    const double cosine = std::cos(radians(geometry.incidence()));
    const auto misfitOf = [&](const Construction& layer) {
        double sum = 0;
        for (std::size_t n = 0; n < observations.size(); ++n)
            sum += std::norm(
                planeWaveReflection({layer, observations[n].frequency, speed}, Reaction::local, cosine) -
                estimates[n].reflection);
        return std::sqrt(sum / real(observations.size()));
    };
    std::vector<Construction> coarse;
    for (int r = 0; r < 10; ++r)
        for (int t = 0; t < 16; ++t)
            coarse.push_back(
                {FlowResistivity{1000 * std::pow(2.0, r)}, millimetres(3 * std::pow(1.38, t)), airGap});
    const Construction best = searchedLocally(std::ranges::min(coarse, {}, misfitOf), misfitOf);
    return {best, Reaction::local, misfitOf(best)};
}

ConstructionFit fitExtendedLayer(std::span<const Observation> observations, const SurfaceGeometry& geometry,
                                 MetresPerSecond speed, const SurfaceModel& model,
                                 const ConstructionHints& hints) {
    const LayerFitter fitter(observations, geometry, speed, model, hints);
    // With edges, the exact field's own derivatives do most of the work.
    const int passes = model.edges ? 2 : 6;
    const auto finished = [&](const Candidate& rough) {
        const Candidate miki = fitter.exactly(rough, passes);
        const Candidate richer = fitter.exactly(fitter.withPores(miki), passes);
        if (!model.edges)
            return richer.cost < clearlyBetter * miki.cost ? richer : miki;
        std::array both{miki, richer};
        parallelFor(both.size(), [&](std::size_t n) { both[n] = fitter.polished(both[n]); });
        return both[1].cost < clearlyBetter * both[0].cost ? both[1] : both[0];
    };
    const double given = hints.airGap.value_or(Metres{}).value;
    Candidate best = finished(fitter.roughly(fitter.starts({given}, given > 0).front()));
    if (!hints.airGap) {
        Samples gaps;
        for (double depth = 0.015; depth < 0.8; depth += std::min(0.4 * depth, 0.035))
            gaps.push_back(depth);
        std::vector<Candidate> rough = fitter.starts(gaps, true);
        rough.resize(4);
        const Spectrum targets = fitter.targetsFor(best);
        for (Candidate& candidate : rough)
            candidate = fitter.towards(candidate, targets);
        const Candidate& start = *std::ranges::min_element(rough, {}, &Candidate::cost);
        // A Miki layer before a gap that is far worse than the best without one will not catch up.
        if (start.cost < best.cost / clearlyBetter)
            if (const Candidate withGap = finished(start); withGap.cost < clearlyBetter * best.cost)
                best = withGap;
    }
    return {best.layer(), Reaction::extended, fitter.misfit(best)};
}

} // namespace ambilab::dsp
