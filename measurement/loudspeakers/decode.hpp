#pragma once

#include "dsp/loudspeakers/decoder.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/files/audio_writer.hpp"
#include "measurement/filters/sound_source.hpp"

#include <functional>
#include <string>
#include <vector>

namespace ambilab::lab {

/// A preset's name; a layout as CSV; an AmbDec or IEM file; or the folder of a self-adjusted decoder.
dsp::Decoder findDecoder(const std::string& presetOrFile);

/// As AmbDec, as IEM's JSON, or the layout alone as CSV, by the file's ending.
void writeDecoder(const Path& file, const dsp::Decoder& decoder, const dsp::Shelf& shelf);

/// From AmbiX of any order. Adds a warning if that is not the decoder's.
dsp::FilterMatrix decoderFilters(const dsp::Decoder& decoder, const dsp::Shelf& shelf, int order, Hertz rate,
                                 dsp::Decoder::Options options, Findings& warnings);

/// Whether the decoder's file asks for near-field compensation.
bool asksForNearField(const dsp::Decoder& decoder);

struct DecodingRequest {
    std::vector<Path> input;
    SoundSource source;
    dsp::Shelf shelf;
    std::optional<bool> nearField; ///< None: as the decoder's file asks.
    Path output;
    SampleFormat samples = SampleFormat::usual;
};

/// One channel per loudspeaker, as long as the input. Returns warnings.
Findings decodeFile(const DecodingRequest& request, const dsp::Decoder& decoder,
                    const std::function<void(double)>& report);

} // namespace ambilab::lab
