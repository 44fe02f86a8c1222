#pragma once

#include "dsp/absorption/geometry.hpp"
#include "dsp/absorption/materials.hpp"
#include "measurement/core/names.hpp"

#include <array>
#include <optional>
#include <string>

namespace ambilab::dsp {
constexpr auto namesOf(Reaction) {
    return std::to_array<lab::Name<Reaction>>(
        {{Reaction::extended, "extended", translatable("Extended reaction (wool, foam)")},
         {Reaction::local, "local", translatable("Locally reacting (dense, cells)")}});
}
} // namespace ambilab::dsp

namespace ambilab::lab {

enum class SampleMounting { infinite, flush, raised, unknown };
constexpr auto namesOf(SampleMounting) {
    using enum SampleMounting;
    return std::to_array<Name<SampleMounting>>(
        {{infinite, "endless", translatable("Infinite: a floor or a wall")},
         {flush, "flush", translatable("Flush in a hard surface")},
         {raised, "raised", translatable("Lying on a hard surface")},
         {unknown, "unknown", translatable("Small, other mounting")}});
}

enum class SampleFacing { none, faced };
constexpr auto namesOf(SampleFacing) {
    using enum SampleFacing;
    return std::to_array<Name<SampleFacing>>(
        {{none, "none", translatable("None: the material is bare")},
         {faced, "faced", translatable("Perforated, or covered by a foil or a fabric")}});
}

/// What the user has said about one sample. What is not said is found from the takes.
struct SampleDescription {
    std::optional<dsp::Reaction> reaction;
    SampleMounting mounting = SampleMounting::infinite;
    std::optional<Metres> size;   ///< For all but an infinite one. It lies along the source's offset.
    std::optional<Metres> length; ///< None for a square.
    std::optional<Metres> thickness;
    std::optional<Metres> airGap;
    // From its top. Without them, the rig's hold.
    std::optional<Metres> sourceHeight;
    std::optional<Metres> microphoneHeight;
    std::optional<Metres> secondSourceHeight; ///< Of a further take, which tells the reactions apart.
    std::optional<SampleFacing> facing;

    /// None unless its edges can be modelled.
    [[nodiscard]] std::optional<dsp::Rectangle> edges() const;
    /// The rig's geometry with this sample's heights and size.
    [[nodiscard]] dsp::SurfaceGeometry under(dsp::SurfaceGeometry rig) const;
    bool operator==(const SampleDescription&) const = default;
};

/// Throws InputError, with the reason, for a description that no sample fits.
void validate(const SampleDescription& description, const dsp::SurfaceGeometry& rig);

/// "Fibrous or foam; 0.6 by 0.4 m, flush; 50 mm thick"
std::string descriptionText(const SampleDescription& description);

} // namespace ambilab::lab
