#pragma once

#include "dsp/core/units.hpp"

#include <span>
#include <vector>

namespace ambilab::dsp {

/// Bins from `first` up to, but without, `end`.
struct BinRange {
    std::size_t first = 0;
    std::size_t end = 0;

    [[nodiscard]] std::size_t size() const { return end - first; }
    template <class T>
    [[nodiscard]] std::span<const T> of(const std::vector<T>& perBin) const {
        return std::span(perBin).subspan(first, size());
    }
};

/// The frequencies of a real FFT.
struct FrequencyGrid {
    Hertz rate;
    std::size_t fftSize = 0;

    [[nodiscard]] std::size_t bins() const { return fftSize / 2 + 1; }
    [[nodiscard]] Hertz frequency(std::size_t bin) const { return rate * (real(bin) / real(fftSize)); }
    [[nodiscard]] std::size_t nearestBin(Hertz frequency) const;
    /// The bins in a band; the nearest one if the band falls between two.
    [[nodiscard]] BinRange binsIn(Band band) const;
    /// Bin 0 gets a small positive wavenumber, because near-field terms have a pole at zero.
    [[nodiscard]] double wavenumberAt(std::size_t bin, MetresPerSecond speed) const;
};

/// A band of IEC 61260 (base ten), with its exact centre.
struct OctaveBand {
    Hertz centre;
    Band edges;
};

/// The bands of 1/`perOctave` octave whose centres lie in `range`, to within the rounding of nominal centres.
std::vector<OctaveBand> octaveBands(Band range, int perOctave);

/// Each bin's mean over a window of `octaves` around it.
std::vector<double> smoothOverOctaves(std::span<const double> perBin, double octaves);

/// The mean of per-bin values in a band.
double bandMean(const std::vector<double>& perBin, const FrequencyGrid& grid, Band band);

/// The squared magnitudes of a spectrum.
std::vector<double> powerOf(std::span<const Complex> spectrum);

/// The name of the third octave with this centre: 1250 Hz for 1258.9 Hz.
Hertz nominal(Hertz centre);

} // namespace ambilab::dsp
