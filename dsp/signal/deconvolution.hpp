#pragma once

#include "dsp/signal/long_fft.hpp"
#include "dsp/signal/signal.hpp"

#include <utility>

namespace ambilab::dsp {

/// The impulse responses in a recording of any one-channel sweep: R·conj(S) / (|S|² + ε(f)).
///
/// The result has `lead` frames of negative time, then as many as the recording, so frame `lead` is zero
/// delay. The division is padded to be linear. A rising sweep's harmonics therefore stay at negative times,
/// apart from the response, and do not wrap into its end. A recording equal to the sweep gives a unit
/// impulse.
///
/// ε is 60 dB below the sweep's strongest bin, and rises to 30 dB below it towards 0 Hz, where rooms rumble.
/// It shrinks for a recording with next to no noise, which needs no protection.
///
/// Throws InputError if the rates differ or the sweep is silent.
Signal deconvolve(const Signal& recording, const Signal& sweep, std::size_t lead = 0);

/// The regularised inverse of a sweep, at the bins of one transform. `Real` is the precision in which it is
/// kept.
template <class Real>
class SweepInverse {
public:
    /// Throws InputError if the sweep is silent.
    SweepInverse(std::span<const double> sweep, std::size_t minimumSize);

    /// The share of the usual ε that recordings with these spectra need, from 0 to 1.
    [[nodiscard]] double neededShare(std::span<const std::span<Complex>> recorded) const;
    /// Multiplies the spectra by the inverse, scaled for LongFft::backward.
    void apply(std::span<const std::span<Complex>> recorded, double share) const;

    LongFft transform;

private:
    std::vector<std::complex<Real>> bins;
    /// A sample of the places where the sweep is weak, with its exact power there.
    std::vector<std::pair<std::size_t, double>> weak;
    double strongest = 0;
    double energy = 0;
    std::size_t lowEdge = 0; ///< The first bin within 6 dB of the strongest.
};

/// As deconvolve(), for one channel at a time and in the least memory. Each channel gets the ε that it needs.
class Deconvolver {
public:
    /// Throws InputError if the sweep is silent.
    Deconvolver(std::span<const double> sweep, std::size_t recordingFrames);

    /// The frames of negative time in a result: enough for all of the sweep.
    [[nodiscard]] std::size_t lead() const { return inverse.transform.size() - frames; }

    /// Gives `response` lead() frames, then as many as the recording has. Its memory is used again.
    void findResponse(std::span<const double> recording, Samples& response) const;

private:
    std::size_t frames;
    SweepInverse<float> inverse;
};

} // namespace ambilab::dsp
