#include "measurement/absorption/sample_description.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/translation.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// The two reactions' readings differ as 1/height, so heights that are closer than this tell too little.
constexpr double leastHeightRatio = 1.5;

} // namespace

std::optional<dsp::Rectangle> SampleDescription::edges() const {
    if (!size || (mounting != SampleMounting::flush && mounting != SampleMounting::raised))
        return std::nullopt;
    return dsp::Rectangle{*size, length.value_or(*size),
                          mounting == SampleMounting::raised
                              ? thickness.value_or(Metres{}) + airGap.value_or(Metres{})
                              : Metres{}};
}

dsp::SurfaceGeometry SampleDescription::under(dsp::SurfaceGeometry rig) const {
    rig.sourceHeight = sourceHeight.value_or(rig.sourceHeight);
    rig.microphoneHeight = microphoneHeight.value_or(rig.microphoneHeight);
    rig.sampleSize = size ? std::optional(std::min(*size, length.value_or(*size))) : std::nullopt;
    return rig;
}

void validate(const SampleDescription& description, const dsp::SurfaceGeometry& rig) {
    if (description.mounting == SampleMounting::infinite && (description.size || description.length))
        throw InputError("An infinite sample has no size. Say how it is mounted, or leave the size out.");
    if (description.mounting != SampleMounting::infinite && !description.size)
        throw InputError("Edge diffraction cannot be modelled without the sample's size. Enter its width.");
    if (description.mounting == SampleMounting::raised && !description.thickness)
        throw InputError(
            "A sample that lies on a surface needs its thickness, which is the height of its sides.");
    if (description.length)
        requireRange("The sample's length", description.length->value, 0.05, 1000, " m");
    if (description.thickness)
        requireRange("The thickness", description.thickness->value * 1000, 1, 1000, " mm");
    if (description.airGap)
        requireRange("The air gap", description.airGap->value * 1000, 0, 2000, " mm");
    if (const std::optional<dsp::Rectangle> edges = description.edges())
        dsp::validate(*edges);
    if (!description.secondSourceHeight)
        return;
    if (rig.isOblique())
        throw InputError(
            "A second source height needs normal incidence: with an offset it changes the angle too.");
    const Metres first = description.under(rig).sourceHeight;
    if (const auto [low, high] = std::minmax(first, *description.secondSourceHeight);
        !(high >= low * leastHeightRatio))
        throw InputError("Source heights of {:g} and {:g} m are too similar to tell local from extended "
                         "reaction. One must be at least {:g} times the other.",
                         low.value, high.value, leastHeightRatio);
}

std::string descriptionText(const SampleDescription& description) {
    std::string text = description.reaction ? titleOf(*description.reaction) : tr("Construction not given");
    if (description.facing)
        text += description.facing == SampleFacing::faced ? tr("; with a facing") : tr("; without a facing");
    if (description.size)
        text += tr("; {:g} by {:g} m", description.size->value,
                   description.length.value_or(*description.size).value);
    switch (description.mounting) {
    case SampleMounting::infinite:
        text += tr("; edges ignored");
        break;
    case SampleMounting::flush:
        text += tr(", flush");
        break;
    case SampleMounting::raised:
        text += tr(", lying on a hard surface");
        break;
    case SampleMounting::unknown:
        text += tr(", mounting not known");
        break;
    }
    if (description.thickness)
        text += tr("; {:g} mm thick", description.thickness->value * 1000);
    if (description.airGap > Metres{})
        text += tr("; air gap {:g} mm", description.airGap->value * 1000);
    return text;
}

} // namespace ambilab::lab
