#include "dsp/filter/live_convolver.hpp"

#include "dsp/core/error.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace ambilab::dsp {

LiveConvolver::LiveConvolver(const FilterMatrix& matrix)
    : inputs(matrix.inputs()), outputs(matrix.outputs()), filters(partitioned(matrix)),
      recent(inputs * transform.size()), past(mostPartitions * inputs * transform.spectrumFloats()),
      sum(transform.spectrumFloats()), samples(transform.size()), outgoing(blockFrames * outputs) {}

LiveConvolver::Partitions LiveConvolver::partitioned(const FilterMatrix& matrix) const {
    if (matrix.inputs() != inputs || matrix.outputs() != outputs)
        throw std::logic_error("LiveConvolver: the channels have changed");
    requireRange("For listening, the number of taps", real(matrix.taps()), 1, real(mostTaps));
    Partitions partitions;
    for (std::size_t start = 0; start < matrix.taps(); start += blockFrames)
        for (std::size_t n = 0; n < outputs * inputs; ++n)
            partitions.push_back(
                transform.filterSpectrum(matrix.filter(n / inputs, n % inputs)
                                             .subspan(start, std::min(blockFrames, matrix.taps() - start))));
    return partitions;
}

void LiveConvolver::change(const FilterMatrix& matrix) {
    filters.put(partitioned(matrix));
}

float* LiveConvolver::pastSpectrum(std::size_t age, std::size_t input) const {
    return past.data() + ((newest + age) % mostPartitions * inputs + input) * transform.spectrumFloats();
}

void LiveConvolver::render(const Partitions& partitions, std::span<float> output) noexcept {
    for (std::size_t o = 0; o < outputs; ++o) {
        std::fill_n(sum.data(), transform.spectrumFloats(), 0.0F);
        for (std::size_t age = 0; age * outputs * inputs < partitions.size(); ++age)
            for (std::size_t i = 0; i < inputs; ++i)
                if (const float* filter = partitions[(age * outputs + o) * inputs + i].data())
                    multiplyAndAdd(sum.data(), pastSpectrum(age, i), filter, transform.spectrumFloats());
        transform.backward(sum.data(), samples.data());
        for (std::size_t n = 0; n < blockFrames; ++n)
            output[n * outputs + o] = samples.data()[blockFrames + n];
    }
}

void LiveConvolver::process(std::span<const float> input, std::span<float> output) noexcept {
    newest = (newest + mostPartitions - 1) % mostPartitions;
    for (std::size_t i = 0; i < inputs; ++i) {
        float* two = recent.data() + i * transform.size();
        for (std::size_t n = 0; n < blockFrames; ++n)
            two[n] = std::exchange(two[blockFrames + n], input[n * inputs + i]);
        transform.forward(two, pastSpectrum(0, i));
    }
    if (!filters.hasNews()) {
        render(filters.current(), output);
        return;
    }
    render(filters.current(), outgoing);
    filters.update();
    render(filters.current(), output);
    for (std::size_t n = 0; n < outgoing.size(); ++n) {
        const std::size_t frame = n / outputs;
        output[n] = std::lerp(outgoing[n], output[n],
                              static_cast<float>(smoothStep(real(frame + 1) / real(blockFrames))));
    }
}

} // namespace ambilab::dsp
