#include "measurement/absorption/settings.hpp"

#include "measurement/absorption/take_kinds.hpp"
#include "measurement/files/number_table.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/design_settings.hpp"
#include "measurement/materials/requirement.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace ambilab::lab {

namespace {

/// One microphone's direct sound is aligned on what arrives before the reflection: at least half a
/// millisecond.
constexpr Metres shortestDetourForSubtraction{0.2};

} // namespace

TubeCurve parseTubeCurve(std::string_view text) {
    TubeCurve curve;
    for (const NumberRow& row : parseNumberTable(text, CurveQuantity::absorption)) {
        requireRange(tr("Line {}: The absorption coefficient", row.line), row.values[1], -2, 2);
        if (row.values[0] > 0)
            curve.points.push_back({Hertz{row.values[0]}, row.values[1]});
    }
    return curve;
}

TubeCurve readTubeCurve(const Path& file) {
    const std::string text = readText(file);
    TubeCurve curve = aboutFile(file, [&] { return parseTubeCurve(text); });
    curve.name = file.filename().string();
    return curve;
}

dsp::SurfaceGeometry geometryFor(const AbsorptionSettings& settings, const Placement& placement) {
    if (!isOverSample(placement))
        return settings.geometry;
    const SampleDescription& description = settings.samples.at(sampleOf(placement)).description;
    dsp::SurfaceGeometry geometry = description.under(settings.geometry);
    if (placement.kind == secondHeightTake)
        geometry.sourceHeight = description.secondSourceHeight.value_or(geometry.sourceHeight);
    return geometry;
}

dsp::SurfaceGeometry usualGeometry(Probe probe) {
    return probe == Probe::p ? dsp::SurfaceGeometry{Metres{1.25}, Metres{0.25}} : dsp::SurfaceGeometry{};
}

dsp::Microphone simpleProbe(Probe probe, std::optional<Metres> spacing) {
    if (probe == Probe::p)
        return {titleOf(probe), {{"p", dsp::back, millimetres(1), 1}}};
    if (probe == Probe::pu)
        return {titleOf(probe), {{"p", dsp::back, millimetres(1), 1}, {"u", dsp::back, millimetres(1), 0}}};
    const Metres radius = spacing.value_or(millimetres(16)) / 2;
    return {titleOf(probe), {{"1", dsp::back, radius, 1}, {"2", dsp::front, radius, 1}}};
}

Metres probeRadius(const AbsorptionSettings& settings, const dsp::Microphone& microphone) {
    // A pair stands along the normal, so its whole half-length counts, not just a tetrahedron's share of it.
    return settings.probe == Probe::pp ? settings.spacing.value_or(Metres{}) / 1.2 : microphone.radius();
}

void validate(const AbsorptionSettings& settings, const dsp::Microphone& microphone) {
    requireRange("The area for which αs is estimated", settings.ratedArea.value, 1, 100, " m²");
    for (const Sample& sample : settings.samples)
        validateRequirement(sample.requirement);
    if (settings.bodyDiameter)
        requireRange("The diameter of the microphone's body", settings.bodyDiameter->value * 1000, 1, 300,
                     " mm");
    if (settings.spacing)
        requireRange("The microphones' spacing", settings.spacing->value * 1000, 2, 200, " mm");
    if (settings.probe != Probe::tetra && microphone.size() != simpleProbe(settings.probe, {}).size())
        throw InputError("A probe of the kind \"{}\" has {}.", spellingOf(settings.probe),
                         settings.probe == Probe::p ? tr("one channel") : tr("two channels"));
    if (settings.probe == Probe::p && settings.useNoise)
        throw InputError("One microphone needs a sweep or impulse responses: in steady noise the reflection "
                         "cannot be separated from the direct sound.");
    if ((microphone.size() < 2 && settings.probe != Probe::p) || microphone.baffle != dsp::Baffle::open)
        throw InputError("Absorption needs two or more capsules in free air. A rigid sphere would reflect "
                         "the sound back to the surface.");
    const auto validateHeights = [&](const dsp::SurfaceGeometry& geometry) {
        dsp::validate(geometry, probeRadius(settings, microphone));
        if (settings.bodyDiameter && geometry.microphoneHeight <= *settings.bodyDiameter / 2)
            throw InputError(
                "At a height of {:g} mm, a microphone whose body is {:g} mm thick would touch the sample. "
                "The height is that of its centre; {:g} mm suits this microphone.",
                geometry.microphoneHeight.value * 1000, settings.bodyDiameter->value * 1000,
                dsp::suitedMicrophoneHeight(probeRadius(settings, microphone), *settings.bodyDiameter).value *
                    1000);
        if (const Metres detour = geometry.reflectedPath() - geometry.directPath();
            settings.probe == Probe::p && detour < shortestDetourForSubtraction)
            throw InputError(
                "For one microphone, the reflection's path must be {:g} m longer than the direct "
                "one, and it is only {:.2f} m longer. Raise the microphone; 0.25 m is usual.",
                shortestDetourForSubtraction.value, detour.value);
    };
    validateHeights(settings.geometry);
    requireRange("The tolerance of the microphone's height", settings.microphoneTolerance.value * 1000, 0, 50,
                 " mm");
    requireRange("The tolerance of the source's height", settings.sourceTolerance.value * 1000, 0, 200,
                 " mm");

    requireRange("The number of samples", real(settings.samples.size()), 1, 1000);
    for (const Sample& sample : settings.samples) {
        requireRange("The number of positions", real(sample.positions), 1, 100);
        if (sample.name.empty() || std::ranges::count(settings.samples, sample.name, &Sample::name) > 1)
            throw InputError("Every sample needs a name of its own; \"{}\" is empty or used twice.",
                             sample.name);
        try {
            validate(sample.description, settings.geometry);
            dsp::SurfaceGeometry geometry = sample.description.under(settings.geometry);
            validateHeights(geometry);
            if (settings.probe == Probe::p &&
                (sample.description.secondSourceHeight ||
                 std::abs((geometry.directPath() - settings.geometry.directPath()).value) > 1e-4))
                throw InputError("With one microphone the free field is subtracted, so the loudspeaker must "
                                 "stay at the distance that it had there.");
            geometry.sourceHeight = sample.description.secondSourceHeight.value_or(geometry.sourceHeight);
            validateHeights(geometry);
        } catch (const InputError& error) {
            throw InputError("The sample \"{}\": {}", sample.name, error.what());
        }
    }
    if (settings.window)
        validate(*settings.window);
}

} // namespace ambilab::lab
