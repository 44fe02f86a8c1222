#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/catalogue/devices.hpp"
#include "measurement/devices/portaudio_device.hpp"
#include "measurement/devices/take_recorder.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/measuring.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "support/allocations.hpp"
#include "support/desktop.hpp"
#include "support/jack_chamber.hpp"
#include "support/judge.hpp"
#include "support/testing.hpp"

#include <QProcess>
#include <algorithm>
#include <atomic>
#include <functional>
#include <future>
#include <thread>

namespace ambilab::test::portaudio_test {
using namespace lab;
namespace {

constexpr std::array capsuleGains{1.15, 0.88, 1.05, 0.93};
constexpr std::array preampGains{0.9, 1.1, 1.0, 0.8, 1.0};

/// A plane wave on cardioids of unequal gain, as windowed sinc pulses; the last channel is the reference.
std::vector<dsp::Samples> planeWave(dsp::Direction source) {
    std::vector<dsp::Samples> responses;
    for (std::size_t c = 0; c < 5; ++c) {
        const double cosine =
            c < 4 ? dsp::tetrahedron().capsules[c].direction.unitVector().dot(source.unitVector()) : 0;
        const double gain = c < 4 ? capsuleGains[c] * (0.5 + 0.5 * cosine) : 1;
        dsp::Samples& response = responses.emplace_back(64);
        for (std::size_t n = 0; n < 64; ++n) {
            const double t = real(n) - 32.001 + 0.0147 * cosine / 343.2 * 48000;
            response[n] = std::abs(t) > 28
                              ? 0
                              : gain * std::sin(pi * t) / (pi * t) * std::pow(std::cos(pi * t / 56), 2);
        }
    }
    return responses;
}

std::vector<dsp::Samples> chamberFor(const Placement& placement) {
    std::vector<dsp::Samples> responses = planeWave(placement.direction);
    for (std::size_t c = 0; c < 5; ++c) {
        if (placement.isElectrical())
            responses[c] = {c == placement.capsule ? 30.0 : 0.0};
        for (double& tap : responses[c])
            tap *= preampGains[c];
    }
    return responses;
}

Session onJack() {
    Session session{.job = &calibrationJob(),
                    .referenceMode = ReferenceMode::spareInput,
                    .settings = CalibrationSettings{}};
    session.rig.hostApi = JackChamber::hostApi;
    session.rig.device = JackChamber::device;
    session.sweep = {.duration = Seconds{0.4}, .tail = Seconds{0.1}};
    return session;
}

/// The chamber, ahead of a card whose outputs come back as its inputs.
class ChamberAhead final : public AudioDevice {
public:
    [[nodiscard]] StreamFacts facts() const override { return card->facts(); }
    void monitor(const dsp::Signal& /*loop*/, const Listener& /*hear*/, Progress& /*progress*/) override {
        throw Cancelled{};
    }
    void silence() override { card->silence(); }
    std::vector<double> takePeaks() override { return card->takePeaks(); }

    Capture playAndRecord(const dsp::Signal& stimulus, std::size_t frames, Progress& progress) override {
        dsp::Signal heard{stimulus.rate, {}};
        for (const dsp::Samples& response : responses)
            heard.channels.emplace_back(dsp::convolve(stimulus.channels.front(), response))
                .resize(stimulus.frames());
        Capture capture = card->playAndRecord(heard, frames, progress);
        // Only what the server blames on the machine is repeated.
        for (int repeat = 0; capture.dropouts > 0 && repeat < 5; ++repeat)
            capture = card->playAndRecord(heard, frames, progress);
        return capture;
    }

