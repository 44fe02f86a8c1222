#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "dsp/spatial/rotation.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/files/audio_writer.hpp"
#include "measurement/filters/sound_source.hpp"

#include <array>
#include <functional>
#include <optional>
#include <vector>

namespace ambilab::lab {

enum class EarMethod { magls, speakers, microphone, stereo };

constexpr auto namesOf(EarMethod) {
    using enum EarMethod;
    return std::to_array<Name<EarMethod>>(
        {{magls, "magls", translatable("Binaural: magnitude least squares")},
         {speakers, "speakers", translatable("Binaural: virtual loudspeakers")},
         {microphone, "microphone", translatable("Virtual microphone")},
         {stereo, "stereo", translatable("Virtual stereo pair")}});
}

enum class VirtualLayout { thesis, square, cube };

constexpr auto namesOf(VirtualLayout) {
    using enum VirtualLayout;
    return std::to_array<Name<VirtualLayout>>({{thesis, "thesis", translatable("Near-tetrahedron")},
                                               {square, "square", translatable("Square")},
                                               {cube, "cube", translatable("Cube")}});
}

struct HeadphoneSettings {
    EarMethod method = EarMethod::magls;
    std::optional<Path> head; ///< A SOFA file; none for the default.
    VirtualLayout layout = VirtualLayout::thesis;
    std::optional<Path> response; ///< The headphones' own, in hertz and decibels, to be equalised.
    // Of the virtual microphones.
    dsp::Direction aim;
    double patternCoefficient = 0.5;
    Degrees spread{110};
};

/// From AmbiX of this order to the left and the right ear. Throws InputError.
dsp::FilterMatrix headphoneFilters(const HeadphoneSettings& settings, int order, Hertz rate);

struct BinauralRequest {
    std::vector<Path> input;
    SoundSource source;
    HeadphoneSettings headphones;
    dsp::Attitude head;
    Path output;
    SampleFormat samples = SampleFormat::usual;
};

/// Renders a file, with the filters' tail. Returns warnings.
Findings renderBinaural(const BinauralRequest& request, const std::function<void(double)>& report);

} // namespace ambilab::lab
