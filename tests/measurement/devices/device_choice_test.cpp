#include "measurement/devices/alsa_cards.hpp"
#include "measurement/devices/device_choice.hpp"
#include "measurement/files/text_file.hpp"
#include "support/linux_only.hpp"
#include "support/sound_cards.hpp"
#include "support/testing.hpp"

namespace ambilab::test::device_choice_test {
using namespace lab;
namespace {

const DeviceInfo onBoard{"ALSA", "HDA Intel PCH: ALC892 Analog (hw:0,0)", 2, 6};
const DeviceInfo usbCard{"ALSA", "Scarlett 18i20 USB: Audio (hw:2,0)", 18, 20};
const DeviceInfo soundServer{"ALSA", "default", 32, 32, {}, Route::mixing};

TEST(DeviceChoice, ACardIsFoundUnderANewNumberUnlessThereAreTwo) {
    std::vector devices{onBoard, usbCard, soundServer};
    const auto find = [&](const char* name) {
        return findDevice(devices, "ALSA", name, DeviceUse::recording);
    };
    EXPECT_EQ(find("Scarlett 18i20 USB: Audio (hw:0,0)"), 1U);
    EXPECT_EQ(find("Scarlett 18i20 USB: Audio (hw:2,1)"), std::nullopt);
    EXPECT_EQ(find("UMC404HD: USB Audio (hw:2,0)"), std::nullopt);
    devices.push_back({"ALSA", "Scarlett 18i20 USB: Audio (hw:3,0)", 18, 20});
    EXPECT_EQ(find("Scarlett 18i20 USB: Audio (hw:3,0)"), 3U);
    EXPECT_THAT(refusal([&] { find("Scarlett 18i20 USB: Audio (hw:1,0)"); }),
                HasSubstr("2 cards of its kind"));
}

TEST(DeviceChoice, SeparateEntriesOfOneNameArePaired) {
    const std::vector<DeviceInfo> entries{
        {"WASAPI", "Line", 0, 2}, {"MME", "Line", 2, 0}, {"WASAPI", "Line", 8, 0}, {"WASAPI", "Other", 2, 0}};
    EXPECT_EQ(findDevice(entries, "WASAPI", "Line", DeviceUse::recording), 2U);
    EXPECT_EQ(findDevice(entries, "WASAPI", "Line", DeviceUse::playing), 0U);
    const std::vector<DeviceInfo> paired = pairedDevices(entries);
    ASSERT_EQ(paired.size(), 3U);
    EXPECT_EQ(std::pair(paired[0].inputs, paired[0].outputs), std::pair(std::size_t{8}, std::size_t{2}));
}

TEST(DeviceChoice, TheCardComesBeforeTheSoundServerEvenWhileThatHoldsIt) {
    std::vector devices{soundServer, onBoard, usbCard, DeviceInfo{"ALSA", "HDMI (hw:0,3)", 0, 8}};
    EXPECT_EQ(bestForMeasuring(devices)->name, usbCard.name);
    EXPECT_EQ(bestForMeasuring(devices, jackSystem), nullptr);
    devices = {soundServer, {"ALSA", usbCard.name, 0, 0, {}, Route::direct, true, "busy"}};
    EXPECT_EQ(bestForMeasuring(devices)->name, usbCard.name);
}

TEST(DeviceChoice, ADeviceThatOnlyRecordsGetsTheOutputOfItsOwnInterface) {
    const std::vector<DeviceInfo> devices{{"WASAPI", "Speakers (Realtek Audio)", 0, 2},
                                          {"WASAPI", "Line (Scarlett 4i4 USB)", 4, 0},
                                          {"WASAPI", "Speakers (Scarlett 4i4 USB)", 0, 4},
                                          {"WASAPI", "Headset (Logitech USB)", 0, 2},
                                          {"WASAPI", "Webcam", 1, 0}};
    EXPECT_EQ(bestForMeasuring(devices), &devices[1]);
    EXPECT_EQ(playerFor(devices, devices[1]), &devices[2]);
    EXPECT_EQ(playerFor(devices, devices[4]), nullptr);
}

TEST(DeviceChoice, AnInterfaceThatWindowsSplitsIntoPairsIsExplained) {
    const DeviceInfo pair{std::string(wasapiSystem), "Line 1/2", 2, 0};
    EXPECT_THAT(refusal([&] { requireChannels(pair, pair, {.inputs = {0, 1, 2, 3}}); }),
                HasSubstr("stereo pairs"));
}

TEST(AlsaCards, ABusyCardIsListedWithTheProgramThatHasIt) {
    needsLinux("ALSA");
    const Scratch proc;
    const auto put = [&](const Path& file, const char* text) {
        create_directories((proc / file).parent_path());
        writeText(proc / file, text);
    };
    put("asound/cards",
        " 0 [PCH            ]: HDA-Intel - HDA Intel PCH\n"
        "                      HDA Intel PCH at 0xf7f10000 irq 31\n"
        " 1 [USB            ]: USB-Audio - Scarlett 18i20 USB\n"
        "                      Focusrite Scarlett 18i20 USB at usb-0000:00:14.0-2, high speed\n");
    put("asound/card0/pcm0c/sub0/status", "closed\n");
    put("asound/card0/pcm0p/sub0/status", "state: RUNNING\nowner_pid   : 77\n");
    put("asound/card0/pcm0p/sub1/status", "closed\n");
    for (const Path stream : {"asound/card1/pcm0c", "asound/card1/pcm0p"}) {
        put(stream / "info", "card: 1\ndevice: 0\nid: USB Audio\nname: USB Audio\nsubname: subdevice #0\n");
        put(stream / "sub0/status", "state: RUNNING\nowner_pid   : 77\ntrigger_time: 10.2\n");
    }
    put("77/comm", "pipewire\n");
    std::vector devices{onBoard, soundServer};
    noteBusyCards(devices, [](int) { return false; }, proc / "");
    ASSERT_EQ(devices.size(), 3U);
    EXPECT_FALSE(devices[0].busy);
    EXPECT_EQ(findDevice(devices, "ALSA", usbCard.name, DeviceUse::recording), 2U);
    EXPECT_THAT(devices[2].problem, HasSubstr("is busy: pipewire is using it"));
    EXPECT_EQ(cardNumberOf(devices[2].name), 1);

    put("asound/card1/stream0",
        "Scarlett : USB Audio\n\nPlayback:\n  Status: Running\n  Interface 1\n    Channels: 20\n"
        "  Interface 1\n    Channels: 10\n\nCapture:\n  Interface 2\n    Channels: 18\n");
    devices = {onBoard, soundServer};
    noteBusyCards(devices, [](int card) { return card == 1; }, proc / "");
    EXPECT_EQ(devices.at(2).problem, "");
    EXPECT_EQ(devices[2].inputs, 18U);
    EXPECT_EQ(devices[2].outputs, 20U);
    EXPECT_EQ(bestForMeasuring(devices), &devices[2]);
}

TEST(AlsaCards, OnlyAChainThatPassesChannelsStraightIsDirect) {
    const AlsaDevices alsa(
        "pcm.raw { type hw card 1 }\n"
        "pcm.alias raw\n"
        "pcm.both { type asym playback.pcm raw capture.pcm { type empty slave.pcm alias } }\n"
        "pcm.half { type asym playback.pcm raw capture.pcm { type pulse } }\n"
        "pcm.converted { type plug slave.pcm raw }\n"
        "pcm.circle { type empty slave.pcm circle }\n");
    for (const char* name : {"raw", "alias", "both", usbCard.name.c_str()})
        EXPECT_EQ(alsaRouteOf(name), Route::direct) << name;
    for (const char* name : {"half", "converted", "circle", "unknown", "Scarlett: Audio (plughw:2,0)"})
        EXPECT_EQ(alsaRouteOf(name), Route::mixing) << name;
}

} // namespace
} // namespace ambilab::test::device_choice_test
