#include "measurement/catalogue/sessions.hpp"
#include "support/programs.hpp"
#include "support/synthetic_rig.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/window_fixture.hpp"

#include <QTextBlock>
#include <QTextBrowser>

namespace ambilab::test::findings_test {

namespace {

class GroupedFindings : public Window {
protected:
    GroupedFindings() {
        SyntheticRig rig(3);
        rig.addUsualTakes();
        for (dsp::Signal& recording : std::span(rig.recordings).last(4))
            for (double& sample : recording.channels[0])
                sample = std::clamp(sample * 100, -1.0, 1.0);
        rig.writeTo(scratch / "takes");
        succeed({"import", scratch / "takes/takes.csv", "--sweep", scratch / "takes/sweep.wav",
                 "--reference-channel", "5", "-o", scratch / "session"});
        window->openSession(scratch / "session");
        waitForResult();
    }
};

TEST_F(GroupedFindings, OneCauseHasOneCardAndIsAcceptedOnce) {
    EXPECT_TRUE(shows("FAIL"));
    click("Settings");
    look("results-with-errors");
    const QPoint method = findField("Method")->mapToGlobal(QPoint());
    click("Show the errors");
    EXPECT_TRUE(shows("Error: Clipped, in 4 takes"));
    look("findings");

    answerDialog("For training only");
    click("Accept all 4");
    waitForText("Accepted: Clipped, in 4 takes");
    waitForResult();
    EXPECT_EQ(lab::readSession(scratch / "session").reasons.size(), 4U);
    EXPECT_EQ(findField("Method")->mapToGlobal(QPoint()), method) << "findings do not move the settings";
}

TEST_F(GroupedFindings, ACardLeadsToItsTakeAndToItsRemedyInTheManual) {
    showTab("Findings");
    click("What to do");
    auto* manual = window->findChild<QTextBrowser*>("manual");
    ASSERT_NE(manual, nullptr);
    EXPECT_EQ(manual->textCursor().block().text(), "clipped");
    manual->window()->close();

    click("Show the take");
    waitForText("This take was imported from");
    waitForButton("Accept");
    look("take-with-error");
}

} // namespace

} // namespace ambilab::test::findings_test
