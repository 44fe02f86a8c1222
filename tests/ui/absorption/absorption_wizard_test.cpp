#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/virtual_materials.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/session/session_folder.hpp"
#include "support/absorption_lab.hpp"
#include "support/programs.hpp"
#include "support/whole_session.hpp"
#include "ui/plot/chart_view.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/window_fixture.hpp"

#include <QListWidget>
#include <QTableWidget>
#include <QTest>
#include <algorithm>
#include <span>

namespace ambilab::test::absorption_wizard_test {
namespace {

class AbsorptionWizard : public Window {
protected:
    std::vector<std::string> curves() {
        std::vector<std::string> names;
        for (const lab::Series& series : charts().front()->chart().series)
            names.push_back(series.name);
        return names;
    }

    const QTableWidget* tableCalled(const QString& name) {
        const QList<QTableWidget*> tables = window->findChildren<QTableWidget*>();
        return *std::ranges::find(tables, name, &QWidget::accessibleName);
    }

    /// The steps that follow it begin with the same words, and so does its heading.
    void clickFreeField() {
        for (QListWidget* list : window->findChildren<QListWidget*>())
            if (const auto items = list->findItems("Free field", Qt::MatchExactly);
                list->isVisible() && !items.isEmpty())
                QTest::mouseClick(list->viewport(), Qt::LeftButton, {},
                                  list->visualItemRect(items.back()).center());
        waitForText("front mark pointing away from it");
    }

    /// The rows of one sample in the exported table.
    std::vector<lab::CsvRow> exported(const std::string& sample) {
        const Place file = scratch / fmt::format("alpha-{}.csv", ++exports);
        answerDialog(file);
        click("Export the table…");
        waitForText(QString::fromStdString(file.filename().string()));
        std::vector<lab::CsvRow> rows = lab::parseCsv(lab::readText(file), {"alpha", "sample"});
        std::erase_if(rows, [&](const lab::CsvRow& row) { return row.text("sample") != sample; });
        return rows;
    }

    /// From 250 Hz to 8 kHz, every band is trusted and right.
    static void expectTrue(const std::vector<lab::CsvRow>& rows, lab::LabMaterial material) {
        ASSERT_EQ(rows.size(), 21U);
        for (const lab::CsvRow& row : std::span(rows).subspan(4, 16)) {
            const Hertz centre{row.number("frequency_hz")};
            EXPECT_EQ(row.text("trusted"), "1") << centre.value << ": " << row.text("flags");
            EXPECT_NEAR(
                row.number("alpha"),
                lab::trueAbsorption(material, {centre / 1.122, centre * 1.122}, MetresPerSecond{343.2}), 0.03)
                << centre.value;
        }
    }

    /// Measures, and waits for the chart of α beside the trace.
    void measureSample(const QString& title, const QString& picture = {}) {
        waitForText(title);
        click("Measure");
        waitUntil("α after the take", [&] {
            return !charts().empty() && charts().front()->chart().title.starts_with("α, trusted");
        });
        if (!picture.isEmpty())
            look(picture);
        click("Next step");
    }

