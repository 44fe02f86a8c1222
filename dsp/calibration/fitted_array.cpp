#include "dsp/calibration/fitted_array.hpp"

#include <algorithm>
#include <array>

namespace ambilab::dsp {
namespace {

constexpr std::size_t components = 4;

/// Pressure and the three components of velocity at a capsule.
std::array<Complex, components> field(const Arrival& arrival, double k) {
    const Complex pressure = arrival.pressure(k);
    const Complex velocity = pressure * arrival.velocityRatio(k);
    const Vector from = arrival.from();
    return {pressure, velocity * from.x, velocity * from.y, velocity * from.z};
}

Complex sense(std::span<const Complex> sensitivity, const Arrival& arrival, double k) {
    const Vector from = arrival.from();
    return arrival.pressure(k) *
           (sensitivity[0] + arrival.velocityRatio(k) * (sensitivity[1] * from.x + sensitivity[2] * from.y +
                                                         sensitivity[3] * from.z));
}

} // namespace

FittedArray::FittedArray(const ArrayTakes& takes)
    : microphone(takes.microphone), speed(takes.propagation.speed) {
    const FrequencyGrid& grid = takes.grid();
    for (std::size_t c = 0; c < microphone.size(); ++c) {
        const Capsule& capsule = microphone.capsules[c];
        SpectrumMatrix fields(grid, components, takes.size());
        SpectrumMatrix rest(grid, 1, takes.size());
        for (std::size_t take = 0; take < takes.size(); ++take) {
            const Arrival arrival(capsule.position(), takes.directions[take], takes.propagation.distance);
            for (std::size_t bin = 0; bin < grid.bins(); ++bin)
                std::ranges::copy(field(arrival, grid.wavenumberAt(bin, speed)), &fields(bin, 0, take));
        }
        // The gain comes first, so that it also holds in directions that the takes do not cover.
        Spectrum gain(grid.bins());
        for (std::size_t bin = 0; bin < grid.bins(); ++bin) {
            constexpr double towardsUnity = 0.01;
            Complex cross = towardsUnity;
            double power = towardsUnity;
            for (std::size_t take = 0; take < takes.size(); ++take) {
                cross += std::conj(takes.model(bin, c, take)) * takes.measured(bin, c, take);
                power += std::norm(takes.model(bin, c, take));
            }
            gain[bin] = cross / power;
            for (std::size_t take = 0; take < takes.size(); ++take)
                rest(bin, 0, take) = takes.measured(bin, c, take) - gain[bin] * takes.model(bin, c, take);
        }
        SpectrumMatrix sensitivity = solveRidge(fields, rest, 0.01);
        const Vector axis = capsule.direction.unitVector() * (1 - capsule.omniShare);
        const std::array nominal{capsule.omniShare, axis.x, axis.y, axis.z};
        for (std::size_t bin = 0; bin < grid.bins(); ++bin)
            for (std::size_t n = 0; n < components; ++n)
                sensitivity(bin, 0, n) += gain[bin] * nominal[n];
        sensitivities.push_back(std::move(sensitivity));
    }
}

SpectrumMatrix FittedArray::response(std::span<const Direction> sources) const {
    const FrequencyGrid& grid = sensitivities.front().grid();
    SpectrumMatrix result(grid, microphone.size(), sources.size());
    for (std::size_t s = 0; s < sources.size(); ++s)
        for (std::size_t c = 0; c < microphone.size(); ++c) {
            const Arrival arrival(microphone.capsules[c].position(), sources[s], std::nullopt);
            for (std::size_t bin = 0; bin < grid.bins(); ++bin)
                result(bin, c, s) = sense(sensitivities[c].at(bin), arrival, grid.wavenumberAt(bin, speed));
        }
    return result;
}

Spectrum FittedArray::response(Direction source, std::size_t bin) const {
    const double k = sensitivities.front().grid().wavenumberAt(bin, speed);
    Spectrum result(microphone.size());
    for (std::size_t c = 0; c < result.size(); ++c)
        result[c] = sense(sensitivities[c].at(bin),
                          Arrival(microphone.capsules[c].position(), source, std::nullopt), k);
    return result;
}

Spectrum FittedArray::onAxis(std::size_t capsule) const {
    const Arrival atCentre({}, microphone.capsules[capsule].direction, std::nullopt);
    Spectrum result(sensitivities[capsule].bins());
    for (std::size_t bin = 0; bin < result.size(); ++bin)
        result[bin] = sense(sensitivities[capsule].at(bin), atCentre, 1);
    return result;
}

} // namespace ambilab::dsp
