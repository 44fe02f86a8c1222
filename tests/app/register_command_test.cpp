#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/register/register_index.hpp"
#include "measurement/session/session_folder.hpp"
#include "support/linux_only.hpp"
#include "support/production_line.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <QJsonDocument>
#include <QJsonObject>
#include <QString>
#include <filesystem>
#include <map>

namespace ambilab::test::register_command_test {
namespace {

class RegisterCommand : public testing::Test {
protected:
    RegisterCommand() { lab::makeFolder(labFolder); }
    ~RegisterCommand() override {
        std::error_code ignored;
        remove(lab::indexFileOf(labFolder), ignored);
    }

    /// By folder.
    std::map<std::string, lab::CsvRow> rows(std::vector<std::string> options = {}) {
        options.insert(options.begin(),
                       {"register", labFolder.string(), "--csv", (scratch / "out.csv").string()});
        succeed(options);
        std::map<std::string, lab::CsvRow> found;
        for (const lab::CsvRow& row : lab::parseCsv(lab::readText(scratch / "out.csv"),
                                                    {"serial", "date", "job", "verdict"}, {lab::anyColumn}))
            found[row.text("folder")] = row;
        return found;
    }
    void copyReleased(const std::string& name, const std::string& to) {
        lab::makeFolder(labFolder / to);
        std::filesystem::copy(fixture("release-0.1") / name, labFolder / to,
                              std::filesystem::copy_options::recursive);
    }
    void replaceIn(const std::string& session, const QString& old, const QString& text) {
        const Path file = labFolder / session / "session.json";
        const QString before = QString::fromStdString(lab::readText(file));
        ASSERT_TRUE(before.contains(old));
        overwrite(file, QString(before).replace(old, text).toStdString());
    }

    Scratch scratch;
    Path labFolder = scratch / "lab";
};

TEST_F(RegisterCommand, GivesTheVerdictOfSummaryForEverySession) {
    std::size_t released = 0;
    for (const auto& entry : std::filesystem::directory_iterator(fixture("release-0.1")))
        if (exists(entry.path() / "session.json")) {
            copyReleased(entry.path().filename().string(), "old/" + entry.path().filename().string());
            ++released;
        }
    measureFirstUnit(labFolder / "weak", quickRecipe(), "=1+1, \"x\"", lab::LabFault::weakCapsule);
    lab::SessionFolder::create(labFolder / "2031/begun", lab::newCalibration());

    const std::map<std::string, lab::CsvRow> listed = rows();
    ASSERT_GE(released, 3U);
    ASSERT_EQ(listed.size(), released + 2);
    for (const auto& [folder, row] : listed) {
        const QJsonObject summary =
            QJsonDocument::fromJson(
                QByteArray::fromStdString(succeed({"summary", (labFolder / folder).string()}).out))
                .object();
        EXPECT_EQ(row.text("verdict"), summary["verdict"].toString().toStdString()) << folder;
        EXPECT_EQ(row.text("job"), summary["job"].toString().toStdString());
        EXPECT_EQ(row.text("date").size(), 10U);
    }
    EXPECT_EQ(listed.at("2031/begun").text("verdict"), "incomplete");
    EXPECT_EQ(listed.at("weak").text("verdict"), "fail");
    EXPECT_THAT(listed.at("weak").text("failed"),
                AllOf(HasSubstr("sensitivity mismatch"), HasSubstr("FRD, weak")));
    EXPECT_EQ(listed.at("weak").text("serial"), "'=1+1, \"x\"");
    EXPECT_EQ(rows({"--verdict", "fail", "--search", "WEAK"}).size(), 1U);
    EXPECT_EQ(cli({"register", labFolder.string(), "--since", "May"}).status, 1);
    EXPECT_THAT(cli({"register", (scratch / "none").string()}).err, HasSubstr("no such folder"));
}

TEST_F(RegisterCommand, FollowsTheFoldersWhateverTheIndexSays) {
    needsLinux("symbolic links");
    for (const char* name : {"sound", "cut", "newer", "altered", "gone"})
        copyReleased("calibration", name);
    ASSERT_EQ(rows().at("sound").text("verdict"), "incomplete") << "It has no takes on the capsules' axes.";
    ASSERT_TRUE(exists(lab::indexFileOf(labFolder)));

    std::filesystem::resize_file(labFolder / "cut/session.json", 500);
    replaceIn("newer", "\"version\": 1", "\"version\": 99");
    std::filesystem::resize_file(labFolder / "altered/takes/002-back.wav", 1000);
    remove_all(labFolder / "gone");
    changeSession(labFolder / "sound",
                  [](lab::Session& session) { session.limits["capsule_deviation_db"] = 0.01; });
    std::filesystem::create_directory_symlink(labFolder, labFolder / "loop");

    const std::map<std::string, lab::CsvRow> listed = rows();
    ASSERT_EQ(listed.size(), 4U);
    EXPECT_EQ(listed.at("sound").text("verdict"), "fail");
    EXPECT_THAT(listed.at("cut").text("fault"), HasSubstr("not valid JSON"));
    EXPECT_THAT(listed.at("newer").text("fault"), HasSubstr("newer ambilab"));
    EXPECT_EQ(listed.at("newer").text("job"), "calibration");
    EXPECT_THAT(listed.at("altered").text("fault"), HasSubstr("002-back.wav"));
    EXPECT_EQ(listed.at("altered").text("verdict"), "");

    const std::string table = lab::readText(scratch / "out.csv");
    std::filesystem::resize_file(lab::indexFileOf(labFolder), 100);
    rows();
    EXPECT_EQ(lab::readText(scratch / "out.csv"), table);
    remove(lab::indexFileOf(labFolder));
    rows();
    EXPECT_EQ(lab::readText(scratch / "out.csv"), table);
}

} // namespace
} // namespace ambilab::test::register_command_test
