#include "dsp/core/statistics.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "support/programs.hpp"
#include "support/sound_cards.hpp"
#include "support/testing.hpp"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace ambilab::test::record_command_test {
namespace {

using testing::Not;

class RecordCommand : public testing::Test {
protected:
    RecordCommand() { succeed({"sweep", "--seconds", "0.4", "--tail", "0", "-o", scratch / "sweep.wav"}); }

    /// A sweep is repeated only if the driver has reported that the machine was late. Any other gap is
    /// ambilab's own.
    Outcome record(const std::string& system, const std::string& device, int output,
                   const std::string& inputs) {
        Outcome outcome;
        for (int attempt = 0;
             attempt < 8 && (attempt == 0 || outcome.err.find("driver reported") != std::string::npos);
             ++attempt) {
            std::filesystem::remove(scratch / "take.wav");
            outcome = cli({"record", "--system", system, "--device", device, "--output-channel",
                           std::to_string(output), "--input-channels", inputs, "--sweep",
                           scratch / "sweep.wav", "-o", scratch / "take.wav"});
        }
        EXPECT_THAT(outcome.err, Not(HasSubstr("gap of zeros")));
        return outcome;
    }

    /// Each recorded channel's energy against the sweep's.
    dsp::Samples energies() const {
        const auto energyOf = [](const dsp::Samples& samples) {
            return dsp::meanSquare(samples) * real(samples.size());
        };
        const double played = energyOf(lab::readAudio(scratch / "sweep.wav").channels[0]);
        dsp::Samples all;
        for (const dsp::Samples& channel : lab::readAudio(scratch / "take.wav").channels)
            all.push_back(energyOf(channel) / played);
        return all;
    }

    static QJsonObject listed(const char* name) {
        const QJsonDocument json =
            QJsonDocument::fromJson(QByteArray::fromStdString(succeed({"devices", "--json"}).out));
        for (const QJsonValue device : json["devices"].toArray())
            if (device["name"] == name)
                return device.toObject();
        return {};
    }

