#include "measurement/absorption/import.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/calibration/import/take_list.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/ixml.hpp"
#include "measurement/files/microphone_file.hpp"
#include "measurement/files/number_table.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/loudspeakers/layout_file.hpp"
#include "measurement/room/encode.hpp"
#include "measurement/room/synthesise.hpp"
#include "support/linux_only.hpp"
#include "support/notices.hpp"
#include "support/testing.hpp"

#include <regex>

namespace ambilab::test::careless_text_test {

namespace {

using namespace lab;

std::vector<double> allNumbersOf(std::string_view text) {
    std::vector<double> numbers;
    for (const NumberRow& row : parseNumberTable(text))
        numbers.insert(numbers.end(), row.values.begin(), row.values.end());
    return numbers;
}

TEST(CarelessText, ACurveIsReadInTheUsualSpellings) {
    const Notices notices;
    for (const char* text : {"20\t0\n1000\t1\n2.5k\t3\n20K\t-4\n", "20;0\n1 000;1\n2 500;3\n20\u00a0000;-4\n",
                             "20 Hz 0 dB\n1 kHz 1 dB\n2,5 kHz 3 dB\n20 kHz -4 dB\n",
                             "20,0\n1'000,1\n2'500,3\n20kHz,-4dB\n", "20\t0\n1000\t1\n2500\t3\n20 000\t-4\n"})
        EXPECT_THAT(allNumbersOf(text), ElementsAre(20, 0, 1000, 1, 2500, 3, 20000, -4)) << text;
    EXPECT_THAT(notices.lines, IsEmpty());
}

TEST(CarelessText, ACurvesLastRowsNeverVanish) {
    EXPECT_THAT(refusal([] { parseNumberTable("20 0\n1000 1\n2k5 3\n"); }), HasSubstr("Line 3"));
    const Notices notices;
    EXPECT_THAT(allNumbersOf("20 0\n1000 1\n~2000 3\n"), ElementsAre(20, 0, 1000, 1));
    EXPECT_THAT(notices.lines, ElementsAre(AllOf(HasSubstr("~2000"), HasSubstr("[unused-text]"))));
}

TEST(CarelessText, ColumnsAreKnownByTheirOtherNamesAndTheRestIsNamed) {
    const Notices notices;
    const dsp::Layout layout = parseLayout("Label,Az,Elev,Dist\nA,45,35,1\nB,135,-35,3\n");
    EXPECT_EQ(layout.loudspeakers[1], (dsp::Loudspeaker{"B", {Degrees{135}, Degrees{-35}}, Metres{3}}));
    EXPECT_EQ(parseTrackList("file,azimuth,elevation,level_db\na.wav,0,0,-20\n", "").at(0).gain.value, -20);
    EXPECT_THAT(notices.lines, IsEmpty());

    aboutFile("hall.csv", [] { return parseLayout("azimuth,height\n0,1\n180,2\n"); });
    parseArrivals("time_ms,azimuth,elevation,energy,phase\n1,0,0,1,180\n");
    EXPECT_THAT(notices.lines,
                ElementsAre(AllOf(HasSubstr("hall.csv"), HasSubstr("height")), HasSubstr("phase")));
}

TEST(CarelessText, KeysAreReadWhateverTheirCapitalsAndTheRestIsNamed) {
    const Notices notices;
    const dsp::Microphone microphone =
        parseMicrophone(R"({"Baffle": "rigid-sphere", "shield": 1, "capsules": [
        {"Azimuth": 0, "elevation": 0, "Radius-mm": 20, "OmniShare": 1},
        {"azimuth": 180, "elevation": 0, "radius_mm": 20, "omni_share": 1}]})");
    EXPECT_EQ(spellingOf(microphone.baffle), "rigid-sphere");
    EXPECT_EQ(microphone.capsules[0].radius.value, 0.02);
    EXPECT_THAT(notices.lines, ElementsAre(HasSubstr("not used: shield.")));
}

TEST(CarelessText, NamesWithBackslashesOrInLatin1AreFound) {
    needsLinux("file names that are not Unicode");
    const Scratch scratch;
    const Path latin1 = scratch / "stems" / "M\xfcnchen.wav";
    makeFolder(scratch / "stems");
    writeText(latin1, "there");
    EXPECT_EQ(readText(splitJoinedFiles(" " + latin1.string()).at(0)), "there");
    EXPECT_EQ(parseTrackList("file,azimuth,elevation\nstems\\München.wav,0,0\n", scratch / "").at(0).file,
              latin1);
}

TEST(CarelessText, ACurveIsReadByItsColumnsNames) {
    for (const char* text : {"frequency_hz,phase_deg,mag_db,coherence\n20,7,1,0.9\n2000,8,2,0.9\n",
                             "* Freq(Hz) Phase(degrees) SPL(dB)\n20 7 1\n2000 8 2\n",
                             "Level (dB);Frequency (kHz)\n1;0,02\n2;2\n",
                             "Frequenz\tPhase\tPegel\nHz\t°\tdB\n20\t7\t1\n2000\t8\t2\n",
                             "Frequency,Serial 1234\n20,1\n2000,2\n",
                             "Free-field frequency response\n20 1 7\n2000 2 8\n", "2\n20 1\n2000 2\n"})
        EXPECT_THAT(allNumbersOf(text), ElementsAre(20, 1, 2000, 2)) << text;
    EXPECT_THAT(refusal([] { parseNumberTable("f,phase\n20,1\n2000,2\n"); }),
                HasSubstr("none of them is a level"));
    for (const char* text :
         {"Frequency_Hz,Reflection_Coefficient,Absorption_Coefficient\n380,0.8,0.36\n400,0.7,0.51\n",
          "f;Re(R);α (%)\n380;0,8;36\n400;0,7;51\n"})
        EXPECT_DOUBLE_EQ(parseTubeCurve(text).points.at(0).alpha, 0.36) << text;
}

