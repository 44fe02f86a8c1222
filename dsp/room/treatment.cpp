#include "dsp/room/treatment.hpp"

#include "dsp/core/statistics.hpp"

#include <algorithm>

namespace ambilab::dsp {

double stiOfDecays(const PerOctave<Seconds>& times, const std::optional<SpeechLevels>& levels) {
    std::array<Modulation, speechOctaves> octaves{};
    for (std::size_t k = 0; k < octaves.size(); ++k)
        for (std::size_t f = 0; f < modulationFrequencies.size(); ++f)
            octaves[k][f] = 1 / std::hypot(1, 2 * pi * modulationFrequencies[f] *
                                                  times[std::min(k, times.size() - 1)].value / std::log(1e6));
    return speechTransmissionIndex(octaves, levels);
}

double excessWithoutScattering(std::span<const AbsorbingFace> faces, SquareMetres spread) {
    constexpr std::size_t directions = 600;
    // Each is the absorption area that would give the whole field this direction's decay. Their mean is
    // Sabine's.
    std::vector<double> areas;
    for (const Direction& direction : spiralDirections(directions)) {
        double& area = areas.emplace_back(spread.value);
        for (const auto& [normal, absorption] : faces)
            area += 2 * absorption.value * std::abs(normal.dot(direction.unitVector()));
    }
    const double sabine = mean(areas);
    const auto remainingAt = [&](double time) {
        double sum = 0;
        for (const double area : areas)
            sum += std::exp(-time * area / sabine) / area;
        return sum;
    };
    const auto timeTo = [&](Decibels level) {
        const double wanted = remainingAt(0) * std::pow(10.0, level.value / 10);
        double late = 0;
        for (int halving = 0; halving < 16; ++halving)
            if (const double step = std::ldexp(128.0, -halving); remainingAt(late + step) > wanted)
                late += step;
        return late;
    };
    return (timeTo(Decibels{-25}) - timeTo(Decibels{-5})) / std::log(100.0);
}

} // namespace ambilab::dsp
