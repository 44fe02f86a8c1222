#pragma once

#include "dsp/absorption/finite_sample.hpp"
#include "dsp/absorption/uncertainty.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "measurement/core/names.hpp"

#include <algorithm>
#include <functional>
#include <set>
#include <span>
#include <vector>

namespace ambilab::lab {

/// Why a band cannot be trusted; `negative` alone is only a remark.
enum class Flag {
    stimulus,
    window,
    sampleSize,
    noise,
    probe,
    mismatch,
    notConverged,
    negative,
    impossible,
    reaction,
    edges,
    gain,
    plate,
    echoes,
    body,
    residual,
    positions
};
constexpr auto namesOf(Flag) {
    using enum Flag;
    return std::to_array<Name<Flag>>({
        {stimulus, "stimulus", translatable("outside the stimulus's frequency range")},
        {window, "window", translatable("the time window is too short")},
        {sampleSize, "sample-size", translatable("the sample is too small")},
        {noise, "noise", translatable("too much noise")},
        {probe, "probe", translatable("the probe is too large")},
        {mismatch, "mismatch", translatable("the capsules' mismatch is not known")},
        {notConverged, "not-converged", translatable("the impedance fit did not converge")},
        {negative, "negative", translatable("α is negative")},
        {impossible, "impossible", translatable("α is negative by more than twice its uncertainty")},
        {reaction, "reaction", translatable("α depends on the sample's construction")},
        {edges, "edges", translatable("unexplained reflections, as from edges")},
        {gain, "gain", translatable("a gain, the level or a height is wrong")},
        {plate, "plate", translatable("the hard plate check has failed")},
        {echoes, "echoes", translatable("room reflections cause ripple")},
        {body, "body", translatable("the microphone's body scatters")},
        {residual, "residual", translatable("the take does not match the free-field reference")},
        {positions, "positions", translatable("the positions or specimens differ")},
    });
}

enum class Resolution { third, octave, narrow };
constexpr auto namesOf(Resolution) {
    using enum Resolution;
    return std::to_array<Name<Resolution>>({{third, "third", translatable("Third octaves")},
                                            {octave, "octave", translatable("Octaves")},
                                            {narrow, "narrow", translatable("Narrow bands")}});
}

inline constexpr Band absorptionRange{Hertz{100}, Hertz{10000}};

/// A part of the interval that takes a band's trust away once it is large.
struct UncertaintyComponent {
    Flag flag;
    dsp::Samples shift; ///< Of α at each frequency. Within a band, opposite signs cancel.
    double limit;
    /// The truth may well lie at the end of this shift, so it adds to the rest of the interval outright. Of
    /// several with one flag, the largest counts.
    bool isAlternative = false;
    /// The same for random incidence. If it is empty, that follows from `shift`.
    dsp::Samples randomShift;
};

/// One take's result at every observed frequency.
struct SurfaceCurve {
    std::vector<dsp::Observation> observations;
    std::vector<dsp::SurfaceEstimate> estimates;
    /// Per source of systematic error: how α moves at each frequency if that source is at its 95 % limit.
    std::vector<dsp::Samples> shifts;
    std::vector<UncertaintyComponent> components;
    dsp::Samples normalAlphas;
    dsp::Samples randomAlphas;
    dsp::Samples sabineAlphas; ///< What a reverberation room would read for `ratedArea`.
    SquareMetres ratedArea = dsp::usualSampleArea;
    dsp::Spectrum randomGradients; ///< See dsp::RandomIncidence.
    Metres heightTolerance;        ///< Of the microphone, which turns the reflection's phase.
    dsp::Spectrum modelled;        ///< The reflection factors of a construction that fits; else empty.
    bool hasEchoes = false;        ///< No window has cut them away.
    bool capsulesUnknown = false;  ///< Their differences neither cancel nor are calibrated.
    double cosine = 1;             ///< Of the angle of incidence.
    Hertz resolution;
    Band stimulus;
    Hertz windowLimit;
    Band spoiltByEdges; ///< Where they count, and are not modelled.
    Hertz probeLimit;

    [[nodiscard]] dsp::SolvedTake solved() const { return {observations, estimates}; }
};

struct AbsorptionBand {
    Hertz frequency;
    Band edges;
    double alpha = 0;       ///< At the angle of incidence. It is never clamped.
    double uncertainty = 0; ///< Half the 95 % interval.
    double spread = 0;      ///< The standard deviation over positions.
    Complex reflection;
    Complex admittance; ///< Relative to air's.
    double normalAlpha = 0;
    double randomAlpha = 0; ///< An estimate for an infinite sample.
    double randomUncertainty = 0;
    double sabineAlpha = 0; ///< An estimate of αs, for a sample with edges in a reverberation room.
    double reflectionUncertainty = NAN; ///< Only a tube gives it.
    std::set<Flag> flags;

    [[nodiscard]] bool isTrusted() const { return flags.size() == flags.count(Flag::negative); }

    /// The edges raise the errors of the estimate as they raise α itself, by up to 2.5 times in the bass.
    [[nodiscard]] double sabineUncertainty() const {
        return randomUncertainty * (randomAlpha > 0 ? std::clamp(sabineAlpha / randomAlpha, 1.0, 2.5) : 1);
    }
};

/// The mean over these positions, band by band, with their spread in its uncertainty. Trust is judged in
/// third octaves: an octave has the flags of its thirds, and a narrow band those of the third that it lies
/// in.
std::vector<AbsorptionBand> bandsOf(std::span<const SurfaceCurve> positions, Resolution resolution);

/// The mean of one band over the positions or specimens of a sample, with their spread in its uncertainty.
AbsorptionBand meanOfBands(std::span<const AbsorptionBand> bands);

/// Its α for random incidence, moved to the nearest that a surface can have; 0 if it is no number.
double possibleRandomAlpha(const AbsorptionBand& band);

/// Whether a band's only reservations are about what kind of surface it is.
bool isWellMeasured(const AbsorptionBand& band);

/// From the lowest to the highest band of each run that meets a condition.
std::vector<Band> runsOf(std::span<const AbsorptionBand> bands,
                         const std::function<bool(const AbsorptionBand&)>& holds);

/// The mean of a value per observation in each third octave.
dsp::Samples inThirds(const SurfaceCurve& curve, const dsp::Samples& perObservation);

} // namespace ambilab::lab
