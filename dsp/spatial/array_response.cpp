#include "dsp/spatial/array_response.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "dsp/spatial/modal_response.hpp"

#include <numeric>

namespace ambilab::dsp {

Complex Propagation::nearField(int order, const FrequencyGrid& grid, std::size_t bin) const {
    return distance ? nearFieldFactor(order, grid.wavenumberAt(bin, speed) * distance->value) : 1.0;
}

Arrival::Arrival(Vector capsulePosition, Vector source, std::optional<Metres> distance)
    : towardsSource(source) {
    if (!distance) {
        extraPath = -capsulePosition.dot(towardsSource);
        return;
    }
    const Vector path = towardsSource * distance->value - capsulePosition;
    const double length = path.length();
    towardsSource = path.normalised();
    gain = distance->value / length;
    extraPath = length - distance->value;
    curvature = 1 / length;
}

ArrayModel::ArrayModel(const Microphone& microphone, const Propagation& propagation,
                       const FrequencyGrid& grid)
    : medium(propagation), frequencies(grid) {
    for (const Capsule& capsule : microphone.capsules) {
        const Vector axis = capsule.direction.unitVector() * (1 - capsule.patternCoefficient);
        places.push_back(capsule.position());
        sensitivities.push_back({capsule.patternCoefficient, axis.x, axis.y, axis.z});
    }
    for (std::size_t bin = 0; bin < grid.bins() && microphone.baffle == Baffle::rigidSphere; ++bin) {
        Spectrum& series = sphereSeries.emplace_back(modalResponse(
            microphone.capsules.front(), microphone.baffle, grid.wavenumberAt(bin, medium.speed)));
        for (std::size_t n = 0; n < series.size(); ++n)
            series[n] *= real(2 * n + 1) * medium.nearField(static_cast<int>(n), grid, bin);
    }
}

LocalField ArrayModel::field(std::size_t capsule, Vector source, std::size_t bin) const {
    const double k = frequencies.wavenumberAt(bin, medium.speed);
    const Arrival arrival(places[capsule], source, medium.distance);
    const Complex pressure =
        sphereSeries.empty() ? arrival.pressure(k)
                             : legendreSeries(sphereSeries[bin], places[capsule].normalised().dot(source));
    const Complex velocity = pressure * arrival.velocityRatio(k);
    const Vector from = arrival.from();
    return {pressure, velocity * from.x, velocity * from.y, velocity * from.z};
}

std::vector<LocalField> ArrayModel::fields(std::size_t capsule, Vector source) const {
    std::vector<LocalField> all(frequencies.bins());
    const Arrival arrival(places[capsule], source, medium.distance);
    const Vector from = arrival.from();
    const double cosine = places[capsule].normalised().dot(source);
    // In the open, the pressure's phase turns by the same step from bin to bin.
    const Complex step = arrival.pressure(frequencies.wavenumberAt(1, medium.speed)) / arrival.pressure(0);
    Complex open = arrival.pressure(0);
    all.front() = field(capsule, source, 0);
    for (std::size_t bin = 1; bin < all.size(); ++bin) {
        open *= step;
        const Complex pressure = sphereSeries.empty() ? open : legendreSeries(sphereSeries[bin], cosine);
        const Complex velocity =
            pressure * arrival.velocityRatio(frequencies.wavenumberAt(bin, medium.speed));
        all[bin] = {pressure, velocity * from.x, velocity * from.y, velocity * from.z};
    }
    return all;
}

Complex ArrayModel::response(std::size_t capsule, Vector source, std::size_t bin) const {
    return sensed(sensitivities[capsule], field(capsule, source, bin));
}

SpectrumMatrix ArrayModel::response(std::span<const Direction> sources) const {
    SpectrumMatrix result(frequencies, size(), sources.size());
    parallelFor(sources.size(), [&](std::size_t s) {
        const Vector source = sources[s].unitVector();
        std::vector<std::vector<LocalField>> local;
        for (std::size_t c = 0; c < size(); ++c)
            local.push_back(fields(c, source));
        for (std::size_t bin = 0; bin < result.bins(); ++bin)
            for (std::size_t c = 0; c < size(); ++c)
                result(bin, c, s) = sensed(sensitivities[c], local[c][bin]);
    });
    return result;
}

SpectrumMatrix idealResponse(int order, std::span<const Direction> sources, const Propagation& propagation,
                             const FrequencyGrid& grid) {
    std::vector<std::vector<double>> patterns;
    for (const Direction& source : sources)
        patterns.push_back(harmonics(source, order));
    SpectrumMatrix response(grid, harmonicCount(order), sources.size());
    for (std::size_t bin = 0; bin < grid.bins(); ++bin)
        for (std::size_t h = 0; h < response.rows(); ++h) {
            const Complex near = propagation.nearField(orderOf(h), grid, bin);
            for (std::size_t s = 0; s < sources.size(); ++s)
                response(bin, h, s) = near * patterns[s][h];
        }
    return response;
}

} // namespace ambilab::dsp
