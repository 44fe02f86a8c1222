#include "dsp/filter/inversion.hpp"

#include "dsp/signal/fft.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace ambilab::dsp {

double Regularisation::at(Hertz frequency) const {
    const double beyond = std::max((inner.low - frequency) / (inner.low - outer.low),
                                   (frequency - inner.high) / (outer.high - inner.high));
    return inside + (outside - inside) * std::clamp(beyond, 0.0, 1.0);
}

Spectrum kirkebyInverse(std::span<const Complex> response, std::span<const Complex> target,
                        const Regularisation& regularisation, const FrequencyGrid& grid) {
    Spectrum inverse(grid.bins());
    for (std::size_t bin = 0; bin < inverse.size(); ++bin)
        inverse[bin] = target[bin] * std::conj(response[bin]) /
                       (std::norm(response[bin]) + regularisation.at(grid.frequency(bin)));
    return inverse;
}

Samples leastSquaresInverse(std::span<const Complex> response, std::span<const Complex> target,
                            const Regularisation& regularisation, const FrequencyGrid& grid,
                            std::size_t taps) {
    Spectrum power(grid.bins());
    Spectrum cross(grid.bins());
    for (std::size_t bin = 0; bin < power.size(); ++bin) {
        power[bin] = std::norm(response[bin]) + regularisation.at(grid.frequency(bin));
        cross[bin] = target[bin] * std::conj(response[bin]);
    }
    const Samples given = inverseFft(cross);
    return solveToeplitz(inverseFft(power), std::span(given).first(taps));
}

Samples solveToeplitz(std::span<const double> autocorrelation, std::span<const double> given) {
    Samples solution;
    Samples predictor{1};
    double error = autocorrelation[0];
    const auto lagged = [&](const Samples& weights, std::size_t lag) {
        double sum = 0;
        for (std::size_t n = 0; n < weights.size(); ++n)
            sum += weights[n] * autocorrelation[lag - n];
        return sum;
    };
    for (std::size_t order = 0; order < given.size(); ++order) {
        if (order > 0) {
            const double reflection = -lagged(predictor, order) / error;
            predictor.push_back(0);
            for (std::size_t n = 0; 2 * n <= order; ++n)
                std::tie(predictor[n], predictor[order - n]) =
                    std::pair(predictor[n] + reflection * predictor[order - n],
                              predictor[order - n] + reflection * predictor[n]);
            error *= 1 - reflection * reflection;
        }
        const double step = (given[order] - lagged(solution, order)) / error;
        solution.push_back(0);
        for (std::size_t n = 0; n <= order; ++n)
            solution[n] += step * predictor[order - n];
    }
    return solution;
}

} // namespace ambilab::dsp
