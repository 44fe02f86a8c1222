#include "measurement/virtual_lab/virtual_lab.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/filter/convolver.hpp"
#include "dsp/filter/fir_design.hpp"
#include "dsp/signal/fft.hpp"

#include <algorithm>
#include <bit>
#include <chrono>
#include <numbers>
#include <thread>
#include <utility>

namespace ambilab::lab {
namespace {

constexpr double noiseRms = 6e-5;
constexpr double roomNoise = 6e-4; ///< Drives a low-pass, as ventilation sounds.
constexpr double secondHarmonic = 0.01;
constexpr double thirdHarmonic = 0.005;
constexpr Hertz virtualCalibratorFrequency{1000};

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

VirtualLab::VirtualLab(Session setUp, const Scene& setting)
    : session(std::move(setUp)), scene(setting),
      virtualMicrophone(scene.microphone(session), session.lab.microphoneSeed, scene.body(session)),
      dice(session.lab.microphoneSeed * 1000 + session.takes.size()), peaks(recordedInputs(session).size()) {}

std::vector<dsp::Spectrum> VirtualLab::pathsFrom(std::size_t output, LabFault now,
                                                 const dsp::FrequencyGrid& grid) {
    SoundPaths paths;
    if (placement.isElectrical()) {
        paths.sockets.assign(session.microphone.size() + 1, dsp::Spectrum(grid.bins()));
        std::ranges::fill(paths.sockets.at(session.rig.capsuleInputs[*placement.capsule]), 1.0);
    } else {
        paths = scene.paths(
            {session, virtualMicrophone, placement, output, now == LabFault::wrongAim, grid, dice});
    }
    std::vector<dsp::Spectrum>& sockets = paths.sockets;
    spoilSockets(now, placement, sockets, grid);

    const double flight = std::min(paths.flight.value / speedOfSound(session.temperature()).value, 0.05);
    for (dsp::Spectrum& socket : sockets)
        for (std::size_t bin = 0; bin < socket.size(); ++bin)
            socket[bin] *= std::polar(1.0, -2 * pi * grid.frequency(bin).value * flight);
    sockets.resize(virtualLabInfo(session.microphone.size()).inputs, dsp::Spectrum(grid.bins()));
    return sockets;
}

void VirtualLab::addNoise(dsp::Signal& recording) {
    const double rumble = session.lab.room == LabRoom::ordinary ? roomNoise : 0;
    for (dsp::Samples& channel : recording.channels) {
        double ambient = 0;
        for (double& sample : channel) {
            if (rumble > 0)
                ambient = 0.97 * ambient + rumble * dice.normal();
            sample += ambient + noiseRms * dice.normal();
        }
    }
}

dsp::Signal VirtualLab::simulate(const dsp::Signal& stimulus, std::size_t frames) {
    const dsp::FrequencyGrid grid{session.rate,
                                  std::bit_ceil(framesIn(scene.longestResponse(), session.rate))};
    const LabFault now = fault.load();
    if (now == LabFault::doorSlam)
        fault.store(LabFault::none);
    const bool many = scene.hasManyLoudspeakers() && placement.arrayHearsSound();
    const std::vector<std::size_t> inputs = recordedInputs(session);
    const std::vector<double> gains =
        virtualPreampGains(virtualLabInfo(session.microphone.size()).inputs, session.lab.rigSeed);
    const Seconds latency = milliseconds(8 + dice.between(0, 1));

    // From each output to each input, and last from the clean stimulus to the loopback.
    dsp::Signal played{session.rate, {}};
    dsp::SpectrumMatrix paths(grid, inputs.size(), (many ? stimulus.channels.size() : 1) + 1);
    for (std::size_t output = 0; output + 1 < paths.columns(); ++output) {
        const bool clean = placement.isElectrical() || (many && now != LabFault::distortion);
        played.channels.push_back(
            clean ? stimulus.channels[output]
                  : distorted(stimulus.channels[output], now == LabFault::distortion ? 40 : 1));
        played.channels.back().resize(stimulus.frames());
        const std::vector<dsp::Spectrum> sockets = pathsFrom(output, now, grid);
        for (std::size_t n = 0; n + (session.rig.loopback ? 1 : 0) < inputs.size(); ++n)
            paths.setSpectrum(n, output, sockets[inputs[n]]);
    }
    played.channels.push_back(stimulus.channels.front());
    if (session.rig.loopback)
        paths.setSpectrum(inputs.size() - 1, paths.columns() - 1,
                          dsp::Spectrum(grid.bins(), 1 / gains[inputs.back()]));
    paths.scale([&](std::size_t bin, std::size_t n, std::size_t) {
        const double antiAliasing = dsp::smoothStep((0.5 - grid.frequency(bin) / session.rate) / 0.03);
        return std::polar(gains[inputs[n]] * antiAliasing,
                          -2 * pi * grid.frequency(bin).value * latency.value);
    });

    const auto buffering =
        static_cast<std::ptrdiff_t>(framesIn(milliseconds(dice.between(5, 30)), session.rate));
    dsp::Signal recording =
        dsp::filtered(excerpt(played, -buffering, frames), dsp::pulsesOf(paths, grid.fftSize, 0));
    addNoise(recording);
    spoilRecording(now, recording, stimulus.frames(), dice);
    for (dsp::Samples& channel : recording.channels)
        for (double& sample : channel)
            sample = std::clamp(sample, -1.0, 1.0);
    return recording;
}

dsp::Signal VirtualLab::simulatePassive(std::size_t frames) {
    const LabFault now = fault.load();
    if (now == LabFault::doorSlam)
        fault.store(LabFault::none);
    const std::vector<std::size_t> inputs = recordedInputs(session);
    dsp::Signal recording = dsp::silence(session.rate, inputs.size(), frames);
    if (placement.kind.receiver == Receiver::calibrator) {
        const std::size_t channel = placement.capsule.value_or(session.microphone.size());
        const double peak = std::numbers::sqrt2 * scene.calibratorVolts(session) *
                            virtualPreampGains(virtualLabInfo(session.microphone.size()).inputs,
                                               session.lab.rigSeed)[inputs[channel]];
        for (std::size_t n = 0; n < frames; ++n)
            recording.channels[channel][n] =
                peak * std::sin(2 * pi * (virtualCalibratorFrequency / session.rate) * real(n));
    }
    addNoise(recording);
    spoilRecording(now, recording, frames, dice);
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
        meter(recording, first, std::min(block, recording.frames() - first));
    }
}

void VirtualLab::meter(const dsp::Signal& recording, std::size_t first, std::size_t frames) {
    const std::scoped_lock lock(meterMutex);
    for (std::size_t c = 0; c < peaks.size(); ++c)
        peaks[c] = std::max(peaks[c], dsp::peakOf(std::span(recording.channels[c]).subspan(first, frames)));
}

dsp::Signal VirtualLab::steadyState(const dsp::Signal& loop) {
    const auto periodsIn = [&](Seconds time) {
        return static_cast<std::size_t>(std::ceil(time / loop.duration()));
    };
    const std::size_t settling = periodsIn(scene.longestResponse() + Seconds{0.1});
    const std::size_t kept = periodsIn(Seconds{1});
    const dsp::Signal played = dsp::repeated(loop, settling + kept + 1);
    return excerpt(simulate(played, played.frames()), static_cast<std::ptrdiff_t>(settling * loop.frames()),
                   kept * loop.frames());
}

void VirtualLab::addTap(std::size_t capsule, dsp::Signal& block) const {
    constexpr double throughTheHousing = 0.1;
    const dsp::FrequencyGrid grid{session.rate, 2};
    std::vector<dsp::Spectrum> sockets(session.microphone.size() + 1,
                                       dsp::Spectrum(grid.bins(), throughTheHousing));
    sockets.at(capsule).assign(grid.bins(), 1);
    spoilSockets(fault.load(), placement, sockets, grid);
    const std::vector<std::size_t> inputs = recordedInputs(session);
    for (std::size_t c = 0; c < inputs.size(); ++c)
        for (std::size_t n = 0; n < block.frames() && inputs[c] < sockets.size(); ++n) {
            const double time = real(n) / session.rate.value;
            block.channels[c][n] +=
                0.3 * sockets[inputs[c]][0].real() * std::exp(-time / 0.008) * std::sin(2 * pi * 180 * time);
        }
}

void VirtualLab::monitor(const dsp::Signal& loop, const Listener& hear, Progress& progress) {
    constexpr std::chrono::milliseconds blockTime(40);
    const std::size_t frames = framesIn(milliseconds(blockTime.count()), session.rate);
    silenced.store(false);
    std::optional<LabFault> simulatedWith;
    dsp::Signal twice;
    auto due = std::chrono::steady_clock::now();
    for (std::size_t first = 0; !silenced.load(); first += frames) {
        progress.report(0);
        if (const LabFault now = fault.load(); std::exchange(simulatedWith, now) != now)
            twice = dsp::repeated(steadyState(loop), 2);
        dsp::Signal block = excerpt(twice, static_cast<std::ptrdiff_t>(first % (twice.frames() / 2)), frames);
        if (const std::size_t capsule = tapped.exchange(0); capsule > 0)
            addTap(capsule - 1, block);
        meter(block, 0, frames);
        hear(block);
        std::this_thread::sleep_until(due = std::max(due + blockTime, std::chrono::steady_clock::now()));
    }
    throw Cancelled{};
}

Capture VirtualLab::playAndRecord(const dsp::Signal& stimulus, std::size_t frames, Progress& progress) {
    silenced.store(false);
    Capture capture{placement.isPassive() ? simulatePassive(frames)
                                          : simulate(scene.sounded(placement, stimulus), frames)};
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
