#include "dsp/core/progress.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/loudspeakers/adjust.hpp"
#include "measurement/loudspeakers/decode.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "support/judge.hpp"
#include "support/testing.hpp"
#include "ui/listening/head_view.hpp"
#include "ui/loudspeakers/band_equaliser.hpp"
#include "ui/plot/chart_view.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/window_fixture.hpp"

#include <QAbstractItemView>
#include <QAbstractSpinBox>
#include <QComboBox>
#include <QHeaderView>
#include <QImage>
#include <QPushButton>
#include <QTest>
#include <QTextBlock>
#include <QTextBrowser>
#include <algorithm>

namespace ambilab::test::playback_pages_test {
namespace {

namespace {
using PlaybackPages = Window;

TEST_F(PlaybackPages, LoudspeakersAreAdjustedAndPlayedThrough) {
    beginInVirtualLab("Adjust loudspeakers", scratch / "Studio");
    look("loudspeaker-set-up");
    for (int page = 0; page < 3; ++page)
        click("Continue");
    look("loudspeaker-take");
    measureStep("Before adjustment");
    measureStep("After adjustment");
    waitForResult();
    waitForText("Spread after adjustment");
    EXPECT_FALSE(shows("Not measured"));
    look("loudspeaker-results");
    showTab("Positions");
    look("loudspeaker-places");
    answerDialog(scratch / "decoder");
    click("Save the decoder…");
    waitForText("Saved");
    Progress progress;
    EXPECT_LT(
        dsp::agreementOf(*lab::adjustLoudspeakers(lab::loadAndCheck(scratch / "Studio", progress)).after)
            .level.value,
        1);

    press(Qt::Key_W, Qt::ControlModifier);
    click("Listen");
    pick("Device", "None (silent preview)");
    pick("Rendering", "Loudspeakers");
    answerDialog(scratch / "decoder");
    pickFromMenu("Other", "Load an adjusted decoder…");
    click("Play (F5)");
    waitForText("0:01 /");
    pick("Shelf", "Studio, shelved (Gerzon)");
    waitForText("0:02 /");
    look("listen-loudspeakers");
}

TEST_F(PlaybackPages, TheDemonstrationPlaysAndKeysSwitchAndZero) {
    click("Listen");
    pick("Device", "None (silent preview)");
    waitForButton("Play (F5)");
    press(Qt::Key_F5);
    waitForText("0:02 /");
    auto* head = window->findChild<ui::HeadView*>();
    const QImage ahead = head->grab().toImage();
    for (const Qt::Key key : {Qt::Key_Left, Qt::Key_Left, Qt::Key_Left})
        QTest::keyClick(head, key);
    waitUntil("a turned head", [&] { return head->grab().toImage() != ahead; });
    look("listen");
    press(Qt::Key_F7);
    waitUntil("a zeroed head", [&] { return head->grab().toImage() == ahead; });
    press(Qt::Key_F6);
    EXPECT_TRUE(std::ranges::any_of(window->findChildren<QComboBox*>(), [](const QComboBox* field) {
        return field->currentText() == "No calibration";
    }));

    lab::writeText(scratch / "bad.sofa", "no head");
    typePath("HRTF", scratch / "bad.sofa");
    press(Qt::Key_Return);
    waitForText("bad.sofa");
}

TEST_F(PlaybackPages, ADecoderIsDrawnAndExported) {
    click("Design a decoder");
    pickFromMenu("Other", "Edit this layout…");
    look("layout-editor");
    click("Use this layout");
    auto* ratio = window->findChild<ui::BandEqualiser*>();
    QTest::mousePress(ratio, Qt::LeftButton, {}, {2, ratio->height() / 2});
    QTest::mouseMove(ratio, {ratio->width() - 2, ratio->height() / 2});
    QTest::mouseRelease(ratio, Qt::LeftButton);
    EXPECT_THAT(ratio->values(), testing::Each(testing::DoubleNear(2.1, 0.1)));
    waitUntil("charts", [&] { return !charts().empty(); });
    look("decoder");
    answerDialog(scratch / "own.ambdec");
    click("Export the decoder…");
    waitForText("Saved");
    EXPECT_EQ(lab::findDecoder(scratch / "own.ambdec").outputs(), 4U);
}

TEST_F(PlaybackPages, ATrackGoesThroughAShoeboxToHeadphones) {
    click("Synthesise a response");
    typePath("Write to", scratch / "box.wav");
    look("synthesis");
    click("Synthesise");
    waitForText("Wrote");
    click("Back to the start");

    click("Encode tracks");
    lab::writeAudio(scratch / "dry.wav", whiteNoise(1, 9000));
    answerDialog(scratch / "dry.wav");
    click("Add a track…");
    typePath("Response 1", scratch / "box.wav");
    typePath("Write to", scratch / "mix.wav");
    look("encode");
    click("Encode");
    waitForText("Wrote");
    click("Back to the start");

    click("Render a recording");
    typePath("File", scratch / "mix.wav");
    pick("Content", "AmbiX");
    typePath("Write to", scratch / "ears.wav");
    look("render");
    click("Render");
    waitForText("Wrote");
    const dsp::Signal ears = lab::readAudio(scratch / "ears.wav");
    EXPECT_EQ(ears.channels.size(), 2U);
    EXPECT_GT(ears.frames(), lab::readAudio(scratch / "box.wav").frames());
}

TEST_F(PlaybackPages, EveryJobHasNamedControlsAndAPageInTheManual) {
    forEachJob([&](const QString& job) {
        for (const QWidget* control : window->findChildren<QWidget*>()) {
            const bool isField = control->inherits("QAbstractSpinBox") || control->inherits("QComboBox") ||
                                 control->inherits("QSlider") || control->inherits("QTableWidget") ||
                                 control->inherits("QListWidget") ||
                                 control->inherits("ambilab::ui::PathField");
            EXPECT_FALSE(isField && control->accessibleName().isEmpty())
                << job.toStdString() << ": " << control->metaObject()->className();
        }
        press(Qt::Key_F1);
        auto* manual = window->findChild<QTextBrowser*>("manual");
        ASSERT_NE(manual, nullptr);
        EXPECT_GT(manual->toPlainText().size(), 1000) << job.toStdString();
        const QTextBlock top = manual->textCursor().block();
        if (!manual->source().fragment().isEmpty()) {
            EXPECT_EQ(top.blockFormat().headingLevel(), 2) << job.toStdString();
            EXPECT_TRUE(manual->viewport()->rect().contains(manual->cursorRect().center()))
                << job.toStdString();
        }
        look("manual");
        delete manual->window();
    });
}
} // namespace

} // namespace
} // namespace ambilab::test::playback_pages_test
