#include "dsp/filter/filter_matrix.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/delay.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/resampling.hpp"

#include <algorithm>
#include <functional>

namespace ambilab::dsp {

FilterMatrix::FilterMatrix(Hertz rate, std::size_t outputs, std::size_t inputs, std::size_t taps,
                           std::size_t delay)
    : FilterMatrix(silence(rate, outputs, inputs * taps), inputs, delay) {}

FilterMatrix::FilterMatrix(Signal packed, std::size_t inputs, std::size_t delay)
    : coefficients(std::move(packed)), inputCount(inputs), delayFrames(delay) {
    if (inputs == 0 || coefficients.frames() == 0 || coefficients.frames() % inputs != 0)
        throw InputError("Its {} frames do not divide into filters for {} inputs.", coefficients.frames(),
                         inputs);
    if (delay >= taps())
        throw InputError("The delay of {} frames lies outside filters of {} taps.", delay, taps());
}

SpectrumMatrix FilterMatrix::response(std::size_t fftSize) const {
    SpectrumMatrix result({rate(), fftSize}, outputs(), inputs());
    parallelIfMany(inputs() * outputs() * fftSize, inputs(), [&](std::size_t i) {
        for (std::size_t o = 0; o < outputs(); ++o)
            result.setSpectrum(o, i, centredSpectrum(filter(o, i), delayFrames, fftSize));
    });
    return result;
}

FilterMatrix forInputGains(FilterMatrix matrix, std::span<const double> gains) {
    if (gains.size() != matrix.inputs())
        throw InputError("{} gains were given for {} inputs.", gains.size(), matrix.inputs());
    for (std::size_t o = 0; o < matrix.outputs(); ++o)
        for (std::size_t i = 0; i < matrix.inputs(); ++i)
            for (double& tap : matrix.filter(o, i))
                tap /= gains[i];
    return matrix;
}

FilterMatrix resampled(const FilterMatrix& matrix, Hertz rate) {
    if (rate == matrix.rate())
        return matrix;
    const double ratio = rate / matrix.rate();
    const std::size_t margin = framesIn(durationOf(64, std::min(rate, matrix.rate())), rate);
    const auto scaled = [ratio](std::size_t frames) {
        return static_cast<std::size_t>(std::ceil(real(frames) * ratio));
    };
    FilterMatrix result(rate, matrix.outputs(), matrix.inputs(), scaled(matrix.taps()) + 2 * margin,
                        scaled(matrix.delay()) + margin);
    // The delay must stay a whole number of frames, so the filters are first moved by what it grows.
    const Seconds shift = durationOf(result.delay(), rate) - durationOf(matrix.delay(), matrix.rate());
    for (std::size_t o = 0; o < matrix.outputs(); ++o)
        for (std::size_t i = 0; i < matrix.inputs(); ++i) {
            constexpr std::size_t room = 512;
            Signal one{matrix.rate(), {{matrix.filter(o, i).begin(), matrix.filter(o, i).end()}}};
            one = resampledResponses(excerpt(one, -static_cast<std::ptrdiff_t>(room),
                                             one.frames() + 2 * room + framesIn(shift, one.rate)),
                                     rate);
            one = delayed(one, shift - durationOf(room, matrix.rate()));
            std::ranges::copy(excerpt(one, 0, result.taps()).channels.front(), result.filter(o, i).begin());
        }
    return result;
}

FilterMatrix gainMatrix(Hertz rate, std::size_t outputs, std::span<const double> gains) {
    FilterMatrix matrix(rate, outputs, gains.size() / outputs, 1, 0);
    for (std::size_t n = 0; n < gains.size(); ++n)
        matrix.filter(n / matrix.inputs(), n % matrix.inputs())[0] = gains[n];
    return matrix;
}

FilterMatrix chained(const FilterMatrix& first, const FilterMatrix& second) {
    if (first.outputs() != second.inputs())
        throw std::logic_error("chained: the channels do not fit");
    FilterMatrix result(first.rate(), second.outputs(), first.inputs(), first.taps() + second.taps() - 1,
                        first.delay() + second.delay());
    for (std::size_t o = 0; o < result.outputs(); ++o)
        for (std::size_t between = 0; between < first.outputs(); ++between)
            for (std::size_t i = 0; i < result.inputs() && peakOf(second.filter(o, between)) > 0; ++i)
                std::ranges::transform(result.filter(o, i),
                                       convolve(first.filter(between, i), second.filter(o, between)),
                                       result.filter(o, i).begin(), std::plus{});
    return result;
}

FilterMatrix withDelay(const FilterMatrix& matrix, std::size_t delay) {
    const std::size_t more = delay - matrix.delay();
    FilterMatrix result(matrix.rate(), matrix.outputs(), matrix.inputs(), matrix.taps() + more, delay);
    for (std::size_t o = 0; o < matrix.outputs(); ++o)
        for (std::size_t i = 0; i < matrix.inputs(); ++i)
            std::ranges::copy(matrix.filter(o, i), result.filter(o, i).subspan(more).begin());
    return result;
}

FilterMatrix passThrough(Hertz rate, std::size_t outputs, std::size_t inputs) {
    FilterMatrix matrix(rate, outputs, inputs, 1, 0);
    for (std::size_t c = 0; c < std::min(outputs, inputs); ++c)
        matrix.filter(c, c)[0] = 1;
    return matrix;
}

} // namespace ambilab::dsp
