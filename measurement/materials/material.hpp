#pragma once

#include "dsp/core/units.hpp"
#include "measurement/core/names.hpp"

#include <optional>
#include <string>
#include <vector>

namespace ambilab::lab {

enum class MaterialSource { inSitu, tube, reverberationRoom, dataSheet };

constexpr auto namesOf(MaterialSource) {
    using enum MaterialSource;
    return std::to_array<Name<MaterialSource>>(
        {{inSitu, "in-situ", translatable("In situ")},
         {tube, "tube", translatable("Impedance tube")},
         {reverberationRoom, "reverberation-room", translatable("Reverberation room")},
         {dataSheet, "data-sheet", translatable("Data sheet")}});
}

/// Which absorption coefficient a curve holds. Only those of one kind can be compared.
enum class AlphaKind {
    normal, ///< Of an infinite surface, as a tube reads it.
    random, ///< Of an infinite surface in a diffuse field, by Paris's formula. Simulations want this.
    sabine  ///< αs, as a reverberation room reads it for a sample with edges. Ratings mean this.
};

constexpr auto namesOf(AlphaKind) {
    using enum AlphaKind;
    return std::to_array<Name<AlphaKind>>(
        {{normal, "normal", translatable("α at normal incidence")},
         {random, "random", translatable("α at random incidence (Paris)")},
         {sabine, "alpha-s", translatable("αs, as in a reverberation room")}});
}

struct MaterialBand {
    Hertz frequency; ///< The nominal centre.
    double alpha = 0;
    double uncertainty = 0;           ///< Expanded.
    bool isModelled = false;          ///< It comes from a fitted construction, where nothing was measured.
    std::optional<Complex> impedance; ///< Relative to air's.
};

struct MaterialCurve {
    MaterialSource source = MaterialSource::dataSheet;
    AlphaKind kind = AlphaKind::sabine;
    std::string origin; ///< Tells it from other results of the same method.
    bool inOctaves = false;
    bool simulated = false;
    std::vector<MaterialBand> bands; ///< Rising. Those that cannot be trusted are left out.

    /// Null if it lacks the band.
    [[nodiscard]] const MaterialBand* at(Hertz frequency) const;

    /// Whether it is worked out from a measurement at another incidence.
    [[nodiscard]] bool isEstimate() const {
        return kind != AlphaKind::normal &&
               (source == MaterialSource::inSitu || source == MaterialSource::tube);
    }

    /// "Impedance tube, 2031-05-24"
    [[nodiscard]] std::string title() const;
};

/// A named construction, with its results by any method.
struct Material {
    std::string name;
    std::string construction;    ///< In words; may be empty.
    std::optional<double> price; ///< Of a square metre, in the lab's currency.
    std::vector<MaterialCurve> curves;
};

/// Each octave is the mean of its thirds, and is left out unless all three are there.
MaterialCurve inOctaves(const MaterialCurve& curve);

/// The curve of this kind to go by: a real one before a simulated one, a measurement before an estimate, and
/// then the one with the most bands. Null if there is none.
const MaterialCurve* bestCurveOf(const Material& material, AlphaKind kind);

inline bool isOctaveCentre(Hertz third) {
    return std::abs(std::remainder(std::log2(third.value / 1000), 1)) < 0.1;
}

/// The nominal centre of the third octave that a frequency names. Throws InputError if it names none.
Hertz thirdOctaveNamed(double hertz);

/// The band that a cell or a heading names, as "125", "1 kHz", "2k" or "1,250". Nothing if it is no
/// frequency; throws InputError if it is one, but no band's.
std::optional<Hertz> thirdOctaveIn(std::string_view text);

} // namespace ambilab::lab
