#pragma once

#include "measurement/calibration/calibrate.hpp"

namespace ambilab::lab {

/// How well one encoder does on the takes.
struct Score {
    Decibels patternError;  ///< Mean over the third octaves of the judged band.
    Degrees directionError; ///< Rms, likewise.
};

struct CalibrationSummary {
    Band judged;
    Score before;
    Score fitted;
    Score leftOut;
    Score flawless;
    /// Each capsule's sensitivity around 1 kHz, relative to their mean.
    std::vector<Decibels> sensitivities;
    /// The same in mV/Pa; empty unless the reference allows.
    std::vector<double> absoluteSensitivities;
    /// Says in one sentence which takes `leftOut` was measured on.
    std::string basis;
};

/// 400 Hz to 4 kHz, or as much of that as can be trusted.
Band judgedBand(Band trusted);

Score scoreIn(const dsp::PatternScore& score, const dsp::FrequencyGrid& grid, Band judged);

CalibrationSummary summarise(const Calibration& calibration);

} // namespace ambilab::lab