    std::vector<dsp::Samples> responses;

private:
    Progress opening;
    std::unique_ptr<AudioDevice> card =
        openPortAudio({std::string(jackSystem), PipeWireDesktop::card, Hertz{48000},
                       consecutiveChannels(0, 5), consecutiveChannels(0, 5)},
                      opening);
};

dsp::FilterMatrix calibrateThrough(AudioDevice& device,
                                   const std::function<void(const std::vector<dsp::Samples>&)>& setChamber) {
    const Scratch scratch;
    Progress progress;
    SessionFolder folder = SessionFolder::create(scratch / "session", onJack());
    for (const Step& step : stepsOf(folder.session())) {
        if (step.kind != StepKind::take)
            continue;
        setChamber(chamberFor(step.placement));
        RecordedTake recorded = recordStep(device, folder.session(), step, progress);
        // A synchronous server reports a busy machine's delays, but loses no sample. So any gap is ambilab's
        // own.
        recorded.take.driverDropouts = 0;
        storeTake(folder, recorded);
    }
    EXPECT_NEAR(device.takePeaks().back(), 0.6, 0.02);
    EXPECT_FALSE(folder.session().isSimulated());
    const Analyses analyses = analyseSession(folder.path(), folder.session(), progress);
    for (const Finding& finding : checkSession(folder.session(), analyses))
        ADD_FAILURE() << oneLine(finding);
    return calibrate(folder.session(), analyses, {}, progress).set.matrix;
}

dsp::FilterMatrix calibrateThroughJack() {
    JackChamber chamber;
    return calibrateThrough(*openDevice(onJack()),
                            [&](const auto& responses) { chamber.setResponses(responses); });
}

TEST(PipeWireSession, GivesTheFiltersThatJackGivesInSpiteOfTheDesktop) {
    PipeWireDesktop desktop;
    PipeWireDesktop::setVolumes("Out", std::vector(6, 0.064));
    PipeWireDesktop::setVolumes("In", {1, 1, 0.5, 1, 1, 1});
    QProcess& player = desktop.playTone();
    std::optional<ChamberAhead> device(std::in_place);
    device->responses = planeWave(dsp::front);
    const auto refused = [&] {
        Progress progress;
        return refusal([&] { recordStep(*device, onJack(), {.id = "front"}, progress); });
    };
    EXPECT_THAT(refused(), HasSubstr("pw-play is playing"));
    player.kill();
    ASSERT_TRUE(comesTrue([&] { return refused() == "nothing thrown"; }));
    const dsp::Signal filters =
        calibrateThrough(*device, [&](const auto& responses) { device->responses = responses; }).packed();
    device.reset();
    EXPECT_THAT(PipeWireDesktop::volumes("Out"), testing::Each(0.064));
    EXPECT_THAT(PipeWireDesktop::volumes("In"), ElementsAre(1, 1, 0.5, 1, 1, 1));
    EXPECT_THAT(
        dsp::interleaved(filters),
        testing::Pointwise(testing::FloatNear(1e-3F), dsp::interleaved(calibrateThroughJack().packed())));
}

TEST(PortAudio, AWholeSessionThroughJackGivesRightFilters) {
    const dsp::FilterMatrix filters = calibrateThroughJack();
    Truth truth{testDirections(), {{Hertz{48000}, 8192}, 4, testDirections().size()}};
    for (std::size_t d = 0; d < truth.directions.size(); ++d) {
        const dsp::SpectrumMatrix spectra =
            spectraOfPieces({Hertz{48000}, planeWave(truth.directions[d])}, 1, 8192);
        for (std::size_t c = 0; c < 4; ++c)
            truth.responses.setSpectrum(c, d, spectra.spectrum(c, 0));
    }
    EXPECT_LT(distanceFromLimit(spectraOfPieces(filters.packed(), 4, 8192) * truth.responses, truth,
                                {Hertz{200}, Hertz{8000}})
                  .value,
              1);
}

TEST(PortAudio, WhatCannotWorkIsRefusedBeforeAnySound) {
    const JackChamber chamber;
    const auto refused = [](const std::function<void(Session&)>& change) {
        Session session = onJack();
        change(session);
        return refusal([&] { openDevice(session); });
    };
    EXPECT_THAT(refused([](Session& s) { s.rig.device = "system"; }), HasSubstr("too few inputs: it has 2"));
    EXPECT_THAT(refused([](Session& s) { s.rig.output = 1; }), HasSubstr("too few outputs"));
    EXPECT_THAT(refused([](Session& s) { s.rate = Hertz{44100}; }),
                HasSubstr("refuses the sample rate of 44100 Hz. Its own rate is 48000 Hz"));
    EXPECT_THAT(refused([](Session& s) { s.rig.device = "absent"; }), HasSubstr("is not there"));
    EXPECT_THAT(refused([](Session& s) { s.rig.referenceInput = 2; }), HasSubstr("Input 3 is chosen twice"));
    EXPECT_EQ(chamber.loudestInput(), 0);
}

/// Drives a recorder by hand, with output 2 looped back into input 1 one block later.
class Recorder : public testing::Test {
protected:
    void runBlock() {
        for (std::size_t n = 0; n < 64; ++n)
            input[n] = output[2 * n + 1];
        recorder.process(input, output, false);
    }
    void begin(std::size_t frames) {
        recorder.begin({Hertz{48000}, {dsp::Samples(frames, 0.5)}}, frames);
        runBlock();
    }

