#include "dsp/filter/convolver.hpp"
#include "dsp/signal/sweep.hpp"
#include "measurement/core/b_format.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/format_marks.hpp"
#include "measurement/files/text_file.hpp"
#include "support/judge.hpp"
#include "support/linux_only.hpp"
#include "support/programs.hpp"
#include "support/room_responses.hpp"
#include "support/testing.hpp"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace ambilab::test::survey_command_test {

namespace {

class SurveyCommand : public testing::Test {
protected:
    /// A direct sound from the front, and an echo from the left.
    std::string seat(const std::string& name, double time, Hertz rate = Hertz{48000},
                     lab::BFormat format = lab::BFormat::ambix) {
        dsp::Signal response =
            DiffuseDecay{Seconds{time}, Seconds{1.1 * time}, 0.01, 1e-6, 4, ++seed, rate}.response();
        addPulse(response, {}, 1);
        addPulse(response, milliseconds(140), 0.5, {Degrees{90}, Degrees{20}});
        lab::writeAudio(scratch / name, dsp::filtered(response, lab::fromAmbix(format, 1, rate)),
                        lab::SampleFormat::usual, lab::bFormatTags({}, format, 1, scratch / name));
        return scratch / name;
    }

    static QJsonValue json(std::vector<std::string> arguments) {
        arguments.insert(arguments.begin(), {"room", "--json"});
        return QJsonDocument::fromJson(QByteArray::fromStdString(succeed(arguments).out)).object();
    }

    static QJsonValue atHertz(const QJsonValue& bands, double hertz) {
        for (const QJsonValue band : bands.toArray())
            if (band["frequency_hz"].toDouble() == hertz)
                return band;
        throw std::runtime_error("no such band");
    }

