#include "measurement/calibration/production/recipe.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/text_file.hpp"
#include "support/jack_chamber.hpp"
#include "support/linux_only.hpp"
#include "support/places.hpp"
#include "support/production_line.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <gmock/gmock.h>

namespace ambilab::test::measure_test {
namespace {

using testing::HasSubstr;

class Measure : public testing::Test {
protected:
    Measure() {
        lab::Recipe recipe = quickRecipe();
        recipe.calibratorLevel.reset();
        lab::writeRecipe(scratch / "recipe.json", recipe);
    }

    /// Every line must be an event.
    static std::vector<QJsonObject> eventsIn(const Outcome& outcome, const char* kind) {
        std::vector<QJsonObject> events;
        for (const QByteArray& line : QByteArray::fromStdString(outcome.out).trimmed().split('\n')) {
            const QJsonObject event = QJsonDocument::fromJson(line).object();
            EXPECT_TRUE(event.contains("event")) << line.toStdString() << outcome.err;
            if (event["event"] == kind)
                events.push_back(event);
        }
        return events;
    }

    Outcome run(const std::string& script) { return shell(scratch / "", "true; " + script); }

    Scratch scratch;
};

TEST_F(Measure, EveryJobRunsToItsVerdictInTheVirtualLab) {
    for (const std::string job : {"absorption", "room", "loudspeakers"}) {
        const Outcome outcome =
            succeed({"measure", "--job", job, "--system", "virtual", "--unattended", "-o", scratch / job});
        const QJsonObject verdict = eventsIn(outcome, "verdict").at(0);
        EXPECT_EQ(verdict["verdict"], "pass") << job;
        EXPECT_EQ(verdict["simulated"], true);
        EXPECT_EQ(eventsIn(outcome, "take").size(), lab::readSession(scratch / job).takes.size());
        for (const QJsonValue criterion : verdict["criteria"].toArray())
            EXPECT_EQ(criterion["state"], "pass");
    }
}

TEST_F(Measure, ABadCommandGetsAnErrorLineAndTheRunGoesOn) {
    needsLinux("a shell");
    const Outcome outcome =
        run("printf 'mesure\\n\\377\\naccept\\naccept why\\ngoto nowhere\\nstore\\nmeasure\\r\\n' | "
            "ambilab-cli measure --recipe recipe.json --serial 7 -o unit");
    EXPECT_EQ(eventsIn(outcome, "error").size(), 6U);
    EXPECT_EQ(eventsIn(outcome, "take").size(), 1U);
    EXPECT_EQ(eventsIn(outcome, "verdict").at(0)["verdict"], "incomplete");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(cli({"measure", scratch / "unit", "--serial", "8"}).status, 2);
}

TEST_F(Measure, KilledItResumesWithNoTakeLostAndItsBatchGoesOn) {
    needsLinux("signals");
    std::size_t told = 0;
    for (const auto& [signal, arguments] :
         {std::pair{"TERM", "--recipe recipe.json --serial 7 -o"}, {"KILL", ""}}) {
        const Outcome outcome = run(fmt::format(": > log; ambilab-cli measure --unattended {} unit > log & "
                                                "until [ $(grep -c '\"take\",' log) -ge 2 ] || ! kill -0 $!; "
                                                "do sleep 0.01; done; kill -{} $!; wait; cat log",
                                                arguments, signal));
        told += eventsIn(outcome, "take").size();
        EXPECT_GE(lab::readSession(scratch / "unit").takes.size(), std::max<std::size_t>(told, 2));
    }
    const Outcome resumed = succeed({"measure", scratch / "unit", "--unattended"});
    const lab::Session unit = lab::readSession(scratch / "unit");
    EXPECT_EQ(unit.takes.size(), unit.currentTakes().size());
    EXPECT_EQ(eventsIn(resumed, "verdict").at(0)["recipe"], "Quick");

    const Outcome next = succeed(
        {"measure", "--after", scratch / "unit", "--serial", "8", "--unattended", "-o", scratch / "next"});
    EXPECT_EQ(eventsIn(next, "take").size(), 5U);
    EXPECT_EQ(eventsIn(next, "verdict").at(0)["batch"], eventsIn(resumed, "verdict").at(0)["batch"]);
}

TEST_F(Measure, ARecipeRunsThroughJackAndAMicrophoneThatNobodyTurnsFails) {
    JackChamber chamber;
    chamber.setResponses({{0.5}, {0, 0.4}, {0, 0, 0.3}, {0, 0, 0, 0.2}, {0, 0, 0, 0, 0.5}});
    const Outcome outcome = cli({"measure", "--recipe", scratch / "recipe.json", "--serial", "7", "--system",
                                 "JACK", "--unattended", "-o", scratch / "unit"});
    EXPECT_EQ(eventsIn(outcome, "session").at(0)["device"], JackChamber::device);
    EXPECT_GE(eventsIn(outcome, "take").size(), 9U);
    EXPECT_EQ(eventsIn(outcome, "verdict").at(0)["verdict"], "fail");
    EXPECT_EQ(eventsIn(outcome, "verdict").at(0)["simulated"], false);
    EXPECT_TRUE(
        calibrationSettings(lab::readSession(scratch / "unit")).referenceCalibration.response.points.empty());

    EXPECT_THAT(cli({"measure", "--system", "JACK", "--device", "absent", "-o", scratch / "none"}).err,
                HasSubstr("is not there"));
    EXPECT_FALSE(exists(scratch / "none"));
}

TEST_F(Measure, TheManualsExampleRunsAUnit) {
    needsLinux("Python");
    const std::string manual = lab::readText(projectFile("docs/reference/scripts.md"));
    const std::size_t start = manual.find("```python\n") + std::string_view("```python\n").size();
    lab::writeText(scratch / "example.py", manual.substr(start, manual.find("```", start) - start));
    const Outcome outcome = run("yes '' | python3 example.py recipe.json 7");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.out, HasSubstr("7: pass"));
}

} // namespace
} // namespace ambilab::test::measure_test
