#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/materials/data_sheet.hpp"
#include "measurement/materials/library.hpp"
#include "measurement/project/settings.hpp"
#include "measurement/room/job.hpp"
#include "measurement/session/lab_profile.hpp"
#include "support/programs.hpp"
#include "support/whole_session.hpp"
#include "ui/common/text.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/window_fixture.hpp"

#include <QPlainTextEdit>
#include <QTest>

namespace ambilab::test::project_test {
namespace {

class Projects : public Window {
protected:
    Projects() { lab::writeLabProfile({.folder = scratch / "lab"}); }

    void surveyTheClassroom() {
        lab::Session survey = lab::newRoom();
        survey.sweep.duration = Seconds{1};
        survey.sweep.tail = Seconds{1.2};
        lab::RoomSettings& room = lab::roomSettings(survey);
        room.sources = {{"S1", {{7.4, 5.1, 1.6}}}, {"S2", {{7.1, 1.7, 1.5}}}};
        room.receivers = {{"R1", {{4.2, 4.7, 1.2}}}, {"R2", {{2.6, 2.3, 1.2}}}, {"R3", {{1.8, 5.2, 1.2}}}};
        measureWhole(scratch / "Survey", survey);
    }
};

TEST_F(Projects, ASurveyAndTwoMaterialsLeadToAProposalASecondSurveyAndTheIssuedReport) {
    surveyTheClassroom();
    for (const lab::Material& material : lab::parseMaterialTable(
             "material,125,250,500,1000,2000,4000,price\n"
             "Wool panel,0.2,0.65,0.95,1,1,0.95,48\nPlywood membrane,0.75,0.45,0.2,0.1,0.1,0.1,65\n"))
        lab::addToLibrary(scratch / "lab", material);
    click("Advise on a room");
    type("Customer", "The school board");
    type("Site", "North campus");
    type("Room", "Classroom 4");
    typePath("Existing survey", scratch / "Survey");
    typePath("New project", scratch / "School");
    look("project-new");
    click("Start the project");
    waitForButton("Measure after the works");
    click("Continue");
    waitForText("needs the room's volume");
    clickEntry("Surveys and target");
    settle();
    waitForButton("Measure after the works");
    type("Volume", "220");
    pick("Target per octave", "DIN 18041 A4, inclusive teaching");
    type("People to add", "20");
    pick("Type of occupant", "Primary pupils at desks");
    look("project-surveys");
    click("Continue");
    waitForResult();
    EXPECT_TRUE(shows("FAIL"));

    click("Plan the treatment");
    click("Add a material");
    type("Area 1", "500");
    waitForText("do not fit on \"Ceiling\"");
    type("Margin", "12");
    click("Propose");
    waitForText("This plan has the least cost");
    EXPECT_TRUE(shows("The prediction meets the target"));
    look("project-treatment");
    const lab::TreatmentPlan plan = lab::projectSettings(lab::readSession(scratch / "School")).plan;
    EXPECT_EQ(plan.at(0).surface, "West wall") << "the echo's patch comes first";
    showTab("Summary");
    EXPECT_TRUE(shows("FAIL")) << "a prediction passes no room";
    click("Listen…");
    waitForButton("Close");
    pick("Position", "S2 to R1, predicted");
    click("Close");

    clickEntry("Surveys and target");
    settle();
    click("Measure after the works");
    waitForButton("Back to the project");
    EXPECT_EQ(lab::readSession(scratch / "School/After").details.customer, "The school board");
    for (int form = 0; form < 4; ++form)
        click("Continue");
    for (const char* title : {"S1 to R1", "S1 to R2", "S1 to R3", "S2 to R1", "S2 to R2", "S2 to R3"})
        measureStep(title);
    waitForResult();
    click("Back to the project");
    waitForText("Mid-frequency T, after");
    EXPECT_TRUE(shows("PASS"));
    look("project-summary");
    showTab("Before and after");
    waitForText("3 before, 0 after");
    look("project-comparison");

    showTab("Conclusions");
    QTest::keyClicks(window->findChild<QPlainTextEdit*>(), "The room now suits inclusive teaching.");
    showTab("Summary");
    click("Finish…");
    click("Issue");
    waitForText("Issued");
    const lab::Session issued = lab::readSession(scratch / "School");
    const Path document = scratch / "School" / issued.issues.at(0).folder / "test-report.pdf";
    const std::string text = run("pdftotext", {"-layout", document, "-"}).out;
    std::size_t at = 0;
    for (const char* words : {"The room now suits inclusive teaching.", "PASS", "SIMULATED", "DIN 18041 A4",
                              "The treatment plan", "West wall", "Wool panel", "Before and after", "Annex"})
        EXPECT_NE(at = text.find(words, at), std::string::npos) << words;
    if (const QString folder = qEnvironmentVariable("AMBILAB_SCREENSHOTS"); !folder.isEmpty())
        lab::copyFile(document, ui::toPath(folder) / "project-report.pdf");
}

TEST_F(Projects, TheExampleIsACuredRoomAndANewProjectBeginsWithItsSurvey) {
    click("Measure a room: an example");
    waitForText("Mid-frequency T, after");
    EXPECT_TRUE(shows("PASS"));
    look("project-example");

    press(Qt::Key_W, Qt::ControlModifier);
    click("Advise on a room");
    type("Site", "Town hall");
    typePath("New project", scratch / "Town");
    click("Start the project");
    waitForButton("Measure the room");
    settle();
    click("Measure the room");
    waitForButton("Back to the project");
    EXPECT_EQ(lab::readSession(scratch / "Town/Before").details.site, "Town hall");
    EXPECT_EQ(lab::projectSettings(lab::readSession(scratch / "Town")).before, "Before");
}

} // namespace
} // namespace ambilab::test::project_test
