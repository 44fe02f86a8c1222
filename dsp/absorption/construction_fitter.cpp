#include "dsp/absorption/construction_fitter.hpp"

#include "dsp/core/gauss_rules.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <utility>

namespace ambilab::dsp {
namespace {

/// The scatter of a good measurement's reflection factor, against which the priors weigh.
constexpr double usualScatter = 0.01;
/// Up to here the ripple of a plenum is slow enough for a coarse search to find it.
constexpr Hertz searchedUpTo{1600};
/// Of the wavenumbers at which a small sample's edges are modelled, the share at which they dominate.
constexpr double strongEdgeShare = 0.45;
/// A facing's unknowns are stated at this frequency.
constexpr Hertz facingFrequency{1000};
// A cavity's first resonance gives its depth to within this share, and the step resolves its tenth.
constexpr double gapScanReach = 0.2;
constexpr int gapScanSteps = 40;
// In metres: the most that the microphone's height may be off by a slip, and by a mistake.
constexpr double nearHeightError = 0.01;
constexpr double farHeightError = 0.07;
/// Above this, a source at 1 m is so many wavelengths away that the angle matters little.
constexpr Hertz bassCorner{800};

} // namespace

bool Candidate::isFree(Eigen::Index unknown) const {
    if (unknown >= facingResistance)
        return hasFacing;
    if (unknown >= solidShare)
        return hasPores;
    return unknown == gap ? hasGap : unknown > gap || hasLayer;
}

bool Candidate::isAtOtherHeight() const {
    return std::abs(values[heightError]) > nearHeightError;
}

Construction Candidate::construction() const {
    Construction result{FlowResistivity{hasLayer ? std::exp(values[resistivity]) : 0},
                        Metres{hasLayer ? std::exp(values[thickness]) : 0}, Metres{values[gap]}};
    result.gapIsInFront = gapIsInFront;
    if (hasPores)
        result.pores = {1 - std::exp(values[solidShare]), 1 + std::exp(values[excessTortuosity]),
                        std::exp(values[viscousShape]), std::exp(values[lengthRatio])};
    if (hasFacing)
        result.facing = {
            FlowResistance{std::exp(values[facingResistance])}, SurfaceDensity{std::exp(values[facingMass])},
            facingFrequency * std::exp(2 * (values[facingResistance] - values[boundaryResistance]))};
    return result;
}

ConstructionFitter::ConstructionFitter(std::span<const Observation> observed, const SurfaceGeometry& rig,
                                       MetresPerSecond ofSound, SurfaceModel given,
                                       const ConstructionHints& known, Reaction assumed)
    : observations(observed), geometry(rig), speed(ofSound), model(std::move(given)), hints(known),
      reaction(assumed), cosine(std::cos(radians(rig.incidence()))) {
    for (const Observation& o : observations) {
        const SurfaceEstimate mirror = invert(o, geometry, FieldModel::mirrorSource);
        measured.push_back(mirror.reflection);
        asInfinite.push_back(invert(o, geometry, FieldModel::exact).reflection);
        // Errors of aim and place grow with frequency, and the angle matters less there.
        const double scatter = usualScatter * (1 + o.frequency / Hertz{2000});
        weights.push_back(1 / std::sqrt(scatter * scatter + std::norm(mirror.sensitivity) * o.variance));
    }
}

std::array<ConstructionFitter::Prior, Candidate::unknownCount>
ConstructionFitter::priorsOf(const Candidate& candidate) const {
    // The thickness that a user gives of a faced sample may be the facing's, the layer's or their sum.
    const bool knowsThickness = hints.thickness && !candidate.hasFacing;
    const double mostHeightError = candidate.isAtOtherHeight() ? farHeightError : nearHeightError;
    // The waves from a small sample's edges would pass for an error of level.
    const double levelSpread = model.edges ? 1e-4 : 0.01;
    const double gapSpread = candidate.hasFacing ? 0.02 : 0.005;
    return {{{std::log(500), std::log(2e6), std::log(2e4), 5},
             {std::log(0.001), std::log(1.0), std::log(hints.thickness.value_or(Metres{0.03}).value),
              knowsThickness ? 0.05 : 5},
             {0, 2, hints.airGap.value_or(Metres{}).value, hints.airGap ? gapSpread : 1},
             {-mostHeightError, mostHeightError, 0, 0.002},
             {-0.4, 0.4, 0, levelSpread},
             {std::log(0.003), std::log(0.7), std::log(0.03), 1.5},
             {std::log(0.003), std::log(3.0), std::log(0.15), 1.5},
             {std::log(0.3), std::log(4.0), 0, 0.7},
             {0, std::log(6.0), std::log(2.0), 0.6},
             {std::log(1.0), std::log(2e4), std::log(100.0), 6},
             {std::log(0.3), std::log(2e4), std::log(20.0), 6},
             {std::log(0.001), std::log(50.0), std::log(0.2), 6}}};
}

std::size_t ConstructionFitter::searchedCount() const {
    return std::max(observations.size() / 2,
                    static_cast<std::size_t>(std::ranges::count_if(
                        observations, [](const Observation& o) { return o.frequency < searchedUpTo; })));
}

std::vector<Candidate> ConstructionFitter::plainStarts(const Samples& gaps, bool hasGap,
                                                       Metres heightError) const {
    const std::size_t bass = searchedCount();
    std::vector<Candidate> best(gaps.size());
    for (int r = 0; r < 8; ++r)
        for (int t = 0; t < (hints.thickness ? 1 : 10); ++t)
            for (std::size_t g = 0; g < gaps.size(); ++g) {
                Candidate trial{.hasGap = hasGap, .cost = 0};
                trial.values.head<3>() << std::log(2000 * std::pow(2.4, r)),
                    std::log(hints.thickness.value_or(millimetres(4 * std::pow(1.55, t))).value), gaps[g];
                trial.values[Candidate::heightError] = heightError.value;
                // A higher microphone is farther from the mirror source, and nearer to the source.
                trial.values[Candidate::levelError] = -2 * cosine * (heightError / geometry.reflectedPath());
                const Construction layer = trial.construction();
                for (std::size_t n = 0; n < bass && trial.cost < best[g].cost; n += 2)
                    trial.cost +=
                        std::norm(weights[n] * (planeWaveReflection({layer, observations[n].frequency, speed},
                                                                    reaction, cosine) *
                                                    (heightError == Metres{} ? 1 : ofRig(trial, n)) -
                                                asInfinite[n]));
                if (trial.cost < best[g].cost)
                    best[g] = trial;
            }
    std::ranges::sort(best, {}, &Candidate::cost);
    return best;
}

std::vector<Candidate> ConstructionFitter::startsAtOtherHeights(const Candidate& best) const {
    // A step turns the reflection by less than a quarter of a period at the top of the fitted range.
    constexpr double step = 0.006;
    constexpr int steps = 10;
    std::vector<Candidate> starts;
    for (int n = -steps; n <= steps; ++n) {
        if (std::abs(n) < 2 || geometry.microphoneHeight.value + n * step <= 0)
            continue;
        Candidate moved = best;
        moved.values[Candidate::heightError] = n * step;
        starts.insert(starts.end(), {moved, plainStarts({0}, false, Metres{n * step}).front()});
    }
    for (Candidate& start : starts)
        start.cost = residuals(start, cheapErrors(start, measured)).squaredNorm();
    std::erase_if(starts, [](const Candidate& start) { return std::isnan(start.cost); });
    std::ranges::sort(starts, {}, &Candidate::cost);
    return starts;
}

/// The facing's impedance is what the surface's exceeds the backing's by, which is linear in its resistance
/// and its mass. Each frequency counts by how much its impedance moves the reflection factor.
Candidate ConstructionFitter::withFacingFitted(Candidate backing) const {
    const Construction behind = backing.construction();
    const std::size_t count = searchedCount();
    Spectrum ofBacking(count);
    for (std::size_t n = 0; n < count; ++n)
        ofBacking[n] = quotient(1, ConstructionAtFrequency(behind, observations[n].frequency, speed)
                                       .admittance(reaction == Reaction::local ? 1 : cosine));
    Complex facing;
    const auto reflectionAt = [&](std::size_t n) {
        const Complex own(facing.real(), facing.imag() * (observations[n].frequency / facingFrequency));
        return reflectionFactor(quotient(1, ofBacking[n] + own), cosine);
    };
    for (int pass = 0; pass < 3; ++pass) {
        Complex sum;
        Complex norm(1e-12, 1e-12);
        for (std::size_t n = 0; n < count; ++n) {
            const double weight = std::norm(weights[n] * (1.0 - asInfinite[n]) * (1.0 - reflectionAt(n)));
            const Complex excess = quotient(1, admittanceFor(asInfinite[n], cosine)) - ofBacking[n];
            const double f = observations[n].frequency / facingFrequency;
            if (!std::isfinite(weight * std::norm(excess)))
                continue;
            sum += weight * Complex(excess.real(), f * excess.imag());
            norm += weight * Complex(1, f * f);
        }
        // Less than this does nothing, and a descent in its logarithm would never leave it.
        constexpr double least = 0.03;
        facing = {std::max(sum.real() / norm.real(), least), std::max(sum.imag() / norm.imag(), least)};
    }
    backing.cost = 0;
    for (std::size_t n = 0; n < count; ++n)
        backing.cost += std::norm(weights[n] * (reflectionAt(n) - asInfinite[n]));
    const Facing sheet = Facing::withImpedance(facing, facingFrequency, speed);
    backing.hasFacing = true;
    backing.values.tail<3>() << std::log(0.8 * sheet.resistance.value),
        std::log(0.5 * sheet.resistance.value), std::log(sheet.mass.value);
    return backing;
}

std::vector<Candidate> ConstructionFitter::facedStarts(const Samples& gaps, bool hasLayer,
                                                       bool gapIsInFront) const {
    // Behind a facing and before a gap, a layer is thin and its make matters little.
    const bool isCoarse = gaps.size() > 1;
    const int resistivities = hasLayer ? (isCoarse ? 3 : 5) : 1;
    const int thicknesses = hasLayer ? (isCoarse ? 3 : 10) : 1;
    std::vector<Candidate> starts;
    for (const double depth : gaps)
        for (int t = 0; t < thicknesses; ++t) {
            Candidate best;
            for (int r = 0; r < resistivities; ++r) {
                Candidate trial{.hasLayer = hasLayer, .hasGap = depth > 0, .gapIsInFront = gapIsInFront};
                trial.values.head<3>() << std::log(4000 * std::pow(isCoarse ? 3.5 : 2.4, r)),
                    std::log(0.008 * std::pow(isCoarse ? 2.5 : 1.45, t)), depth;
                trial = withFacingFitted(trial);
                if (r == 0 || trial.cost < best.cost)
                    best = trial;
            }
            if (std::isnan(best.cost))
                best.cost = INFINITY;
            starts.push_back(best);
        }
    std::ranges::sort(starts, {}, &Candidate::cost);
    return starts;
}

Spectrum ConstructionFitter::targetsFor(const Candidate& candidate) const {
    return cheapErrors(candidate, exactErrors(candidate, observations.size()));
}

Candidate ConstructionFitter::towards(const Candidate& start, const Spectrum& targets) const {
    return descend(start, [&](const Candidate& c) { return cheapErrors(c, targets); }, false);
}

Candidate ConstructionFitter::withGapScanned(const Candidate& start, const Spectrum& targets) const {
    Candidate best = start;
    for (int step = -gapScanSteps; step <= gapScanSteps; ++step) {
        // The mass follows, so that the first resonance stays where it is.
        const double change = gapScanReach * step / gapScanSteps;
        Candidate trial = start;
        trial.values[Candidate::gap] *= std::exp(change);
        trial.values[Candidate::facingMass] -= change;
        trial.cost = residuals(trial, cheapErrors(trial, targets)).squaredNorm();
        if (trial.cost < best.cost)
            best = trial;
    }
    return best.cost < start.cost ? towards(best, targets) : start;
}

Candidate ConstructionFitter::withPores(const Candidate& miki) const {
    const Spectrum targets = targetsFor(miki);
    Candidate best = miki;
    // Tortuosity and thickness can stand in for each other, which leaves false minima.
    for (const double tortuosity : {1.1, 1.8}) {
        Candidate start = miki;
        start.hasPores = true;
        for (Eigen::Index n = Candidate::solidShare; n <= Candidate::lengthRatio; ++n)
            start.values[n] = priorsOf(start)[static_cast<std::size_t>(n)].usual;
        start.values[Candidate::excessTortuosity] = std::log(tortuosity - 1);
        start.values[Candidate::thickness] -= std::log(tortuosity) / 2;
        if (const Candidate found = towards(start, targets); !best.hasPores || found.cost < best.cost)
            best = found;
    }
    return best;
}

Candidate ConstructionFitter::exactly(Candidate best, int passes) const {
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

Candidate ConstructionFitter::polished(const Candidate& start) const {
    if (reaction == Reaction::local)
        return start;
    const Spectrum targets = targetsFor(start);
    const auto strong =
        static_cast<std::size_t>(std::ranges::count_if(observations, [&](const Observation& o) {
            return !model.edges || o.k < strongEdgeShare * model.edges->fullUpTo();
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

ConstructionFit ConstructionFitter::resultOf(const Candidate& candidate, double score) const {
    const Spectrum errors = exactErrors(candidate, observations.size());
    double weighted = 0;
    double shares = 0;
    for (std::size_t n = 0; n < errors.size(); ++n) {
        const double share = 1 / (1 + std::pow(observations[n].frequency / bassCorner, 4));
        weighted += share * std::norm(errors[n] * weights[n] * usualScatter);
        shares += share;
    }
    const double count = real(errors.size());
    return {candidate.construction(),
            reaction,
            std::sqrt(energy(errors) / count),
            std::sqrt(weighted / shares),
            score,
            Metres{candidate.values[Candidate::heightError]},
            std::exp(candidate.values[Candidate::levelError])};
}

Complex ConstructionFitter::ofRig(const Candidate& candidate, std::size_t n) const {
    return std::polar(std::exp(candidate.values[Candidate::levelError]),
                      -2 * observations[n].k * cosine * candidate.values[Candidate::heightError]);
}

Spectrum ConstructionFitter::cheapErrors(const Candidate& candidate, const Spectrum& targets) const {
    static const std::vector<GaussNode> nodes = gaussLaguerre(4);
    const Construction construction = candidate.construction();
    const double path = geometry.reflectedPath().value;
    Spectrum errors(observations.size());
    for (std::size_t n = 0; n < observations.size(); ++n) {
        const ConstructionAtFrequency here(construction, observations[n].frequency, speed);
        const Complex normal = reaction == Reaction::local ? here.admittance() : 0;
        Complex sum;
        for (const GaussNode& node : nodes) {
            const Complex c(cosine, -node.position / (observations[n].k * path));
            sum +=
                node.weight * reflectionFactor(reaction == Reaction::local ? normal : here.admittance(c), c);
        }
        errors[n] = sum * ofRig(candidate, n) - targets[n];
    }
    return errors;
}

Spectrum ConstructionFitter::exactErrors(const Candidate& candidate, std::size_t count) const {
    const Construction construction = candidate.construction();
    SurfaceModel trial = model;
    trial.layer = reaction == Reaction::extended ? std::optional(construction) : std::nullopt;
    Spectrum errors;
    for (std::size_t n = 0; n < count; ++n) {
        Observation o = observations[n];
        const Surface surface(trial, o.frequency, speed, geometry.incidence());
        const Complex admittance =
            trial.layer ? *surface.layerAdmittance()
                        : ConstructionAtFrequency(construction, o.frequency, speed).admittance();
        o.ratio = o.predict(geometry, [&](Metres depth) {
            return surface.reflected(geometry, depth, admittance) * ofRig(candidate, n);
        });
        errors.push_back(invert(o, geometry, FieldModel::mirrorSource).reflection - measured[n]);
    }
    return errors;
}

Eigen::VectorXd ConstructionFitter::residuals(const Candidate& candidate, const Spectrum& errors) const {
    Eigen::VectorXd all = Eigen::VectorXd::Zero(2 * std::ssize(errors) + Candidate::unknownCount);
    for (std::size_t n = 0; n < errors.size(); ++n) {
        all[static_cast<Eigen::Index>(2 * n)] = weights[n] * errors[n].real();
        all[static_cast<Eigen::Index>(2 * n + 1)] = weights[n] * errors[n].imag();
    }
    const auto priors = priorsOf(candidate);
    for (Eigen::Index n = 0; n < Candidate::unknownCount; ++n)
        if (const Prior& prior = priors[static_cast<std::size_t>(n)]; candidate.isFree(n)) {
            const double off = (candidate.values[n] - prior.usual) / prior.spread;
            // A height or a level is nearly right or else mistaken, so beyond its tolerance it is nearly
            // free.
            const bool isOfRig = !model.edges && (n == Candidate::heightError || n == Candidate::levelError);
            all[2 * std::ssize(errors) + n] = isOfRig ? 2 * std::asinh(off / 2) : off;
        }
    return all;
}

Candidate ConstructionFitter::descend(Candidate best,
                                      const std::function<Spectrum(const Candidate&)>& errorsOf,
                                      bool isCostly) const {
    constexpr Eigen::Index unknowns = Candidate::unknownCount;
    const auto priors = priorsOf(best);
    const auto residualsOf = [&](const Candidate& c) { return residuals(c, errorsOf(c)); };
    Eigen::VectorXd now = residualsOf(best);
    best.cost = now.squaredNorm();
    double damping = 1e-3;
    for (int iteration = 0; iteration < (isCostly ? 8 : 20); ++iteration) {
        Eigen::MatrixXd jacobian = Eigen::MatrixXd::Zero(now.size(), unknowns);
        for (Eigen::Index n = 0; n < unknowns; ++n) {
            // A small sample's field has single precision.
            const double nudge = n == Candidate::gap || n == Candidate::heightError ? 2e-5 : 2e-3;
            Candidate moved = best;
            moved.values[n] += nudge;
            if (best.isFree(n))
                jacobian.col(n) = (residualsOf(moved) - now) / nudge;
        }
        const double before = best.cost;
        for (int attempt = 0; attempt < 6 && best.cost == before; ++attempt) {
            Eigen::Matrix<double, unknowns, unknowns> normal = jacobian.transpose().lazyProduct(jacobian);
            // The term keeps an unknown that hardly matters, such as a tiny resistance, from leaping.
            normal.diagonal().array() =
                normal.diagonal().array() * (1 + damping) + (best.hasFacing ? 10 * damping : 1e-9);
            Candidate trial = best;
            trial.values -= normal.llt().solve(Candidate::Unknowns(jacobian.transpose().lazyProduct(now)));
            for (Eigen::Index n = 0; n < unknowns; ++n)
                if (const Prior& prior = priors[static_cast<std::size_t>(n)]; best.isFree(n))
                    trial.values[n] = std::clamp(trial.values[n], prior.low, prior.high);
            const Eigen::VectorXd then = residualsOf(trial);
            trial.cost = then.squaredNorm();
            damping *= trial.cost < before ? 0.25 : 8;
            if (trial.cost < before) {
                best = trial;
                now = then;
            }
        }
        if (!(best.cost < (isCostly ? 0.9 : 0.99) * before - (best.hasFacing ? 0.005 : 0.05)))
            break;
    }
    return best;
}

} // namespace ambilab::dsp
