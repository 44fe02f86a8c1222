#include "dsp/calibration/fitted_array.hpp"

#include "dsp/core/parallel.hpp"

#include <algorithm>

namespace ambilab::dsp {

namespace {

SpectrumMatrix fitSensitivity(const ArrayTakes& takes, std::size_t c) {
    const FrequencyGrid& grid = takes.grid();
    SpectrumMatrix fields(grid, LocalField().size(), takes.size());
    for (std::size_t take = 0; take < takes.size(); ++take) {
        for (std::size_t bin = 0;
             const LocalField& field : takes.idealCapsules.fields(c, takes.directions[take].unitVector()))
            std::ranges::copy(field, &fields(bin++, 0, take));
    }

    // The gain comes first, so that it also holds in directions that the takes do not cover.
    Spectrum gain(grid.bins());
    SpectrumMatrix rest(grid, 1, takes.size());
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
    for (std::size_t bin = 0; bin < grid.bins(); ++bin)
        for (std::size_t n = 0; n < sensitivity.columns(); ++n)
            sensitivity(bin, 0, n) += gain[bin] * takes.idealCapsules.sensitivity(c)[n];
    return sensitivity;
}

} // namespace

FittedArray::FittedArray(const ArrayTakes& takes)
    : nominal(takes.microphone), farField(nominal, {takes.propagation.speed, std::nullopt}, takes.grid()),
      sensitivities(nominal.size()) {
    parallelFor(nominal.size(), [&](std::size_t c) { sensitivities[c] = fitSensitivity(takes, c); });
}

FittedArray::FittedArray(const Microphone& array, std::span<const double> gains, MetresPerSecond speed,
                         const FrequencyGrid& grid)
    : nominal(array), farField(array, {speed, std::nullopt}, grid) {
    for (std::size_t c = 0; c < nominal.size(); ++c) {
        Samples entries;
        for (const Complex entry : farField.sensitivity(c))
            entries.push_back(gains[c] * entry.real());
        sensitivities.push_back(constantMatrix(grid, 1, entries));
    }
}

SpectrumMatrix FittedArray::response(std::span<const Direction> sources) const {
    SpectrumMatrix result(farField.grid(), nominal.size(), sources.size());
    for (std::size_t s = 0; s < sources.size(); ++s)
        for (std::size_t c = 0; c < nominal.size(); ++c) {
            const std::vector<LocalField> fields = farField.fields(c, sources[s].unitVector());
            for (std::size_t bin = 0; bin < result.bins(); ++bin)
                result(bin, c, s) = sensed(sensitivities[c].at(bin), fields[bin]);
        }
    return result;
}

Spectrum FittedArray::response(Direction source, std::size_t bin) const {
    const Vector towards = source.unitVector();
    Spectrum result(nominal.size());
    for (std::size_t c = 0; c < result.size(); ++c)
        result[c] = sensed(sensitivities[c].at(bin), farField.field(c, towards, bin));
    return result;
}

Samples FittedArray::meanPower(const SpectrumMatrix& encoder, std::size_t outputs,
                               const Quadrature& field) const {
    std::vector<Samples> powers(field.directions.size(), Samples(encoder.bins()));
    parallelIfMany(powers.size() * encoder.bins() * nominal.size(), powers.size(), [&](std::size_t d) {
        const SpectrumMatrix capsules = response(std::span(&field.directions[d], 1));
        for (std::size_t bin = 0; bin < encoder.bins(); ++bin)
            for (std::size_t h = 0; h < outputs; ++h)
                powers[d][bin] += field.weights[d] * std::norm(encoder.rowTimes(bin, h, capsules.at(bin)));
    });
    Samples sum(encoder.bins());
    for (const Samples& power : powers)
        std::ranges::transform(sum, power, sum.begin(), std::plus{});
    return sum;
}

Spectrum FittedArray::onAxis(std::size_t capsule) const {
    const Vector axis = nominal.capsules[capsule].direction.unitVector();
    Spectrum result(sensitivities[capsule].bins());
    for (std::size_t bin = 0; bin < result.size(); ++bin)
        result[bin] = sensed(sensitivities[capsule].at(bin), {1, axis.x, axis.y, axis.z});
    return result;
}

} // namespace ambilab::dsp