    Scratch scratch;
    unsigned seed = 0;
};

TEST_F(SurveyCommand, PrintsPositionsReflectionsAndTheMeanAndWritesAllPositions) {
    const QJsonValue survey = json({seat("a.wav", 0.6), seat("=b.wav", 1.0), "--csv", scratch / "all.csv",
                                    "--mean-csv", scratch / "mean.csv"});
    ASSERT_EQ(survey["positions"].toArray().size(), 2);
    EXPECT_GT(survey["positions"][0]["sti"].toDouble(), survey["positions"][1]["sti"].toDouble(1));
    const QJsonValue echo = survey["positions"][0]["reflections"][0];
    EXPECT_NEAR(echo["time_ms"].toDouble(), 140, 0.1);
    EXPECT_NEAR(echo["level_db"].toDouble(), -6, 0.5);
    EXPECT_NEAR(echo["azimuth"].toDouble(), 90, 3);
    EXPECT_NEAR(echo["elevation"].toDouble(), 20, 3);
    EXPECT_TRUE(echo["echo"].toBool());
    const auto t30 = [&](int n) {
        return atHertz(survey["positions"][n]["bands"], 4000)["t30_s"].toDouble();
    };
    EXPECT_GT(t30(1), t30(0) + 0.1);
    EXPECT_NEAR(atHertz(survey["mean"], 4000)["t30_s"].toDouble(), (t30(0) + t30(1)) / 2, 1e-3);
    EXPECT_NEAR(atHertz(survey["mean"], 4000)["t30_s_sd"].toDouble(), (t30(1) - t30(0)) / std::sqrt(2.0),
                2e-3);

    std::set<std::string> names;
    for (const lab::CsvRow& row :
         lab::parseCsv(lab::readText(scratch / "all.csv"), {"position", "simulated", "t30_s"}))
        names.insert(row.text("position"));
    EXPECT_EQ(names.size(), 2U);
    EXPECT_THAT(lab::readText(scratch / "all.csv"), testing::Not(HasSubstr(",=b")));
    EXPECT_THAT(lab::readText(scratch / "mean.csv"), HasSubstr("t30_s_count"));
    EXPECT_EQ(json({scratch / "a.wav", "--bands", "third"})["mean"].toArray().size(), 26);
}

TEST_F(SurveyCommand, UnequalRatesAndConventionsAreNamedInFilesAndInTheirSession) {
    const std::vector<std::string> files{seat("a.wav", 0.5), seat("slow.wav", 0.5, Hertz{44100}),
                                         seat("old.wav", 0.5, Hertz{48000}, lab::BFormat::fuma)};
    for (const Outcome& outcome :
         {succeed({"room", files[0], files[1], files[2], "--session", scratch / "s"}),
          succeed({"room", scratch / "s"})})
        EXPECT_THAT(outcome.err, AllOf(HasSubstr("44100 Hz: slow.wav"), HasSubstr("mixed-rates"),
                                       HasSubstr("FuMa: old.wav"), HasSubstr("mixed-conventions")));
    EXPECT_EQ(json({scratch / "s"})["mean"], json(files)["mean"]);
    EXPECT_EQ(succeed({"check", scratch / "s"}).out, "No findings.\n");
}

TEST_F(SurveyCommand, ASessionOfNamedFilesHasItsPairsAndAReportOnAllOfThem) {
    succeed({"room", seat("hall_S1_R1.wav", 0.5), seat("hall_S2_R1.wav", 0.5), seat("hall_S2_R10.wav", 0.5),
             "--max-t", "0.3", "--session", scratch / "s"});
    succeed({"report", scratch / "s", "-o", scratch / "r.pdf"});
    EXPECT_THAT(run("pdftotext", {scratch / "r.pdf", "-"}).out,
                AllOf(HasSubstr("S1 to R1"), HasSubstr("S2 to R10"), HasSubstr("Spatial means"),
                      HasSubstr("FAIL"), HasSubstr("Echo, likely heard")));
}

TEST_F(SurveyCommand, LevelsComeFromAReferenceAndACalibrator) {
    dsp::Signal pulse = DiffuseDecay{.amplitude = 0}.response();
    addPulse(pulse, {}, 1);
    lab::writeAudio(scratch / "pulse.wav", pulse);
    dsp::Signal tone = dsp::silence(pulse.rate, 1, 96000);
    for (std::size_t n = 0; n < tone.frames(); ++n)
        tone.channels[0][n] = 0.1 * std::sqrt(2.0) * std::sin(2 * pi * real(n) / 48);
    lab::writeAudio(scratch / "tone.wav", tone);
    lab::writeAudio(scratch / "noise.wav", DiffuseDecay{.amplitude = 0, .floor = 1e-3}.response());
    const QJsonValue survey =
        json({seat("a.wav", 0.6), "--reference", scratch / "pulse.wav", "--reference-distance", "5",
              "--calibrator", scratch / "tone.wav", "--background", scratch / "noise.wav", "--speech-db",
              "50", "--session", scratch / "s"});
    EXPECT_NEAR(atHertz(survey["mean"], 4000)["g_db"].toDouble(),
                10 * std::log10(4 * (1.25 + DiffuseDecay{Seconds{0.6}, {}, 0.01}.energy())), 0.3);
    // The filter's noise bandwidth is π/3 of the octave's 2805 Hz.
    EXPECT_NEAR(atHertz(survey["background"]["bands"], 4000)["level_db"].toDouble(),
                54 + 10 * std::log10(2937.0 / 24000), 0.2);
    EXPECT_LT(survey["positions"][0]["sti"].toDouble(1),
              json({scratch / "a.wav"})["positions"][0]["sti"].toDouble() - 0.1);
    const QJsonValue stored = json({scratch / "s"});
    EXPECT_EQ(stored["mean"], survey["mean"]);
    EXPECT_EQ(stored["background"], survey["background"]);
    EXPECT_THAT(
        succeed({"room", scratch / "a.wav", "--reference", scratch / "a.wav", "--reference-distance", "5"})
            .err,
        HasSubstr("no-free-field"));
}

TEST_F(SurveyCommand, KnownNoiseCountsAgainstANormalVoice) {
    const std::string file = seat("a.wav", 0.6);
    const auto sti = [](const QJsonValue& survey) { return survey["positions"][0]["sti"].toDouble(NAN); };
    const double inNoise = sti(json({file, "--noise-db", "57,60,60,54,48,42,36"}));
    EXPECT_EQ(inNoise, sti(json({file, "--noise-db", "57,60,60,54,48,42,36", "--speech-db", "60"})));
    EXPECT_LT(inNoise, sti(json({file})) - 0.2);
}

TEST_F(SurveyCommand, TheVerdictJudgesWhatTheSurveySetOutToGive) {
    const auto verdict = [&](std::vector<std::string> arguments) {
        const std::string session = scratch / std::to_string(++seed);
        arguments.insert(arguments.begin(), {"room", "--session", session});
        succeed(arguments);
        return QJsonDocument::fromJson(QByteArray::fromStdString(cli({"summary", session}).out))["verdict"]
            .toString()
            .toStdString();
    };
    const auto cutAfter = [&](double seconds) {
        lab::writeAudio(
            scratch / "cut.wav",
            DiffuseDecay{.time = Seconds{4}, .length = Seconds{seconds}, .rate = Hertz{16000}}.response());
        return std::string(scratch / "cut.wav");
    };
    EXPECT_EQ(verdict({cutAfter(1.2)}), "fail");
    // 30 dB give T10, which will do until a target is held against it.
    EXPECT_EQ(verdict({cutAfter(2.1)}), "pass");
    EXPECT_EQ(verdict({cutAfter(2.1), "--max-t", "5"}), "fail");
    EXPECT_EQ(verdict({cutAfter(3.5), "--max-t", "5", "--no-echo"}), "pass");
    EXPECT_EQ(verdict({seat("a.wav", 0.6), "--no-echo"}), "fail");
}

TEST_F(SurveyCommand, AFileThatNamesNoConventionIsReadByTheBalanceOfItsChannels) {
    for (const lab::BFormat format : {lab::BFormat::ambix, lab::BFormat::fuma, lab::BFormat::n3d}) {
        lab::writeAudio(scratch / "plain.wav",
                        lab::readAudio(Path(seat("a.wav", 0.6, Hertz{48000}, format))));
        const QJsonValue position = json({scratch / "plain.wav"})["positions"][0];
        EXPECT_EQ(position["content"].toString().toStdString(), lab::spellingOf(format));
        EXPECT_NEAR(position["reflections"][0]["azimuth"].toDouble(), 90, 3);
    }
}

TEST_F(SurveyCommand, TheChannelWithTheResponseIsFoundOrNamed) {
    dsp::Signal pair = DiffuseDecay{.time = Seconds{0.5}, .length = Seconds{1}, .channels = 2}.response();
    pair.channels[0] = whiteNoise(1, pair.frames()).channels[0];
    lab::writeAudio(scratch / "pair.wav", pair);
    EXPECT_NEAR(atHertz(json({scratch / "pair.wav"})["mean"], 4000)["t30_s"].toDouble(), 0.5, 0.025);
    EXPECT_THAT(succeed({"room", scratch / "pair.wav", "--channel", "1"}).err,
                AllOf(HasSubstr("not-a-response"), HasSubstr("Channel 2 holds")));
}

TEST_F(SurveyCommand, APhonesFileIsReadThroughFfmpegOrTheMessageSaysHow) {
    needsLinux("FFmpeg");
    lab::writeAudio(scratch / "bang.wav", DiffuseDecay{.amplitude = 0.1}.response());
    ASSERT_EQ(shell(scratch / "", "ffmpeg -v error -i bang.wav -c:a aac bang.m4a").status, 0);
    EXPECT_NEAR(atHertz(json({scratch / "bang.m4a"})["mean"], 2000)["t30_s"].toDouble(), 1, 0.05);
    EXPECT_THAT(shell(scratch / "", "PATH=. '" + programPath("ambilab-cli") + "' room bang.m4a").err,
                HasSubstr("Install FFmpeg"));
}

TEST_F(SurveyCommand, RecordedSweepsAtAnotherRateBecomeASurvey) {
    const dsp::SweepSettings settings{{Hertz{50}, Hertz{10000}}, Seconds{1.5}, 0.5, Seconds{0.2}};
    lab::writeAudio(scratch / "sweep.wav", dsp::makeSweep(settings, Hertz{44100}));
    create_directory(scratch / "card");
    const Hertz rate{24000};
    dsp::Signal tape = recordingOfSweeps(dsp::makeSweep(settings, rate), std::array{0.4, 0.9}, Seconds{4});
    // A door slams between the two.
    const dsp::Signal door =
        DiffuseDecay{.time = Seconds{0.4}, .length = Seconds{0.5}, .amplitude = 0.2, .rate = rate}.response();
    for (std::size_t n = 0; const double sample : door.channels[0])
        tape.channels[0][framesIn(Seconds{3.8}, rate) + n++] += sample;
    lab::writeAudio(scratch / "card/take 2.wav", tape);
    lab::writeAudio(scratch / "card/take 10.wav",
                    recordingOfSweeps(dsp::makeSweep(settings, Hertz{32000}), std::array{0.6}, Seconds{3}));
    const QJsonArray positions =
        json({scratch / "card", "--sweep", scratch / "sweep.wav", "--session", scratch / "s"})["positions"]
            .toArray();
    ASSERT_EQ(positions.size(), 3);
    EXPECT_EQ(positions[1].toObject()["name"], "take 2.wav, sweep 2");
    for (int n = 0; const double time : {0.4, 0.9, 0.6}) {
        const QJsonValue bands = positions[n++].toObject()["bands"];
        EXPECT_NEAR(atHertz(bands, 4000)["t30_s"].toDouble() / time, 1, 0.05);
        EXPECT_NEAR(atHertz(bands, 4000)["c80_db"].toDouble(),
                    10 * std::log10(std::pow(10.0, 6 * 0.08 / time) - 1), 1);
    }
    EXPECT_EQ(json({scratch / "s"})["positions"].toArray().size(), 3);
}

TEST_F(SurveyCommand, ADeconvolvedResponseGivesOnlyWhatItsRecordingSupports) {
    const Hertz rate{24000};
    const dsp::Signal sweep =
        dsp::makeSweep({{Hertz{350}, Hertz{6000}}, Seconds{2}, 0.5, Seconds{0.2}}, rate);
    const dsp::Signal whole = recordingOfSweeps(sweep, std::array{1.5}, Seconds{5});
    const auto means = [&](const dsp::Signal& recording, const dsp::Signal& given) {
        lab::writeAudio(scratch / "recording.wav", recording);
        lab::writeAudio(scratch / "sweep.wav", given);
        succeed({"deconvolve", scratch / "recording.wav", "--sweep", scratch / "sweep.wav", "-o",
                 scratch / "ir.wav"});
        return QJsonValue(json({scratch / "ir.wav"})["mean"]);
    };
    const QJsonValue all = means(whole, sweep);
    EXPECT_EQ(all.toArray().size(), 4);
    EXPECT_NEAR(atHertz(all, 4000)["t30_s"].toDouble(), 1.5, 0.075);

    const QJsonValue cut = means(excerpt(whole, 0, framesIn(Seconds{2.7}, rate)), sweep);
    EXPECT_NEAR(atHertz(cut, 500)["t30_s"].toDouble(), 1.5, 0.15);
    EXPECT_TRUE(atHertz(cut, 4000)["t_s"].isNull());

    dsp::Signal inverse = sweep;
    std::ranges::reverse(inverse.channels[0]);
    for (std::size_t n = 0; n < inverse.frames(); ++n)
        inverse.channels[0][n] *= std::pow(350.0 / 6000, durationOf(n, rate).value / 2);
    EXPECT_NEAR(atHertz(means(whole, inverse), 2000)["t30_s"].toDouble(), 1.5, 0.075);

    const QJsonValue pumped = means(throughAutomaticGain(whole, 0.02), sweep);
    EXPECT_NEAR(atHertz(pumped, 500)["t30_s"].toDouble(), 1.5, 0.15);
    EXPECT_TRUE(atHertz(pumped, 4000)["t_s"].isNull());
}

TEST_F(SurveyCommand, SweepsInQuickSuccessionOrBesideALoopbackAreRightAndOneThatLostFramesGivesNothing) {
    const Hertz rate{24000};
    const dsp::Signal sweep = dsp::makeSweep({{Hertz{50}, Hertz{10000}}, Seconds{3}, 0.5, {}}, rate);
    lab::writeAudio(scratch / "sweep.wav", sweep);
    const auto timesIn = [&](const dsp::Signal& recording) {
        lab::writeAudio(scratch / "tape.wav", recording);
        std::vector<double> times;
        for (const QJsonValue each :
             json({scratch / "tape.wav", "--sweep", scratch / "sweep.wav"})["positions"].toArray())
            times.push_back(atHertz(each["bands"], 2000)["t_s"].toDouble(-1));
        return times;
    };
    const auto isRight = testing::DoubleNear(2, 0.1);
    EXPECT_THAT(timesIn(recordingOfSweeps(sweep, std::array{2.0, 2.0, 2.0}, Seconds{4.8})),
                ElementsAre(isRight, isRight, isRight));

    dsp::Signal one = recordingOfSweeps(sweep, std::array{2.0}, Seconds{6});
    const auto lead = static_cast<std::ptrdiff_t>(framesIn(Seconds{0.5}, rate));
    EXPECT_THAT(timesIn({rate, {excerpt(sweep, -lead, one.frames()).channels[0], one.channels[0]}}),
                ElementsAre(isRight));

    const auto gap = one.channels[0].begin() + 4 * lead;
    one.channels[0].erase(gap, gap + 2048);
    EXPECT_THAT(timesIn(one), ElementsAre(-1));
}

TEST_F(SurveyCommand, FourSeparateMicrophonesGiveNoDirections) {
    for (const std::size_t spacing : {0, 300}) {
        dsp::Signal omnis{Hertz{48000}, {}};
        for (unsigned n = 0; n < 4; ++n) {
            dsp::Signal one =
                DiffuseDecay{.time = Seconds{0.6}, .length = Seconds{1}, .seed = n + 1}.response();
            addPulse(one, {}, 0.8);
            omnis.channels.push_back(
                excerpt(one, -static_cast<std::ptrdiff_t>(n * spacing), one.frames()).channels[0]);
        }
        lab::writeAudio(scratch / "omnis.wav", omnis);
        const QJsonValue band = atHertz(json({scratch / "omnis.wav"})["mean"], 1000);
        EXPECT_NEAR(band["t30_s"].toDouble(), 0.6, 0.05);
        EXPECT_FALSE(band["lateral_fraction"].isDouble()) << spacing;
    }
}

TEST_F(SurveyCommand, WhatMakesNoSenseIsRefusedAndLeavesNothing) {
    const std::string file = seat("a.wav", 0.3);
    lab::writeAudio(scratch / "mute.wav", dsp::silence(Hertz{48000}, 1, 1000));
    const auto refused = [&](std::vector<std::string> arguments) {
        arguments.insert(arguments.begin(),
                         {"room", "--session", scratch / "s", "--csv", scratch / "t.csv", file});
        const Outcome outcome = cli(arguments);
        EXPECT_GT(outcome.status, 0);
        EXPECT_FALSE(exists(scratch / "s") || exists(scratch / "t.csv"));
        return outcome.err;
    };
    EXPECT_THAT(refused({scratch / "mute.wav"}), AllOf(HasSubstr("mute.wav"), HasSubstr("silent")));
    EXPECT_THAT(refused({"--channels", "2-5"}), AllOf(HasSubstr("a.wav"), HasSubstr("between 1 and 4")));
    EXPECT_THAT(refused({"--channels", "1-3"}), HasSubstr("a.wav"));
    EXPECT_THAT(refused({"--channels", "0-3"}), HasSubstr("count from 1"));
    EXPECT_THAT(refused({"--channels", "1,1"}), HasSubstr("twice"));
    EXPECT_THAT(refused({"--noise-db", "1,2,3"}), HasSubstr("seven levels"));
    EXPECT_THAT(refused({"--source", "1,2"}), HasSubstr("3 numbers"));
    EXPECT_THAT(refused({"--source", "1,2,1", "--receiver", "1,2,1"}), HasSubstr("same coordinates"));
    EXPECT_THAT(refused({"--reference", file}), HasSubstr("distance"));
    EXPECT_THAT(refused({"--background", file}), HasSubstr("calibrator"));
}

TEST_F(SurveyCommand, ASessionOfTheFirstVersionGivesAllItsPositions) {
    const auto rows = [&](std::vector<std::string> arguments) {
        arguments.insert(arguments.begin(),
                         {"room", fixture("release-0.1/room"), "--csv", scratch / "t.csv"});
        succeed(arguments);
        return lab::parseCsv(lab::readText(scratch / "t.csv"), {"position"});
    };
    EXPECT_EQ(rows({"--position", "1"}).back().text("position"), "Position 1");
    EXPECT_EQ(rows({}).back().text("position"), "Position 2");
    EXPECT_EQ(rows({}).back().text("simulated"), "1");
}

TEST_F(SurveyCommand, TheRealHallsChannelsAreChosenAndItsShortDecaysAreMarked) {
    NEEDS_REFERENCE_DATA();
    const std::string file = referenceData("real/hall/responses.wav");
    const QJsonValue omni = json({file, "--channels", "7"});
    double worst = 0;
    // By SciPy: a line through each octave's level in blocks of 50 ms, from 0.4 to 1.9 s. AcouPar's T20 is no
    // yardstick here, as the response ends before the decay has fallen that far.
    for (const auto& [hertz, time] : {std::pair{500, 4.32}, {1000, 4.16}, {2000, 3.63}}) {
        const QJsonValue band = atHertz(omni["mean"], hertz);
        EXPECT_TRUE(band["t20_s"].isNull());
        EXPECT_THAT(band["t_kind"].toString().toStdString(), testing::AnyOf("T10", "T15"));
        worst = worseOf(worst, std::abs(band["t_s"].toDouble() / time - 1));
    }
    EXPECT_LE(reported("hall T10 or T15 against the envelope's slope (%)", 100 * worst), 5);
    const QJsonValue rendered = json({file, "--channels", "1-4"})["mean"];
    const QJsonValue head = json({file, "--channels", "5-6"})["mean"];
    EXPECT_EQ(atHertz(rendered, 1000)["iacc_from"], "rendered");
    worst = 0;
    for (const double hertz : {500, 1000, 2000, 4000})
        for (const char* key : {"iacc_early", "iacc_late"})
            worst = worseOf(worst, std::abs(atHertz(rendered, hertz)[key].toDouble(NAN) -
                                            atHertz(head, hertz)[key].toDouble(NAN)));
    EXPECT_LE(reported("hall, rendered IACC against the dummy head's", worst), 0.3);
    EXPECT_EQ(atHertz(json({file, "--channels", "1-4", "--ears", "5-6"})["mean"], 1000)["iacc_early"],
              atHertz(head, 1000)["iacc_early"].toDouble());
}

} // namespace

} // namespace ambilab::test::survey_command_test
