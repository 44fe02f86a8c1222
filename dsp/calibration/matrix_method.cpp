#include "dsp/calibration/matrix_method.hpp"

#include "dsp/core/statistics.hpp"

#include <algorithm>

namespace ambilab::dsp {
namespace {

constexpr Band residualBand{Hertz{300}, Hertz{3000}};
constexpr double leastRidge = 0.003;
constexpr double ridgeWithoutResidual = 0.03;
constexpr double mostRidge = 0.25;
/// How far a capsule is expected to be from flawless, rms, as a share of its gain.
constexpr double expectedFlaw = 0.2;

/// The correction less the identity.
SpectrumMatrix fitDeviation(const ArrayTakes& takes, std::span<const double> ridge) {
    return solveRidge(takes.measured, takes.model - takes.measured, ridge);
}

SpectrumMatrix corrected(const ArrayTakes& takes, double ridge) {
    return takes.measured + fitDeviation(takes, Samples(takes.grid().bins(), ridge)) * takes.measured;
}

/// Per bin, the unbiased variance of one capsule's residual in one take. Needs more takes than capsules.
Samples residualVariance(const ArrayTakes& takes) {
    const SpectrumMatrix residual = corrected(takes, leastRidge) - takes.model;
    const double freedom = real((takes.size() - takes.microphone.size()) * takes.microphone.size());
    Samples variance(residual.bins());
    for (std::size_t bin = 0; bin < variance.size(); ++bin)
        variance[bin] = energy(residual.at(bin)) / freedom;
    return variance;
}

} // namespace

SpectrumMatrix fitCorrection(const ArrayTakes& takes) {
    const std::size_t capsules = takes.microphone.size();
    Samples ridge(takes.grid().bins(), ridgeWithoutResidual);
    if (takes.size() > capsules) {
        ridge = smoothOverOctaves(residualVariance(takes), 1);
        for (double& value : ridge)
            value = std::clamp(value * real(capsules) / (expectedFlaw * expectedFlaw), leastRidge, mostRidge);
    }
    SpectrumMatrix correction = fitDeviation(takes, ridge);
    for (std::size_t bin = 0; bin < correction.bins(); ++bin)
        for (std::size_t c = 0; c < capsules; ++c)
            correction(bin, c, c) += 1;
    return correction;
}

std::optional<Decibels> fitResidual(const ArrayTakes& takes) {
    if (takes.size() < takes.microphone.size() + 2)
        return std::nullopt;
    const std::span<const Complex> typical = takes.model.at(takes.grid().nearestBin(Hertz{1000}));
    return powerLevel(bandMean(residualVariance(takes), takes.grid(), residualBand) /
                      (energy(typical) / real(typical.size())));
}

std::vector<Decibels> evenOutLevels(ArrayTakes& takes) {
    std::vector<Decibels> removed(takes.size());
    const std::optional<Decibels> residual = fitResidual(takes);
    if (!residual || *residual < Decibels{-38})
        return removed;
    const BinRange bins = takes.grid().binsIn(residualBand);
    for (int pass = 0; pass < 6; ++pass) {
        const SpectrumMatrix fitted = corrected(takes, ridgeWithoutResidual);
        Samples excess(takes.size());
        for (std::size_t take = 0; take < takes.size(); ++take) {
            double got = 0;
            double wanted = 0;
            for (std::size_t bin = bins.first; bin < bins.end; ++bin) {
                got += energy(fitted.column(bin, take));
                wanted += energy(takes.model.column(bin, take));
            }
            excess[take] = std::sqrt((got + 1e-30) / wanted);
        }
        const double usual = median(excess);
        takes.measured.scale(
            [&](std::size_t, std::size_t, std::size_t take) { return usual / excess[take]; });
        for (std::size_t take = 0; take < takes.size(); ++take)
            removed[take] = removed[take] + amplitudeLevel(excess[take] / usual);
    }
    return removed;
}

} // namespace ambilab::dsp
