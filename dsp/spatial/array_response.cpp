#include "dsp/spatial/array_response.hpp"

#include "dsp/spatial/harmonics.hpp"

namespace ambilab::dsp {

Complex Propagation::nearField(int order, const FrequencyGrid& grid, std::size_t bin) const {
    return distance ? nearFieldFactor(order, grid.wavenumberAt(bin, speed) * distance->value) : 1.0;
}

Arrival::Arrival(Vector capsulePosition, Direction source, std::optional<Metres> distance)
    : towardsSource(source.unitVector()) {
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

SpectrumMatrix arrayResponse(const Microphone& microphone, std::span<const Direction> sources,
                             const Propagation& propagation, const FrequencyGrid& grid) {
    std::vector<Vector> axes;
    axes.reserve(microphone.size());
    for (const Capsule& capsule : microphone.capsules)
        axes.push_back(capsule.direction.unitVector());
    std::vector<Arrival> arrivals;
    for (const Direction& source : sources)
        for (const Capsule& capsule : microphone.capsules)
            arrivals.emplace_back(capsule.position(), source, propagation.distance);
    SpectrumMatrix response(grid, microphone.size(), sources.size());
    for (std::size_t bin = 0; bin < grid.bins(); ++bin) {
        const double k = grid.wavenumberAt(bin, propagation.speed);
        for (std::size_t s = 0; s < sources.size(); ++s)
            for (std::size_t c = 0; c < axes.size(); ++c)
                response(bin, c, s) =
                    arrivals[s * axes.size() + c].heardBy(microphone.capsules[c].omniShare, axes[c], k);
    }
    return response;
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
