#include "measurement/devices/channel_adaptor.hpp"
#include "measurement/devices/device_choice.hpp"
#include "measurement/devices/portaudio_device.hpp"
#include "measurement/devices/serial_port.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/listening/audition.hpp"
#include "measurement/listening/headphones.hpp"
#include "measurement/listening/remote_player.hpp"
#include "support/judge.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <QIODevice>
#include <algorithm>
#include <numeric>

namespace ambilab::test::windows_audio_test {
namespace {

struct Echo final : lab::AudioProcessor {
    void process(std::span<const float> input, std::span<float> output, bool dropout) noexcept override {
        std::ranges::copy(input, output.begin());
        dropouts += dropout ? 1 : 0;
    }
    int dropouts = 0;
};

TEST(ChannelAdaptor, UsesTheFirstChannelsAndSilencesTheOthers) {
    Echo echo;
    lab::ChannelAdaptor adaptor(echo, {.used = 2, .opened = 5}, {.used = 2, .opened = 3});
    const std::size_t frames = lab::ChannelAdaptor::longestPiece + 7;
    std::vector<float> input(5 * frames);
    std::iota(input.begin(), input.end(), 1.0F);
    std::vector<float> output(3 * frames, -1);
    adaptor.process(input, output, true);
    for (std::size_t n = 0; n < output.size(); ++n)
        ASSERT_EQ(output[n], n % 3 < 2 ? input[n / 3 * 5 + n % 3] : 0) << n;
    EXPECT_EQ(echo.dropouts, 1);
}

TEST(Privacy, IsExplainedWhenEveryInputIsZeroOnASystemThatHasTheSetting) {
    dsp::Signal recording{Hertz{48000}, {dsp::Samples(100), dsp::Samples(100)}};
    EXPECT_THAT(lab::checkPrivacy(lab::wasapiSystem, "card", recording).at(0).message,
                HasSubstr("desktop apps"));
    EXPECT_THAT(lab::checkPrivacy(lab::coreAudioSystem, "card", recording).at(0).message, HasSubstr("macOS"));
    EXPECT_THAT(lab::checkPrivacy(lab::alsaSystem, "card", recording), IsEmpty());
    recording.channels[1][99] = 1e-7;
    EXPECT_THAT(lab::checkPrivacy(lab::wasapiSystem, "card", recording), IsEmpty());
    EXPECT_THAT(lab::whyWasapiRefuses("card", 0x80070005).value(), HasSubstr("Privacy"));
}

TEST(Asio, OpensADeviceThatIsNamedTwiceOnlyOnce) {
    lab::DeviceRequest request{std::string(lab::asioSystem), "card", Hertz{48000}, {0}, {0}, "card"};
    EXPECT_FALSE(lab::usesTwoDevices(request));
    request.outputDevice = "other";
    EXPECT_TRUE(lab::usesTwoDevices(request));
}

TEST(SerialPorts, SayWhyOneDoesNotOpen) {
    EXPECT_THAT(refusal([] { lab::openSerialPort("", 9600); }),
                HasSubstr(lab::hasSerialPorts() ? "Enter" : "without Qt SerialPort"));
}

#ifdef _WIN32

/// On the card that packaging/windows/test.sh sets up, whose six outputs come back as its inputs.
class Wasapi : public testing::Test {
protected:
    void SetUp() override {
        for (const lab::DeviceInfo& device : lab::listPortAudioDevices(progress))
            if (device.hostApi == lab::wasapiSystem && device.name.find("ambilab-loop") != std::string::npos)
                (device.inputs > 0 ? request.device : request.outputDevice) = device.name;
        if (request.device.empty())
            GTEST_SKIP() << "There is no device called ambilab-loop.";
    }

    static double peakOf(const dsp::Samples& channel) {
        return std::max(std::ranges::max(channel), -std::ranges::min(channel));
    }

