#include "measurement/calibration/presentation/array_design.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/microphone_file.hpp"
#include "measurement/files/text_file.hpp"
#include "support/programs.hpp"
#include "support/synthetic_rig.hpp"
#include "ui/calibration/import_page.hpp"
#include "ui/common/text.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/window_fixture.hpp"

#include <QApplication>
#include <QDropEvent>
#include <QMimeData>
#include <QTableWidget>
#include <QTest>
#include <QUrl>

namespace ambilab::test::import_table_test {
namespace {

class ImportTable : public Window {
protected:
    void drop(const Path& path) {
        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(ui::qtPath(path))});
        QWidget* page = window->findChild<ui::ImportPage*>();
        QDragEnterEvent enter({5, 5}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(page, &enter);
        QDropEvent dropped({5, 5}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(page, &dropped);
        QApplication::processEvents();
    }

    void typeInCell(const QString& file, int column, const QString& text) {
        auto* table = window->findChild<ui::ImportPage*>()->findChild<QTableWidget*>();
        const QTableWidgetItem* cell =
            table->item(table->findItems(file, Qt::MatchExactly).at(0)->row(), column);
        table->scrollToItem(cell);
        QTest::mouseClick(table->viewport(), Qt::LeftButton, {}, table->visualItemRect(cell).center());
        QTest::keyClick(table, Qt::Key_F2);
        QWidget* editor = table->viewport()->focusWidget();
        QTest::keyClicks(editor, text);
        QTest::keyClick(editor, Qt::Key_Enter);
        QApplication::processEvents();
    }
};

TEST_F(ImportTable, DroppedFilesAreGuessedCorrectedAndImported) {
    SyntheticRig rig(1);
    rig.addUsualTakes();
    lab::makeFolder(scratch / "takes");
    lab::writeAudio(scratch / "takes/sweep.wav", rig.sweep);
    lab::writeAudio(scratch / "takes/talk.wav", rig.sweep);
    std::size_t take = 0;
    for (const char* name : {"preamp FLU", "preamp FRD", "preamp BLD", "preamp BRU", "FLU", "FRD", "BLD",
                             "BRU", "front", "az180", "side", "right", "up", "down"})
        lab::writeAudio(scratch / "takes" / (std::string(name) + ".wav"), rig.recordings[take++]);

    click("Import takes");
    look("import-empty");
    drop(scratch / "takes");
    waitForText("Files whose names give no direction: 2");
    typePath("New session", scratch / "session");
    type("Reference channel", "5");
    type("Distance", "1.8");
    look("import-table");
    click("Import");
    waitForText("(side.wav): Enter an azimuth");
    typeInCell("side.wav", 3, "90");
    typeInCell("side.wav", 4, "0");
    pick("Kind of talk.wav", "Exclude");
    click("Import");
    waitForResult();
    EXPECT_TRUE(shows("PASS"));
    EXPECT_EQ(succeed({"check", scratch / "session"}).out, "No findings.\n");
    EXPECT_EQ(lab::readSession(scratch / "session").takes.size(), 14U);

    succeed({"responses", scratch / "session", "-o", scratch / "responses.sofa"});
    press(Qt::Key_W, Qt::ControlModifier);
    click("Import takes");
    drop(scratch / "responses.sofa");
    waitForButton("As the SOFA file has it");
    typePath("New session", scratch / "again");
    click("Import");
    waitForResult();
    EXPECT_EQ(lab::readSession(scratch / "again").takes.size(), 10U);
}

TEST_F(ImportTable, NumberedFilesBecomeATurn) {
    SyntheticRig rig(2);
    for (const dsp::Direction& direction : dsp::horizonQuadrature(6).directions)
        rig.addDirection({direction.azimuth + Degrees{10}, Degrees{20}});
    rig.writeTo(scratch / "takes");
    click("Import takes");
    drop(scratch / "takes");
    waitForText("Files whose names give no direction: 6");
    typeInCell("take1.wav", 3, "10");
    typeInCell("take1.wav", 4, "20");
    click("Fill in one turn");
    typePath("New session", scratch / "session");
    type("Reference channel", "5");
    click("Import");
    waitForResult();
    EXPECT_EQ(lab::readSession(scratch / "session").takes.back().placement.direction,
              (dsp::Direction{Degrees{310}, Degrees{20}}));
}

TEST_F(ImportTable, ABodyThatTheModelMissesIsOfferedTheDirectFit) {
    // Omnis round a rigid sphere, said to stand in free air.
    dsp::Microphone microphone = dsp::ringArray(6, millimetres(38), 1);
    microphone.capsules.push_back({"top", dsp::above, microphone.radius(), 1});
    lab::writeMicrophone(scratch / "microphone.json", microphone);
    microphone.baffle = dsp::Baffle::rigidSphere;
    std::string list = "file,step,azimuth,elevation\n";
    for (int turn = 0; turn < 24; ++turn) {
        const dsp::Direction direction{Degrees{15.0 * turn}, Degrees{15}};
        const std::string name = fmt::format("{:g}.wav", direction.azimuth.value);
        lab::writeAudio(scratch / name,
                        lab::simulatePlaneWaves(microphone, std::span(&direction, 1), Hertz{16000}, 512));
        list += fmt::format("{},direction,{},15\n", name, direction.azimuth.value);
    }
    lab::writeText(scratch / "takes.csv", list);
    succeed(
        {"import", scratch / "takes.csv", "--mic", scratch / "microphone.json", "-o", scratch / "session"});
    window->openSession(scratch / "session");
    waitForResult();
    EXPECT_TRUE(shows("FAIL"));
    look("model-mismatch");
    click("Show the remedies");
    click("Use the direct fit");
    waitForResult();
    showTab("Summary");
    EXPECT_TRUE(shows("PASS"));
    EXPECT_EQ(lab::calibrationSettings(lab::readSession(scratch / "session")).design.method,
              lab::Method::direct);
}

} // namespace
} // namespace ambilab::test::import_table_test
