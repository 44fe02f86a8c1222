#include "measurement/present/evaluation.hpp"

#include <algorithm>
#include <ranges>

namespace ambilab::lab {
namespace {

/// No measurement is that fine.
constexpr int mostDecimals = 8;

Verdict verdictOver(std::ranges::range auto&& criteria) {
    const auto has = [&](CriterionState state) {
        return std::ranges::count(criteria, state, &Criterion::state) > 0;
    };
    return has(CriterionState::fail)                       ? Verdict::fail
           : has(CriterionState::open) || criteria.empty() ? Verdict::incomplete
                                                           : Verdict::pass;
}

Criterion compared(std::string key, std::string title, double value, double limit, bool isMet,
                   const Notation& notation) {
    return {std::move(key),
            std::move(title),
            value,
            limit,
            isMet ? CriterionState::pass : CriterionState::fail,
            std::isnan(value) ? tr("no value")
                              : fmt::format("{}{:.{}f}{}{}", notation.prefix, value,
                                            decimalsAgainst(value, limit, notation.decimals), notation.unit,
                                            notation.remark),
            fmt::format("{}{:g}{}", notation.prefix, limit, notation.unit)};
}

} // namespace

bool Figure::isWithheld() const {
    const double* number = std::get_if<double>(&value);
    return number != nullptr && !std::isfinite(*number);
}

int decimalsAgainst(double value, double limit, int decimals) {
    for (; decimals < mostDecimals && std::isfinite(value); ++decimals) {
        const double scale = std::pow(10.0, decimals);
        if (const double rounded = std::nearbyint(value * scale) / scale;
            (rounded <=> limit) == (value <=> limit))
            break;
    }
    return decimals;
}

Criterion atMost(std::string key, std::string title, double value, double limit, const Notation& notation) {
    return compared(std::move(key), std::move(title), value, limit, value <= limit, notation);
}

Criterion atLeast(std::string key, std::string title, double value, double limit, const Notation& notation) {
    Criterion criterion = compared(std::move(key), std::move(title), value, limit, value >= limit, notation);
    criterion.required = tr("at least {}", criterion.required);
    return criterion;
}

Verdict Evaluation::verdict() const {
    return verdictOver(criteria);
}

Verdict Evaluation::validity() const {
    return verdictOver(criteria |
                       std::views::filter([](const Criterion& each) { return !each.isRequirement; }));
}

bool Evaluation::hasRequirements() const {
    return std::ranges::any_of(criteria, &Criterion::isRequirement);
}

} // namespace ambilab::lab
