#pragma once

#include "dsp/absorption/finite_sample.hpp"
#include "dsp/absorption/geometry.hpp"
#include "dsp/signal/time_window.hpp"
#include "measurement/absorption/sample_description.hpp"
#include "measurement/core/names.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/session/session.hpp"

#include <string_view>

namespace ambilab::lab {

enum class Probe { tetra, pu, pp, p };
constexpr auto namesOf(Probe) {
    using enum Probe;
    return std::to_array<Name<Probe>>({{tetra, "tetra", translatable("Ambisonic microphone")},
                                       {pu, "pu", translatable("Pressure-velocity probe")},
                                       {pp, "pp", translatable("Two pressure microphones")},
                                       {p, "p", translatable("One pressure microphone")}});
}

enum class AbsorptionMethod { exact, mirror, thesis };
constexpr auto namesOf(AbsorptionMethod) {
    using enum AbsorptionMethod;
    return std::to_array<Name<AbsorptionMethod>>(
        {{exact, "exact", translatable("Spherical wave (exact)")},
         {mirror, "mirror", translatable("Image source")},
         {thesis, "thesis", translatable("Plane waves (Schulze-Forster)")}});
}

enum class LabMaterial {
    glassWool,
    foam,
    carpet,
    ceilingTile,
    concrete,
    lightFoam,
    smallTile,
    microperforated,
    membrane
};
constexpr auto namesOf(LabMaterial) {
    using enum LabMaterial;
    return std::to_array<Name<LabMaterial>>({
        {glassWool, "glass-wool", translatable("Glass wool, 50 mm, locally reacting")},
        {foam, "foam", translatable("Foam, 25 mm, locally reacting")},
        {carpet, "carpet", translatable("Carpet, 10 mm")},
        {ceilingTile, "ceiling-tile", translatable("Fibrous tile, 15 mm, over a 200 mm plenum")},
        {concrete, "concrete", translatable("Concrete")},
        {lightFoam, "light-foam", translatable("Light foam, 50 mm")},
        {smallTile, "small-tile", translatable("Flush tile of 0.6 m (this size is fixed)")},
        {microperforated, "microperforated", translatable("Microperforated sheet over an 80 mm air gap")},
        {membrane, "membrane", translatable("Limp sheet on 40 mm of wool")},
    });
}

/// What the virtual lab measures with.
enum class LabRig { ideal, built };
constexpr auto namesOf(LabRig) {
    using enum LabRig;
    return std::to_array<Name<LabRig>>({{ideal, "ideal", translatable("Ideal source and microphone")},
                                        {built, "built", translatable("With a cabinet and a handle")}});
}

struct Sample {
    std::string name;
    std::size_t positions = 1;
    LabMaterial material = LabMaterial::glassWool; ///< What the virtual lab puts there.
    SampleDescription description;
    std::string requirement; ///< See materials/requirement.hpp; may be empty.
};

/// An impedance tube's result, to compare with.
struct TubeCurve {
    struct Point {
        Hertz frequency;
        double alpha = 0;
    };
    std::string name;
    std::vector<Point> points;
};

/// From the columns that its header names, or else from the first two.
TubeCurve parseTubeCurve(std::string_view text);
TubeCurve readTubeCurve(const Path& file);

inline constexpr double freeFieldLifeInMinutes = 60;

struct AbsorptionSettings {
    Probe probe = Probe::tetra;
    std::optional<Metres> spacing;      ///< Of a pair of microphones; none: from the free field.
    std::optional<Metres> bodyDiameter; ///< Of the probe's head or handle, whichever is thicker.
    LabRig virtualRig = LabRig::ideal;
    bool useNoise = false; ///< In place of sweeps.
    /// In the free field, over the plate, and over samples without heights of their own. It has no sample
    /// size.
    dsp::SurfaceGeometry geometry;
    /// Where the array sees the sample. Only oblique incidence needs this; otherwise the free field shows it.
    dsp::Direction surfaceDirection = dsp::front;
    // With 95 % confidence. The microphone's also holds for putting it back after the turn.
    Metres microphoneTolerance = millimetres(2);
    Metres sourceTolerance = millimetres(5);
    std::vector<Sample> samples{{tr("Sample 1")}};
    std::vector<std::string> namesFromFiles; ///< Of samples that nobody named at their import.

    AbsorptionMethod method = AbsorptionMethod::exact;
    std::optional<dsp::TimeWindow> window; ///< None: up to the first echo.
    bool heightFromPlate = true;
    /// If not, no facing is fitted, and a sample whose reaction is not given is read as locally reacting.
    bool findConstruction = true;
    /// The loudspeaker's echo stays in the time window, and the plate takes out the probe's scattering.
    bool allowForRig = true;
    SquareMetres ratedArea = dsp::usualSampleArea; ///< Of the sample for which αs is estimated.
    TubeCurve tube;
};

/// What stands in a session's `microphone` for any probe but an Ambisonic microphone.
dsp::Microphone simpleProbe(Probe probe, std::optional<Metres> spacing);

/// The heights for a take.
dsp::SurfaceGeometry geometryFor(const AbsorptionSettings& settings, const Placement& placement);

/// The heights that a probe starts with. One microphone has those of ISO 13472-1.
dsp::SurfaceGeometry usualGeometry(Probe probe);

/// Throws InputError, with the reason.
void validate(const AbsorptionSettings& settings, const dsp::Microphone& microphone);

/// How far the probe reaches from its centre.
Metres probeRadius(const AbsorptionSettings& settings, const dsp::Microphone& microphone);

inline const AbsorptionSettings& absorptionSettings(const Session& session) {
    return session.settingsOf<AbsorptionSettings>(translatable("absorption"));
}
inline AbsorptionSettings& absorptionSettings(Session& session) {
    return session.settingsOf<AbsorptionSettings>(translatable("absorption"));
}

} // namespace ambilab::lab
