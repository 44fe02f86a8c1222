#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/files/audio_reader.hpp"
#include "measurement/files/audio_tags.hpp"
#include "measurement/files/audio_writer.hpp"

#include <functional>
#include <optional>

namespace ambilab::lab {

/// What becomes of the filters' ringing after the input has ended.
enum class Tail { cut, kept };

/// Sees each stretch of interleaved input, one at a time.
using InputWatcher = std::function<void(std::span<const float>)>;

/// The length of what filterStream() writes; none if the reader does not know its own.
std::optional<std::size_t> filteredLength(const AudioReader& reader, const dsp::FilterMatrix& matrix,
                                          Tail tail);

/// Streams all of the reader through the matrix into the writer, on all cores, with the matrix's known delay
/// removed. Each thread reads a chunk, filters it and writes it in its turn, so that input, arithmetic and
/// output overlap. `report` gets the fraction done, and throws to cancel.
void filterStream(AudioReader& reader, const dsp::FilterMatrix& matrix, Tail tail, AudioWriter& writer,
                  const std::function<void(double)>& report, const InputWatcher& watch = {});

/// The same into a new file. Throws InputError if the sound does not fit a format of integers.
void filterIntoFile(AudioReader& reader, const dsp::FilterMatrix& matrix, Tail tail, const Path& output,
                    SampleFormat format, const AudioTags& tags, const std::function<void(double)>& report,
                    const InputWatcher& watch = {});

} // namespace ambilab::lab
