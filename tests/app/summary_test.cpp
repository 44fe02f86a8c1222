#include "measurement/catalogue/sessions.hpp"
#include "measurement/procedure/step.hpp"
#include "measurement/room/job.hpp"
#include "measurement/room/procedure.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace ambilab::test::summary_test {

namespace {

QJsonObject summaryOf(const Place& session, std::vector<std::string> options = {}) {
    options.insert(options.begin(), {"summary", session});
    return QJsonDocument::fromJson(QByteArray::fromStdString(succeed(options).out)).object();
}

TEST(Summary, GivesTheVerdictUnderTheLimitsThatAreSet) {
    const QJsonObject usual = summaryOf(fixture("release-0.1/absorption"));
    EXPECT_EQ(usual["job"], "absorption");
    EXPECT_EQ(usual["verdict"], "pass");
    EXPECT_EQ(usual["simulated"], true);
    EXPECT_TRUE(usual["findings"].isArray());
    EXPECT_EQ(summaryOf(fixture("release-0.1/absorption"), {"--min-alpha", "0.99"})["verdict"], "fail");
}

TEST(Summary, ASessionThatLacksARequiredTakeIsIncomplete) {
    const Scratch scratch;
    std::filesystem::copy(fixture("release-0.1/room"), scratch / "room",
                          std::filesystem::copy_options::recursive);
    EXPECT_EQ(summaryOf(scratch / "room")["verdict"], "pass");
    {
        lab::SessionFolder folder = lab::openSession(scratch / "room");
        folder.save(lab::withStepSkipped(folder.session(), {lab::roomStepId(1, 0)}));
    }
    EXPECT_EQ(summaryOf(scratch / "room")["verdict"], "incomplete");
    EXPECT_THAT(succeed({"report", scratch / "room", "-o", scratch / "room.html"}).out,
                HasSubstr("INCOMPLETE"));
}

TEST(Summary, ASessionWithNoResultYetSaysWhy) {
    const Scratch scratch;
    lab::SessionFolder::create(scratch / "new", lab::newRoom());
    const QJsonObject summary = summaryOf(scratch / "new");
    EXPECT_EQ(summary["verdict"], "incomplete");
    EXPECT_EQ(summary["findings"][0]["code"], "no-result");
    EXPECT_THAT(summary["findings"][0]["message"].toString().toStdString(), HasSubstr("No position"));
}

} // namespace

} // namespace ambilab::test::summary_test
