#include "measurement/calibration/import/take_list.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/microphone_file.hpp"
#include "measurement/files/reference_calibration.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/present/chart.hpp"
#include "measurement/present/chart_files.hpp"
#include "support/spoilt_audio.hpp"
#include "support/testing.hpp"

#include <tuple>

namespace ambilab::test::files_test {
using namespace lab;
namespace {

TEST(ReferenceCalibration, ReadsEveryDialect) {
    for (const char* text : {
             "\"Sens Factor =-1.2dB, SERNO: 7000000\"\r\n\"90 degrees\"\r\n20.5\t-1.25\r\n10000\t2.5\r\n",
             "*1000Hz\t-41.0\n\n20.5\t-1.25\n10000\t2.5\n",
             "* Freq(Hz) SPL(dB) Phase(degrees)\n20.5, -1.25, 3.4\n10000, 2.5, -7\n",
             "20.5,-1.25\n10000,2.5",
             "20.5,-1.25,0\n10000,2.5,0",
             "Kalibrierung f\xFCr Mikrofon\n20,5 -1,25\n10000 2,5 dB bei 0 Grad\n",
             "Hz;dB\r20,5;-1,25\r10.000,0;2,5\r",
             "% MATAA\nname = mic\nsensitivity = 11.84 mV/Pa\n0 -9\n2.05e1  -1.25  0\n1e4  +2.5  0\n",
             "10000 2.5\n20.5 \u22121.25\nend of data\n",
         }) {
        const auto points = parseReferenceCalibration(decodeText(text)).response.points;
        EXPECT_THAT(points, ElementsAre(dsp::MagnitudeCurve::Point{Hertz{20.5}, Decibels{-1.25}},
                                        dsp::MagnitudeCurve::Point{Hertz{10000}, Decibels{2.5}}))
            << text;
    }
}

TEST(ReferenceCalibration, RefusesWhatItWouldHaveToGuess) {
    const auto refused = [](const char* text) { return refusal([&] { parseReferenceCalibration(text); }); };
    EXPECT_THAT(refused("no numbers here"), HasSubstr("fewer than two lines"));
    EXPECT_THAT(refused("20 0\n100 n/a\n2000 1\n"), HasSubstr("Line 2"));
    EXPECT_THAT(refused("20 0\nbroken\n2000 1\n"), HasSubstr("Line 2"));
    EXPECT_THAT(refused("20\t0\n500\t0\n1,000\t0\n2,000\t1\n"), HasSubstr("thousands"));
    EXPECT_THAT(refused("0 0\n0 0\n"), HasSubstr("ends at 0 Hz"));
    EXPECT_THAT(refused("0.02 0\n20 1\n"), HasSubstr("in Hz"));
    EXPECT_THAT(refused("20\t(1.5)\n100\t0\n2000\t1\n"), HasSubstr("Line 1"));
    EXPECT_THAT(refused("*1000Hz\t41.5-\n100\t0\n2000\t1\n"), HasSubstr("sensitivity"));
}

TEST(ReferenceCalibration, TheSensitivityIsReadInAnyNotation) {
    for (const std::string head :
         {"*1000Hz\t-40", "Mic 7\n*1000Hz\t−40,0", "*1000Hz -4.0E+01", "*1000Hz;-40dB;"})
        EXPECT_NEAR(parseReferenceCalibration(head + "\n20\t0\n2000\t1\n").sensitivity.value(), 10, 1e-9)
            << head;
}

TEST(ReferenceCalibration, ReadsMakersFiles) {
    NEEDS_REFERENCE_DATA();
    for (const auto& [file, hertz, level] : {std::tuple{"imm-6.txt", 20.0, 0.2},
                                             {"umik-1.txt", 10.054, -3.9156},
                                             {"umik-2.txt", 10.054, -4.7069}}) {
        const auto points =
            readReferenceCalibration(referenceData("real/mic-calibration") / file).response.points;
        EXPECT_EQ(points.front(), (dsp::MagnitudeCurve::Point{Hertz{hertz}, Decibels{level}}));
        EXPECT_GT(points.back().frequency.value, 19000);
    }
}

TEST(TakeList, ReadsWhatSpreadsheetsWrite) {
    for (const std::string& text : {
             std::string("file,step,capsule,azimuth,elevation\na.wav|b.wav,direction,,22.5,-10\nc.wav,"
                         "capsule,BLD,,\n"),
             std::string(
                 "\xEF\xBB\xBFMy takes\r\n\r\nStep;File;Azimuth;Elevation;Capsule;Note\r\nDirection;a.wav | "
                 "b.wav;22,5;-10°;;\"x;\"\"y\"\r\n;;;;;\r\ncapsule;c.wav;;;bld\r\n"),
             std::string("file\tstep\tcapsule\tazimuth\televation\n\"a.wav|b.wav\"\tdirection\t\t22.5\t-"
                         "10\nc.wav\tcapsule\t3"),
         }) {
        const std::vector<ListedTake> takes = parseTakeList(decodeText(text), "lab", dsp::tetrahedron());
        ASSERT_EQ(takes.size(), 2U);
        EXPECT_THAT(takes[0].files, ElementsAre("lab/a.wav", "lab/b.wav"));
        EXPECT_EQ(takes[0].direction, (dsp::Direction{Degrees{22.5}, Degrees{-10}}));
        EXPECT_EQ(takes[1].capsule, 2U);
        EXPECT_NEAR(takes[1].direction.azimuth.value, 135, 1e-9);
    }
}

TEST(TakeList, NamesTheLineOfEachMistake) {
    const auto refused = [](const std::string& row) {
        return refusal(
            [&] { parseTakeList("file,step,capsule,azimuth,elevation\n\n" + row, "", dsp::tetrahedron()); });
    };
    EXPECT_THAT(refused("a.wav,sideways,,0,0"), HasSubstr("Line 3: The step is \"sideways\""));
    EXPECT_THAT(refused("a.wav,capsule,LFU,,"), HasSubstr("FLU, FRD, BLD or BRU"));
    EXPECT_THAT(refused("a.wav,direction,,left,0"), HasSubstr("\"left\" is not a number"));
    EXPECT_THAT(refused("a.wav,direction,,0,120"), HasSubstr("elevation is 120"));
    EXPECT_THAT(refused("a.wav,direction,,22,5,10"), HasSubstr("more cells"));
    EXPECT_THAT(refused(""), HasSubstr("no takes"));
}

TEST(TextFile, DecodesUtf16) {
    EXPECT_EQ(decodeText(std::string_view("\xFF\xFE"
                                          "a\0\xB5\0\r\0\n\0",
                                          10)),
              "aµ\n");
}

TEST(Csv, UsersTextStaysText) {
    EXPECT_EQ(csvLine({csvText("=1+1"), csvText("a \"b\", c"), csvNumber(-0.5), csvNumber(NAN)}),
              "'=1+1,\"a \"\"b\"\", c\",-0.5,\n");
}

TEST(Csv, AChartMarksWhatIsUntrustedOrSimulated) {
    Chart chart = frequencyChart("", {"Level", "dB"}, {Hertz{200}, Hertz{8000}});
    chart.series = {{"=W", {}, {}, {100, 1000}, {-3, 0.5}}, {"X", {}, {}, {500}, {2}}};
    chart.simulated = true;
    EXPECT_EQ(chartAsCsv(chart),
              "Frequency (Hz),'=W (dB),X "
              "(dB),trusted,origin\n100,-3,,0,simulated\n1000,0.5,,1,simulated\n500,,2,1,simulated\n");
}

TEST(MicrophoneFile, PresetsAreFoundByIdOrName) {
    EXPECT_EQ(findMicrophone("NT-SF1").radius(), millimetres(25.1));
    EXPECT_EQ(findMicrophone("Zoom H3VR").radius(), millimetres(12));
    for (std::size_t c = 0; c < 4; ++c)
        EXPECT_LT(angleBetween(findMicrophone("ambeo").capsules[c].direction,
                               dsp::tetrahedron().capsules[c].direction)
                      .value,
                  1e-4);
    EXPECT_THAT(refusal([] { findMicrophone("unheard-of"); }), HasSubstr("The presets are"));
}

TEST(MicrophoneFile, RoundTripsAndNamesABadEntry) {
    const Scratch scratch;
    writeMicrophone(scratch / "m.json", findMicrophone("antiprism8"));
    EXPECT_EQ(readMicrophone(scratch / "m.json"), findMicrophone("antiprism8"));
    EXPECT_THAT(refusal([] { parseMicrophone(R"({"capsules": [{"azimuth": "0"}]})"); }),
                HasSubstr(R"("capsules": entry 1: "azimuth": This must be a number)"));
    EXPECT_THAT(refusal([] { parseMicrophone("{\n\"name\" 1}"); }), HasSubstr("Line 2"));
}

TEST(AudioFile, BrokenFilesAreRefusedByName) {
    const Scratch scratch;
    const auto refused = [&](const char* name) { return refusal([&] { readAudio(scratch / name); }); };
    dsp::Signal signal = dsp::silence(Hertz{48000}, 2, 1000);
    writeAudio(scratch / "good.wav", signal);
    writeText(scratch / "cut.wav", readBytes(scratch / "good.wav").substr(0, 4000));
    writeText(scratch / "text.wav", "This is no sound.");
    writeAudio(scratch / "empty.wav", dsp::silence(Hertz{48000}, 1, 0));
    writeWithNan(scratch / "nan.wav", signal, 1, 700);
    EXPECT_THAT(refused("absent.wav"), HasSubstr("absent.wav: There is no such file"));
    EXPECT_THAT(refused("cut.wav"), HasSubstr("cut.wav: The file is cut short"));
    EXPECT_THAT(refused("text.wav"), HasSubstr("text.wav: Cannot be read as audio"));
    EXPECT_THAT(refused("empty.wav"), HasSubstr("empty.wav: The file holds no audio"));
    EXPECT_THAT(refused("nan.wav"),
                HasSubstr("nan.wav: Channel 2 holds a sample that is NaN or infinite, at frame 700"));
}

TEST(AudioFile, IntegerOutputClipsAndSaysSo) {
    const Scratch scratch;
    EXPECT_EQ(writeAudio(scratch / "a.wav", {Hertz{48000}, {{1.1, -1.3, 0.5}}}, SampleFormat::pcm24), 2U);
    EXPECT_THAT(readAudio(scratch / "a.wav").channels[0],
                testing::Pointwise(testing::DoubleNear(1e-6), dsp::Samples{1, -1, 0.5}));
}

} // namespace
} // namespace ambilab::test::files_test
