#include "dsp/calibration/array_takes.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/delay.hpp"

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
    parallelIfMany(response.size() * takes.model.at(0).size(), response.size(), [&](std::size_t bin) {
        response[bin] =
            innerProduct(takes.model.at(bin), takes.measured.at(bin)) / energy(takes.model.at(bin));
    });
    return response;
}

} // namespace

ArrayTakes ArrayTakes::select(std::span<const std::size_t> takes) const {
    ArrayTakes part{microphone,
                    propagation,
                    idealCapsules,
                    {},
                    {},
                    measured.selectColumns(takes),
                    model.selectColumns(takes)};
    for (const std::size_t take : takes) {
        part.labelled.push_back(labelled[take]);
        part.directions.push_back(directions[take]);
    }
    return part;
}

void ArrayTakes::redirect(std::vector<Direction> believed) {
    directions = std::move(believed);
    model = {};
    model = idealCapsules.response(directions);
}

std::optional<std::size_t> ArrayTakes::find(Direction direction, Degrees tolerance) const {
    const auto angle = [&](Direction other) { return angleBetween(direction, other); };
    const auto nearest = std::ranges::min_element(labelled, {}, angle);
    if (nearest == labelled.end() || angle(*nearest) > tolerance)
        return std::nullopt;
    return nearest - labelled.begin();
}

ArrayTakes makeArrayTakes(Microphone microphone, Propagation propagation, std::vector<Direction> directions,
                          SpectrumMatrix measured) {
    ArrayModel idealCapsules(microphone, propagation, measured.grid());
    ArrayTakes takes{std::move(microphone), propagation, std::move(idealCapsules), directions, {},
                     std::move(measured),   {}};
    takes.redirect(std::move(directions));
    return takes;
}

Spectrum alignToModel(ArrayTakes& takes) {
    const FrequencyGrid& grid = takes.grid();
    const auto floorOf = [](const Spectrum& spectrum) { return 1e-10 * peakOf(powerOf(spectrum)) + 1e-300; };
    Spectrum common = projection(takes, 0);
    for (int pass = 0; pass < 3; ++pass) {
        const double floor = floorOf(common);
        parallelFor(takes.size(), [&](std::size_t take) {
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
        });
        common = meanResponse(takes);
    }
    const double floor = floorOf(common);
    takes.measured.scale([&](std::size_t bin, std::size_t, std::size_t) {
        return std::conj(common[bin]) / (std::norm(common[bin]) + floor);
    });
    return common;
}

} // namespace ambilab::dsp
