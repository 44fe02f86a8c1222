#include "measurement/calibration/batch.hpp"
#include "measurement/calibration/production/next_unit.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/register/register_index.hpp"
#include "measurement/session/lab_profile.hpp"
#include "support/production_line.hpp"
#include "ui/common/beacon.hpp"
#include "ui/plot/chart_view.hpp"
#include "ui/register/register_page.hpp"
#include "ui/report/finish_page.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/window_fixture.hpp"

#include <QApplication>
#include <QDesktopServices>
#include <QHeaderView>
#include <QLineEdit>
#include <QTableView>
#include <QTableWidget>
#include <QTest>
#include <QTextBrowser>
#include <QUrl>
#include <QWindow>
#include <filesystem>
#include <string>
#include <vector>

namespace ambilab::test::production_test {
namespace {

class Production : public Window {
protected:
    Production() {
        lab::writeLabProfile({.folder = labFolder});
        for (const dsp::Direction& pose : lab::posesOf(lab::PosePlan::quick, dsp::tetrahedron()))
            poses.push_back(QString("Tilt %1°, turn %2°").arg(pose.elevation.value).arg(pose.azimuth.value));
    }
    ~Production() override {
        window.reset();
        std::error_code ignored;
        remove(lab::indexFileOf(labFolder), ignored);
    }

    /// To whatever has the focus, as a keyboard sends it. Every one is counted.
    void strike(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) {
        ++presses;
        QTest::keyClick(withFocus().windowHandle(), key, modifiers);
        QCoreApplication::processEvents();
    }
    /// As a barcode scanner does. Its Enter is counted.
    void scan(const QString& serial) {
        withFocus();
        waitUntil("a field for the serial number",
                  [] { return qobject_cast<QLineEdit*>(QApplication::focusWidget()) != nullptr; });
        QTest::keyClicks(QApplication::focusWidget(), serial);
        strike(Qt::Key_Return);
    }
    void measure(const std::vector<QString>& steps) {
        for (const QString& step : steps) {
            waitForText(step);
            waitForButton("Measure");
            strike(Qt::Key_Space);
        }
    }
    void issue() {
        waitForResult();
        strike(Qt::Key_Return, Qt::ControlModifier);
        waitForButton("Issue");
        strike(Qt::Key_Return, Qt::ControlModifier);
        waitForText("revision 1");
        waitForText("Issued");
        strike(Qt::Key_Escape);
    }
    /// As from a foot switch.
    void issueWithSpace() {
        waitForResult();
        EXPECT_EQ(window->findChild<ui::Beacon*>()->accessibleName().left(4), "PASS");
        QWidget* field = window->focusWidget();
        strike(Qt::Key_Space);
        // A switch may bounce.
        QTest::keyClick(field, Qt::Key_Space);
        EXPECT_EQ(window->findChildren<ui::FinishPage*>().size(), 1);
        waitForButton("Finish…");
        waitForText("Issued as");
    }
    void showPart(const QString& name) { showTab(name, "Parts of the recipe"); }

    void openRegister() {
        press(Qt::Key_W, Qt::ControlModifier);
        click("Register");
        awaitRegister();
    }
    void awaitRegister() {
        waitUntil("the register", [&] {
            const auto* page = window->findChild<ui::RegisterPage*>();
            return page != nullptr && page->isSettled();
        });
    }
    [[nodiscard]] QTableView& table() const {
        return *window->findChild<ui::RegisterPage*>()->findChild<QTableView*>();
    }
    [[nodiscard]] std::vector<std::string> column(int index) const {
        std::vector<std::string> texts;
        for (int line = 0; line < table().model()->rowCount(); ++line)
            texts.push_back(table().model()->index(line, index).data().toString().toStdString());
        return texts;
    }
    void clickRow(int line, Qt::KeyboardModifiers modifiers = {}) const {
        QTest::mouseClick(table().viewport(), Qt::LeftButton, modifiers,
                          table().visualRect(table().model()->index(line, 0)).center());
    }

