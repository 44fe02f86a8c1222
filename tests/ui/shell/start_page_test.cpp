#include "measurement/catalogue/sessions.hpp"
#include "measurement/session/lab_profile.hpp"
#include "ui/common/theme.hpp"
#include "ui/plot/chart_view.hpp"
#include "ui/window_fixture.hpp"

#include <QTreeWidget>

namespace ambilab::test::start_page_test {

namespace {

class Start : public Window {
protected:
    Start() { lab::writeLabProfile({.folder = scratch / "lab"}); }

    void waitForRow(const QString& name, const QString& verdict, const QString& next) {
        waitUntil(name + ": " + verdict + ", " + next, [&] {
            const auto rows =
                qobject_cast<QTreeWidget*>(findField("Recent sessions"))->findItems(name, Qt::MatchExactly);
            return rows.size() == 1 && rows.front()->text(2).startsWith(verdict) &&
                   rows.front()->text(3).contains(next);
        });
    }
};

TEST_F(Start, ExamplesAreFinishedSoundAndMarkedAsSimulated) {
    look("start-empty");
    for (const auto& [job, verdict] :
         {std::pair{"Calibrate a microphone", "PASS"}, {"Measure absorption", "VALID"}}) {
        click(job + QString(": an example"));
        waitForResult();
        EXPECT_TRUE(shows(verdict) && !shows("NOT VALID")) << job;
        EXPECT_TRUE(shows("SIMULATED"));
        ASSERT_FALSE(charts().empty());
        EXPECT_TRUE(charts().front()->chart().simulated);
        look(QString("example-") + QString(job).section(' ', -1));
        click("Back to the start");
    }
    const std::string made = lab::readSession(scratch / "lab/Example of calibration").takes.front().time;
    click("Calibrate a microphone: an example");
    waitForResult();
    EXPECT_EQ(lab::readSession(scratch / "lab/Example of calibration").takes.front().time, made);
}

TEST_F(Start, RecentWorkShowsVerdictsThatFollowTheSessionAndResumes) {
    beginInVirtualLab("Measure absorption", scratch / "Ceiling, hall 2");
    for (int form = 0; form < 3; ++form)
        click("Continue");
    click("Skip");
    measureStep("Free field");
    click("Back to the start");
    click("Measure absorption: an example");
    waitForResult();
    click("Back to the start");
    click("Calibrate a microphone: an example");
    waitForResult();

    restart();
    waitForRow("Example of calibration", "PASS (simulated)", "Ready to issue");
    waitForRow("Example of absorption", "VALID", "Ready to issue");
    waitForRow("Ceiling, hall 2", "Unfinished", "Resume: Free field, turned");
    look("start");
    ui::applyTheme(ui::Theme::dark);
    look("start-dark");

    clickEntry("Example of absorption");
    click("Details…");
    showTab("Limits", "Parts of the details");
    type("Lowest mean α", "0.9");
    click("Save");
    waitForText("Saved.");
    look("details-dark");
    press(Qt::Key_Escape);
    waitForResult();
    EXPECT_TRUE(shows("FAIL"));
    look("results-dark");
    click("Back to the start");
    waitForRow("Example of absorption", "FAIL", "Carpet");

    clickEntry("Ceiling");
    waitForText("Turn the microphone by");
}

} // namespace

} // namespace ambilab::test::start_page_test