TEST(CarelessText, ACurvesSpoiltFirstRowNeverVanishes) {
    for (const std::string row : {"2O,0.5", "20,O.5", "#VALUE!,0.5", "20,#N/A", ",0.5", "20,", "x20,0.5"})
        for (const std::string header : {"", "Hz,dB\n"})
            EXPECT_THAT(refusal([&] { parseNumberTable(header + row + "\n100,1\n200,2\n"); }),
                        HasSubstr(header.empty() ? "Line 1" : "Line 2"))
                << row;
    EXPECT_THAT(refusal([] { parseNumberTable("400,?\n200,2\n100,1\n"); }), HasSubstr("Line 1"));
    const Notices notices;
    parseNumberTable("twenty,0.5\n100,1\n200,2\n");
    EXPECT_THAT(notices.lines, ElementsAre(HasSubstr("twenty")));
}

TEST(CarelessText, EveryTableThatTheManualShowsIsReadWithoutANotice) {
    const Scratch scratch;
    const Notices notices;
    const std::map<std::string, std::function<void(const std::string&)>> readers{
        {"file,step", [](const std::string& text) { parseTakeList(text, "", dsp::tetrahedron()); }},
        {"name,azimuth", parseLayout},
        {"time_ms,", parseArrivals},
        {"file,response", [](const std::string& text) { parseTrackList(text, ""); }},
        {"name,file", [&](const std::string& text) {
             overwrite(scratch / "list.csv", text);
             EXPECT_EQ(readSampleList(scratch / "list.csv").back().description.size, Metres{0.6});
         }}};
    std::size_t tables = 0;
    const std::regex table("```\n([a-z_]+(?:,[a-z_0-9]+)+\n[^`]*)```");
    for (const auto& page : std::filesystem::directory_iterator(projectFile("docs/reference"))) {
        const std::string text = page.is_regular_file() ? readText(page.path()) : "";
        for (std::sregex_iterator shown(text.begin(), text.end(), table), end; shown != end;
             ++shown, ++tables) {
            const auto reader = std::ranges::find_if(
                readers, [&](const auto& each) { return shown->str(1).starts_with(each.first); });
            ASSERT_NE(reader, readers.end()) << shown->str(1);
            reader->second(shown->str(1));
        }
    }
    EXPECT_GE(tables, readers.size());
    overwrite(scratch / "list.csv", "Name;File;Size (m);length_m;Thickness "
                                    "(mm);source_height_m;mic_height_m;second_source_height_m;second_file\n"
                                    "A;a.wav;0,6 m;1;40 mm;1;0,03;0,5;b.wav\n");
    EXPECT_EQ(readSampleList(scratch / "list.csv").at(0).description.thickness, millimetres(40));
    EXPECT_THAT(notices.lines, IsEmpty());
    overwrite(scratch / "list.csv", "name,file,size_mm\nA,a.wav,600\n");
    EXPECT_THAT(refusal([&] { readSampleList(scratch / "list.csv"); }), HasSubstr("Is \"size_m\" meant?"));
}

TEST(CarelessText, ATablePastTheLimitsIsRefusedButEmptyCellsAndRowsDoNotCount) {
    std::string wide = "a";
    for (std::size_t n = 0; n < mostTableColumns; ++n)
        wide += fmt::format(",c{}", n);
    EXPECT_THAT(refusal([&] { parseCsv(wide + "\n1\n", {"a"}); }), HasSubstr("1000 columns"));
    std::string tall;
    for (std::size_t n = 0; n <= mostTableRows; ++n)
        tall += "1 1\n";
    EXPECT_THAT(refusal([&] { parseNumberTable(tall); }), HasSubstr("too large"));
    const std::string commas(16384, ',');
    EXPECT_EQ(parseCsv("a" + commas + "\n1" + commas + std::string(2 * mostTableRows, '\n'), {"a"}).size(),
              1U);
    EXPECT_THAT(allNumbersOf(std::string(2 * mostTableRows, '\n') + "20,0" + commas + "\n40,1\n"),
                ElementsAre(20, 0, 40, 1));
}

TEST(CarelessText, IxmlIsReadAndWrittenAsXml) {
    const std::string chunk =
        "<?xml version='1.0' encoding='ISO-8859-1'?><BWFXML><NOTE>Tom & J\xE4rv &lt;3</NOTE><!-- "
        "<TRACK><NAME>old</NAME></TRACK> -->"
        "<TRACK_LIST ><TRACK id='2'><NAME><![CDATA[X]]></NAME><INTERLEAVE_INDEX> 2 "
        "</INTERLEAVE_INDEX></TRACK>"
        "<TRACK><INTERLEAVE_INDEX>1</INTERLEAVE_INDEX><NAME>&#87;</NAME></TRACK></TRACK_LIST></BWFXML>";
    EXPECT_THAT(parseIxml(chunk).tracks, ElementsAre("W", "X"));
    const Ixml edited = parseIxml(
        editedIxml(chunk, {"A<", "B"}, [](const std::string& text) { return text; }, "Rec Mode=FuMa"));
    EXPECT_THAT(edited.tracks, ElementsAre("A<", "B"));
    EXPECT_THAT(edited.text, AllOf(HasSubstr("Tom & Järv <3\n"), HasSubstr("Rec Mode=FuMa\n")));
}

} // namespace

} // namespace ambilab::test::careless_text_test