    /// What the desktop is asked to show.
    std::string fileOpenedBy(const QString& button) {
        QTextBrowser desktop;
        QUrl asked;
        QObject::connect(&desktop, &QTextBrowser::anchorClicked, [&](const QUrl& url) { asked = url; });
        QDesktopServices::setUrlHandler("file", &desktop, "anchorClicked");
        click(button);
        QDesktopServices::unsetUrlHandler("file");
        return asked.toLocalFile().toStdString();
    }

    Path labFolder = scratch / "lab";
    std::size_t presses = 0;
    std::vector<QString> poses;

private:
    QWidget& withFocus() {
        QWidget* top = window.get();
        top->windowHandle()->requestActivate();
        waitUntil("the focus", [top] {
            QCoreApplication::processEvents();
            return QGuiApplication::focusWindow() == top->windowHandle() &&
                   QApplication::activeWindow() == top;
        });
        return *top;
    }
};

TEST_F(Production, ThreeUnitsByARecipeAreFoundReissuedAndExported) {
    measureFirstUnit(scratch / "golden", quickRecipe(), "G-1");
    click("Production");
    click("New recipe…");
    type("Name", "T1 <b>");
    pick("Poses", "Quick");
    pick("Calibrator's level", "94 dB");
    look("recipe-product");
    showPart("Sweep");
    type("Duration", "0.4");
    showPart("Filters");
    look("recipe-filters");
    showPart("Limits");
    typePath("Golden unit", scratch / "golden");
    type("Tolerance", "2.5");
    type("Highest self-noise", "24");
    click("Use its limits");
    waitForText("are now those of G-1");
    look("recipe-limits");
    showPart("Tolerances");
    look("recipe-tolerances");
    showPart("Exports");
    look("recipe-exports");
    click("Save the recipe");
    waitForText("Calibrator at 94 dB");
    waitForButton("New recipe…");
    look("production");

    scan("A-1");
    click("Skip the waiting");
    look("production-set-up");
    for (int form = 0; form < 3; ++form)
        click("Continue");
    measure({"Gain of input 1", "Gain of input 2", "Gain of input 3", "Gain of input 4", "Tone at input 1"});
    waitForText("Tone at input 5");
    look("calibrator");
    measure({"Tone at input 5"});
    measure(poses);
    waitForText("Self-noise");
    look("self-noise");
    measure({"Self-noise"});
    waitForText("A-1, unit 1");
    EXPECT_TRUE(shows("PASS"));
    showTab("Data sheet");
    look("data-sheet");
    issue();

    scan("a-1");
    waitForText("has been calibrated before");
    presses = 0;
    scan("A-2");
    measure(poses);
    measure({"Self-noise"});
    waitForText("A-2, unit 2");
    EXPECT_TRUE(shows("PASS"));
    issueWithSpace();
    EXPECT_EQ(presses, poses.size() + 3);

    scan("=A-3");
    waitForText(poses.front());
    pick("Fault", "A weak capsule");
    measure(poses);
    measure({"Self-noise"});
    waitForText("FAIL");
    EXPECT_TRUE(shows("Each capsule's sensitivity"));
    EXPECT_TRUE(shows("mV/Pa (FRD)"));
    look("unit-fails");
    pick("Fault", "No fault");
    click("Check the gains");
    measure(
        {"Repeat: calibrator", "Repeat: input 1", "Repeat: input 2", "Repeat: input 3", "Repeat: input 4"});
    waitForResult();
    scan("A-4");
    waitForText("This unit has not been issued");

    openRegister();
    EXPECT_THAT(column(0), ElementsAre("=A-3", "A-2", "A-1"));
    EXPECT_TRUE(findField("Search")->hasFocus());
    EXPECT_THAT(column(3), ElementsAre("FAIL (simulated)", "PASS (simulated)", "PASS (simulated)"));
    clickRow(0);
    look("register");
    click("Overlay");
    EXPECT_EQ(charts().at(0)->chart().series.size(), 12U);
    look("register-overlay");
    click("Back");
    click("Yield");
    EXPECT_EQ(qobject_cast<QTableWidget*>(findField("Yield"))->item(0, 3)->text(), "66.7");
    click("Back");

    type("Search", "a-2");
    EXPECT_THAT(column(4), ElementsAre(HasSubstr("revision 1")));
    click("Reissue…");
    type("Reason for the revision", "The customer's name was missing");
    click("Issue revision 2");
    waitUntil("revision 2", [&] { return column(4).at(0).ends_with("revision 2"); });
    click("Back");
    EXPECT_THAT(fileOpenedBy("Document"), AllOf(HasSubstr("r2"), testing::EndsWith("certificate.pdf")));
    type("Search", " ");
    answerDialog((scratch / "register.csv").string());
    click("Export CSV…");
    waitForText("Saved 3 rows");
    std::vector<std::string> rows;
    for (const lab::CsvRow& row :
         lab::parseCsv(lab::readText(scratch / "register.csv"), {"serial"}, {lab::anyColumn}))
        rows.push_back(fmt::format("{}|{}|{}|{}|{}", row.text("serial"), row.text("verdict"),
                                   row.text("revision"), row.text("gain_check"), row.text("recipe")));
    EXPECT_THAT(rows,
                ElementsAre("'=A-3|fail||held|T1 <b>", "A-2|pass|2|held|T1 <b>", "A-1|pass|1|held|T1 <b>"));

    // After a break the batch goes on without any patching.
    restart();
    click("Production");
    waitForButton("The rig is unchanged");
    scan("");
    waitForText("There is no serial number");
    click("Use it anyway");
    waitForText(poses.front());
}

TEST_F(Production, AMovedGainMarksTheBatchAndTheRegisterShowsEverySession) {
    measureFirstUnit(labFolder / "first", quickRecipe(), "B9");
    Progress progress;
    lab::createNextCalibration(lab::loadAndCheck(labFolder / "first", progress), "B10", labFolder / "second");
    measureOpenSteps(labFolder / "second");
    for (const char* name : {"calibration", "absorption"})
        std::filesystem::copy(fixture("release-0.1") / name, labFolder / name,
                              std::filesystem::copy_options::recursive);
    lab::makeFolder(labFolder / "damaged");
    lab::writeText(labFolder / "damaged/session.json", "{\"serial\": \"B11\"}");

    openRegister();
    EXPECT_TRUE(shows("5 of 5 sessions. Cannot be read: 1."));
    pick("Verdict", "Cannot be read");
    EXPECT_THAT(column(0), ElementsAre("B11"));
    EXPECT_TRUE(shows("This entry is missing"));
    pick("Verdict", "Any");
    type("Search", "b10");
    click("Open");
    click("Skip the waiting");
    click("Check the gains");
    pick("Fault", "A changed gain");
    measure({"Repeat: calibrator", "Repeat: input 1", "Repeat: input 2"});
    waitForText("These earlier units are marked, and fail until they are measured again: B9.");

    openRegister();
    EXPECT_THAT(column(3), testing::Contains("VALID (simulated)"));
    look("register-all");
    type("Search", "quick");
    QHeaderView* header = table().horizontalHeader();
    QTest::mouseClick(header->viewport(), Qt::LeftButton, {}, {20, header->height() / 2});
    EXPECT_THAT(column(0), ElementsAre("B9", "B10"));
    EXPECT_THAT(column(3), testing::Each(HasSubstr("FAIL, gain changed")));
    clickRow(0);
    clickRow(1, Qt::ControlModifier);
    click("Compare two");
    waitForText("These may be two microphones");
    click("Back");

    changeSession(labFolder / "second", [](lab::Session& session) {
        session.serial = "B9";
        session.details.measured = "2024-06-01";
    });
    click("Rescan");
    awaitRegister();
    clickRow(0);
    click("Drift");
    EXPECT_EQ(charts().at(0)->chart().series.at(0).y.size(), 2U);
    look("register-drift");
}

} // namespace
} // namespace ambilab::test::production_test