    Progress progress;
    lab::DeviceRequest request{std::string(lab::wasapiSystem), "", Hertz{48000}};
    Scratch scratch;
};

TEST_F(Wasapi, EachChannelComesBackWhereItBelongsAndUnchanged) {
    request.outputs = {0, 1, 2, 3, 4, 5};
    request.inputs = {5, 4, 3, 2, 1, 0};
    const dsp::Signal stimulus = whiteNoise(6, 24000, 1);
    const lab::Capture capture =
        lab::openPortAudio(request, progress)->playAndRecord(stimulus, 48000, progress);
    const dsp::Samples& first = capture.recording.channels.back();
    const auto delay = static_cast<std::size_t>(std::ranges::find_if(first, [](double x) { return x != 0; }) -
                                                first.begin());
    ASSERT_LE(delay + stimulus.frames(), first.size());
    for (std::size_t c = 0; c < 6; ++c)
        for (std::size_t n = 0; n < stimulus.frames(); ++n)
            ASSERT_EQ(capture.recording.channels[5 - c][delay + n],
                      static_cast<float>(stimulus.channels[c][n]))
                << c << ", " << n;
}

TEST_F(Wasapi, TheCommandLineRecordsOnSomeOfTheChannels) {
    succeed({"sweep", "--seconds", "0.5", "-o", scratch / "sweep.wav"});
    const Outcome outcome =
        succeed({"record", "--system", "wasapi", "--device", request.device, "--playback-device",
                 request.outputDevice, "--output-channel", "3", "--input-channels", "1,2,3,4", "--sweep",
                 scratch / "sweep.wav", "-o", scratch / "take.wav"});
    EXPECT_THAT(outcome.err, HasSubstr("Windows's mixer"));
    const dsp::Signal take = lab::readAudio(scratch / "take.wav");
    const double played = peakOf(lab::readAudio(scratch / "sweep.wav").channels[0]);
    for (std::size_t c = 0; c < 4; ++c)
        EXPECT_EQ(peakOf(take.channels[c]), c == 2 ? played : 0) << c;
}

TEST_F(Wasapi, NothingButZerosLeadsToThePrivacySetting) {
    succeed({"sweep", "--seconds", "0.2", "-o", scratch / "sweep.wav"});
    EXPECT_THAT(cli({"record", "--system", "wasapi", "--device", request.device, "--playback-device",
                     request.outputDevice, "--input-channels", "2", "--sweep", scratch / "sweep.wav", "-o",
                     scratch / "take.wav"})
                    .err,
                HasSubstr("Privacy"));
}

TEST_F(Wasapi, ListensLiveOnOneDeviceAndPlaysOnTheOther) {
    // Sound from a second program on outputs 1 to 4 is the microphone. The listener has outputs 5 and 6.
    request.outputs = {0, 1, 2, 3};
    request.inputs = {4, 5};
    const auto source = lab::openPortAudio(request, progress);
    std::swap(request.inputs, request.outputs);
    const lab::Demonstration scene = lab::makeDemonstration(request.rate);
    lab::RemotePlayer player(request, std::nullopt, scene.alternatives[0].toAmbix,
                             lab::headphoneFilters({}, 1, request.rate), progress);
    player.setVolume(Decibels{0});
    player.play(true);
    const lab::Capture ears = source->playAndRecord(whiteNoise(4, 48000), 96000, progress);
    for (const dsp::Samples& ear : ears.recording.channels)
        EXPECT_GT(peakOf(ear), 0.01);
    EXPECT_EQ(player.status().failure, "");
}

TEST_F(Wasapi, RefusesWhatItWouldResampleOrCannotPlay) {
    request.outputs = request.inputs = {0};
    request.rate = Hertz{44100};
    EXPECT_THAT(refusal([&] { lab::openPortAudio(request, progress); }),
                HasSubstr("Its own rate is 48000 Hz"));
    request.outputDevice.clear();
    EXPECT_THAT(refusal([&] { lab::openPortAudio(request, progress); }), HasSubstr("it only records"));
}

#endif

} // namespace
} // namespace ambilab::test::windows_audio_test
