#include "dsp/signal/fft.hpp"

#include "dsp/core/cancellation.hpp"
#include "dsp/core/units.hpp"

#include <algorithm>
#include <bit>
#include <fftw3.h>
#include <functional>
#include <map>
#include <memory>
#include <stdexcept>
#include <utility>

namespace ambilab::dsp {
namespace {

/// Aligned memory for the input of a transform.
struct Buffer {
    explicit Buffer(std::size_t size) : memory(fftw_alloc_real(size + 2), fftw_free) {
        if (!memory)
            throw std::bad_alloc();
    }
    [[nodiscard]] double* samples() const { return memory.get(); }
    [[nodiscard]] fftw_complex* raw() const { return reinterpret_cast<fftw_complex*>(memory.get()); }
    [[nodiscard]] Complex* bins() const { return reinterpret_cast<Complex*>(memory.get()); }

    std::unique_ptr<double, void (*)(void*)> memory;
};

// Results are written straight into vectors, which must be aligned as FFTW expects.
static_assert(__STDCPP_DEFAULT_NEW_ALIGNMENT__ >= 16);

/// Plans live as long as the program. There are few, because callers round sizes with fastFftSize().
fftw_plan planFor(std::size_t size, bool forward) {
    static auto& plans = *new std::map<std::pair<std::size_t, bool>, fftw_plan>;
    const std::scoped_lock lock(fftPlannerMutex());
    fftw_plan& plan = plans[{size, forward}];
    if (plan == nullptr) {
        const int n = static_cast<int>(size);
        const Buffer in(size);
        const Buffer out(size);
        plan = forward ? fftw_plan_dft_r2c_1d(n, in.samples(), out.raw(), FFTW_ESTIMATE)
                       : fftw_plan_dft_c2r_1d(n, in.raw(), out.samples(), FFTW_ESTIMATE);
    }
    return plan;
}

} // namespace

std::mutex& fftPlannerMutex() {
    static std::mutex mutex;
    return mutex;
}

Spectrum fft(std::span<const double> samples, std::size_t size) {
    CancellationScope::check();
    if (samples.size() > size || size % 2 != 0)
        throw std::logic_error("fft: the size must be even and hold all samples");
    const Buffer buffer(size);
    fftw_plan plan = planFor(size, true);
    std::fill(std::ranges::copy(samples, buffer.samples()).out, buffer.samples() + size, 0.0);
    Spectrum spectrum(size / 2 + 1);
    fftw_execute_dft_r2c(plan, buffer.samples(), reinterpret_cast<fftw_complex*>(spectrum.data()));
    return spectrum;
}

Spectrum centredSpectrum(std::span<const double> samples, std::size_t origin, std::size_t size) {
    Samples wrapped(size);
    std::size_t at = size - origin % size;
    for (const double sample : samples) {
        at = at == size ? 0 : at;
        wrapped[at++] += sample;
    }
    return fft(wrapped, size);
}

Samples inverseFft(std::span<const Complex> spectrum) {
    CancellationScope::check();
    const std::size_t size = 2 * (spectrum.size() - 1);
    const Buffer buffer(size);
    fftw_plan plan = planFor(size, false);
    const double scale = 1 / real(size);
    std::ranges::transform(spectrum, buffer.bins(), [scale](Complex bin) { return bin * scale; });
    Samples samples(size);
    fftw_execute_dft_c2r(plan, buffer.raw(), samples.data());
    return samples;
}

std::size_t fastFftSize(std::size_t minimum) {
    const std::size_t power = std::bit_ceil(std::max<std::size_t>(minimum, 16));
    for (const std::size_t sixteenths : {9U, 10U, 12U, 14U})
        if (const std::size_t size = power / 16 * sixteenths; size >= minimum && size % 2 == 0)
            return size;
    return power;
}

Samples convolve(std::span<const double> a, std::span<const double> b) {
    if (a.size() == 1 || b.size() == 1) {
        const auto longer = a.size() == 1 ? b : a;
        Samples scaled(longer.size());
        std::ranges::transform(longer, scaled.begin(),
                               [gain = a.size() == 1 ? a[0] : b[0]](double sample) { return gain * sample; });
        return scaled;
    }
    const std::size_t length = a.size() + b.size() - 1;
    const std::size_t size = fastFftSize(length);
    Spectrum both = fft(a, size);
    std::ranges::transform(both, fft(b, size), both.begin(), std::multiplies{});
    Samples result = inverseFft(both);
    result.resize(length);
    return result;
}

} // namespace ambilab::dsp
