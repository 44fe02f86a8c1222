#include "dsp/core/linear_programme.hpp"

#include <numeric>

namespace ambilab::dsp {

namespace {

/// What rounding leaves of a zero in the tableau.
constexpr double roundingInTableau = 1e-9;

void eliminate(std::vector<double>& row, const std::vector<double>& pivotRow, std::size_t column) {
    const double factor = row[column];
    for (std::size_t n = 0; n < row.size(); ++n)
        row[n] -= factor * pivotRow[n];
}

} // namespace

std::optional<std::vector<double>> cheapestAmounts(std::vector<double> costs,
                                                   const std::vector<Inequality>& inequalities) {
    const std::size_t variables = costs.size();
    const std::size_t columns = variables + inequalities.size();
    costs.resize(columns + 1);
    std::vector<std::vector<double>> rows;
    for (const auto& [factors, bound] : inequalities) {
        std::vector<double>& row = rows.emplace_back(factors);
        row.resize(columns + 1);
        row[variables + rows.size() - 1] = 1;
        row.back() = bound;
    }
    std::vector<std::size_t> basis(rows.size());
    std::iota(basis.begin(), basis.end(), variables);

    // Taking the lowest index among equals (Bland's rule) keeps it from going in circles.
    for (;;) {
        std::optional<std::size_t> leaving;
        for (std::size_t r = 0; r < rows.size(); ++r)
            if (rows[r].back() < -roundingInTableau && (!leaving || basis[r] < basis[*leaving]))
                leaving = r;
        if (!leaving)
            break;
        std::vector<double>& row = rows[*leaving];
        std::optional<std::size_t> entering;
        for (std::size_t c = 0; c < columns; ++c)
            if (row[c] < -roundingInTableau &&
                (!entering || costs[c] / -row[c] < costs[*entering] / -row[*entering] - roundingInTableau))
                entering = c;
        if (!entering)
            return std::nullopt;
        const double pivot = row[*entering];
        for (double& value : row)
            value /= pivot;
        for (std::vector<double>& other : rows)
            if (&other != &row)
                eliminate(other, row, *entering);
        eliminate(costs, row, *entering);
        basis[*leaving] = *entering;
    }
    std::vector<double> amounts(variables);
    for (std::size_t r = 0; r < rows.size(); ++r)
        if (basis[r] < variables && rows[r].back() > roundingInTableau)
            amounts[basis[r]] = rows[r].back();
    return amounts;
}

} // namespace ambilab::dsp
