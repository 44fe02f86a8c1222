#include "dsp/calibration/rig_errors.hpp"

#include "dsp/calibration/capsule_fit.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/frequency_grid.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace ambilab::dsp {
namespace {

constexpr Hertz lowestBass{250};
constexpr double widthOfBass = 2.5;

/// So little that the capsules' patterns are free, and only what the takes cannot see is held.
constexpr double freePatterns = 1e-6;

/// Drivers 13 cm apart, seen from 1.5 m, stand 0.04 radians to either side.
constexpr double usualSourceOffset = 0.04;
/// The offset must explain three quarters of the bass's residual, beyond what one more unknown does by
/// chance.
constexpr Decibels convincingOffset{6};
/// Less than this does the filters no harm.
constexpr Degrees smallestSourceOffset{0.3};
/// A body leaves up to this much in the bass, and with few poses an offset can be made to fit that.
constexpr Decibels residualOfBody{-42};
constexpr double offsetNudge = 1e-3;

Eigen::VectorXcd overTakes(const SpectrumMatrix& responses, std::size_t bin, std::size_t capsule) {
    Eigen::VectorXcd values(responses.columns());
    for (Eigen::Index take = 0; take < values.size(); ++take)
        values[take] = responses(bin, capsule, take);
    return values;
}

/// The takes' source, and the same a little higher in the room.
struct RaisedSources {
    explicit RaisedSources(const ArrayTakes& takes) : level(unitVectors(takes.directions)) {
        for (const Direction& direction : takes.directions)
            raised.push_back(onMicrophone(Vector{1, 0, offsetNudge}.normalised(), direction));
    }

    std::vector<Vector> level;
    std::vector<Vector> raised;
};

/// Per take, how one capsule's response changes per radian by which the source rises.
Eigen::VectorXcd slopeByHeight(const ArrayTakes& takes, const RaisedSources& sources, std::size_t bin,
                               std::size_t capsule) {
    const Eigen::VectorXcd idealCapsules = overTakes(takes.model, bin, capsule);
    const Complex gain = idealCapsules.dot(overTakes(takes.measured, bin, capsule)) /
                         (idealCapsules.squaredNorm() + freePatterns);
    Eigen::VectorXcd slope(idealCapsules.size());
    for (Eigen::Index take = 0; take < slope.size(); ++take)
        slope[take] =
            gain * (takes.idealCapsules.response(capsule, sources.raised[take], bin) - idealCapsules[take]) /
            offsetNudge;
    return slope;
}

/// The offset at one bin, in radians. It is complex where two drivers sound at once.
struct OffsetAtBin {
    Complex offset;
    double before = 0; ///< The variance of the residual without it.
    double after = 0;
};

OffsetAtBin offsetAt(const ArrayTakes& takes, const RaisedSources& sources, std::size_t bin) {
    Complex along;
    double visible = 0;
    double unexplained = 0;
    double freedom = 0;
    for (std::size_t c = 0; c < takes.microphone.size(); ++c) {
        const CapsuleFit fit(takes.idealCapsules, c, bin, sources.level, freePatterns);
        const Eigen::VectorXcd residual = fit.unexplained(overTakes(takes.measured, bin, c));
        const Eigen::VectorXcd slope = fit.unexplained(slopeByHeight(takes, sources, bin, c));
        along += slope.dot(residual);
        visible += slope.squaredNorm();
        unexplained += residual.squaredNorm();
        freedom += fit.freedom();
    }
    // In the bass one driver sounds, so a true offset is real there, and what a body adds is not.
    const double after = std::max(unexplained - std::pow(along.real(), 2) / (visible + freePatterns), 1e-12) /
                         std::max(freedom - 1, 1e-3);
    const double rest = std::max(unexplained - std::norm(along) / (visible + freePatterns), 1e-12) /
                        std::max(freedom - 1, 1e-3);
    return {along / (visible + rest / (usualSourceOffset * usualSourceOffset)), unexplained / freedom, after};
}

} // namespace

Band bassBand(Band usable) {
    const Hertz low = std::max(usable.low, lowestBass);
    return {low, low * widthOfBass};
}

std::optional<Decibels> residualIn(const ArrayTakes& takes, Band band) {
    const std::vector<Vector> sources = unitVectors(takes.directions);
    double unexplained = 0;
    double freedom = 0;
    double power = 0;
    double values = 0;
    for (const std::size_t bin : probedBins(takes, band))
        for (std::size_t c = 0; c < takes.microphone.size(); ++c) {
            const CapsuleFit fit(takes.idealCapsules, c, bin, sources, freePatterns);
            const Eigen::VectorXcd responses = overTakes(takes.measured, bin, c);
            unexplained += fit.unexplained(responses).squaredNorm();
            freedom += fit.freedom();
            power += responses.squaredNorm();
            values += real(takes.size());
        }
    // Less than half a take to spare.
    if (freedom / values * real(takes.size()) < 0.5)
        return std::nullopt;
    return powerLevel(unexplained / freedom / (power / values));
}

std::optional<Degrees> removeSourceOffset(ArrayTakes& takes, Band usable) {
    if (const auto residual = residualIn(takes, bassBand(usable)); !residual || *residual < residualOfBody)
        return std::nullopt;
    const RaisedSources sources(takes);
    Samples gained;
    Samples angles;
    for (const std::size_t bin : probedBins(takes, bassBand(usable))) {
        const OffsetAtBin found = offsetAt(takes, sources, bin);
        gained.push_back(powerLevel(found.before / found.after).value);
        angles.push_back(fromRadians(std::abs(found.offset.real())).value);
    }
    if (!(mean(gained) > convincingOffset.value && mean(angles) > smallestSourceOffset.value))
        return std::nullopt;

    // Above the limiting frequency the array's own errors are far larger, and the offset fades out.
    const FrequencyGrid& grid = takes.grid();
    const Hertz limit = limitingFrequency(takes.microphone, takes.propagation.speed);
    const std::size_t end = grid.binsIn({Hertz{}, limit}).end;
    Samples inPhase(end);
    Samples inQuadrature(end);
    parallelFor(end, [&](std::size_t bin) {
        const Complex offset = offsetAt(takes, sources, std::max(bin, grid.nearestBin(usable.low))).offset;
        inPhase[bin] = offset.real();
        inQuadrature[bin] = offset.imag();
    });
    inPhase = smoothOverOctaves(inPhase, 1.0 / 6);
    inQuadrature = smoothOverOctaves(inQuadrature, 1.0 / 6);
    parallelFor(end, [&](std::size_t bin) {
        const Complex offset =
            Complex{inPhase[bin], inQuadrature[bin]} * smoothStep(3 * (1 - grid.frequency(bin) / limit));
        for (std::size_t c = 0; c < takes.microphone.size(); ++c) {
            const Eigen::VectorXcd slope = slopeByHeight(takes, sources, bin, c);
            for (Eigen::Index take = 0; take < slope.size(); ++take)
                takes.measured(bin, c, take) -= offset * slope[take];
        }
    });
    return Degrees{median(angles)};
}

} // namespace ambilab::dsp
