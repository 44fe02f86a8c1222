#include "dsp/signal/sweep.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/room/session_survey.hpp"
#include "measurement/room/settings.hpp"
#include "measurement/room/virtual_hall.hpp"
#include "support/programs.hpp"
#include "support/room_responses.hpp"
#include "ui/common/text.hpp"
#include "ui/plot/chart_view.hpp"
#include "ui/room/audition_dialog.hpp"
#include "ui/room/reflection_explorer.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/window_fixture.hpp"

#include <QApplication>
#include <QComboBox>
#include <QImage>
#include <QLineEdit>
#include <QPainter>
#include <QTableWidget>
#include <QTest>
#include <algorithm>
#include <array>
#include <cmath>

namespace ambilab::test::survey_wizard_test {

namespace {

class RoomSurvey : public Window {
protected:
    QTableWidget& tableNamed(const QString& name) {
        const QList<QTableWidget*> tables = window->findChildren<QTableWidget*>();
        return **std::ranges::find(tables, name, &QWidget::accessibleName);
    }

    static void clickOn(QTableWidget& table, int row, int column) {
        table.scrollToItem(table.item(row, column));
        QTest::mouseClick(table.viewport(), Qt::LeftButton, {},
                          table.visualItemRect(table.item(row, column)).center());
    }

    static void typeInto(QTableWidget& table, int row, int column, const QString& text) {
        clickOn(table, row, column);
        QTest::keyClick(&table, Qt::Key_F2);
        auto* editor = table.findChildren<QLineEdit*>().back();
        QTest::keyClicks(editor, text);
        QTest::keyClick(editor, Qt::Key_Enter);
        settle();
    }

    ui::ChartView& chartNamed(const std::string& start) {
        for (ui::ChartView* view : charts())
            if (view->chart().title.starts_with(start))
                return *view;
        throw std::runtime_error("no chart " + start);
    }

    void clickIn(const std::string& chart, double x, double y) {
        settle();
        QTest::mouseClick(chartNamed(chart).plotWidget(), Qt::LeftButton, {},
                          chartNamed(chart).pixelOf(x, y));
        settle();
    }

    /// The label of the mark that has the ring, and where that is.
    std::pair<std::string, QPointF> selectedIn(const std::string& chart) {
        for (const lab::Series& series : chartNamed(chart).chart().series)
            if (series.name == "Selected" && !series.labels.empty())
                return {series.labels.front(), {series.x.front(), series.y.front()}};
        return {};
    }

    void waitForExplorer() {
        waitForResult();
        waitUntil("the reflections",
                  [&] { return window->findChild<ui::ReflectionExplorer*>()->isSettled(); });
    }

    void waitForVolume(double volume) {
        waitUntil("the volume", [&] {
            return std::ranges::any_of(std::array{-4, -3, -2, -1, 0, 1, 2, 3, 4}, [&](int off) {
                return shows(QString("The surfaces enclose %1 m³").arg(qRound(volume) + off));
            });
        });
    }

