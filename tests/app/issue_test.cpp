#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/filter_set.hpp"
#include "measurement/issuing/checksums.hpp"
#include "measurement/issuing/issued_folder.hpp"
#include "measurement/session/lab_profile.hpp"
#include "measurement/session/session_json.hpp"
#include "support/documents.hpp"
#include "support/linux_only.hpp"
#include "support/production_line.hpp"
#include "support/programs.hpp"
#include "support/synthetic_rig.hpp"
#include "support/testing.hpp"

#include <map>

namespace ambilab::test::issue_test {
namespace {

using testing::Not;

using Issuing = ReleasedSessions;

TEST_F(Issuing, TheCertificateDescribesTheFiltersBesideIt) {
    const Place session = copyOf("calibration");
    EXPECT_THAT(
        succeed({"issue", session, "--for", "tetraproc,wav", "--rates", "96000", "-o", scratch / "out"}).out,
        HasSubstr("-0001, revision 1"));
    const std::string text = textOf(pagesOf(scratch / "out/certificate.pdf"));
    for (const char* set : {"filters", "filters-96000"})
        EXPECT_THAT(text, HasSubstr(lab::sha256Of(scratch / "out" / set / "filters.wav").substr(0, 40)));
    EXPECT_EQ(lab::readFilterSet(scratch / "out/filters-96000").matrix.rate(), Hertz{96000});
    succeed({"calibrate", session, "-o", scratch / "alone"});
    EXPECT_EQ(lab::readBytes(scratch / "alone/filters.wav"),
              lab::readBytes(scratch / "out/filters/filters.wav"));

    std::string presets;
    for (const auto& [file, bytes] : bytesBelow(scratch / "out/exports/tetraproc-96000"))
        presets += bytes;
    EXPECT_THAT(presets,
                AllOf(HasSubstr("tetraproc.wav"), Not(HasSubstr("exports/")), Not(HasSubstr(".part"))));
    EXPECT_EQ(shell(scratch / "out", "sha256sum --check --quiet SHA256SUMS").status, 0);
    EXPECT_TRUE(bytesBelow(scratch / "out") ==
                bytesBelow(session / lab::readSession(session).issues.at(0).folder));
}

TEST_F(Issuing, AnIssuedFolderNeverChanges) {
    const Place session = copyOf("absorption");
    succeed({"issue", session, "--min-alpha", "0.2", "-o", scratch / "first"});
    const Place kept = session / lab::readSession(session).issues.at(0).folder;
    const auto before = bytesBelow(kept);

    succeed({"lab", "--lab-name", "Another name"});
    succeed({"details", session, "--serial", "B", "--min-alpha", "0.99", "--from-lab"});
    for (const Place& folder : {kept, scratch / "first"})
        for (const std::vector<std::string>& attempt : std::vector<std::vector<std::string>>{
                 {"report", session, "-o", folder / "test-report.pdf"},
                 {"issue", session, "--reason", "Again", "-o", folder},
                 {"issue", session, "--reason", "Again", "-o", folder / "within/deeper"},
                 {"sweep", "-o", folder / "sweep.wav"},
                 {"design", "-o", folder}}) {
            EXPECT_EQ(cli(attempt).status, 1) << attempt.front();
            EXPECT_FALSE(exists(folder / "within"));
        }
    EXPECT_THAT(cli({"issue", session}).err, HasSubstr("Give the reason"));
    EXPECT_THAT(succeed({"issue", session, "--reason", "Wrong serial number", "-o", scratch / "second"}).out,
                AllOf(HasSubstr("FAIL"), HasSubstr("-0001, revision 2")));

    EXPECT_TRUE(bytesBelow(kept) == before);
    EXPECT_TRUE(bytesBelow(scratch / "first") == before);
    EXPECT_EQ(lab::readManifest(kept).limits.at("least_mean_alpha"), 0.2);
    EXPECT_EQ(lab::readManifest(kept).limits.at("uncertainty"), 0.1);
    EXPECT_THAT(pagesOf(scratch / "second/test-report.pdf").front(),
                AllOf(HasSubstr("This replaces SIM-"), HasSubstr("revision 1"),
                      HasSubstr("Reason: Wrong serial number"), HasSubstr("Another name")));
    EXPECT_THAT(succeed({"details", session}).out,
                AllOf(HasSubstr("Serial number: "), HasSubstr("revision 2 was issued")));
    succeed({"verify", session, scratch / "first", scratch / "second"});
}

TEST_F(Issuing, VerifyNamesWhatWasAlteredAddedOrLost) {
    const Place session = copyOf("absorption");
    succeed({"issue", session, "-o", scratch / "out"});
    ASSERT_EQ(shell(scratch / "out",
                    "chmod u+w * && echo >> materials.csv && rm summary.json && touch more .DS_Store")
                  .status,
              0);
    const Outcome outcome = cli({"verify", scratch / "out"});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.out, AllOf(HasSubstr("materials.csv: This has been altered"),
                                   HasSubstr("summary.json: This is missing"),
                                   HasSubstr("more: This was added"), Not(HasSubstr("DS_Store"))));

