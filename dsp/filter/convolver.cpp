#include "dsp/filter/convolver.hpp"

#include "dsp/signal/fft.hpp"

#include <algorithm>
#include <bit>
#include <fftw3.h>
#include <stdexcept>

namespace ambilab::dsp {
namespace {

/// Zeroed floats with FFTW's alignment. Spectra are stored as pairs of real and imaginary parts.
class AlignedFloats {
public:
    explicit AlignedFloats(std::size_t count) : memory(fftwf_alloc_real(count), fftwf_free) {
        if (!memory)
            throw std::bad_alloc();
        std::fill_n(memory.get(), count, 0.0F);
    }
    [[nodiscard]] float* data() const { return memory.get(); }
    [[nodiscard]] fftwf_complex* bins() const { return reinterpret_cast<fftwf_complex*>(memory.get()); }

private:
    std::unique_ptr<float, void (*)(void*)> memory;
};

void multiplyAndAdd(float* __restrict sum, const float* __restrict a, const float* __restrict b,
                    std::size_t count) {
    for (std::size_t n = 0; n < count; n += 2) {
        sum[n] += a[n] * b[n] - a[n + 1] * b[n + 1];
        sum[n + 1] += a[n] * b[n + 1] + a[n + 1] * b[n];
    }
}

} // namespace

struct Convolver::State {
    explicit State(const FilterMatrix& matrix)
        : inputs(matrix.inputs()), outputs(matrix.outputs()), overlap(matrix.taps()),
          size(std::bit_ceil(std::max<std::size_t>(8192, 2 * overlap))), sum(size + 2), result(size) {}

    std::size_t inputs;
    std::size_t outputs;
    std::size_t overlap;
    std::size_t size;
    AlignedFloats sum;
    AlignedFloats result;
    std::vector<AlignedFloats> history;
    std::vector<AlignedFloats> inputSpectra;
    std::vector<AlignedFloats> filterSpectra;
    fftwf_plan forward = nullptr;
    fftwf_plan backward = nullptr;
};

Convolver::Convolver(const FilterMatrix& matrix) : state(std::make_unique<State>(matrix)) {
    State& s = *state;
    for (std::size_t i = 0; i < s.inputs; ++i) {
        s.history.emplace_back(s.size);
        s.inputSpectra.emplace_back(s.size + 2);
    }
    for (std::size_t o = 0; o < s.outputs; ++o)
        for (std::size_t i = 0; i < s.inputs; ++i) {
            float* stored = s.filterSpectra.emplace_back(s.size + 2).data();
            for (const Complex bin : fft(matrix.filter(o, i), s.size)) {
                *stored++ = static_cast<float>(bin.real() / real(s.size));
                *stored++ = static_cast<float>(bin.imag() / real(s.size));
            }
        }
    const std::scoped_lock lock(fftPlannerMutex());
    const int n = static_cast<int>(s.size);
    s.forward = fftwf_plan_dft_r2c_1d(n, s.result.data(), s.sum.bins(), FFTW_ESTIMATE);
    s.backward = fftwf_plan_dft_c2r_1d(n, s.sum.bins(), s.result.data(), FFTW_ESTIMATE);
}

Convolver::~Convolver() {
    const std::scoped_lock lock(fftPlannerMutex());
    fftwf_destroy_plan(state->forward);
    fftwf_destroy_plan(state->backward);
}

std::size_t Convolver::blockFrames() const {
    return state->size - state->overlap;
}

void Convolver::process(std::span<const float> input, std::span<float> output) {
    State& s = *state;
    const std::size_t frames = blockFrames();
    if (input.size() != frames * s.inputs || output.size() != frames * s.outputs)
        throw std::logic_error("Convolver: a block must have blockFrames() frames");
    for (std::size_t i = 0; i < s.inputs; ++i) {
        float* history = s.history[i].data();
        std::copy_n(history + frames, s.overlap, history);
        for (std::size_t n = 0; n < frames; ++n)
            history[s.overlap + n] = input[n * s.inputs + i];
        fftwf_execute_dft_r2c(s.forward, history, s.inputSpectra[i].bins());
    }
    for (std::size_t o = 0; o < s.outputs; ++o) {
        std::fill_n(s.sum.data(), s.size + 2, 0.0F);
        for (std::size_t i = 0; i < s.inputs; ++i)
            multiplyAndAdd(s.sum.data(), s.inputSpectra[i].data(), s.filterSpectra[o * s.inputs + i].data(),
                           s.size + 2);
        fftwf_execute(s.backward);
        const float* valid = s.result.data() + s.overlap;
        for (std::size_t n = 0; n < frames; ++n)
            output[n * s.outputs + o] = valid[n];
    }
}

} // namespace ambilab::dsp