    Scratch scratch;
};

TEST_F(RecordCommand, OnAFixedCardEachOutputSoundsAloneAndOnItsOwnInput) {
    const JackChamber server(JackChamber::device, JackChamber::MonitorPorts::with);
    const AlsaDevices alsa(fixedCards());
    EXPECT_EQ(listed("card")["route"], "direct");
    EXPECT_EQ(listed("card")["inputs"], 4);
    for (int output = 1; output <= 4; ++output) {
        const Outcome outcome = record("ALSA", "card", output, "4,3,2,1");
        ASSERT_EQ(outcome.status, 0) << outcome.err;
        EXPECT_THAT(outcome.err, Not(HasSubstr("mixing-device")));
        dsp::Samples expected(4);
        expected[4 - output] = 1;
        EXPECT_THAT(energies(), testing::Pointwise(testing::DoubleNear(1e-6), expected)) << output;
    }
    EXPECT_THAT(record("ALSA", "doubled", 1, "1,2").err, HasSubstr("at input 2 is only a copy"));
}

TEST_F(RecordCommand, ThroughJackEachChannelIsWhereItBelongs) {
    JackChamber chamber(JackChamber::device, JackChamber::MonitorPorts::with);
    chamber.setResponses({{0.1}, {0, 0.2}, {0, 0, 0.3}, {0, 0, 0, 0.4}, {0, 0, 0, 0, 0.5}});
    const Outcome outcome = record("JACK", JackChamber::device, 1, "5,1,3,2,4");
    EXPECT_EQ(outcome.err, "");
    EXPECT_THAT(energies(),
                testing::Pointwise(testing::DoubleNear(1e-6), dsp::Samples{0.25, 0.01, 0.09, 0.04, 0.16}));
    // The server's monitor ports follow its two inputs.
    for (int output = 1; output <= 4; ++output) {
        ASSERT_EQ(record("JACK", "system", output, "3,4,5,6").status, 0);
        dsp::Samples expected(4);
        expected[output - 1] = 1;
        EXPECT_THAT(energies(), testing::Pointwise(testing::DoubleNear(1e-6), expected)) << output;
    }
}

TEST_F(RecordCommand, ALatencyLongerThanTheSweepLosesNothing) {
    JackChamber chamber;
    chamber.setResponses({{1}});
    chamber.setLatency(Seconds{1.7});
    ASSERT_EQ(record("JACK", JackChamber::device, 1, "1").status, 0);
    EXPECT_NEAR(energies().at(0), 1, 1e-6);
    EXPECT_LT(lab::readAudio(scratch / "take.wav").duration(), Seconds{2.3});
}

TEST_F(RecordCommand, ThroughASoundServerTheUserIsWarnedForEveryOutput) {
    const PulseServer server;
    const AlsaDevices alsa(server.device());
    EXPECT_EQ(listed("pulse")["route"], "mixing");
    for (int output = 1; output <= 3; ++output) {
        const Outcome outcome = record("ALSA", "pulse", output, "1,2,3,4");
        ASSERT_EQ(outcome.status, 0) << outcome.err;
        EXPECT_THAT(outcome.err, AllOf(HasSubstr("[mixing-device]"), HasSubstr("the card's own device")));
        EXPECT_GT(dsp::peakOf(energies()), 0.01);
    }
}

TEST_F(RecordCommand, WhatCannotWorkIsRefusedBeforeAnySound) {
    const JackChamber chamber;
    const AlsaDevices alsa("pcm.away { type hw card 29 }");
    const auto refused = [&](const Outcome& outcome) {
        EXPECT_EQ(outcome.status, 1);
        EXPECT_FALSE(exists(scratch / "take.wav"));
        return outcome.err;
    };
    EXPECT_THAT(refused(record("JACK", JackChamber::device, 2, "1")), HasSubstr("too few outputs"));
    EXPECT_THAT(refused(record("JACK", JackChamber::device, 1, "6")), HasSubstr("too few inputs"));
    EXPECT_THAT(refused(record("JACK", JackChamber::device, 1, "1,1")), HasSubstr("chosen twice"));
    EXPECT_THAT(refused(record("JACK", "absent", 1, "1")), HasSubstr("is not there"));
    EXPECT_THAT(refused(record("ALSA", "away", 1, "1")),
                HasSubstr("ALSA knows \"away\", but cannot open it"));
    EXPECT_THAT(
        refused(cli({"record", "--system", "JACK", "--device", JackChamber::device, "--input-channels", "1",
                     "--sweep", scratch / "sweep.wav", "-o", scratch / "sweep.wav" / "take.wav"})),
        HasSubstr("take.wav"));
    succeed({"sweep", "--rate", "96000", "--seconds", "0.4", "-o", scratch / "sweep.wav"});
    EXPECT_THAT(refused(record("JACK", JackChamber::device, 1, "1")),
                HasSubstr("refuses the sample rate of 96000 Hz"));
    EXPECT_EQ(chamber.loudestInput(), 0);
}

TEST_F(RecordCommand, AJackClientMayHaveAnyName) {
    // "system" ends with the last.
    for (const char* name : {"Clarett+ [4] (USB)", "stem"}) {
        JackChamber chamber(name);
        chamber.setResponses({{0.5}});
        EXPECT_EQ(listed(name)["inputs"], 5) << name;
        ASSERT_EQ(record("JACK", name, 1, "1").status, 0) << name;
        EXPECT_NEAR(energies().at(0), 0.25, 1e-6) << name;
    }
}

TEST_F(RecordCommand, TheSupportFileTellsWhatHappened) {
    qputenv("XDG_CACHE_HOME", (scratch / "cache").string().c_str());
    JackChamber chamber;
    chamber.setResponses({{1}});
    record("JACK", JackChamber::device, 1, "1");
    record("JACK", JackChamber::device, 1, "9");
    succeed({"support", "-o", scratch / "support.txt"});
    qunsetenv("XDG_CACHE_HOME");
    EXPECT_THAT(lab::readText(scratch / "support.txt"),
                AllOf(HasSubstr("PortAudio V19"), HasSubstr("chamber"), HasSubstr("stream: JACK"),
                      HasSubstr("latency 0.04"), HasSubstr("refused: \"chamber\" has too few inputs")));
}

} // namespace
} // namespace ambilab::test::record_command_test
