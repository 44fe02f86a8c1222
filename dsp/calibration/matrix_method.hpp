#pragma once

#include "dsp/calibration/array_takes.hpp"

namespace ambilab::dsp {

// These take aligned takes (see alignToModel).

/// Capsules × capsules: the matrix that turns the measured array into the ideal one, by least squares.
///
/// It is regularised towards the identity, which settles what the takes cannot see, and the more so the worse
/// the takes agree with each other. An encoder from theory times this matrix is the measured encoder. Its
/// target is thus what the ideal array gives, not the ideal patterns, which would overfit to the
/// directions at hand.
SpectrumMatrix fitCorrection(const ArrayTakes& takes);

/// What no matrix can explain, relative to the takes, from 300 Hz to 3 kHz. It is about -50 dB on a good rig.
/// None if there are too few takes to tell.
std::optional<Decibels> fitResidual(const ArrayTakes& takes);

/// If the residual is high, fits and removes a level per take. Returns how much too loud each take was,
/// relative to their median; all zero if the takes were left alone.
std::vector<Decibels> evenOutLevels(ArrayTakes& takes);

} // namespace ambilab::dsp
