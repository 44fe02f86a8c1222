#include "measurement/calibration/design/scope.hpp"

#include "dsp/calibration/direct_method.hpp"
#include "dsp/core/statistics.hpp"
#include "measurement/calibration/design/bands.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// One for each axis.
constexpr std::size_t fewestTakesForFigures = 3;
/// In one third octave. Housings and a handle stay below this up to 4 kHz, at the usual sizes.
constexpr Decibels doubtfulModel{-20};
/// As a mean over the headline's band. A real tetrahedron leaves -23 dB, and omnis on a cone -19 dB.
constexpr Decibels poorModel{-21};
/// Takes that reach this share of all directions need no model between them.
constexpr double denseCoverage = 0.85;
/// A cardioid is 0.4 dB down this far from its axis.
constexpr Degrees nearTheAxis{25};

} // namespace

Scope scopeOf(const PreparedTakes& prepared) {
    const dsp::ArrayTakes& takes = prepared.takes;
    if (takes.size() < fewestTakesForFigures || !spansAxis(takes, dsp::front) || !spansAxis(takes, dsp::left))
        return Scope::none;
    const Band band = headlineBand(usableBand(prepared));
    dsp::Samples misfits;
    for (const dsp::EstimatedThird& third : prepared.estimate.thirds)
        if (band.contains(dsp::nominal(third.band.centre)))
            misfits.push_back(third.beyondModel);
    const bool dense = dsp::coverageOf(takes.microphone, takes.directions).share >= denseCoverage;
    return dense || powerLevel(dsp::mean(misfits)) <= poorModel ? Scope::allRound : Scope::takes;
}

std::optional<Hertz> modelFailsFrom(const PreparedTakes& prepared) {
    const Hertz highest = headlineBand(usableBand(prepared)).high;
    for (const dsp::EstimatedThird& third : prepared.estimate.thirds)
        if (third.band.centre <= highest && powerLevel(third.beyondModel) > doubtfulModel)
            return dsp::nominal(third.band.centre);
    return std::nullopt;
}

AxisScope axisScopeOf(const PreparedTakes& prepared, Band trusted) {
    const dsp::ArrayTakes& takes = prepared.takes;
    const auto isMeasured = [&](const dsp::Capsule& capsule) {
        return std::ranges::any_of(takes.directions, [&](dsp::Direction source) {
            return angleBetween(source, capsule.direction) <= nearTheAxis;
        });
    };
    if (std::ranges::all_of(takes.microphone.capsules, isMeasured))
        return {false, trusted};
    // Takes on the horizon do not show what a capsule's tilt adds, at any frequency.
    if (!takes.microphone.isPlanar() && !spansAxis(takes, dsp::above))
        return {true, {trusted.low, trusted.low}};
    for (const dsp::EstimatedThird& third : prepared.estimate.thirds)
        if (trusted.contains(third.band.centre) && powerLevel(third.beyondModel) > doubtfulModel)
            return {true, {trusted.low, std::max(trusted.low, third.band.edges.low)}};
    return {true, trusted};
}

} // namespace ambilab::lab
