#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "support/synthetic_rig.hpp"
#include "support/whole_session.hpp"
#include "ui/common/text.hpp"
#include "ui/common/theme.hpp"
#include "ui/forms/explorer_page.hpp"
#include "ui/plot/chart_view.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/tools/convert_page.hpp"
#include "ui/window_fixture.hpp"

#include <QTest>
#include <algorithm>
namespace ambilab::test::form_pages_test {
namespace {

using JobPages = Window;

TEST_F(JobPages, TheRealBrahmaImportsAndYieldsFilters) {
    NEEDS_REFERENCE_DATA();
    click("Import takes");
    typePath("Take list", referenceData("real/brahma/takes.csv"));
    typePath("New session", scratch / "Brahma");
    type("Radius", "12");
    look("import");
    click("Import");
    waitForResult();
    EXPECT_FALSE(shows("SIMULATED"));
    look("brahma-summary");
    // The takes lie on the horizon, and say nothing of Z.
    for (const lab::Series& curve : charts().back()->chart().series)
        EXPECT_THAT(curve.name, testing::Not(testing::StartsWith("Z")));
    click("Show the findings");
    EXPECT_TRUE(shows("no take from above or below"));
    look("brahma-findings");
    // The plot that a finding leads to shows the figure that it names.
    click("Show the capsules");
    const lab::Series& weak = charts().at(0)->chart().series.at(0);
    EXPECT_EQ(weak.name, "FLU");
    EXPECT_NEAR(std::ranges::min(weak.y), -5.7, 0.1);
    EXPECT_THAT(charts().at(1)->chart().title, HasSubstr("(modelled)"));
    look("brahma-capsules");
    // From the horizon alone, the capsules' axes cannot be modelled.
    showTab("Data sheet");
    EXPECT_NEAR(std::ranges::min(charts().at(0)->chart().series.at(0).y), -5.7, 0.1);
    showTab("Polar patterns");
    ASSERT_EQ(charts().size(), 4U);
    EXPECT_EQ(charts().front()->chart().series[1].x.size(), 8U);
    look("brahma-polar");
    ui::applyTheme(ui::Theme::dark);
    showTab("Time window");
    look("brahma-dark");
    answerDialog(scratch / "filters");
    click("Save the filter set…");
    waitForText("Saved");
    EXPECT_EQ(lab::readFilterSet(scratch / "filters").microphone.radius(), millimetres(12));
    clickEntry("Azimuth -67°");
    waitForText("imported from front/");
    waitForText("Good take");
    look("brahma-take");
}

TEST_F(JobPages, AUsersFileIsKeptAsOnTheCommandLine) {
    lab::writeText(scratch / "old.wav", "precious");
    click("Write a sweep");
    typePath("Write to", scratch / "old.wav");
    press(Qt::Key_Return, Qt::ControlModifier);
    waitForText("Wrote");
    waitForText("It is kept as old.wav.bak");
    EXPECT_EQ(lab::readText(scratch / "old.wav.bak"), "precious");
    EXPECT_GT(lab::readAudio(scratch / "old.wav").frames(), 48000U);
}

TEST_F(JobPages, ImportedTakesBecomeFiltersThatConvertARecording) {
    SyntheticRig rig(1);
    rig.addUsualTakes();
    rig.writeTo(scratch / "takes");
    click("Import takes");
    click("Import");
    waitForText("Fill in \"Take list\"");
    typePath("Take list", scratch / "takes/takes.csv");
    typePath("Sweep", scratch / "absent.wav");
    typePath("New session", scratch / "session");
    type("Reference channel", "5");
    type("Distance", "1,8");
    click("Import");
    waitForText("absent.wav: There is no such file");
    typePath("Sweep", scratch / "takes/sweep.wav");
    click("Import");
    waitForResult();
    answerDialog(scratch / "filters");
    click("Save the filter set…");
    waitForText("Saved");

    rig.recordings[10].channels.pop_back();
    lab::writeAudio(scratch / "left.wav", rig.recordings[10]);
    press(Qt::Key_W, Qt::ControlModifier);
    click("Convert recordings");
    answerDialog(scratch / "left.wav");
    click("Add recordings…");
    click("Convert");
    waitForText("The B-format files are in");
    look("convert");
    const dsp::Signal converted = lab::readAudio(scratch / "B-format/left.wav");
    const std::vector<double> errors =
        intensityErrorsInDegrees(spectraOfPieces(converted, 1, converted.frames()), {dsp::left});
    // The recording still holds the preamplifiers' gains, which differ by up to 10 %.
    EXPECT_THAT(errors, testing::Each(testing::Lt(12)));

    press(Qt::Key_W, Qt::ControlModifier);
    click("Convert recordings");
    const dsp::Signal& whole = rig.recordings[10];
    for (const auto& [name, first] : {std::pair{"front", 0}, {"rear", 2}}) {
        dsp::Signal pair = whole;
        pair.channels = {whole.channels[first], whole.channels[first + 1]};
        create_directory(scratch / name);
        lab::writeAudio(scratch / name / "left.wav", pair);
        window->findChild<ui::ConvertPage*>()->enqueue({ui::qtPath(scratch / name / "left.wav")});
    }
    typePath("Output folder", scratch / "joined");
    click("Convert");
    waitForText("join them if they are parts of one recording");
    QTest::keyClick(findField("Recordings"), Qt::Key_A, Qt::ControlModifier);
    click("Join into one recording");
    look("convert-joined");
    click("Convert");
    waitForText("The B-format files are in");
    EXPECT_EQ(lab::readAudio(scratch / "joined/left.wav").channels, converted.channels);
}

TEST_F(JobPages, ASweepIsWrittenAndDeconvolved) {
    click("Write a sweep");
    type("Duration", "1");
    typePath("Write to", scratch / "sweep.wav");
    click("Write");
    waitForText("Wrote");
    look("write-sweep");
    click("Back to the start");
    click("Deconvolve a recording");
    typePath("Recording", scratch / "sweep.wav");
    typePath("Sweep", scratch / "sweep.wav");
    typePath("Write to", scratch / "response.wav");
    click("Deconvolve");
    waitForText("response.wav");
    const dsp::Signal response = lab::readAudio(scratch / "response.wav");
    EXPECT_EQ(response.frames(), 72000U);
    EXPECT_NEAR(response.channels[0][0], 1, 1e-3);
}

using Designer = Window;

TEST_F(Designer, FollowsTheGeometryAndSavesFilters) {
    click("Design an array");
    const auto settle = [&] {
        waitUntil("the charts", [&] { return window->findChild<ui::ExplorerPage*>()->isSettled(); });
    };
    settle();
    EXPECT_TRUE(findField("Picture of the array")->isVisible());
    look("designer");
    click("Keep for comparison");
    type("Radius", "7.35");
    settle();
    // Below aliasing the error depends on kr alone, so half the radius gives the same an octave higher.
    const std::vector<lab::Series>& errors = charts().front()->chart().series;
    ASSERT_EQ(errors.size(), 2U);
    const auto at =
        static_cast<std::size_t>(std::ranges::lower_bound(errors[1].x, 2400) - errors[1].x.begin());
    EXPECT_GT(errors[1].y[at], 2);
    EXPECT_NEAR(errors[0].y[at + 3], errors[1].y[at], 0.2);
    look("designer-two");
    click("Remove the comparison");
    type("Order", "2");
    waitForText("cannot resolve any harmonic of order 2");
    pick("Model", "Edit the geometry");
    type("Spread evenly", "12");
    click("On a sphere");
    pick("Baffle", "On a rigid sphere");
    look("geometry");
    click("Use this array");
    type("Radius", "30");
    pick("Plot", "Balloon");
    pick("Channel", "V");
    settle();
    look("designer-balloon");
    EXPECT_FALSE(charts().at(0)->chart().facets.empty());
    pick("Plot", "Effect of the radius");
    settle();
    look("designer-study");
    answerDialog(scratch / "filters");
    click("Save the filter set…");
    const lab::FilterSet set = lab::readFilterSet(scratch / "filters");
    EXPECT_EQ(set.microphone.baffle, dsp::Baffle::rigidSphere);
    EXPECT_EQ(set.matrix.packed().frames(), 12U * 8192) << "the taps for recording, whose bass it plots";
    EXPECT_EQ(set.matrix.outputs(), 9U);

    click("Back to the start");
    click("View and export filters");
    typePath("File", scratch / "filters");
    waitForText("9 outputs from 12 inputs");
    settle();
    look("filters");
}

using History = Window;

TEST_F(History, ShowsTwoSessionsSideBySide) {
    lab::Session session = lab::newCalibration();
    session.sweep.duration = Seconds{0.3};
    measureWhole(scratch / "old", session);
    ++session.lab.microphoneSeed;
    measureWhole(scratch / "new", session);
    click("Compare two calibrations");
    typePath("Earlier session", scratch / "old");
    typePath("Later session", scratch / "new");
    click("Compare");
    waitForText("Drifted:");
    EXPECT_EQ(charts().size(), 2U);
    look("history");
}

} // namespace
} // namespace ambilab::test::form_pages_test
