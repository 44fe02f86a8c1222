#include "dsp/core/statistics.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"
#include "support/documents.hpp"
#include "support/judge.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

namespace ambilab::test::material_commands_test {
namespace {

class MaterialCommands : public testing::Test {
protected:
    static std::vector<lab::CsvRow> rowsOf(const Path& file) {
        return lab::parseCsv(lab::readText(file), {"frequency_hz"}, {lab::anyColumn});
    }

    /// Over the bands of the result. The truth must have each.
    double worstError(const Path& truth, const std::string& column, const std::string& trueColumn) {
        double worst = 0;
        const std::vector<lab::CsvRow> wanted = rowsOf(truth);
        for (const lab::CsvRow& row : rowsOf(scratch / "result.csv"))
            for (const lab::CsvRow& other : wanted)
                if (std::abs(other.number("frequency_hz") / row.number("frequency_hz") - 1) < 0.02) {
                    ++compared;
                    worst = worseOf(worst, std::abs(row.number(column) - other.number(trueColumn)));
                }
        return worst;
    }

    /// A line of sh in the scratch folder, after the program's name.
    Outcome command(const std::string& line) { return shell(scratch / "", "ambilab-cli " + line); }

    void writeTimes(const std::string& name, double seconds, int decays) {
        std::string text = "Frequency (Hz)";
        for (int n = 0; n < decays; ++n)
            text += fmt::format(";T{}", n + 1);
        text += ";Mean";
        for (const dsp::OctaveBand& third : dsp::octaveBands({Hertz{100}, Hertz{5000}}, 3)) {
            text += fmt::format("\n{:g}", dsp::nominal(third.centre).value);
            for (int n = 0; n <= decays; ++n)
                text += fmt::format(";{}", n == decays ? seconds : seconds * (n % 2 == 0 ? 1.02 : 0.98));
        }
        overwrite(scratch / name, text);
    }

