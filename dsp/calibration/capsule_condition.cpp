#include "dsp/calibration/capsule_condition.hpp"

#include "dsp/calibration/capsule_fit.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/spatial/rotation.hpp"

#include <algorithm>
#include <cmath>

namespace ambilab::dsp {
namespace {

constexpr double likeRadius = 0.15; ///< As a share of the radius.
constexpr double likePatternCoefficient = 0.1;
constexpr Band levelledBand{Hertz{800}, Hertz{1250}};

/// A capsule with more of an omni than this has too weak an axis to find, and is known by its place.
constexpr double mostlyOmni = 0.9;
/// Patterns are read where kr is at most this. For an omni the phases must be large enough to read.
constexpr double krForPatterns = 0.35;
constexpr double krForPlaces = 0.7;
/// At low frequencies a rigid sphere makes the paths between its capsules half as long again.
constexpr double pathsOnSphere = 1.5;
/// The variance that capsules leave on a fair rig. It keeps what the takes hardly see near its description.
constexpr double fairRigVariance = 1e-4;

/// Per bin, the power of one capsule over all takes.
Samples powerOverTakes(const SpectrumMatrix& responses, std::size_t capsule) {
    Samples power(responses.bins());
    for (std::size_t bin = 0; bin < power.size(); ++bin)
        for (std::size_t take = 0; take < responses.columns(); ++take)
            power[bin] += std::norm(responses(bin, capsule, take));
    return power;
}

/// With the axis in the frame of the takes' directions.
CapsulePattern patternOf(const ArrayTakes& takes, std::size_t c, Band usable) {
    const Capsule& capsule = takes.microphone.capsules[c];
    const bool byPlace = capsule.patternCoefficient > mostlyOmni;
    const Hertz perKr = limitingFrequency(takes.microphone, takes.propagation.speed) / 2;
    const Hertz low =
        std::max(usable.low, std::min(perKr * (byPlace ? krForPlaces : krForPatterns) / 3, Hertz{500}));
    const std::vector<std::size_t> bins = probedBins(takes, {low, low * 2.5});
    const std::vector<Vector> sources = unitVectors(takes.directions);

    double pressure = 0;
    Vector gradient;
    Vector shift;
    for (const std::size_t bin : bins) {
        Eigen::VectorXcd responses(std::ssize(sources));
        for (Eigen::Index take = 0; take < responses.size(); ++take)
            responses[take] = takes.measured(bin, c, take);
        const CapsuleFit::Terms weights =
            CapsuleFit(takes.idealCapsules, c, bin, sources, fairRigVariance).weightsFor(responses);
        LocalField sensitivity = takes.idealCapsules.sensitivity(c);
        for (Eigen::Index n = 0; n < std::ssize(sensitivity); ++n)
            sensitivity[n] += weights[n + 1] / weights[0];
        pressure += sensitivity[0].real();
        gradient = gradient + Vector{sensitivity[1].real(), sensitivity[2].real(), sensitivity[3].real()};
        shift =
            shift + Vector{sensitivity[1].imag(), sensitivity[2].imag(), sensitivity[3].imag()} *
                        (1 / (takes.grid().wavenumberAt(bin, takes.propagation.speed) * real(bins.size())));
    }
    if (takes.microphone.baffle == Baffle::rigidSphere)
        shift = shift * (1 / pathsOnSphere);
    return {.patternCoefficient = pressure / (std::abs(pressure) + gradient.length()),
            .axis = directionOf(byPlace ? capsule.position() + shift : gradient)};
}

/// Takes out the turn that the other capsules share, which is the mounting's.
Direction inFrameOfOthers(const Microphone& microphone, const std::vector<CapsulePattern>& patterns,
                          std::size_t c) {
    std::vector<Vector> found;
    std::vector<Vector> described;
    for (std::size_t other = 0; other < patterns.size(); ++other)
        if (other != c) {
            found.push_back(patterns[other].axis.unitVector());
            described.push_back(microphone.capsules[other].direction.unitVector());
        }
    return found.empty() ? patterns[c].axis : bestRotation(found, described) * patterns[c].axis;
}

} // namespace

std::vector<std::size_t> peersOf(const Microphone& microphone, std::size_t capsule) {
    const Capsule& own = microphone.capsules[capsule];
    std::vector<std::size_t> peers;
    for (std::size_t c = 0; c < microphone.size(); ++c) {
        const Capsule& other = microphone.capsules[c];
        if (c != capsule && std::abs(other.radius / own.radius - 1) <= likeRadius &&
            std::abs(other.patternCoefficient - own.patternCoefficient) <= likePatternCoefficient)
            peers.push_back(c);
    }
    return peers;
}

std::vector<ShapeCurve> shapeCurves(const ArrayTakes& takes, Band range, Peer against) {
    const std::vector<OctaveBand> thirds = octaveBands(range, 3);
    std::vector<Samples> shapes(takes.microphone.size());
    parallelFor(shapes.size(), [&](std::size_t c) {
        const Samples measured = powerOverTakes(takes.measured, c);
        const Samples idealCapsules = powerOverTakes(takes.model, c);
        const auto levelIn = [&](Band band) {
            return powerLevel(bandMean(measured, takes.grid(), band) /
                              bandMean(idealCapsules, takes.grid(), band));
        };
        for (const OctaveBand& third : thirds)
            shapes[c].push_back((levelIn(third.edges) - levelIn(levelledBand)).value);
    });

    std::vector<ShapeCurve> curves(shapes.size());
    for (std::size_t c = 0; c < shapes.size(); ++c) {
        const std::vector<std::size_t> peers = peersOf(takes.microphone, c);
        for (std::size_t n = 0; n < thirds.size() && !peers.empty(); ++n) {
            Samples others;
            for (const std::size_t peer : peers)
                others.push_back(shapes[peer][n]);
            const double usual = against == Peer::median ? median(others) : std::ranges::min(others);
            curves[c].push_back({Decibels{shapes[c][n] - usual}, thirds[n].centre});
        }
    }
    return curves;
}

std::optional<ShapeDeviation> largestDeviation(const ShapeCurve& curve) {
    std::optional<ShapeDeviation> worst;
    for (const ShapeDeviation& third : curve)
        if (!worst || std::isnan(third.level.value) ||
            std::abs(third.level.value) > std::abs(worst->level.value))
            worst = third;
    return worst;
}

std::vector<CapsulePattern> capsulePatterns(const ArrayTakes& takes, Band usable) {
    const std::vector<Capsule>& capsules = takes.microphone.capsules;
    std::vector<CapsulePattern> found;
    Samples offsets;
    for (std::size_t c = 0; c < capsules.size(); ++c)
        offsets.push_back(found.emplace_back(patternOf(takes, c, usable)).patternCoefficient -
                          capsules[c].patternCoefficient);

    std::vector<CapsulePattern> patterns = found;
    for (std::size_t c = 0; c < capsules.size(); ++c) {
        patterns[c].shareDeviation = offsets[c] - median(offsets);
        patterns[c].axis = inFrameOfOthers(takes.microphone, found, c);
        patterns[c].axisDeviation = angleBetween(patterns[c].axis, capsules[c].direction);
    }
    return patterns;
}

std::vector<Decibels> excessOverOthers(const std::vector<Samples>& powers) {
    std::vector<Decibels> excess(powers.size(), Decibels{-HUGE_VAL});
    for (std::size_t c = 0; c < powers.size(); ++c)
        for (std::size_t band = 0; band < powers[c].size(); ++band) {
            Samples others;
            for (std::size_t other = 0; other < powers.size(); ++other)
                if (other != c)
                    others.push_back(powers[other][band]);
            excess[c] = std::max(excess[c], powerLevel(powers[c][band]) - powerLevel(median(others)));
        }
    return excess;
}

} // namespace ambilab::dsp
