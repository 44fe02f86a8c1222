#include "measurement/virtual_lab/virtual_lab.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/virtual_lab/scene.hpp"

#include <algorithm>
#include <bit>
#include <chrono>
#include <thread>
#include <utility>

namespace ambilab::lab {
namespace {

constexpr double noiseRms = 6e-5;
constexpr double roomNoise = 6e-4; ///< Drives a low-pass, as ventilation sounds.
constexpr double secondHarmonic = 0.01;
constexpr double thirdHarmonic = 0.005;

/// The loudspeaker's distortion, worked out at four times the rate so that the harmonics do not alias.
dsp::Samples distorted(const dsp::Samples& clean, double severity) {
    constexpr std::size_t factor = 4;
    const std::size_t size = dsp::fastFftSize(clean.size() + 1024);
    dsp::Spectrum spectrum = dsp::fft(clean, size);
    spectrum.resize(factor * size / 2 + 1);
    dsp::Samples fine = dsp::inverseFft(spectrum);
    for (double& sample : fine) {
        const double x = sample * factor;
        sample = (x + severity * (secondHarmonic * x * x - thirdHarmonic * x * x * x)) / factor;
    }
    spectrum = dsp::fft(fine, fine.size());
    spectrum.resize(size / 2 + 1);
    return dsp::inverseFft(spectrum);
}

} // namespace

DeviceInfo virtualLabInfo(std::size_t capsules) {
    return {"", "Virtual lab", capsules + 4, 64, Hertz{48000}};
}

VirtualLab::VirtualLab(Session setUp)
    : session(std::move(setUp)),
      virtualMicrophone(session.absorption.probe == Probe::pu ? withRadius(session.microphone, {})
                                                              : session.microphone,
                        session.lab.microphoneSeed),
      dice(session.lab.microphoneSeed * 1000 + session.takes.size()), peaks(recordedInputs(session).size()) {}

dsp::Signal VirtualLab::simulate(const dsp::Signal& stimulus, std::size_t frames) {
    const dsp::FrequencyGrid grid{
        session.rate,
        std::bit_ceil(framesIn(milliseconds(session.job == Job::absorption ? 80 : 150), session.rate))};
    const LabFault now = fault.load();
    if (now == LabFault::doorSlam)
        fault.store(LabFault::none);
    Placement actual = placement;
    spoilPlacement(now, actual);
    std::vector<dsp::Spectrum> sockets = simulateScene(session, virtualMicrophone, actual, grid, dice);
    spoilSockets(now, actual, sockets, grid);
    const std::size_t inputs = virtualLabInfo(session.microphone.size()).inputs;
    sockets.resize(inputs, dsp::Spectrum(grid.bins()));
    const std::vector<double> gains = virtualPreampGains(inputs, session.lab.rigSeed);
    const dsp::Samples played = placement.kind == TakeKind::preamp
                                    ? stimulus.channels[0]
                                    : distorted(stimulus.channels[0], now == LabFault::distortion ? 40 : 1);
    const Seconds latency = milliseconds(8 + dice.between(0, 1));
    const std::size_t buffering = framesIn(milliseconds(dice.between(5, 30)), session.rate);
    const std::size_t flight =
        framesIn(Seconds{session.distance.value_or(Metres{}).value / speedOfSound(session.temperature).value},
                 session.rate);
    const double rumble = session.lab.room == LabRoom::ordinary ? roomNoise : 0;

    dsp::Signal recording{session.rate, {}};
    for (const std::size_t input : recordedInputs(session)) {
        const bool loopback = session.rig.loopback && input == session.rig.loopback->input;
        dsp::Spectrum transfer = loopback ? dsp::Spectrum(grid.bins(), 1 / gains[input]) : sockets[input];
        for (std::size_t bin = 0; bin < transfer.size(); ++bin) {
            const Hertz frequency = grid.frequency(bin);
            const double antiAliasing = dsp::smoothStep((0.5 - frequency / session.rate) / 0.03);
            transfer[bin] *=
                std::polar(gains[input] * antiAliasing, -2 * pi * frequency.value * latency.value);
        }
        dsp::Samples heard =
            dsp::convolve(loopback ? stimulus.channels[0] : played, dsp::inverseFft(transfer));
        heard.insert(heard.begin(), buffering + (loopback || placement.kind == TakeKind::preamp ? 0 : flight),
                     0.0);
        heard.resize(frames);
        double ambient = 0;
        for (double& sample : heard) {
            if (rumble > 0)
                ambient = 0.97 * ambient + rumble * dice.normal();
            sample += ambient + noiseRms * dice.normal();
        }
        recording.channels.push_back(std::move(heard));
    }
    spoilRecording(now, recording, stimulus.frames(), dice);
    for (dsp::Samples& channel : recording.channels)
        for (double& sample : channel)
            sample = std::clamp(sample, -1.0, 1.0);
    return recording;
}

void VirtualLab::pace(const dsp::Signal& recording, Progress& progress) {
    const std::size_t block = framesIn(milliseconds(20), recording.rate);
    const auto start = std::chrono::steady_clock::now();
    for (std::size_t first = 0; first < recording.frames(); first += block) {
        progress.report(real(first) / real(recording.frames()));
        if (silenced.load())
            throw Cancelled{};
        if (!hurried.load())
            std::this_thread::sleep_until(
                start + std::chrono::duration<double>(durationOf(first, recording.rate).value));
        const std::scoped_lock lock(meterMutex);
        for (std::size_t c = 0; c < peaks.size(); ++c)
            peaks[c] = std::max(
                peaks[c], dsp::peakOf(std::span(recording.channels[c])
                                          .subspan(first, std::min(block, recording.frames() - first))));
    }
}

Capture VirtualLab::playAndRecord(const dsp::Signal& stimulus, std::size_t frames, Progress& progress) {
    silenced.store(false);
    Capture capture{simulate(stimulus, frames)};
    pace(capture.recording, progress);
    return capture;
}

std::vector<double> VirtualLab::takePeaks() {
    const std::scoped_lock lock(meterMutex);
    std::vector<double> taken = std::exchange(peaks, std::vector<double>(peaks.size()));
    for (double& peak : taken)
        peak = std::max(peak, noiseRms * meterDice.between(3, 4));
    return taken;
}

} // namespace ambilab::lab