    Scratch scratch;
    int compared = 0;
};

TEST_F(MaterialCommands, TheSimulatedTubeIsRight) {
    NEEDS_REFERENCE_DATA();
    const Place set = referenceData("simulated/tube");
    const Outcome outcome = succeed(
        {"tube", "--sample", set / "sample.flac", "--sweep", set / "sweep.flac", "--straight",
         set / "straight.flac", "--exchanged", set / "exchanged.flac", "--diameter-mm", "60", "--spacing-mm",
         "45", "--distance-mm", "60", "--csv", scratch / "result.csv", "-o", scratch / "session"});
    EXPECT_EQ(outcome.err, "");
    EXPECT_LT(reported("Simulated tube: largest error of α", worstError(set / "truth.csv", "alpha", "alpha")),
              0.01);
    EXPECT_EQ(compared, 8);
    EXPECT_THAT(succeed({"summary", scratch / "session"}).out, HasSubstr(R"("verdict": "pass")"));
}

TEST_F(MaterialCommands, TheRealDuctAgreesWithTheTextbook) {
    NEEDS_REFERENCE_DATA();
    const Place set = referenceData("real/tube-duct");
    succeed({"tube", "--sample", set / "straight.wav", "--straight", set / "straight.wav", "--exchanged",
             set / "exchanged.wav", "--side-mm", "100", "--spacing-mm", "415", "--distance-mm", "385",
             "--csv", scratch / "result.csv"});
    // The expected values come from Welch's method with segments of 0.16 s, which the duct outlasts, so they
    // lie too high. With segments twice as long, SciPy gives the finer ones.
    const std::vector<lab::CsvRow> expected = rowsOf(set / "expected.csv");
    const std::array finer{0.512, 0.584, 0.643, 0.723, 0.761, 0.791};
    const std::vector<lab::CsvRow> all = rowsOf(scratch / "result.csv");
    ASSERT_GE(all.size(), finer.size());
    for (std::size_t n = 0; n < finer.size(); ++n) {
        const lab::CsvRow& row = all[all.size() - finer.size() + n];
        EXPECT_EQ(row.text("trusted"), "1");
        EXPECT_NEAR(row.number("alpha"), expected.at(n).number("alpha"), row.number("uncertainty"));
        EXPECT_NEAR(row.number("alpha"), finer[n], 0.02);
    }
    reported("Real duct: largest difference of α", worstError(set / "expected.csv", "alpha", "alpha"));
}

TEST_F(MaterialCommands, TheRealMelamineAgreesWithItsAuthor) {
    NEEDS_REFERENCE_DATA();
    const Place table = referenceData("real/tube-melamine/h12.csv");
    succeed({"tube", "--sample", table, "--diameter-mm", "60", "--spacing-mm", "45", "--distance-mm", "35",
             "--temperature", "23.7", "--csv", scratch / "result.csv"});
    const std::vector<lab::CsvRow> published = rowsOf(table);
    double worst = 0;
    for (const lab::CsvRow& row : rowsOf(scratch / "result.csv")) {
        const double centre = row.number("frequency_hz");
        dsp::Samples alphas;
        for (const lab::CsvRow& line : published)
            if (std::abs(std::log2(line.number("frequency_hz") / centre)) < 1.0 / 6)
                alphas.push_back(line.number("alpha"));
        if (centre < 2300) {
            ++compared;
            worst = worseOf(worst, std::abs(row.number("alpha") - dsp::mean(alphas)));
        }
    }
    EXPECT_EQ(compared, 7);
    EXPECT_LT(reported("Real melamine: largest difference of α", worst), 0.01);
}

TEST_F(MaterialCommands, TheRealReverberationRoomGivesItsAlphaAndItsClass) {
    NEEDS_REFERENCE_DATA();
    const Place set = referenceData("real/reverberation-room");
    const Outcome outcome =
        succeed({"reverberation-room", "--empty", set / "empty.csv", "--with-sample", set / "with-sample.csv",
                 "--volume", "219", "--area", "10.734", "--temperature", "19.9,19.6", "--humidity", "60,63",
                 "--csv", scratch / "result.csv"});
    EXPECT_LT(reported("Real reverberation room: largest difference of αs",
                       worstError(set / "expected.csv", "alpha_s", "alpha_s")),
              0.005);
    EXPECT_EQ(compared, 18);
    EXPECT_THAT(outcome.err, HasSubstr("Decays per band, empty and with the sample: 6"));

    std::string sheet;
    for (const lab::CsvRow& row : rowsOf(set / "expected.csv"))
        sheet += row.text("frequency_hz") + " " + row.text("alpha_s_lab") + "\n";
    overwrite(scratch / "sheet.txt", sheet);
    succeed({"materials", "Tiles", "--lab", scratch / "lab", "--sheet", scratch / "sheet.txt"});
    EXPECT_THAT(succeed({"materials", "--lab", scratch / "lab"}).out, testing::ContainsRegex("0\\.85 +B "));
}

TEST_F(MaterialCommands, AReverberationRoomFollowsSabineAndIsReported) {
    writeTimes("empty.csv", 5, 12);
    writeTimes("full.csv", 2, 12);
    const std::string both =
        "reverberation-room --empty empty.csv --with-sample full.csv --csv result.csv --temperature 20 ";
    const std::string usual = both + "--humidity 60 --volume 200 ";
    const Outcome outcome = command(usual + "--area 10.8 --name Wool --require 'class A' -o session");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(outcome.err, "");
    const double added = 55.26 * 200 / 343 * (1.0 / 2 - 1.0 / 5);
    for (const lab::CsvRow& row : rowsOf(scratch / "result.csv")) {
        EXPECT_NEAR(row.number("alpha_s"), added / 10.8, 0.001);
        EXPECT_EQ(row.number("decays"), 12);
    }
    succeed({"issue", scratch / "session", "-o", scratch / "issued"});
    EXPECT_THAT(pagesOf(scratch / "issued/test-report.pdf").at(0),
                AllOf(HasSubstr("PASS"), HasSubstr("Class A; αw 0.90"), HasSubstr("5000 5.00 2.00 0.90"),
                      HasSubstr("Reference curve")));
    EXPECT_THAT(command("materials wool --lab lab --add session").out, HasSubstr("only one result"));

    EXPECT_EQ(command(usual + "--objects 20").status, 0);
    EXPECT_NEAR(rowsOf(scratch / "result.csv").at(0).number("area_per_object_m2"), added / 20, 0.001);
    EXPECT_THAT(command(both + "--humidity 60 --volume 100 --area 4").err,
                AllOf(HasSubstr("volume: 100"), HasSubstr("10 to 12 m²")));
    for (const auto& [line, cause] :
         {std::pair<std::string, std::string>{both + "--humidity 0.6 --volume 200 --area 10",
                                              "relative humidity"},
          {both + "--humidity 60 --volume -200 --area 10", "volume"},
          {usual + "--area 500", "sample's area"},
          {usual + "--area 1", "Check its area"},
          {"reverberation-room --empty full.csv --with-sample empty.csv --csv result.csv --temperature 20 "
           "--humidity 60 --volume 200 --area 10",
           "exchanged"}}) {
        const Outcome refused = command(line);
        EXPECT_EQ(refused.status, 1) << line;
        EXPECT_THAT(refused.err, HasSubstr(cause));
    }
}

TEST_F(MaterialCommands, TwoSurveysOfOneRoomAddNoAbsorption) {
    for (const char* name : {"before", "after"})
        cli({"measure", "--job", "room", "--unattended", "-o", scratch / name});
    ASSERT_EQ(
        command("reverberation-room --empty before --with-sample after/session.json --volume 200 --area 10 "
                "--temperature 20 --humidity 50 --csv result.csv")
            .status,
        0);
    const std::vector<lab::CsvRow> rows = rowsOf(scratch / "result.csv");
    EXPECT_GE(rows.size(), 15U);
    for (const lab::CsvRow& row : rows) {
        EXPECT_NEAR(row.number("alpha_s"), 0, 0.01);
        EXPECT_EQ(row.text("simulated"), "1");
    }
}

TEST_F(MaterialCommands, ATubesTakesAreImportedJoinedAndRefusedWithTheirCause) {
    succeed({"measure", "--job", "tube", "--unattended", "-o", scratch / "live"});
    const std::string takes =
        "tube --exchanged live/takes/001* --straight live/takes/002* --empty live/takes/003* "
        "--sample live/takes/004* --csv result.csv ";
    const std::string tube = takes + "--diameter-mm 60 --spacing-mm 45 --distance-mm 60 ";
    ASSERT_EQ(command(tube + "-o first").status, 0);
    EXPECT_EQ(rowsOf(scratch / "result.csv").at(0).text("spread"), "");
    EXPECT_EQ(command(tube + "--join first -o second").err, "");
    EXPECT_EQ(rowsOf(scratch / "result.csv").at(0).number("spread"), 0) << "the same specimen twice";
    EXPECT_THAT(succeed({"summary", scratch / "second"}).out, HasSubstr(R"("verdict": "pass")"));

    lab::writeAudio(scratch / "mono.wav", whiteNoise(1, 48000));
    for (const auto& [line, cause] :
         {std::pair<std::string, std::string>{takes + "--diameter-mm 400 --spacing-mm 10 --distance-mm 60",
                                              "wider spacing"},
          {takes + "--diameter-mm 60 --spacing-mm 0 --distance-mm 60", "spacing"},
          {takes + "--diameter-mm 60 --spacing-mm 50 --distance-mm 60", "tube-temperature"},
          {tube + "--temperature 293", "temperature"},
          {tube + "--sample mono.wav", "1 channels"},
          {tube + "--require excellent", "no requirement"}}) {
        const Outcome refused = command(line);
        EXPECT_EQ(refused.status, 1) << line;
        EXPECT_THAT(refused.err, HasSubstr(cause));
    }
}

} // namespace
} // namespace ambilab::test::material_commands_test
