#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/issuing/issued_folder.hpp"
#include "measurement/session/lab_profile.hpp"
#include "support/documents.hpp"
#include "support/programs.hpp"
#include "support/synthetic_rig.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/window_fixture.hpp"

#include <QApplication>
#include <QImage>
#include <QTabBar>
#include <QTest>
#include <algorithm>

namespace ambilab::test::finish_test {
namespace {

class Finishing : public Window {
protected:
    void openCopyOf(const std::string& released) {
        std::filesystem::copy(fixture("release-0.1") / released, scratch / "session",
                              std::filesystem::copy_options::recursive);
        openResults();
    }
    void openResults() {
        window->openSession(scratch / "session");
        clickEntry("Results");
        waitForResult();
    }
    void showPart(const QString& name) { showTab(name, "Parts of the details"); }
};

TEST_F(Finishing, ASessionIsIssuedCorrectedAndIssuedAgain) {
    openCopyOf("calibration");
    look("results-with-finish");
    click("Finish…");
    click("SPARTA matrixconv");
    click("96 kHz");
    look("finish");
    showPart("Job");
    type("Customer", "Studio");
    type("Humidity (%)", "damp");
    click("Issue");
    waitForText("is not a number");
    type("Humidity (%)", "45,5");
    answerDialog(projectFile("docs/images/take.png"));
    click("Add a photo…");
    type("Caption of photo 1", "The rig");
    look("finish-job");
    showPart("Lab and equipment");
    type("The lab's name", "Test lab");
    type("Reference microphone: Due", "2031-05-24");
    look("finish-lab");
    click("Issue");
    press(Qt::Key_Escape);
    waitForText("-0001, revision 1 into");
    EXPECT_TRUE(exists(scratch / "session revision 1/exports/sparta-96000/README.txt"));
    EXPECT_THAT(textOf(pagesOf(scratch / "session revision 1/certificate.pdf")),
                AllOf(HasSubstr("Test lab"), HasSubstr("Studio"), HasSubstr("45.5 %"),
                      HasSubstr("Photo 1. The rig")));
    EXPECT_EQ(lab::readLabProfile().reference.due, "2031-05-24");

    showPart("Job");
    type("Serial number", "S-18");
    type("Name", "Unit 18");
    click("Issue revision 2");
    waitForText("Give the reason");
    type("Reason for the revision", "Serial number misread");
    click("Issue revision 2");
    waitForText("-0001, revision 2 into");
    showPart("History");
    look("finish-history");
    EXPECT_THAT(pagesOf(scratch / "Unit 18 revision 2/certificate.pdf").front(),
                AllOf(HasSubstr("S-18"), HasSubstr("Reason: Serial number misread")));
    const std::vector<lab::VerifiedIssue> issues =
        lab::verifyIssuesOf(lab::readSession(scratch / "Unit 18"), scratch / "Unit 18");
    EXPECT_EQ(issues.size(), 2U);
    EXPECT_THAT(issues, testing::Each(testing::Field(&lab::VerifiedIssue::faults, IsEmpty())));

    std::filesystem::rename(scratch / "Unit 18 revision 2", scratch / "sent");
    click("Open it");
    waitForText("certificate.pdf: it is no longer there");
}

TEST_F(Finishing, TheLabPassesToTheNextSessionAndLimitsDoNot) {
    click("The lab and its equipment…");
    type("The lab's name", "Test lab");
    type("Sound calibrator: Due", "24.5.2031");
    click("Save");
    waitForText("is not a date");
    type("Sound calibrator: Due", "2031-05-24");
    click("Save");
    waitForText("Saved in");
    look("lab");
    click("Back");

    openCopyOf("absorption");
    click("Details…");
    showPart("Limits");
    type("Lowest mean α", "0.9");
    click("Save");
    waitForText("Saved.");
    look("details-limits");
    click("Back");
    EXPECT_EQ(lab::readSession(scratch / "session").limits.at("least_mean_alpha"), 0.9);
    EXPECT_EQ(lab::readSession(scratch / "session").details.calibrator.due, "");

    restart();
    beginInVirtualLab("Measure absorption", scratch / "next");
    look("set-up-with-details");
    click("Details…");
    type("Job number", "J-2");
    click("Save");
    waitForText("Saved.");
    const lab::Session next = lab::readSession(scratch / "next");
    EXPECT_THAT(next.limits, IsEmpty());
    EXPECT_EQ(next.details.jobNumber, "J-2");
    EXPECT_EQ(next.details.lab.name, "Test lab");
    EXPECT_EQ(next.details.calibrator.due, "2031-05-24");
}

TEST_F(Finishing, AnErrorIsAcceptedOnlyWithAReasonAndThatCanBeUndone) {
    SyntheticRig rig(3);
    rig.addUsualTakes();
    for (double& sample : rig.recordings.back().channels[0])
        sample = std::clamp(sample * 30, -1.0, 1.0);
    rig.writeTo(scratch / "takes");
    succeed({"import", scratch / "takes/takes.csv", "--sweep", scratch / "takes/sweep.wav",
             "--reference-channel", "5", "-o", scratch / "session"});
    openResults();
    click("Show the errors");
    answerDialog(" ");
    click("Accept");
    waitForText("only with a reason");
    answerDialog("For training only");
    click("Accept");
    waitForText("Reason: For training only");
    waitForResult();
    click("Undo");
    waitUntil("the undoing", [this] { return !shows("Reason: For training only"); });
    const lab::Session session = lab::readSession(scratch / "session");
    ASSERT_EQ(session.history.size(), 2U);
    EXPECT_EQ(session.history.front().reason, "For training only");
    EXPECT_THAT(session.reasons, IsEmpty());
}

TEST_F(Finishing, NeitherEscapeNorTheMenuDiscardsTypingWithoutAQuestion) {
    lab::writeLabProfile({.folder = scratch / "lab"});
    openCopyOf("loudspeakers");
    click("Details…");
    press(Qt::Key_Escape);
    click("Details…");
    type("Customer", "Studio");
    press(Qt::Key_Escape);
    waitForText("have not been saved");
    look("details-unsaved");
    click("Keep editing");
    EXPECT_FALSE(window->close());
    pickFromMenuBar("&File", "&Close, and back to the start");
    click("Save");
    waitForText("Saved.");
    type("Site", "Hall");
    click("Back");
    click("Discard the changes");
    waitForButton("Finish…");
    EXPECT_EQ(lab::readSession(scratch / "session").details.customer, "Studio");
    EXPECT_EQ(lab::readSession(scratch / "session").details.site, "");

    click("Back to the start");
    click("Production");
    click("New recipe…");
    type("Name", "T9");
    press(Qt::Key_Escape);
    click("Keep editing");
    click("Save the recipe");
    waitForButton("Measure the unit");
}

TEST_F(Finishing, ADocumentHoldsAPhotosPixelsAloneAndAPhotoCanBeRemoved) {
    std::filesystem::copy(fixture("release-0.1/loudspeakers"), scratch / "session",
                          std::filesystem::copy_options::recursive);
    // Beyond the 32 million pixels that Qt reads unless it is told otherwise.
    for (const auto& [name, size] :
         {std::pair{"small.jpg", QSize(40, 30)}, {"large.png", QSize(7000, 5000)}}) {
        QImage image(size, QImage::Format_Grayscale8);
        image.fill(Qt::gray);
        image.setText("Author", "Private person");
        ASSERT_TRUE(image.save(QString::fromStdString((scratch / name).string())));
        succeed({"details", scratch / "session", "--photo", scratch / name, "--logo", scratch / "small.jpg",
                 "--caption", name});
    }
    EXPECT_THAT(cli({"details", scratch / "session", "--photo", scratch / "session/session.json"}).err,
                HasSubstr("cannot be read as an image"));
    succeed({"report", scratch / "session", "-o", scratch / "r.pdf"});
    EXPECT_THAT(textOf(pagesOf(scratch / "r.pdf")), HasSubstr("Photo 2. large.png"));
    EXPECT_EQ(lab::readBytes(scratch / "r.pdf").find("Private person"), std::string::npos);
    succeed({"details", scratch / "session", "--remove-photo", "2"});
    EXPECT_THAT(lab::readSession(scratch / "session").details.photos,
                ElementsAre(testing::Field(&lab::Photo::caption, "small.jpg")));
}

} // namespace
} // namespace ambilab::test::finish_test
