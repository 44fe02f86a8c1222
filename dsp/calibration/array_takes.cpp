#include "dsp/calibration/array_takes.hpp"

#include "dsp/core/statistics.hpp"

#include <algorithm>

namespace ambilab::dsp {
namespace {

/// Low enough for real capsules to follow the geometric model, high enough to resolve microseconds.
constexpr Band timingBand{Hertz{500}, Hertz{5000}};

/// What the take says of the response that is common to all capsules.
Spectrum projection(const ArrayTakes& takes, std::size_t take) {
    Spectrum common(takes.grid().bins());
    for (std::size_t bin = 0; bin < common.size(); ++bin)
        common[bin] = innerProduct(takes.model.column(bin, take), takes.measured.column(bin, take));
    return common;
}

Spectrum meanResponse(const ArrayTakes& takes) {
    Spectrum response(takes.grid().bins());
    for (std::size_t bin = 0; bin < response.size(); ++bin)
        response[bin] =
            innerProduct(takes.model.at(bin), takes.measured.at(bin)) / energy(takes.model.at(bin));
    return response;
}

} // namespace

ArrayTakes ArrayTakes::select(std::span<const std::size_t> takes) const {
    ArrayTakes part{microphone, propagation, {}, measured.selectColumns(takes), model.selectColumns(takes)};
    for (const std::size_t take : takes)
        part.directions.push_back(directions[take]);
    return part;
}

std::optional<std::size_t> ArrayTakes::find(Direction direction, Degrees tolerance) const {
    const auto angle = [&](Direction other) { return angleBetween(direction, other); };
    const auto nearest = std::ranges::min_element(directions, {}, angle);
    if (nearest == directions.end() || angle(*nearest) > tolerance)
        return std::nullopt;
    return nearest - directions.begin();
}

ArrayTakes makeArrayTakes(Microphone microphone, Propagation propagation, std::vector<Direction> directions,
                          SpectrumMatrix measured) {
    SpectrumMatrix model = arrayResponse(microphone, directions, propagation, measured.grid());
    return {std::move(microphone), propagation, std::move(directions), std::move(measured), std::move(model)};
}

Seconds estimateDelay(std::span<const Complex> cross, const FrequencyGrid& grid, Band band, Seconds reach) {
    const BinRange bins = grid.binsIn(band);
    const double binStep = 2 * pi * grid.frequency(1).value;
    // The correlation at a delay, and the Newton step towards its maximum.
    const auto probe = [&](double delay) {
        const Complex turn = std::polar(1.0, binStep * delay);
        Complex phase = std::polar(1.0, binStep * delay * real(bins.first));
        double value = 0;
        double slope = 0;
        double curvature = 0;
        for (std::size_t bin = bins.first; bin < bins.end; ++bin, phase *= turn) {
            const Complex term = cross[bin] * phase;
            const double omega = binStep * real(bin);
            value += term.real();
            slope -= omega * term.imag();
            curvature += omega * omega * term.real();
        }
        return std::pair{value, curvature > 0 ? slope / curvature : 0.0};
    };
    const double step = 1 / (8 * band.high.value);
    const auto steps = std::lround(reach.value / step);
    double best = 0;
    double bestValue = probe(0).first;
    for (long n = -steps; n <= steps; ++n)
        if (const double value = probe(static_cast<double>(n) * step).first; value > bestValue) {
            bestValue = value;
            best = static_cast<double>(n) * step;
        }
    for (int iteration = 0; iteration < 3; ++iteration)
        best += std::clamp(probe(best).second, -step, step);
    return Seconds{best};
}

Spectrum alignToModel(ArrayTakes& takes) {
    const FrequencyGrid& grid = takes.grid();
    const auto floorOf = [](const Spectrum& spectrum) { return 1e-10 * peakOf(powerOf(spectrum)) + 1e-300; };
    Spectrum common = projection(takes, 0);
    for (int pass = 0; pass < 3; ++pass) {
        const double floor = floorOf(common);
        for (std::size_t take = 0; take < takes.size(); ++take) {
            Spectrum cross = projection(takes, take);
            for (std::size_t bin = 0; bin < cross.size(); ++bin) {
                // Only the phase counts, so that the loudspeaker's peaks and notches carry no weight.
                cross[bin] *= std::conj(common[bin]);
                cross[bin] /= std::sqrt(std::norm(cross[bin])) + floor;
            }
            const Seconds delay = estimateDelay(cross, grid, timingBand, milliseconds(pass == 0 ? 1 : 0.05));
            for (std::size_t bin = 0; bin < cross.size(); ++bin) {
                const Complex advance = std::polar(1.0, 2 * pi * grid.frequency(bin).value * delay.value);
                for (std::size_t c = 0; c < takes.measured.rows(); ++c)
                    takes.measured(bin, c, take) *= advance;
            }
        }
        common = meanResponse(takes);
    }
    const double floor = floorOf(common);
    takes.measured.scale([&](std::size_t bin, std::size_t, std::size_t) {
        return std::conj(common[bin]) / (std::norm(common[bin]) + floor);
    });
    return common;
}

} // namespace ambilab::dsp
