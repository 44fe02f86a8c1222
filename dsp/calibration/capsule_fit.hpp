#pragma once

#include "dsp/calibration/array_takes.hpp"
#include "dsp/spatial/array_response.hpp"

#include <Eigen/Cholesky>
#include <span>
#include <vector>

namespace ambilab::dsp {

/// One capsule's responses at one bin in all takes, explained by its place, a gain and a first-order pattern
/// of its own. What that leaves unexplained comes from the rig: a take's aim, or a gain that changed.
class CapsuleFit {
public:
    static constexpr int terms = 5; ///< The ideal capsule, then a LocalField for how it differs.
    using Terms = Eigen::Matrix<Complex, terms, 1>;
    /// With fewer takes than this, next to nothing is left over.
    static constexpr std::size_t fewestTakes = 7;

    /// `sources` has a unit vector per take. `noise` is the variance that no capsule could explain.
    CapsuleFit(const ArrayModel& model, std::size_t capsule, std::size_t bin, std::span<const Vector> sources,
               double noise);

    static Terms termsAt(const ArrayModel& model, std::size_t capsule, std::size_t bin, Vector source);
    [[nodiscard]] Terms termsOf(Eigen::Index take) const { return basis.row(take).transpose(); }
    [[nodiscard]] Terms weightsFor(const Eigen::VectorXcd& responses) const {
        return inverse * basis.adjoint().lazyProduct(responses);
    }
    [[nodiscard]] Eigen::VectorXcd unexplained(const Eigen::VectorXcd& responses) const {
        return responses - basis.lazyProduct(weightsFor(responses));
    }
    /// The energy that the fit explains of responses whose products with the terms are `projection`.
    [[nodiscard]] double explainedEnergy(const Terms& projection) const {
        return projection.dot(inverse * projection).real();
    }

    /// The number of takes, less the number of unknowns that they determine.
    [[nodiscard]] double freedom() const { return spare; }

private:
    double spare = 0;
    Eigen::Matrix<Complex, Eigen::Dynamic, terms> basis;
    Eigen::Matrix<Complex, terms, terms> inverse;
};

/// Bins in equal steps of the logarithm over a band; fewer for larger arrays, whose capsules say more per
/// bin.
std::vector<std::size_t> probedBins(const ArrayTakes& takes, Band band);

} // namespace ambilab::dsp
