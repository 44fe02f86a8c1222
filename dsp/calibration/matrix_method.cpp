#include "dsp/calibration/matrix_method.hpp"

#include "dsp/core/statistics.hpp"

#include <algorithm>

namespace ambilab::dsp {
namespace {

constexpr Band residualBand{Hertz{300}, Hertz{3000}};
constexpr double leastRidge = 0.003;
constexpr double ridgeWithoutResidual = 0.03;
constexpr double mostRidge = 0.25;
/// How far a capsule is expected to be from ideal, rms, as a share of its gain.
constexpr double expectedFlaw = 0.2;

/// The takes reduced to what the fit needs, whose size does not grow with their number.
class CorrectionFit {
public:
    explicit CorrectionFit(const ArrayTakes& fitted)
        : takes(fitted), gram(timesAdjoint(takes.measured, takes.measured)),
          cross(timesAdjoint(takes.model, takes.measured)) {}

    [[nodiscard]] SpectrumMatrix solve(std::span<const double> ridge) const {
        SpectrumMatrix correction = solveNormalEquations(gram, cross - gram, ridge);
        for (std::size_t bin = 0; bin < correction.bins(); ++bin)
            for (std::size_t c = 0; c < correction.rows(); ++c)
                correction(bin, c, c) += 1;
        return correction;
    }

    /// Per bin, the unbiased variance of one capsule's residual in one take. Needs more takes than capsules.
    [[nodiscard]] Samples residualVariance() const {
        const SpectrumMatrix correction = solve(Samples(gram.bins(), leastRidge));
        const SpectrumMatrix spread = correction * gram - cross - cross;
        const double freedom = real((takes.size() - takes.microphone.size()) * takes.microphone.size());
        Samples variance(gram.bins());
        for (std::size_t bin = 0; bin < variance.size(); ++bin)
            variance[bin] = std::max(0.0, energy(takes.model.at(bin)) +
                                              innerProduct(correction.at(bin), spread.at(bin)).real()) /
                            freedom;
        return variance;
    }

private:
    const ArrayTakes& takes;
    SpectrumMatrix gram;
    SpectrumMatrix cross;
};

} // namespace

SpectrumMatrix fitCorrection(const ArrayTakes& takes) {
    const std::size_t capsules = takes.microphone.size();
    const CorrectionFit fit(takes);
    Samples ridge(takes.grid().bins(), ridgeWithoutResidual);
    if (takes.size() > capsules) {
        ridge = smoothOverOctaves(fit.residualVariance(), 1);
        for (double& value : ridge)
            value = std::clamp(value * real(capsules) / (expectedFlaw * expectedFlaw), leastRidge, mostRidge);
    }
    return fit.solve(ridge);
}

std::optional<Decibels> fitResidual(const ArrayTakes& takes) {
    if (takes.size() < takes.microphone.size() + 2)
        return std::nullopt;
    const std::span<const Complex> typical = takes.model.at(takes.grid().nearestBin(Hertz{1000}));
    return powerLevel(bandMean(CorrectionFit(takes).residualVariance(), takes.grid(), residualBand) /
                      (energy(typical) / real(typical.size())));
}

std::vector<Decibels> evenOutLevels(ArrayTakes& takes) {
    std::vector<Decibels> removed(takes.size());
    const std::optional<Decibels> residual = fitResidual(takes);
    if (!residual || *residual < Decibels{-38})
        return removed;
    const BinRange bins = takes.grid().binsIn(residualBand);
    for (int pass = 0; pass < 6; ++pass) {
        const SpectrumMatrix fitted =
            CorrectionFit(takes).solve(Samples(takes.grid().bins(), ridgeWithoutResidual)) * takes.measured;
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
