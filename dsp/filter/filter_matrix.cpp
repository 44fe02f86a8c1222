#include "dsp/filter/filter_matrix.hpp"

#include "dsp/core/error.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>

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
    for (std::size_t o = 0; o < outputs(); ++o)
        for (std::size_t i = 0; i < inputs(); ++i)
            result.setSpectrum(o, i, centredSpectrum(filter(o, i), delayFrames, fftSize));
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

FilterMatrix toFuma(const FilterMatrix& ambix) {
    const int order = orderOf(ambix.outputs() - 1);
    if (harmonicCount(order) != ambix.outputs())
        throw InputError(
            "The filters have {} outputs, which is no full Ambisonic order, so they cannot give FuMa.",
            ambix.outputs());
    Signal packed{ambix.rate(), {}};
    for (const FumaChannel& channel : fumaChannels(order))
        for (double& tap : packed.channels.emplace_back(ambix.packed().channels[channel.acn]))
            tap *= channel.gain;
    return {std::move(packed), ambix.inputs(), ambix.delay()};
}

} // namespace ambilab::dsp
