#include "dsp/core/statistics.hpp"
#include "measurement/devices/card_reservation.hpp"
#include "measurement/devices/pipewire_graph.hpp"
#include "measurement/devices/portaudio_device.hpp"
#include "support/desktop.hpp"
#include "support/judge.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <QJsonDocument>
#include <QProcess>
#include <future>

namespace ambilab::test::desktop_test {
using namespace lab;
namespace {

/// PipeWire's own tool stands for the sound server, with the priority given.
void holdCard(Desktop& desktop, const char* priority) {
    desktop.start("pw-reserve", {"-n", "Audio3", "-a", "Holder", "-p", priority});
    ASSERT_TRUE(comesTrue([] { return isCardReserved(3); }));
}

TEST(CardReservation, TheDesktopLendsItsCardAndNobodyElseGetsItMeanwhile) {
    Desktop desktop;
    EXPECT_FALSE(isCardReserved(3));
    holdCard(desktop, "-20");
    const CardReservation borrowed(3, "Card");
    EXPECT_THAT(refusal([] { const CardReservation second(3, "Card"); }), HasSubstr("ambilab is using it"));
}

TEST(CardReservation, TheCardIsGivenBackWhenDone) {
    const Desktop desktop;
    {
        const CardReservation borrowed(3, "Card");
        EXPECT_TRUE(isCardReserved(3));
        EXPECT_FALSE(isCardReserved(2));
    }
    EXPECT_TRUE(comesTrue([] { return !isCardReserved(3); }));
}

TEST(CardReservation, AHolderThatRefusesIsNamed) {
    Desktop desktop;
    holdCard(desktop, "1000");
    EXPECT_THAT(refusal([] { const CardReservation borrowed(3, "Card"); }),
                HasSubstr("\"Card\" is busy: Holder is using it"));
}

TEST(CardReservation, WithoutABusThereIsNobodyToAsk) {
    EXPECT_EQ(refusal([] { const CardReservation borrowed(3, "Card"); }), "nothing thrown");
    EXPECT_FALSE(isCardReserved(3));
}

TEST(PipeWireGraph, OfACardWithAMixerOnlyPipeWiresShareOfTheVolumeCounts) {
    PipeWireGraph graph;
    graph.update(QJsonDocument::fromJson(R"([
        {"id": 1, "info": {"props": {"application.process.id": 77}}},
        {"id": 2, "info": {"props": {"client.id": 1}}},
        {"id": 3, "info": {"props": {"port.name": "in_2"}}},
        {"id": 4, "info": {"props": {"node.description": "Card", "device.api": "alsa", "device.routes": 2},
                           "params": {"Format": [{"rate": 44100}],
                                      "Props": [{"channelVolumes": [1, 0.1], "softVolumes": [1, 0.8]}]}}},
        {"id": 5, "info": {"props": {"port.id": 1}}},
        {"id": 6, "info": {"output-node-id": 4, "output-port-id": 5, "input-node-id": 2, "input-port-id": 3}}])")
                     .array());
    EXPECT_EQ(graph.routeOf(77).inputs.at(2), (DesktopLevel{"Card", 0.8, 0.1, Hertz{44100}}));
    EXPECT_THAT(graph.routeOf(78).inputs, IsEmpty());
    graph.update(QJsonDocument::fromJson(R"([{"id": 6, "info": null}])").array());
    EXPECT_THAT(graph.routeOf(77).inputs, IsEmpty());
}

class PipeWire : public testing::Test {
protected:
    /// What comes back of noise on each output, less what was played, at its largest.
    double errorOfRoundTrip(AudioDevice& device) {
        const dsp::Signal noise = whiteNoise(6, 12000, 1, request.rate);
        Capture capture = device.playAndRecord(noise, 48000, progress);
        // Only what the server blames on the machine is repeated.
        for (int repeat = 0; capture.dropouts > 0 && repeat < 5; ++repeat)
            capture = device.playAndRecord(noise, 48000, progress);
        const dsp::Samples& first = capture.recording.channels.front();
        const dsp::Signal back = dsp::excerpt(
            capture.recording,
            first.rend() - std::find_if(first.rbegin(), first.rend(), [](double x) { return x != 0; }) -
                std::ssize(noise.channels[0]),
            noise.frames());
        dsp::Samples errors;
        for (std::size_t c = 0; c < 6; ++c)
            std::ranges::transform(back.channels[c], noise.channels[c], std::back_inserter(errors),
                                   std::minus());
        return std::sqrt(dsp::meanSquare(errors));
    }

