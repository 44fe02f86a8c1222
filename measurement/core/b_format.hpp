#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/core/names.hpp"

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace ambilab::lab {

enum class BFormat { ambix, fuma, n3d };

constexpr auto namesOf(BFormat) {
    return std::to_array<Name<BFormat>>({{BFormat::ambix, "ambix", translatable("AmbiX (ACN, SN3D)")},
                                         {BFormat::fuma, "fuma", translatable("FuMa")},
                                         {BFormat::n3d, "n3d", translatable("ACN, N3D")}});
}

/// The order of B-format with this many channels. Throws InputError if there is none.
int orderOfChannels(std::size_t channels);

/// Each channel of a convention, in its order, as a gain on an AmbiX channel.
std::vector<dsp::FumaChannel> channelsOf(BFormat format, int order);

std::vector<std::string> channelNames(BFormat format, int order);

dsp::FilterMatrix fromAmbix(BFormat format, int order, Hertz rate);
dsp::FilterMatrix toAmbix(BFormat format, int order, Hertz rate);

/// Filters with AmbiX outputs, made to give this convention.
dsp::FilterMatrix inConvention(const dsp::FilterMatrix& ambix, BFormat format);

/// As a recorder names it in a file's tags.
constexpr std::string_view modeName(BFormat format) {
    return format == BFormat::fuma ? "FuMa" : format == BFormat::ambix ? "AmbiX" : "N3D";
}

} // namespace ambilab::lab
