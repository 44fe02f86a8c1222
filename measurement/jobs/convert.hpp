#pragma once

#include "dsp/core/progress.hpp"
#include "dsp/filter/filter_matrix.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/takes/finding.hpp"

#include <functional>

namespace ambilab::lab {

enum class BFormat { ambix, fuma };
constexpr auto namesOf(BFormat) {
    return std::to_array<Name<BFormat>>(
        {{BFormat::ambix, "ambix", "AmbiX (ACN, SN3D)"}, {BFormat::fuma, "fuma", "FuMa"}});
}

struct ConversionSettings {
    Path filters; ///< A filter set, or a packed matrix whose outputs are taken to be AmbiX.
    std::optional<std::size_t> packedInputs;
    std::vector<Decibels> inputGains; ///< The recorder's gain per input, to be taken out; may be empty.
    BFormat format = BFormat::ambix;
    SampleFormat samples = SampleFormat::float32;
};

/// One recording, which may be several files side by side, and where it goes.
struct Conversion {
    std::vector<Path> input;
    Path output;
};

/// Gives each recording its own name in `folder`. Throws InputError if two would get the same one, or one
/// would overwrite an input.
std::vector<Conversion> planConversions(const std::vector<std::vector<Path>>& recordings, const Path& folder);

struct ConversionOutcome {
    std::string failure; ///< Empty if the recording was converted.
    Findings warnings;
};

/// Gains in decibels, separated by blanks or semicolons.
std::vector<Decibels> parseGains(std::string_view text);

/// Turns recordings into B-format, streaming, so that any length fits in memory.
class Converter {
public:
    explicit Converter(ConversionSettings chosen);

    /// The output is as long as the input, with the filters' known delay removed. Returns warnings.
    Findings convert(const Conversion& conversion, const std::function<void(double)>& report) const;

    /// One recording's failure does not stop the others.
    std::vector<ConversionOutcome> convertAll(const std::vector<Conversion>& plan, Progress& progress) const;

private:
    ConversionSettings settings;
    dsp::FilterMatrix matrix;
};

} // namespace ambilab::lab
