#pragma once

#include "dsp/signal/signal.hpp"

#include <mutex>

namespace ambilab::dsp {

/// The size/2 + 1 bins of `samples`, padded with zeros to the even `size`. Unscaled: a unit impulse gives
/// ones.
Spectrum fft(std::span<const double> samples, std::size_t size);

/// The spectrum with time zero at sample `origin`. Samples beyond `size` wrap around, which keeps the bins
/// exact.
Spectrum centredSpectrum(std::span<const double> samples, std::size_t origin, std::size_t size);

/// Undoes fft().
Samples inverseFft(std::span<const Complex> spectrum);

/// The smallest even size of at least `minimum` that transforms quickly.
std::size_t fastFftSize(std::size_t minimum);

/// Linear convolution, of length a + b - 1.
Samples convolve(std::span<const double> a, std::span<const double> b);

/// FFTW's planner is not thread-safe: hold this while making or destroying a plan.
std::mutex& fftPlannerMutex();

} // namespace ambilab::dsp
