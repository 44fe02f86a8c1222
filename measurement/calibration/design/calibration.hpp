#pragma once

#include "dsp/calibration/fitted_array.hpp"
#include "dsp/calibration/quality.hpp"
#include "dsp/calibration/whole_sphere.hpp"
#include "measurement/calibration/design/prepared_takes.hpp"
#include "measurement/calibration/design/scope.hpp"
#include "measurement/calibration/product_limits.hpp"
#include "measurement/filters/filter_set.hpp"
#include "measurement/takes/take_analysis.hpp"

namespace ambilab::lab {

/// As the A-weighted sound level that would give the same output at 1 kHz. All that the inputs recorded
/// counts, so the microphone's own noise is at most this.
struct SelfNoise {
    std::vector<Decibels> capsules;
    Decibels w;               ///< Through the filters, against W's sensitivity from the front.
    bool roomIsHeard = false; ///< The capsules share noise, which their own would not do.
};

/// What a maker prints about one unit. Lists are per capsule; what the takes do not give is empty.
struct DataSheet {
    std::vector<double> sensitivities;  ///< On its axis around 1 kHz, in mV/Pa.
    std::optional<Decibels> driveLevel; ///< Of the sweep at 1 kHz, in dB SPL.
    /// The second and third harmonics of 1 kHz in per cent, with the loudspeaker's and with noise.
    std::vector<double> distortions;
    std::optional<double> loudspeakerDistortion; ///< The same, as the reference heard it.
    std::optional<SelfNoise> noise;

    /// In the trusted third octaves, against its own level at 1 kHz. Without a reference, also against the
    /// mean capsule.
    std::vector<dsp::MagnitudeCurve> responses;
    dsp::MagnitudeCurve frontResponse; ///< Of W through the filters, likewise.

    /// Whether the noise that was heard is the microphone's.
    [[nodiscard]] bool ownNoise() const { return noise && !noise->roomIsHeard; }
};

/// What several encoders make of the takes.
struct Verification {
    dsp::PatternScore idealCapsules; ///< Ideal capsules through the encoder from theory.
    dsp::PatternScore before;
    dsp::PatternScore after;         ///< Through the final taps.
    dsp::PatternScore leftOut;       ///< Each take through taps that were designed without it.
    std::size_t takesNotLeftOut = 0; ///< The method cannot do without these; they stand as in `after`.
};

/// What they make of sound from all round, by the array's estimate.
struct SphereVerification {
    dsp::SphereScore idealCapsules;
    dsp::SphereScore before;
    dsp::SphereScore after;
};

struct WiringCheck {
    Decibels worstError{-HUGE_VAL}; ///< The pattern error in a single take.
    bool isAfterMending = false;
};

struct Calibration {
    FilterSet set; ///< Its origin holds all findings.
    PreparedTakes prepared;
    dsp::FittedArray array;
    /// Outputs × capsules, as the two below. Plain sums and differences or, where those cannot give the
    /// order, theory.
    dsp::SpectrumMatrix plain;
    dsp::SpectrumMatrix wanted;   ///< What the taps are to do, before the band-pass.
    dsp::SpectrumMatrix response; ///< Of the final taps, without any preamplifier gains.
    Verification verification;
    Scope scope = Scope::none;
    std::optional<SphereVerification> sphere; ///< If the scope allows.
    Band trusted;
    DataSheet dataSheet;
    std::optional<WiringCheck> wiring; ///< After a repair.
    ProductLimits productLimits;       ///< Of the session's recipe.
    std::optional<PosePlan> plan;      ///< None for imported takes.
};

} // namespace ambilab::lab
