#include "dsp/signal/frequency_grid.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/session/lab_profile.hpp"
#include "support/documents.hpp"
#include "support/programs.hpp"
#include "ui/window_fixture.hpp"

#include <set>

namespace ambilab::test::tube_wizard_test {
namespace {

using MaterialPages = Window;

TEST_F(MaterialPages, OneMaterialAgreesInSituAndInTheTubeAndIsReported) {
    lab::writeLabProfile({.folder = scratch / "lab"});
    beginInVirtualLab("Measure in a tube", scratch / "tube");
    look("tube-set-up");
    click("Continue");
    waitForText("Working range: 381 to 3318 Hz");
    click("Add a tube or a spacing");
    waitForText("125 Hz to 2.5 kHz");
    look("tube-tubes");
    click("Continue");
    type("Name of sample 1", "Wool");
    look("tube-samples");
    click("Continue");
    waitForText("Sweeps to average");
    click("Continue");
    for (int tube = 0; tube < 2; ++tube) {
        waitForText("Close the tube with a thick absorber");
        look("tube-exchanged");
        measureStep("Calibration, exchanged");
        measureStep("Calibration, normal");
        measureStep("Empty tube");
        waitForText("Fit the specimen");
        click("Measure");
        waitForText("Good take");
        look("tube-take");
        click("Next step");
    }
    waitForResult();
    EXPECT_TRUE(shows("125 Hz to 2.5 kHz"));
    look("tube-results");
    for (const char* view : {"Table", "Specimens", "Reflection and impedance",
                             "Estimates for a diffuse field", "Construction"}) {
        showTab(view);
        look(QString("tube-") + QString(view).toLower().replace(' ', '-'));
    }
    click("Add to the library");
    waitForText("Added to the library: Wool");
    click("Finish…");
    typePath("The customer's copy", scratch / "report");
    click("Issue");
    waitUntil("the report", [&] { return exists(scratch / "report/test-report.pdf"); });
    EXPECT_THAT(pagesOf(scratch / "report/test-report.pdf").at(0),
                AllOf(HasSubstr("VALID"), HasSubstr("60 mm round, spacing 180 mm"),
                      HasSubstr("α at normal incidence")));

    restart();
    beginInVirtualLab("Measure absorption", scratch / "in situ");
    click("Continue");
    waitForText("Source height");
    click("Continue");
    waitForText("Sweeps to average");
    click("Continue");
    click("Skip");
    for (const char* step : {"Free field", "Free field, turned", "Free field, turned back", "Hard plate"})
        measureStep(step);
    type("Name of sample 1", "wool");
    click("Continue");
    measureStep("wool");
    waitForResult();
    click("Add to the library");
    click("Compare in the library");
    waitForText("agree within their uncertainties in all");
    look("library");

    click("Add a data sheet…");
    type("Absorption coefficients", "0.2 0.65 0.9 0.97 0.98 0.5");
    look("library-data-sheet");
    click("Add");
    waitForText("They differ at 4000 Hz");
    look("library-sabine");
    answerDialog(scratch / "wool.li8");
    pickFromMenu("Export all", "ODEON");
    waitForText("wool.li8");
    EXPECT_THAT(lab::readText(scratch / "wool.li8"), testing::StartsWith("20001\tWool"));
}

TEST_F(MaterialPages, ATubesRecordingsAreImported) {
    succeed({"measure", "--job", "tube", "--unattended", "-o", scratch / "live"});
    const std::set<Path> found{std::filesystem::directory_iterator(scratch / "live/takes"), {}};
    const std::vector<Path> takes(found.begin(), found.end());
    click("Import tube takes");
    typePath("Calibration, exchanged", takes.at(0));
    typePath("Calibration, normal", takes.at(1));
    typePath("Specimen 1", takes.at(3));
    typePath("New session", scratch / "imported");
    look("tube-import");
    click("Import");
    waitForResult();
    EXPECT_TRUE(shows("500 Hz to 2.5 kHz"));
}

TEST_F(MaterialPages, TwoTablesGiveAClassThatFollowsTheArea) {
    for (const auto& [name, seconds] : {std::pair{"empty.csv", 5.0}, {"full.csv", 2.0}}) {
        std::string text = "frequency_hz,a,b";
        for (const dsp::OctaveBand& third : dsp::octaveBands({Hertz{100}, Hertz{5000}}, 3))
            text += fmt::format("\n{:.1f},{},{}", third.centre.value, seconds * 1.01, seconds * 0.99);
        overwrite(scratch / name, text);
    }
    click("Reverberation room");
    typePath("T of the empty room", scratch / "empty.csv");
    typePath("T with the sample", scratch / "full.csv");
    typePath("New session", scratch / "session");
    click("Evaluate");
    waitForText("\"Room volume\" is not given");
    type("Room volume", "200");
    type("Sample area", "10.8");
    for (const char* state : {", empty", ", with the sample"}) {
        type(QString("Temperature") + state, "20");
        type(QString("Humidity") + state, "55");
    }
    look("reverberation-room-form");
    click("Evaluate");
    waitForText("αw 0.90");
    EXPECT_TRUE(shows("NOT VALID"));
    EXPECT_TRUE(shows("Decays per band, empty and with the sample"));
    look("reverberation-room");
    click("Add to the library");
    waitForText("This measurement is not valid, so it cannot stand for the material");
    click("Settings");
    type("Sample area", "12");
    waitForText("αw 0.80");
    look("reverberation-room-settings");
}

} // namespace
} // namespace ambilab::test::tube_wizard_test
