#include "measurement/files/text_file.hpp"
#include "support/linux_only.hpp"
#include "support/places.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <QRegularExpression>

namespace ambilab::test::manual_test {
namespace {

/// What the pattern's first group matches in a page, each time.
std::vector<std::string> foundIn(const Path& page, const QString& pattern) {
    std::vector<std::string> all;
    for (const QRegularExpressionMatch& match :
         QRegularExpression(pattern, QRegularExpression::MultilineOption)
             .globalMatch(QString::fromStdString(lab::readText(page))))
        all.push_back(match.captured(1).toStdString());
    return all;
}

std::vector<std::string> anchorsOf(const Path& page) {
    std::vector<std::string> anchors;
    for (const std::string& heading : foundIn(page, "^#+ (.*)"))
        anchors.push_back(
            QString::fromStdString(heading)
                .toLower()
                .replace(' ', '-')
                .remove(QRegularExpression("[^\\w-]", QRegularExpression::UseUnicodePropertiesOption))
                .toStdString());
    return anchors;
}

class Tutorial : public testing::TestWithParam<const char*> {};

TEST_P(Tutorial, ItsCommandsRun) {
    needsLinux("shell");
    const Scratch scratch;
    const std::vector<std::string> scripts =
        foundIn(projectFile("docs/tutorials") / (std::string(GetParam()) + ".md"), "^```sh\\n([^`]*)```");
    ASSERT_EQ(scripts.size(), 1U);
    const Outcome outcome = shell(scratch / "", "set -e && " + scripts.front());
    EXPECT_EQ(outcome.status, 0) << outcome.err;
}

INSTANTIATE_TEST_SUITE_P(Manual, Tutorial, testing::Values("calibration", "absorption", "room"),
                         [](const auto& test) { return std::string(test.param); });

TEST(Manual, TheGeneratedPagesAreCurrent) {
    for (const std::string page : {"commands", "findings"})
        EXPECT_EQ(lab::readText(projectFile("docs/reference") / (page + ".md")),
                  succeed({"reference", page}).out)
            << "./run.sh manual writes it anew.";
}

TEST(Manual, EveryLinkLeadsToAFileAndAHeading) {
    std::vector<Path> pages{projectFile("README.md")};
    for (const auto& entry : std::filesystem::recursive_directory_iterator(projectFile("docs")))
        if (entry.path().extension() == ".md")
            pages.push_back(entry.path());
    ASSERT_GT(pages.size(), 20U);
    for (const Path& page : pages)
        for (const std::string& link : foundIn(page, R"(\]\(([^):]*)\))")) {
            const std::size_t hash = link.find('#');
            const Path target = hash == 0 ? page : page.parent_path() / link.substr(0, hash);
            ASSERT_TRUE(exists(target)) << page << ": " << link;
            if (hash != link.npos) {
                EXPECT_THAT(anchorsOf(target), testing::Contains(link.substr(hash + 1))) << page;
            }
        }
}

} // namespace
} // namespace ambilab::test::manual_test
