#pragma once

#include <optional>
#include <vector>

namespace ambilab::dsp {

/// The sum of each factor times its variable is at most `bound`.
struct Inequality {
    std::vector<double> factors;
    double bound = 0;
};

/// The amounts, none of them negative, that meet all inequalities at the least cost. None if no amounts do.
/// No cost may be negative, which lets the dual simplex method start from zero.
std::optional<std::vector<double>> cheapestAmounts(std::vector<double> costs,
                                                   const std::vector<Inequality>& inequalities);

} // namespace ambilab::dsp
