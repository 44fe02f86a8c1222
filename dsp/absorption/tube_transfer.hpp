#pragma once

#include "dsp/absorption/tube.hpp"
#include "dsp/signal/signal.hpp"

namespace ambilab::dsp {

/// A transfer function is averaged over cells of this width. The n-th is centred on n times it.
inline constexpr Hertz transferCellWidth{8};

/// A shorter recording has too few frequencies in a cell to tell signal from noise.
inline constexpr Seconds shortestTubeRecording{0.5};

struct TransferCell {
    Hertz frequency; ///< The centre of the cell's power.
    Complex ratio;
    double power = 0;    ///< Of the second signal.
    double coherent = 0; ///< The part of that which the first explains.
};

using Transfer = std::vector<TransferCell>;

/// Which of two signals holds noise.
enum class NoiseIn { both, second };

/// The second channel over the first, up to `highest`. The source may be a sweep or noise, and need not be
/// known: its distortion is only more signal.
Transfer transferBetween(const Signal& recording, Hertz highest, NoiseIn noise = NoiseIn::both);

/// For one microphone that was moved: its transfer at the nearer place over that at the farther.
Transfer quotientOf(Transfer nearer, const Transfer& farther);

/// The cells that a band touches, from `first` up to, but without, `end`.
std::pair<std::size_t, std::size_t> cellsIn(Band band, std::size_t cells);

/// From 0 to 1; 0 for silence.
double coherenceIn(const Transfer& transfer, Band band);

/// The second microphone's response over the first's, per cell, with the 95 % limit of its relative error.
struct Mismatch {
    Spectrum factors;
    Samples errors;
};

/// From two takes over one absorber, in the second of which the microphones have changed places and kept
/// their inputs.
Mismatch mismatchOf(const Transfer& straight, const Transfer& exchanged, const TubeGeometry& tube,
                    MetresPerSecond speed);

/// Whether two such takes are alike, where they should be each other's inverse.
bool lacksExchange(const Transfer& straight, const Transfer& exchanged, Band range);

/// Whether the two places are in opposite phase where they are a small part of a wavelength apart.
bool isInverted(const Transfer& transfer, const TubeGeometry& tube, MetresPerSecond speed);

Transfer withoutMismatch(Transfer transfer, const Mismatch& mismatch);

} // namespace ambilab::dsp