    int exports = 0;
};

TEST_F(AbsorptionWizard, ThreeSamplesAreComparedByKeyboardAlone) {
    const auto tabTo = [this](const QString& name) {
        for (int stops = 0; stops < 60; ++stops) {
            press(Qt::Key_Tab);
            const QWidget* focus = window->focusWidget();
            if (focus->accessibleName() == name || focus->parentWidget()->accessibleName() == name ||
                focus->property("text") == name)
                return;
        }
        FAIL() << "Tab does not reach " << name.toStdString();
    };
    const auto write = [this](const QString& text) { QTest::keyClicks(window->focusWidget(), text); };
    const auto goOn = [this] { press(Qt::Key_Return, Qt::ControlModifier); };
    tabTo("Measure absorption");
    press(Qt::Key_Return);
    waitForText("Set-up");
    tabTo("Skip the waiting");
    press(Qt::Key_Space);
    tabTo("Folder");
    write(QString::fromStdString(scratch / "Panels"));
    tabTo("Continue");
    press(Qt::Key_Backtab);
    EXPECT_NE(window->focusWidget()->accessibleName(), "Temperature")
        << "the probe's fields stand before the button";
    goOn();
    tabTo("Nearest other surface");
    press(Qt::Key_End);
    write("3,5");
    goOn();
    EXPECT_EQ(lab::absorptionSettings(lab::readSession(scratch / "Panels")).geometry.nearestSurface,
              Metres{3.5});
    goOn();
    tabTo("Skip");
    look("absorption-focus");
    press(Qt::Key_Return);
    measureStep("Free field");
    measureStep("Free field, turned");
    measureStep("Free field, turned back");
    measureStep("Hard plate");
    EXPECT_EQ(window->focusWidget()->property("text").toString(), "Continue");
    for (const char* name : {"Foam", "Carpet"}) {
        tabTo("Add a sample");
        press(Qt::Key_Return);
        write(name);
    }
    goOn();
    for (const char* step : {"Sample 1", "Foam", "Carpet"})
        measureStep(step);
    waitForResult();
    tabTo("Views");
    press(Qt::Key_Right);
    const auto* table = tableCalled("All samples");
    ASSERT_TRUE(table->isVisible());
    ASSERT_EQ(table->rowCount(), 3);
    EXPECT_EQ(table->item(2, 0)->text(), "Carpet");
    look("absorption-three");

    // Its takes stay marked, wherever they go.
    const lab::Session session = lab::readSession(scratch / "Panels");
    const auto fileOf = [&](const char* step) {
        return scratch / "Panels" / session.takeFor(step)->files.front().path;
    };
    EXPECT_THAT(succeed({"absorption", "--sweep", scratch / "Panels" / session.takes.front().stimulus->path,
                         "--free-field", fileOf("free-field"), "--sample", fileOf("sample-1-1"),
                         "--source-height", "1", "--mic-height", "0.03", "--csv", scratch / "a.csv"})
                    .err,
                HasSubstr("[simulated]"));
}

TEST_F(AbsorptionWizard, TwoSamplesAreMeasuredAndTheSessionReopens) {
    const Path folder = scratch / "Panels";
    beginInVirtualLab("Measure absorption", folder);
    pick("Room", "Ordinary room");
    look("absorption-set-up");
    click("Continue");
    type("Microphone height", "1500");
    click("Continue");
    waitForText("must be below the source");
    type("Microphone height", "30");

    type("Nearest other surface", "1.5");
    look("absorption-geometry");
    click("Use 0.7 m and 30 mm");
    click("Continue");
    click("Continue");
    click("Measure");
    waitForText("sweeps to average");
    look("absorption-background");
    click("Next step");

    pick("Fault", "A door slams");
    measureStep("Free field");
    EXPECT_EQ(lab::readSession(folder).takes.size(), 3U)
        << "the disturbed take is kept, and repeated by itself";
    look("absorption-turned");
    measureStep("Free field, turned");
    measureStep("Free field, turned back");
    measureStep("Hard plate");
    type("Name of sample 1", "Wool <b>");
    click("Add a sample");
    type("Name of sample 2", "Foam");
    type("Positions of sample 2", "2");
    look("absorption-samples");
    click("Continue");
    look("absorption-sample");
    for (const char* step : {"Wool <b>", "Foam, position 1", "Foam, position 2"})
        measureStep(step);
    waitForResult();

    restart();
    clickEntry("Panels");
    waitForResult();
    EXPECT_THAT(curves(),
                testing::IsSupersetOf({"Wool <b>", "Wool <b>, true", "Foam", "Foam, true", "Hard plate"}));
    EXPECT_TRUE(shows("VALID"));
    look("absorption-results");
    pick("Sample", "Foam");
    for (const QString tab : {"Table", "Materials", "Construction", "Methods", "Positions",
                              "Reflection and impedance", "Model and random incidence", "Time window"}) {
        showTab(tab);
        look("absorption-" + tab.toLower().replace(' ', '-'));
    }
    answerDialog(scratch / "alpha.csv");
    click("Export the table…");
    waitForText("Saved");
    int trusted = 0;
    for (const lab::CsvRow& row : lab::parseCsv(lab::readText(scratch / "alpha.csv"), {"alpha", "sample"})) {
        const Hertz centre{row.number("frequency_hz")};
        const auto material =
            row.text("sample") == "Foam" ? lab::LabMaterial::foam : lab::LabMaterial::glassWool;
        if (row.text("trusted") == "1") {
            ++trusted;
            EXPECT_NEAR(
                row.number("alpha"),
                lab::trueAbsorption(material, {centre / 1.122, centre * 1.122}, MetresPerSecond{343.2}), 0.03)
                << centre.value;
        }
    }
    EXPECT_GE(trusted, 32);

    dragHandle(3);
    waitForResult();
    showTab("Summary");
    EXPECT_TRUE(shows("630 Hz to 10 kHz"));
}

TEST_F(AbsorptionWizard, ANewFreeFieldWithAnotherGainLeavesEarlierSamplesAlone) {
    beginInVirtualLab("Measure absorption", scratch / "Two days");
    click("Continue");
    type("Source height", "0.5");
    click("Continue");
    click("Continue");
    click("Skip");
    for (const char* step : {"Free field", "Free field, turned", "Free field, turned back", "Hard plate"})
        measureStep(step);
    type("Name of sample 1", "Tile");
    pick("Reaction", "Locally reacting (dense, cells)");
    pick("Mounting", "Flush");
    click("Continue");
    waitForText("without the sample's size");
    type("Width", "0.6");
    type("Thickness", "50");
    look("absorption-describe-flush");
    click("Add a sample");
    type("Name of sample 2", "Foam");
    pick("Material of sample 2", "Light foam");
    pick("Reaction", "Extended reaction (wool, foam)");
    look("absorption-describe-foam");
    click("Continue");
    measureSample("Tile", "absorption-after-take");
    measureSample("Foam");
    waitForResult();
    look("absorption-described");
    const std::vector<lab::CsvRow> tile = exported("Tile");
    const std::vector<lab::CsvRow> foam = exported("Foam");
    expectTrue(tile, lab::LabMaterial::glassWool);
    expectTrue(foam, lab::LabMaterial::lightFoam);

    const auto expectUnchanged = [&] {
        for (const auto& [name, before] : {std::pair{"Tile", tile}, {"Foam", foam}}) {
            const std::vector<lab::CsvRow> now = exported(name);
            ASSERT_EQ(now.size(), before.size());
            for (std::size_t n = 0; n < now.size(); ++n)
                EXPECT_EQ(now[n].cells, before[n].cells);
        }
    };
    clickEntry("List of samples");
    click("Add a sample");
    type("Name of sample 3", "Carpet");
    pick("Mounting", "Lying");
    type("Width", "0.5");
    type("Thickness", "20");
    type("Air gap", "100");
    look("absorption-describe-raised");
    pick("Mounting", "Infinite");
    type("Air gap", "0");
    clickFreeField();
    pick("Fault", "A changed gain");
    click("Measure again");
    waitUntil("the new free field", [&] { return lab::readSession(scratch / "Two days").takes.size() == 7; });
    waitForButton("Next step");
    clickEntry("Carpet");
    measureSample("Carpet");
    waitForResult();
    EXPECT_EQ(lab::readSession(scratch / "Two days").takeFor("free-field")->number, 7U);
    expectUnchanged();
    expectTrue(exported("Carpet"), lab::LabMaterial::carpet);

    restart();
    clickEntry("Two days");
    waitForResult();
    expectUnchanged();
    showTab("Materials");
    EXPECT_THAT(tableCalled("Materials")->item(0, 1)->text().toStdString(), testing::EndsWith("*"));
    look("absorption-materials-three");
    answerDialog(scratch / "materials.csv");
    click("Export the materials…");
    waitForText("materials.csv");
    EXPECT_EQ(lab::parseCsv(lab::readText(scratch / "materials.csv"), {"material", "63"}).size(), 3U);

    clickFreeField();
    click("Exclude");
    EXPECT_EQ(lab::readSession(scratch / "Two days").takeFor("free-field")->number, 1U);
}

TEST_F(AbsorptionWizard, OneMicrophoneMeasuresBySubtraction) {
    beginInVirtualLab("Measure absorption", scratch / "Road");
    pick("Probe", "One pressure microphone");
    look("absorption-one-set-up");
    click("Continue");
    look("absorption-one-geometry");
    click("Continue");
    click("Continue");
    click("Skip");
    measureStep("Free field");
    measureStep("Hard plate");
    click("Continue");
    waitForText("250 mm above");
    measureSample("Sample 1", "absorption-one-take");
    waitForResult();
    expectTrue(exported("Sample 1"), lab::LabMaterial::glassWool);
}

TEST_F(AbsorptionWizard, SeveralNamedSamplesImportAndAreDescribedAfterwards) {
    lab::Session measured = AbsorptionLab().session;
    lab::absorptionSettings(measured).samples = {{"a", 2}, {"b", 1, lab::LabMaterial::lightFoam}};
    measureWhole(scratch / "lab", measured);
    measured = lab::readSession(scratch / "lab");
    const auto fileOf = [&](const char* step) {
        return scratch / "lab" / measured.takeFor(step)->files.front().path;
    };
    click("Import absorption takes");
    typePath("Sweep", scratch / "lab" / measured.takeFor("turned")->stimulus->path);
    typePath("Free field", fileOf("free-field"));
    typePath("Free field, turned", fileOf("turned"));
    typePath("New session", scratch / "session");
    int row = 0;
    for (const auto& [step, name] :
         {std::pair{"sample-1-1", "Wool"}, {"sample-2-1", "Foam"}, {"sample-1-2", "Wool"}}) {
        if (++row > 1)
            click("Add a sample");
        typePath(row == 1 ? "Sample" : QString("Sample %1").arg(row), fileOf(step));
        type(QString("Name of sample %1").arg(row), name);
    }
    click("Import");
    waitForText("Enter the heights");
    type("Source height", "1");
    type("Microphone height", "30");
    look("absorption-import-several");
    click("Import");
    waitForResult();
    clickEntry("List of samples");
    click("Describe sample 2");
    pick("Reaction", "Extended reaction (wool, foam)");
    clickEntry("Results and export");
    waitForResult();
    expectTrue(exported("Foam"), lab::LabMaterial::lightFoam);
    EXPECT_NE(exported("Wool").front().text("spread"), "");
}

TEST_F(AbsorptionWizard, RecordingsImportAndATubesCurveIsOverlaid) {
    NEEDS_REFERENCE_DATA();
    click("Import absorption takes");
    pick("Probe", "Pressure-velocity");
    typePath("Free field", referenceData("real/pu-probe/free-field.wav"));
    typePath("Sample", referenceData("real/pu-probe/sample.wav"));
    typePath("New session", scratch / "session");
    type("Source height", "0.33");
    type("Microphone height", "15");
    look("absorption-import");
    click("Import");
    waitForResult();
    click("Settings");
    answerDialog(referenceData("real/impedance-tube/measurement.txt"));
    click("Overlay a tube's curve…");
    waitForResult();
    EXPECT_THAT(curves(), testing::IsSupersetOf({"sample", "Tube: measurement.txt"}));
    look("absorption-tube");
    clickEntry("sample");
    waitForText("imported from sample.wav");
    look("absorption-noise-take");
    EXPECT_EQ(charts().size(), 1U);
}

TEST_F(AbsorptionWizard, TheSimulationFollowsItsFields) {
    click("Simulate absorption");
    type("Real part", "0.6");
    type("Imaginary part", "0");
    waitUntil("the truth", [&] {
        return !charts().empty() && std::abs(charts().front()->chart().series.back().y.front() - 0.64) < 1e-9;
    });
    look("absorption-simulation");
    type("Imaginary part", "1");
    waitForText("must lie between 0 and 1");
}

} // namespace
} // namespace ambilab::test::absorption_wizard_test
