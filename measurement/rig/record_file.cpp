#include "measurement/rig/record_file.hpp"

#include "dsp/core/statistics.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/devices/device_choice.hpp"
#include "measurement/devices/portaudio_device.hpp"
#include "measurement/procedure/stimulus.hpp"
#include "measurement/takes/copied_inputs.hpp"
#include "measurement/takes/take_analysis.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

Findings checkCapture(const Capture& capture, const std::vector<std::size_t>& inputs) {
    const auto nameOf = [&](std::size_t c) { return tr("input {}", inputs[c] + 1); };
    std::vector<std::string> silent;
    std::vector<std::string> clipped;
    bool hasGap = false;
    for (std::size_t c = 0; c < inputs.size(); ++c) {
        const ChannelFacts facts = factsOf(capture.recording.channels[c], capture.recording.rate, true);
        if (facts.peak == 0)
            silent.push_back(nameOf(c));
        if (facts.clippedSamples >= fewestClippedSamples)
            clipped.push_back(nameOf(c));
        hasGap = hasGap || facts.zerosAt;
    }
    Findings findings;
    if (!silent.empty())
        findings.push_back(warning(codes::silent, "Nothing but zeros came from {}.", listed(silent)));
    if (!clipped.empty())
        findings.push_back(
            warning(codes::clipped, "The signal clipped at {}. Lower the level.", listed(clipped)));
    if (capture.dropouts > 0 || hasGap)
        findings.push_back(
            warning(codes::dropout, "{} Close other programs or raise --buffer-ms, and record again.",
                    capture.dropouts > 0 ? tr("The audio driver reported {} dropouts.", capture.dropouts)
                                         : tr("The recording has a gap of zeros.")));
    std::vector<std::string> copied;
    for (const std::size_t c : copiedChannels(capture.recording, true))
        copied.push_back(nameOf(c));
    if (!copied.empty()) {
        findings.push_back(copiedInputsError(copied));
        findings.back().severity = Severity::warning;
    }
    return findings;
}

} // namespace

Findings recordFile(DeviceRequest request, const Path& sweep, const Path& output, SampleFormat format,
                    Progress& progress) {
    const dsp::Signal stimulus = readSweep(sweep);
    if (const double peak = dsp::peakOf(stimulus.channels.front()); !(peak > 0 && peak <= 1))
        throw InputError("{}: Its peak is {:g}; it must lie above 0 and not above full scale.",
                         sweep.string(), peak);
    request.rate = stimulus.rate;
    for (const std::size_t input : request.inputs)
        if (std::ranges::count(request.inputs, input) > 1)
            throw InputError("Input {} is chosen twice.", input + 1);
    const std::size_t frames = stimulus.frames() + framesIn(latencyAllowance, request.rate);
    requireRoomInMemory(frames + framesIn(longestLatency, request.rate), request.inputs.size());
    requireRoomForRecording(output);
    OutputRun::noteLiveInput();
    // A place that cannot be written must show before the sweep has been played.
    {
        const AudioWriter trial(output, request.rate, request.inputs.size(), frames, format);
    }

    const std::unique_ptr<AudioDevice> device = openPortAudio(request, progress);
    if (const std::string mixer = device->facts().mixingDevice; !mixer.empty())
        notify(mixingWarning(mixer));
    const Capture capture = device->playAndRecord(stimulus, frames, progress);
    Findings findings = checkCapture(capture, request.inputs);
    if (const std::size_t clipped = writeAudio(output, capture.recording, format))
        findings.push_back(
            warning(codes::clippedOutput, "{} samples do not fit this sample format.", clipped));
    OutputRun::together(&OutputRun::keep);
    return findings;
}

} // namespace ambilab::lab