    TakeRecorder recorder{{"", "loop", Hertz{48000}, {1}, {0}}};
    std::array<float, 64> input{};
    std::array<float, 128> output{};
};

TEST_F(Recorder, TheCallbackRecordsExactlyAndAllocatesNothing) {
    begin(1000);
    const std::size_t before = allocationsOnThisThread();
    for (int block = 0; block < 20; ++block)
        runBlock();
    EXPECT_EQ(allocationsOnThisThread(), before);
    dsp::Samples expected(1000, 0.5);
    std::fill_n(expected.begin(), 64, 0.0);
    EXPECT_EQ(recorder.result()->recording.channels[0], expected);
    EXPECT_GT(allocationsOnThisThread(), before);
    EXPECT_EQ(output[0], 0);
}

TEST_F(Recorder, SilenceFadesOutWithinFiveMilliseconds) {
    begin(48000);
    recorder.silence();
    runBlock();
    EXPECT_GT(output[1], 0.49);
    for (int block = 0; block < 4; ++block)
        runBlock();
    EXPECT_THAT(output, testing::Each(0));
    EXPECT_FALSE(recorder.isRunning());
    EXPECT_FALSE(recorder.result());
}

TEST_F(Recorder, SeparateDevicesMayCallFromTheirOwnThreads) {
    std::atomic<bool> done{false};
    std::ranges::fill(input, 0.25F);
    const std::jthread player([&] {
        while (!done)
            recorder.process({}, output, false);
    });
    const std::jthread listener([&] {
        while (!done)
            recorder.process(input, {}, false);
    });
    for (std::size_t frames = 1000; frames < 1050; ++frames) {
        recorder.begin({Hertz{48000}, {dsp::Samples(frames, 0.5)}}, frames);
        while (recorder.isRunning())
            recorder.takePeaks();
        EXPECT_EQ(recorder.result()->recording.channels[0], dsp::Samples(frames, 0.25));
    }
    done = true;
}

TEST(PortAudio, SeparateDevicesPlayAndRecord) {
    const JackChamber chamber;
    Session session = onJack();
    session.rig.device = "system";
    session.rig.outputDevice = JackChamber::device;
    session.microphone = dsp::ringArray(2, millimetres(10), 0.5);
    session.rig.capsuleInputs = {0, 1};
    session.referenceMode = ReferenceMode::none;
    Progress progress;
    const RecordedTake recorded = recordStep(*openDevice(session), session, {.id = "front"}, progress);
    EXPECT_TRUE(recorded.take.timingMarks);
    EXPECT_GT(recorded.recording.duration(), Seconds{1.4});
    EXPECT_NEAR(chamber.loudestInput(), 0.6, 0.01);
}

} // namespace
} // namespace ambilab::test::portaudio_test