    succeed({"verify", session});
    ASSERT_EQ(shell(session / lab::readSession(session).issues.at(0).folder,
                    "chmod u+w * && echo >> materials.csv && sha256sum *.* > SHA256SUMS")
                  .status,
              0);
    EXPECT_THAT(cli({"verify", session}).out, HasSubstr("SHA256SUMS: This has been altered"));
    EXPECT_THAT(cli({"verify", scratch / ""}).err, HasSubstr("not an issued folder"));
}

TEST_F(Issuing, NoNumberIsGivenTwiceOrUsedUpByAFailure) {
    succeed({"lab", "--folder", scratch / "", "--number-prefix", "A/"});
    const std::string stem = "SIM-A/" + lab::timestamp().substr(0, 4);
    EXPECT_THAT(succeed({"issue", copyOf("absorption", "one"), "--min-alpha", "0.99"}).out,
                HasSubstr(stem + "-0001"));

    const Path two = copyOf("absorption", "two");
    lab::writeText(scratch / "logo.png", "no picture");
    succeed({"details", two, "--logo", scratch / "logo.png"});
    EXPECT_THAT(cli({"issue", two, "-o", scratch / "out"}).err, HasSubstr("logo cannot be read"));
    EXPECT_FALSE(exists(scratch / "out"));
    EXPECT_FALSE(exists(two / "issued"));
    succeed({"details", two, "--logo", ""});
    EXPECT_THAT(cli({"issue", two, "--number", stem + "-0001"}).err, HasSubstr("issued before"));

    // The sessions are the truth, and the first one's limit is its own.
    std::filesystem::remove_all(scratch / ".ambilab-numbers");
    std::filesystem::remove_all(lab::labProfileFile().parent_path() / "numbers");
    EXPECT_THAT(succeed({"issue", two}).out, AllOf(HasSubstr(stem + "-0002"), testing::StartsWith("VALID")));
}

TEST_F(Issuing, AnIssueThatItsSessionMissedIsFoundAgain) {
    const Place session = copyOf("absorption");
    const std::string before = lab::readText(session / "session.json");
    succeed({"issue", session});
    overwrite(session / "session.json", before);
    EXPECT_THAT(succeed({"register", scratch / ""}).out, HasSubstr("-0001 r1"));
    EXPECT_THAT(succeed({"issue", session, "--reason", "Typing error"}).out, HasSubstr("-0001, revision 2"));
    EXPECT_EQ(lab::readSession(session).issues.size(), 2U);
}

TEST_F(Issuing, UsersTextStaysText) {
    const Place session = copyOf("absorption");
    const std::string sample = "=cmd|'/c calc'!A0, \"<b>%1{}\"";
    succeed({"details", session, "--rename-sample", firstSampleOf(session), sample, "--customer",
             "<i>A&B</i> %2 {0}"});
    succeed({"issue", session, "--number", "../../7: *?", "--replaces", "$(old) %41", "--reason", "<br>",
             "-o", scratch / "out"});
    EXPECT_THAT(scratch.contents(), ElementsAre("out", "session", "settings"));
    EXPECT_EQ(lab::readSession(session).issues.at(0).folder, "issued/001-_.._.._7_ __ r1");
    EXPECT_THAT(pagesOf(scratch / "out/test-report.pdf").front(),
                AllOf(HasSubstr(sample), HasSubstr("<i>A&B</i> %2 {0}"), HasSubstr("No. ../../7: *?"),
                      HasSubstr("replaces $(old) %41. Reason: <br>")));
    for (const char* table : {"absorption-thirds.csv", "absorption-octaves.csv", "materials.csv"})
        EXPECT_THAT(lab::readText(scratch / "out" / table),
                    HasSubstr("\"'=cmd|'/c calc'!A0, \"\"<b>%1{}\"\"\""))
            << table;
    succeed({"report", session, "-o", scratch / "r.html"});
    EXPECT_THAT(lab::readText(scratch / "r.html"),
                AllOf(HasSubstr("&lt;i&gt;A&amp;B"), Not(HasSubstr("<i>")), Not(HasSubstr("<b>"))));
}

TEST_F(Issuing, NamesInLatin1ServeLikeAnyOthers) {
    needsLinux("file names that are not Unicode");
    const std::string name = "Pr\374fung";
    copyOf("absorption", name);
    const Outcome outcome =
        shell(scratch / "", fmt::format("s=$(printf 'Pr\\374fung'); c='{}'; \"$c\" report $s -o $s.pdf && "
                                        "\"$c\" issue $s -o $s-1 && \"$c\" verify $s $s-1",
                                        programPath("ambilab-cli")));
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_TRUE(exists(scratch / (name + ".pdf")));
    EXPECT_TRUE(exists(scratch / (name + "-1/test-report.pdf")));
}

TEST_F(Issuing, AFailureAtAnyWriteLeavesNothingAndUsesNoNumber) {
    needsLinux("limit on the size of a file");
    const Place session = copyOf("loudspeakers");
    // This makes session.json, which is written last, the largest file.
    changeSession(session, [](lab::Session& padded) { padded.skippedSteps.emplace_back(1'000'000, 'x'); });
    const auto before = bytesBelow(session);
    for (const int blocks : {100, 1900}) {
        const Outcome outcome =
            shell(scratch / "", fmt::format("ulimit -f {}; ambilab-cli issue session -o new/out", blocks));
        EXPECT_EQ(outcome.status, 1);
        EXPECT_THAT(outcome.err, HasSubstr(blocks == 100 ? "File too large" : "session.json"));
        EXPECT_TRUE(bytesBelow(session) == before);
        EXPECT_FALSE(exists(scratch / "new"));
    }
    EXPECT_THAT(succeed({"issue", session}).out, HasSubstr("-0001, revision 1"));
}

TEST_F(Issuing, AnInterruptedIssueIsWholeOrAbsentAsItsStatusSays) {
    needsLinux("signals");
    const Place session = copyOf("calibration");
    const auto before = bytesBelow(session);
    const Outcome outcome =
        shell(scratch / "", "true; ambilab-cli issue session --rates 44100,96000 --max-front-span 3 -o out & "
                            "while [ -z \"$(ls settings/numbers)\" ] && kill -0 $!; do sleep 0.01; done; "
                            "kill $!; wait $!; echo $?");
    ASSERT_EQ(outcome.out, "143\n");
    // The lock ends with its process, and its file means nothing by itself.
    std::filesystem::remove(session / ".lock");
    EXPECT_TRUE(bytesBelow(session) == before);
    EXPECT_THAT(scratch.contents(), ElementsAre("session", "settings"));
    EXPECT_TRUE(!exists(scratch / "settings/numbers") ||
                std::filesystem::is_empty(scratch / "settings/numbers"));
}

TEST_F(Issuing, TheIssuedEvaluationStandsOnlyWhileTheSessionIsUnchanged) {
    const Place session = copyOf("loudspeakers");
    succeed({"issue", session});
    EXPECT_EQ(lab::issuedEvaluation(lab::readSession(session), session).value().verdict(),
              lab::Verdict::pass);
    succeed({"details", session, "--temperature", "31"});
    EXPECT_FALSE(lab::issuedEvaluation(lab::readSession(session), session));
}

TEST_F(Issuing, ACopyWithNewChecksumsIsFoundOutByItsSessionOrItsLab) {
    const Place session = copyOf("loudspeakers");
    succeed({"issue", session, "-o", scratch / "away/copy"});
    ASSERT_EQ(shell(scratch / "away/copy",
                    "chmod -R u+w . && echo >> summary.json && "
                    "sha256sum $(cut -c67- SHA256SUMS) > ../sums && mv ../sums SHA256SUMS")
                  .status,
              0);
    EXPECT_THAT(cli({"verify", scratch / "away/copy"}).out,
                HasSubstr("differs from the one that was issued"));
    std::filesystem::remove_all(scratch / "settings");
    EXPECT_EQ(cli({"verify", scratch / "away/copy"}).status, 0);
    EXPECT_EQ(cli({"verify", scratch / "away/copy", session}).status, 1);
}

TEST_F(Issuing, NoNameOfTheLabsFilesOrFoldersReachesTheCustomer) {
    const Path place = scratch / "Secret client";
    SyntheticRig rig(3);
    rig.addUsualTakes();
    for (double& sample : rig.recordings.back().channels[0])
        sample = std::clamp(sample * 30, -1.0, 1.0);
    rig.writeTo(place);
    copy_file(projectFile("docs/images/take.png"), place / "Secret.png");
    copy_file(projectFile("resources/microphones/tetrahedron.json"), place / "named.json");
    std::filesystem::copy(fixture("release-0.1/absorption"), place / "wool",
                          std::filesystem::copy_options::recursive);
    const Outcome made = shell(
        place,
        "printf '20 0\\n20000 0\\n' > Secret.txt && grep -v '^  \"name\"' named.json > Secret.json && "
        "for f in $(cut -d, -f1 takes.csv | tail -n +2); do mv $f Secret-$f; done && sed -i "
        "'2,$s/^/Secret-/' takes.csv && "
        "ambilab-cli import takes.csv --sweep sweep.wav --mic Secret.json --reference-channel 5 "
        "--reference-cal Secret.txt -o Secret-1 && "
        "ambilab-cli details Secret-1 --photo Secret.png --logo Secret.png --accept clipped --reason "
        "Training && "
        "ambilab-cli issue Secret-1 --for tetraproc -o 1 && "
        "ambilab-cli synthesise --rate 16000 --seconds 0.6 -o Secret-seat.wav && ambilab-cli room "
        "Secret-seat.wav --session Secret-2 && "
        "ambilab-cli issue Secret-2 -o 2 && cp wool/takes/004* Secret-wool.wav && "
        "ambilab-cli absorption --sweep wool/stimuli/*.wav --free-field wool/takes/001* "
        "--turned wool/takes/002* --sample Secret-wool.wav "
        "--source-height 1 --mic-height 0.03 --csv a.csv -o Secret-3 && ambilab-cli issue Secret-3 -o 3");
    ASSERT_EQ(made.status, 0) << made.err;
    for (const char* copy : {"1", "2", "3"}) {
        ASSERT_GE(bytesBelow(place / copy).size(), 6U);
        for (const auto& [file, bytes] : bytesBelow(place / copy))
            EXPECT_THAT(file + (file.ends_with(".pdf") ? textOf(pagesOf(place / copy / file)) : bytes),
                        Not(HasSubstr("Secret")))
                << copy << "/" << file;
    }
}

} // namespace
} // namespace ambilab::test::issue_test
