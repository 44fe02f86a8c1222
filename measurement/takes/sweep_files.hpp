#pragma once

#include "dsp/signal/sweep.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/response_marks.hpp"

namespace ambilab::lab {

void writeSweepFile(const dsp::SweepSettings& settings, Hertz rate, const Path& output, SampleFormat format);

struct DeconvolvedRecording {
    dsp::Signal responses; ///< As long as the recording, with zero delay at sample 0.
    ResponseMarks marks;
    Findings warnings;
};

/// The recording is checked as a session's take is. A late start, surplus sweeps, a drift and a mistaken
/// sample rate are put right. The two have one rate.
DeconvolvedRecording deconvolveRecording(dsp::Signal recorded, dsp::Signal stimulus);

/// Writes those responses with their marks. The sweep may be given as its inverse filter. Returns warnings.
Findings deconvolveFile(std::span<const Path> recording, const Path& sweep, const Path& output,
                        SampleFormat format);

} // namespace ambilab::lab