    /// Its left half is blue, and its right half yellow.
    Place picture(const std::string& name, QSize size) {
        QImage image(size, QImage::Format_RGB32);
        image.fill(0xfff2b0);
        QPainter painter(&image);
        painter.fillRect(0, 0, size.width() / 2, size.height(), 0xb0d0ff);
        painter.setPen(QPen(Qt::black, 8));
        painter.drawRect(image.rect());
        image.save(ui::qtPath(scratch / name));
        return scratch / name;
    }
};

TEST_F(RoomSurvey, TwoSourcesAndThreeReceiversAreMeasuredAnEchoIsSelectedAndTheReportWritten) {
    beginInVirtualLab("Measure a room", scratch / "Hall");
    look("room-set-up");
    click("Continue");
    type("Sources", "2");
    pick("Accuracy class", "Engineering");
    waitForText("needs 6 pairs");
    type("Receivers", "3");
    waitForText("enough for the accuracy class \"Engineering\"");
    type("Volume", "220");
    type("Shortest mid-frequency T", "0.7");
    type("Longest mid-frequency T", "1");
    answerDialog(picture("plan.png", {900, 700}));
    click("Import a plan…");
    type("Plan width", "9");
    QTableWidget& spots = tableNamed("Sources and receivers");
    typeInto(spots, 4, 0, "Back row");
    clickOn(spots, 0, 0);
    for (const QPointF place : {QPointF(7.5, 4.5), {7, 1.8}, {4.5, 5}, {3.5, 2.5}, {2.5, 4}})
        clickIn("Plan", place.x(), place.y());
    typeInto(spots, 0, 3, "1,7");
    look("room-survey");
    click("Continue");
    const lab::RoomSettings settings = lab::roomSettings(lab::readSession(scratch / "Hall"));
    EXPECT_LT((settings.sources.at(0).place.value() - dsp::Vector{7.5, 4.5, 1.7}).length(), 0.1);
    EXPECT_LT((settings.receivers.at(2).place.value() - dsp::Vector{2.5, 4, 1.2}).length(), 0.1);
    type("Duration", "2");
    click("Continue");
    click("Continue");
    waitForButton("Measure");
    press(Qt::Key_Space);
    waitForText("Every band has enough INR for T30");
    look("room-take");
    click("Next step");
    for (const char* title : {"S1 to R2", "S1 to Back row", "S2 to R1", "S2 to R2", "S2 to Back row"})
        measureStep(title);
    waitForResult();
    EXPECT_TRUE(shows("At 3 of 6"));
    EXPECT_TRUE(shows("Met"));
    look("room-results");
    for (const char* tab : {"Positions", "Means", "Decay", "Parameters"}) {
        showTab(tab);
        look(QString("room-%1").arg(tab).toLower());
    }

    showTab("Reflections");
    pick("Position", "S2 to R2");
    waitForExplorer();
    QTableWidget& reflections = tableNamed("Reflections");
    clickOn(reflections, 1, 0);
    waitForText("Reflected by: Floor");
    EXPECT_NEAR(selectedIn("Section").second.y(), 0, 0.3);
    look("room-reflections-floor");
    // From S2 to the doorway at (0, 5.5), 44 m in the corridor, and on to R2, less the 3.6 m of the direct
    // sound.
    const double echoDelay = (7.92 + 44 + 4.62 - 3.58) / 0.3432;
    clickIn("Direction map", 139, 4);
    waitForText("Echo, likely heard");
    const QString time = reflections.item(reflections.currentRow(), 0)->text();
    EXPECT_NEAR(time.toDouble(), echoDelay, 0.5);
    for (const char* chart : {"Energy", "Direction map", "Plan", "Section"})
        EXPECT_EQ(selectedIn(chart).first, time.toStdString() + " ms") << chart;
    EXPECT_LT(chartNamed("Direction map").pixelOf(150, 0).x(), chartNamed("Direction map").pixelOf(0, 0).x())
        << "left is on the left";
    look("room-reflections");
    pick("Band", "1000 Hz");
    waitForExplorer();
    EXPECT_NEAR(selectedIn("Energy").second.x(), echoDelay, 1);

    showTab("Surfaces");
    waitForVolume(9 * 7 * 3.5);
    look("room-surfaces");
    QTableWidget& surfaces = tableNamed("Surfaces");
    typeInto(surfaces, 0, 0, "Roof");
    waitUntil("the name",
              [&] { return !lab::roomSettings(lab::readSession(scratch / "Hall")).surfaces.empty(); });
    waitForResult();
    typeInto(surfaces, 0, 3, "7");
    waitForVolume(9 * 7 * 7);
    EXPECT_EQ(lab::roomSettings(lab::readSession(scratch / "Hall")).surfaces.at(0).name, "Roof");
    click("Detect the surfaces again");
    waitForVolume(9 * 7 * 3.5);
    showTab("Reflections");
    waitForExplorer();

    answerDialog(picture("flat.png", {400, 300}));
    click("360° photo…");
    waitForText("equirectangular");
    answerDialog(picture("around.png", {4000, 2000}));
    click("360° photo…");
    waitUntil("the photo", [&] { return !chartNamed("Direction map").chart().backdrops.empty(); });
    waitForExplorer();
    pick("View", "Sphere");
    look("room-photo");
    const auto colourAt = [&](double azimuth) {
        return chartNamed("Direction map")
            .plotWidget()
            ->grab()
            .toImage()
            .pixelColor(chartNamed("Direction map").pixelOf(azimuth, 80));
    };
    EXPECT_GT(colourAt(60).blue(), colourAt(60).red());
    type("Photo azimuth", "120");
    settle();
    EXPECT_LT(colourAt(60).blue(), colourAt(60).red());

    lab::writeAudio(scratch / "dry.wav", DiffuseDecay{.length = Seconds{4}, .rate = Hertz{44100}}.response());
    click("Listen…");
    waitUntil("the devices", [&] {
        return window->findChild<ui::AuditionDialog*>()->findChildren<QComboBox*>().back()->count() > 0;
    });
    pick("Device", "None (silent preview)");
    typePath("Dry recording", scratch / "dry.wav");
    waitForText("resampled from 44100 Hz");
    click("Play (F5)");
    waitForText("0:01 /");
    look("room-listen");
    click("Close");

    answerDialog(scratch / "hall.csv");
    click("Export the table…");
    waitForText("Saved");
    EXPECT_THAT(lab::readText(scratch / "hall.csv"),
                AllOf(HasSubstr(",1,S1 to R1,S1,R1"), HasSubstr(",1,S2 to Back row,")));
    click("Report…");
    typePath("Write to", scratch / "hall.pdf");
    click("Write the report");
    waitForText("Wrote");
    EXPECT_THAT(run("pdftotext", {scratch / "hall.pdf", "-"}).out,
                AllOf(HasSubstr("S1 to R1"), HasSubstr("S2 to Back row"), HasSubstr("Echo, likely heard"),
                      HasSubstr("PASS")));
    if (const QString folder = qEnvironmentVariable("AMBILAB_SCREENSHOTS"); !folder.isEmpty())
        lab::copyFile(scratch / "hall.pdf", ui::toPath(folder) / "room-report.pdf");
}

TEST_F(RoomSurvey, AnOmniMeasuresAndItsResponseIsSavedAndAnalysedAgain) {
    beginInVirtualLab("Measure a room", scratch / "Class");
    pick("Microphone", "One omni");
    click("Continue");
    type("Noise (dB)", "40 40");
    click("Continue");
    waitForText("seven levels");
    type("Noise (dB)", " ");
    type("Calibrator's level", "94");
    click("Continue");
    click("Continue");
    measureStep("R1");
    measureStep("Background noise");
    look("room-calibrator");
    measureStep("Calibrator");
    waitForResult();
    waitForText("NR ");
    pick("Second parameter", "Background noise");
    look("room-background");
    showTab("Reflections");
    waitForText("no directions");
    look("room-omni-reflections");
    answerDialog(scratch / "class.wav");
    click("Save the response…");
    waitForText("Saved");

    press(Qt::Key_W, Qt::ControlModifier);
    click("Analyse a room's responses");
    typePath("File", scratch / "class.wav");
    typePath("New session", scratch / "Again");
    click("Analyse");
    waitForResult();
    answerDialog(scratch / "class.csv");
    click("Export the table…");
    waitForText("Saved");
    EXPECT_THAT(lab::readText(scratch / "class.csv"), AllOf(HasSubstr("t30_s"), HasSubstr(",1,class.wav,")));
}

TEST_F(RoomSurvey, ABalloonNeedsNoLoudspeaker) {
    beginInVirtualLab("Measure a room", scratch / "Gym");
    pick("Microphone", "One omni");
    pick("Stimulus", "A balloon or a clap");
    click("Continue");
    click("Continue");
    waitForText("burst a balloon");
    look("room-balloon");
    measureStep("R1");
    waitForResult();
    showTab("Parameters");
    waitForText("One impulse response");
    look("room-balloon-results");
    Progress progress;
    const lab::Survey survey = lab::evaluateRoom(lab::loadAndCheck(scratch / "Gym", progress), progress);
    EXPECT_NEAR(survey.mid(lab::parameters::time).mean / lab::virtualReverberationTime.value, 1, 0.1);
}

TEST_F(RoomSurvey, OneLongRecordingOfSweepsBecomesASession) {
    const dsp::Signal sweep =
        dsp::makeSweep({{Hertz{50}, Hertz{10000}}, Seconds{1}, 0.5, Seconds{0.2}}, Hertz{24000});
    lab::writeAudio(scratch / "sweep.wav", sweep);
    lab::writeAudio(scratch / "tape.wav", recordingOfSweeps(sweep, std::array{0.5, 0.5, 0.5}, Seconds{3}));
    click("Analyse a room's responses");
    typePath("File", scratch / "tape.wav");
    typePath("Played sweep", scratch / "sweep.wav");
    typePath("New session", scratch / "Tape");
    click("Analyse");
    waitForResult();
    waitForText("Mean of 3");
    clickEntry("tape.wav, sweep 3");
    waitForText("Every band");
}

TEST_F(RoomSurvey, ARecordingWithNoDecayShowsWhyOnEveryTab) {
    lab::writeAudio(scratch / "hiss.wav", DiffuseDecay{.amplitude = 0, .floor = 0.1}.response());
    click("Analyse a room's responses");
    typePath("File", scratch / "hiss.wav");
    typePath("New session", scratch / "Hiss");
    click("Analyse");
    waitForResult();
    for (const char* tab : {"Positions", "Means", "Decay", "Reflections", "Parameters"})
        showTab(tab);
    waitForExplorer();
    waitForText("No usable decay");
    succeed({"report", scratch / "Hiss", "-o", scratch / "hiss.html"});
}

TEST_F(RoomSurvey, FilesOfSevenChannelsBecomeASession) {
    for (const unsigned seed : {1U, 2U}) {
        dsp::Signal response = DiffuseDecay{.amplitude = 0.01, .channels = 4, .seed = seed}.response();
        addPulse(response, {}, 1);
        addPulse(response, milliseconds(12), 0.5, dsp::left);
        for (const dsp::Samples& channel : DiffuseDecay{.channels = 3, .seed = 5}.response().channels)
            response.channels.push_back(channel);
        lab::writeAudio(scratch / fmt::format("seat {}.wav", seed), response);
    }
    click("Analyse a room's responses");
    typePath("File", scratch / "seat 1.wav");
    answerDialog(scratch / "seat 2.wav");
    click("Add files…");
    typePath("New session", scratch / "Imported");
    type("Channels", "1-9");
    click("Analyse");
    waitForText("between 1 and 7");
    type("Channels", "1-4");
    type("Dummy head channels", "5-6");
    look("room-import");
    click("Analyse");
    waitForResult();
    pick("Bands", "Third");
    waitForResult();
    showTab("Parameters");
    EXPECT_EQ(tableNamed("Parameters per band").rowCount(), 26);
    look("room-imported-thirds");
    showTab("Reflections");
    waitForExplorer();
    clickIn("Energy", 12, -6);
    waitForText("left");
    EXPECT_LT(selectedIn("From above").second.x(), -0.5);
    look("room-imported-reflections");
    clickEntry("seat 2.wav");
    waitForText("Every band");
    look("room-imported-take");
    clickEntry("Set-up");
    look("room-imported-set-up");
    click("Continue");
    waitForText("Source-receiver pairs: 2");
}

} // namespace

} // namespace ambilab::test::survey_wizard_test