    /// The message of a long take, during which `disturb` happens.
    std::string refusalOfTakeWith(AudioDevice& device, const std::function<void()>& disturb) {
        Progress watched;
        auto take = std::async(std::launch::async, [&] {
            return refusal([&] { device.playAndRecord(whiteNoise(6, 4800, 1), 40 * 48000, watched); });
        });
        EXPECT_TRUE(comesTrue([&] { return watched.fraction() > 0; }));
        disturb();
        return take.get();
    }

    PipeWireDesktop desktop;
    Progress progress;
    DeviceRequest request{std::string(jackSystem), PipeWireDesktop::card, Hertz{48000},
                          consecutiveChannels(0, 6), consecutiveChannels(0, 6)};
};

TEST_F(PipeWire, ACardOfAnyNameIsListedWithoutItsMonitorPorts) {
    std::vector<DeviceInfo> devices = listPortAudioDevices(progress);
    std::erase_if(devices, [](const DeviceInfo& device) { return device.hostApi != jackSystem; });
    ASSERT_EQ(devices.size(), 1U);
    EXPECT_EQ(devices[0].name, PipeWireDesktop::card);
    EXPECT_EQ(devices[0].inputs, 6U);
    EXPECT_GE(devices[0].outputs, 6U);
}

TEST_F(PipeWire, TheDesktopsVolumesDoNotReachATakeAtEitherRateAndStayAsTheyAre) {
    const std::vector<double> outputs{0.064, 0.064, 0.5, 1, 0.25, 0.064};
    const std::vector<double> inputs{1, 0.5, 1, 0.125, 1.5, 1};
    PipeWireDesktop::setVolumes("Out", outputs);
    PipeWireDesktop::setVolumes("In", inputs);
    for (const Hertz rate : {Hertz{96000}, Hertz{48000}}) {
        request.rate = rate;
        EXPECT_LT(errorOfRoundTrip(*openPortAudio(request, progress)), 1e-6) << rate.value;
    }
    EXPECT_EQ(PipeWireDesktop::volumes("Out"), outputs);
    EXPECT_EQ(PipeWireDesktop::volumes("In"), inputs);
    EXPECT_THAT(run("pw-metadata", {"-n", "settings"}).out, HasSubstr("'clock.force-rate' value:'0'"));
}

TEST_F(PipeWire, ATakeThatTheDesktopTouchesIsRefusedWithTheCauseAndTheNextIsRight) {
    const std::unique_ptr<AudioDevice> device = openPortAudio(request, progress);
    const auto refusedAtOnce = [&] {
        return refusal([&] { device->playAndRecord(whiteNoise(6, 480, 1), 480, progress); });
    };
    QProcess* player = nullptr;
    EXPECT_THAT(refusalOfTakeWith(*device, [&] { player = &desktop.playTone(); }),
                HasSubstr("pw-play is playing on"));
    EXPECT_THAT(refusedAtOnce(), HasSubstr("pw-play is playing on"));
    player->kill();
    player->waitForFinished();
    ASSERT_TRUE(comesTrue([&] { return refusedAtOnce() == "nothing thrown"; }));

    EXPECT_THAT(refusalOfTakeWith(*device, [] { PipeWireDesktop::setVolumes("In", {1, 1, 0.5, 1, 1, 1}); }),
                HasSubstr("was changed during the take"));
    EXPECT_LT(errorOfRoundTrip(*device), 1e-6);
    EXPECT_THAT(
        refusalOfTakeWith(*device, [] { PipeWireDesktop::setVolumes("Out", {1, 1, 1, 1, 1, 1}, true); }),
        HasSubstr("is muted"));
}

} // namespace
} // namespace ambilab::test::desktop_test
