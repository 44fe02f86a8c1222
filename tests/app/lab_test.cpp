// One lab on several computers: its details, its numbers, and what its records say.

#include "measurement/calibration/settings.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/system.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/filter_set.hpp"
#include "measurement/session/lab_profile.hpp"
#include "support/documents.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <QtGlobal>

namespace ambilab::test::lab_test {
namespace {

using testing::Not;

class Lab : public ReleasedSessions {
protected:
    void useComputer(const std::string& name) {
        qputenv("AMBILAB_LAB", (scratch / name / "lab.json").string().c_str());
    }

    static void copyFolder(const Path& from, const Path& to) {
        std::filesystem::create_directories(to.parent_path());
        std::filesystem::copy(from, to, std::filesystem::copy_options::recursive);
    }

    std::map<std::string, lab::CsvRow> registerByFolder() {
        succeed({"register", scratch / "lab", "--csv", scratch / "register.csv"});
        std::map<std::string, lab::CsvRow> rows;
        for (const lab::CsvRow& row :
             lab::parseCsv(lab::readText(scratch / "register.csv"), {"folder"}, {lab::anyColumn}))
            rows[row.text("folder")] = row;
        return rows;
    }

    const std::string year = lab::timestamp().substr(0, 4);
};

TEST_F(Lab, ASecondComputerIsTheSameLabAndASessionKeepsItsOwnLogo) {
    std::filesystem::copy(fixture("release-14c1b2b/lab/logo.png"), scratch / "logo.png");
    succeed({"lab", "--folder", scratch / "lab", "--lab-name", "Test lab", "--logo", scratch / "logo.png",
             "--number-prefix", "T-", "--reference-serial", "R-1", "--operator", "First"});
    std::filesystem::remove(scratch / "logo.png");
    useComputer("second");
    EXPECT_THAT(succeed({"lab", "--folder", scratch / "lab"}).out,
                AllOf(HasSubstr("Test lab"), HasSubstr("R-1"), Not(HasSubstr("First"))));

    useComputer("one that was never told");
    const Place session = copyOf("loudspeakers", "lab/one");
    EXPECT_THAT(succeed({"issue", session, "-o", scratch / "out"}).out, HasSubstr("SIM-T-" + year + "-0001"));
    EXPECT_THAT(pagesOf(scratch / "out/test-report.pdf").front(),
                AllOf(HasSubstr("Test lab"), HasSubstr("20 °C, assumed")));

    std::filesystem::rename(session, scratch / "archived");
    lab::removeWhole(scratch / "lab");
    succeed({"details", scratch / "archived", "--temperature", "20"});
    succeed({"report", scratch / "archived", "-o", scratch / "r.html"});
    EXPECT_THAT(lab::readText(scratch / "r.html"),
                AllOf(HasSubstr("class=\"logo\" alt"), HasSubstr("20.0 °C"), Not(HasSubstr("assumed"))));
    useComputer("second");
    EXPECT_THAT(cli({"issue", scratch / "archived", "--reason", "Again"}).err,
                HasSubstr("folder is not there"));
}

TEST_F(Lab, TheDocumentsAreTheTruthForNumbersWhateverIsLost) {
    succeed({"lab", "--folder", scratch / "lab"});
    copyFolder(scratch / "settings", scratch / "restored");
    const auto issue = [&](const std::string& name) {
        std::filesystem::create_directories((scratch / "lab" / name).parent_path());
        return succeed({"issue", copyOf("loudspeakers", "lab/" + name), "-o",
                        scratch / "lab/sent" / Path(name).filename()})
            .out;
    };
    EXPECT_THAT(issue("a/b/c/d/e/f/g/one"), HasSubstr("-0001,"));
    // Only the customer's copy is left of the first, and only session.json knows of the second.
    for (const char* gone : {"lab/.ambilab-numbers", "lab/a"})
        lab::removeWhole(scratch / gone);
    useComputer("restored");
    EXPECT_THAT(issue("x/y/two"), HasSubstr("-0002,"));
    for (const char* gone : {"lab/.ambilab-numbers", "restored/numbers", "lab/sent", "lab/x/y/two/issued"})
        lab::removeWhole(scratch / gone);
    EXPECT_THAT(cli({"issue", copyOf("loudspeakers", "lab/typed"), "--number", "sim-" + year + "-0002"}).err,
                HasSubstr("issued before"));
    EXPECT_THAT(issue("three"), HasSubstr("-0003,"));
}

TEST_F(Lab, ACopiedOrRestoredSessionRepeatsNoRevisionAndLendsItsNumberToNoOtherItem) {
    succeed({"lab", "--folder", scratch / "lab"});
    const Place original = copyOf("loudspeakers", "lab/a");
    succeed({"details", original, "--serial", "A"});
    succeed({"issue", original});
    copyFolder(original, scratch / "lab/copy");
    copyFolder(original, scratch / "backup");
    succeed({"details", scratch / "lab/copy", "--serial", "B"});
    EXPECT_THAT(cli({"issue", scratch / "lab/copy", "--reason", "Another unit"}).err,
                HasSubstr("carries the same document number"));
    EXPECT_THAT(succeed({"issue", original, "--reason", "Address"}).out, HasSubstr("-0001, revision 2"));

    auto rows = registerByFolder();
    EXPECT_EQ(rows["a"].text("duplicates"), "copy");
    EXPECT_EQ(rows["a"].text("changed_since_issue"), "");
    EXPECT_EQ(rows["copy"].text("changed_since_issue"), "Serial number");
    EXPECT_EQ(rows["copy"].text("issued_serial"), "A");
    EXPECT_THAT(rows["copy"].text("replaced_by"), HasSubstr("revision 2"));

    std::filesystem::rename(original, scratch / "lost");
    std::filesystem::rename(scratch / "backup", original);
    EXPECT_THAT(succeed({"issue", original, "--reason", "Restored", "-o", scratch / "third"}).out,
                HasSubstr("-0001, revision 3"));
    EXPECT_THAT(pagesOf(scratch / "third/test-report.pdf").front(), HasSubstr("-0001, revision 2, of"));
    EXPECT_THAT(succeed({"issue", scratch / "lab/copy", "--new-number", "--replaces", "SIM-" + year + "-0001",
                         "--reason", "Measured anew"})
                    .out,
                HasSubstr("-0002, revision 1"));
    rows = registerByFolder();
    EXPECT_EQ(rows["a"].text("duplicates"), "");
    EXPECT_EQ(rows["a"].text("replaced_by"), "SIM-" + year + "-0002");
    succeed({"verify", original, scratch / "lab/copy"});
}

TEST_F(Lab, CalibrateChangesOnlyWhatItsOptionsNameAndNothingIfItFails) {
    const Place session = copyOf("imported");
    const auto design = [&] { return lab::calibrationSettings(lab::readSession(session)).design; };
    succeed({"calibrate", session, "--taps", "256", "--keep-preamp-gains", "--phase", "minimum",
             "--trust-aim", "-o", scratch / "set"});
    lab::DesignSettings wanted = design();
    succeed({"calibrate", session, "--from", "150", "--no-trust-aim", "-o", scratch / "set"});
    wanted.passBand.low = Hertz{150};
    wanted.correctAim = true;
    EXPECT_EQ(design(), wanted);
    EXPECT_EQ(lab::readFilterSet(scratch / "set").matrix.taps(), 256U);

    const auto before = bytesBelow(session);
    overwrite(scratch / "file", "no folder");
    EXPECT_EQ(cli({"calibrate", session, "--taps", "128", "-o", scratch / "file"}).status, 1);
    EXPECT_EQ(cli({"details", session, "--photo", projectFile("docs/images/take.png"), "--notes", "x",
                   "--rename", "set"})
                  .status,
              1);
    EXPECT_EQ(
        cli({"issue", session, "--max-front-span", "9", "--for", "wav", "-o", scratch / "file/below"}).status,
        1);
    EXPECT_TRUE(bytesBelow(session) == before);

    succeed({"calibrate", session, "--default-settings", "-o", scratch / "set"});
    EXPECT_EQ(design(), lab::defaultDesignAt(Hertz{12000}));
}

TEST_F(Lab, ARecipesLimitIsLoosenedOnlyForAReasonThatTheCertificateShows) {
    const Place unit = copyOfLab() / "unit-2";
    for (const char* command : {"details", "issue"})
        EXPECT_THAT(cli({command, unit, "--max-capsule-deviation", "2.8"}).err,
                    HasSubstr("from 2.5 dB to 2.8 dB. Give a reason"));
    EXPECT_THAT(cli({"details", unit, "--default-limits"}).err, HasSubstr("Give a reason"));
    succeed({"details", unit, "--max-front-span", "1.9"});
    succeed({"details", unit, "--max-direction-error", "11", "--reason", "Old"});
    EXPECT_THAT(cli({"issue", unit, "--max-direction-error", "12"}).err, HasSubstr("Give a reason"));
    succeed({"issue", unit, "--max-direction-error", "12", "--reason", "Agreed with the customer", "-o",
             scratch / "out"});
    EXPECT_THAT(pagesOf(scratch / "out/certificate.pdf").front(),
                HasSubstr("from 10° to 12°. Reason: Agreed with the customer"));

    EXPECT_THAT(cli({"make-recipe", unit, "--name", "T2", "-o", scratch / "lab/recipes/T1.json"}).err,
                HasSubstr("holds the recipe \"T1\""));
}

TEST_F(Lab, ImpossibleDatesAreRefused) {
    const Place session = copyOf("imported");
    for (const auto& [options, cause] : std::vector<std::pair<std::vector<std::string>, std::string>>{
             {{"--measured", "2999-01-01"}, "future"},
             {{"--received", "2999-01-01"}, "future"},
             {{"--measured", "2023-02-29"}, "not a date"},
             {{"--received", "0224-02-01"}, "mistyped"},
             {{"--measured", "2026-12-26"}, "imported on 2026-12-25"},
             {{"--measured", "2024-03-01", "--received", "2024-03-02"}, "cannot have been received"}}) {
        std::vector<std::string> words{"details", session};
        words.insert(words.end(), options.begin(), options.end());
        EXPECT_THAT(cli(words).err, HasSubstr(cause)) << options.back();
    }
    EXPECT_THAT(lab::readSession(session).history, IsEmpty());
}

TEST_F(Lab, ChineseJapaneseAndKoreanAreLegibleAndASignThatNoFontHasUsesNoNumber) {
    const Place session = copyOf("loudspeakers");
    // This one is unassigned, so no font has it.
    succeed({"details", session, "--customer", "A\U0003FFF0"});
    EXPECT_THAT(cli({"issue", session}).err, HasSubstr("No installed font has"));
    succeed({"details", session, "--customer", "北京声学研究所", "--site", "ひびきスタジオ", "--job-number",
             "소리연구소"});
    EXPECT_THAT(succeed({"issue", session, "-o", scratch / "out"}).out, HasSubstr("-0001,"));
    EXPECT_THAT(pagesOf(scratch / "out/test-report.pdf").front(),
                AllOf(HasSubstr("北京声学研究所"), HasSubstr("ひびきスタジオ"), HasSubstr("소리연구소")));
}

} // namespace
} // namespace ambilab::test::lab_test
