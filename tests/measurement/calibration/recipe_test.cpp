#include "measurement/calibration/batch.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/calibration/production/next_unit.hpp"
#include "measurement/catalogue/jobs.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/runner.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"
#include "support/production_line.hpp"
#include "support/testing.hpp"

#include <algorithm>

namespace ambilab::test::recipe_test {
namespace {

TEST(Recipes, AreKeptUnderAnyNameAndADamagedOneStopsNothing) {
    const Scratch scratch;
    lab::Recipe recipe = quickRecipe();
    recipe.terms.name = "../<b>Ünï/code";
    recipe.terms.tolerances["front_span_db"] = 1.5;
    recipe.terms.limits = {
        .capsuleMask = {{Hertz{200}, Decibels{-1}, Decibels{2}}, {Hertz{8000}, Decibels{-3}, Decibels{6}}},
        .leastSensitivity = 7};
    recipe.terms.delivery.tools = {"sparta"};
    const Path file = lab::recipeFile(scratch / "lab", recipe.terms.name);
    EXPECT_EQ(file.parent_path(), scratch / "lab/recipes");
    lab::writeRecipe(file, recipe);
    lab::writeText(scratch / "lab/recipes/half.json", lab::printRecipe(recipe).substr(0, 300));

    const lab::RecipeShelf shelf = lab::readRecipes(scratch / "lab");
    ASSERT_EQ(shelf.entries.size(), 1U);
    EXPECT_EQ(shelf.entries[0].recipe.terms.limits, recipe.terms.limits);
    EXPECT_THAT(shelf.faults, ElementsAre(HasSubstr("half.json")));
    const lab::Session unit = lab::firstUnit(shelf.entries[0].recipe, "1", lab::newCalibration());
    EXPECT_EQ(unit.limits, recipe.terms.tolerances);
    EXPECT_THAT(unit.delivery.tools, ElementsAre("sparta"));
    EXPECT_TRUE(lab::followsRecipe(unit, recipe));
    recipe.terms.limits.leastSensitivity = 8;
    EXPECT_FALSE(lab::followsRecipe(unit, recipe));
}

TEST(Recipes, ThatCannotJudgeAreRefused) {
    const auto refusalOf = [](const std::function<void(lab::Recipe&)>& change) {
        lab::Recipe recipe = quickRecipe();
        change(recipe);
        return refusal([&] { lab::parseRecipe(lab::printRecipe(recipe)); });
    };
    const auto withMask = [&](double from, double to, double lowest) {
        return refusalOf([=](lab::Recipe& r) {
            r.terms.limits.outputMask = {{Hertz{from}, Decibels{lowest}, Decibels{1}},
                                         {Hertz{to}, Decibels{-1}, Decibels{1}}};
        });
    };
    EXPECT_THAT(withMask(2000, 200, -1), HasSubstr("must rise"));
    EXPECT_THAT(withMask(200, 2000, 3), HasSubstr("not below its upper bound"));
    EXPECT_THAT(withMask(1080, 1150, -1), HasSubstr("centre of a third octave"));
    EXPECT_THAT(withMask(16, 2000, -1), HasSubstr("the sweep covers only"));
    EXPECT_THAT(refusalOf([](lab::Recipe& r) { r.terms.name = " "; }), HasSubstr("needs a name"));
    EXPECT_THAT(refusalOf([](lab::Recipe& r) { r.terms.tolerances["front_spam_db"] = 1; }),
                HasSubstr("front_spam_db"));
    EXPECT_THAT(refusalOf([](lab::Recipe& r) { r.calibratorLevel = Decibels{104}; }), HasSubstr("94 or 114"));
    EXPECT_THAT(refusalOf([](lab::Recipe& r) { r.unitsPerCheck = 0; }), HasSubstr("between checks"));
}

TEST(Recipes, ThatNoUnitCouldPassAreNotSaved) {
    const Scratch scratch;
    const auto refusalOf = [&](const std::function<void(lab::Recipe&)>& change) {
        lab::Recipe recipe = quickRecipe();
        change(recipe);
        EXPECT_NO_THROW(lab::parseRecipe(lab::printRecipe(recipe))) << "One that is stored still opens.";
        return refusal([&] { lab::writeRecipe(scratch / "recipe.json", recipe); });
    };
    const auto mask = [](double from, double to, double lowest = -3) {
        return lab::ResponseMask{{Hertz{from}, Decibels{lowest}, Decibels{6}},
                                 {Hertz{to}, Decibels{lowest}, Decibels{6}}};
    };
    EXPECT_THAT(refusalOf([&](lab::Recipe& r) { r.terms.limits.outputMask = mask(200, 4000, 2); }),
                HasSubstr("0 dB at 1 kHz"));
    EXPECT_THAT(refusalOf([&](lab::Recipe& r) {
                    r.terms.design = lab::forPurpose(r.terms.design, lab::Purpose::measurement, r.rate);
                    r.terms.limits.outputMask = mask(50, 4000);
                }),
                HasSubstr("judges 50 Hz"));
    EXPECT_THAT(refusalOf([&](lab::Recipe& r) { r.terms.limits.capsuleMask = mask(200, 12500); }),
                HasSubstr("Capsules and axes"));
    EXPECT_THAT(refusalOf([&](lab::Recipe& r) {
                    r.terms.limits = {.capsuleMask = mask(200, 12500),
                                      .goldenUnit = "7",
                                      .goldenPlan = lab::PosePlan::cones};
                }),
                HasSubstr("The golden unit was measured"));
    EXPECT_FALSE(exists(scratch / "recipe.json"));
}

class Batches : public testing::Test {
protected:
    Batches() {
        recipe.unitsPerCheck = 2;
        measureFirstUnit(scratch / "1", recipe, "1");
    }
    lab::CheckedSession unit(int number) {
        return lab::loadAndCheck(scratch / std::to_string(number), progress);
    }
    /// Returns the steps that it needed.
    std::vector<std::string> measureUnit(int number, const Mishap& mishap = {}) {
        const std::string serial = std::to_string(number);
        lab::createNextCalibration(unit(number - 1), serial, scratch / serial);
        std::vector<std::string> steps;
        measureOpenSteps(scratch / serial, lab::LabFault::none, [&](lab::RecordedTake& made) {
            steps.push_back(made.take.step);
            if (mishap)
                mishap(made);
        });
        return steps;
    }
    static Mishap raising(const std::string& step, std::size_t channel) {
        return [=](lab::RecordedTake& made) {
            for (double& sample : made.recording.channels[channel])
                sample *= made.take.step == step ? 1.1 : 1;
        };
    }
    lab::Verdict verdictOf(int number) { return lab::evaluateSession(unit(number), {}, progress).verdict(); }
    lab::GainCheck gainsOf(int number) {
        const lab::CheckedSession checked = unit(number);
        return lab::gainCheckOf(checked.session, checked.findings);
    }

    Scratch scratch;
    Progress progress;
    lab::Recipe recipe = quickRecipe();
};

TEST_F(Batches, OnlyUnitsSinceTheLastGoodCheckAreMarked) {
    EXPECT_THAT(measureUnit(2), testing::Contains("closing-preamp-4"));
    EXPECT_EQ(gainsOf(1), lab::GainCheck::pending);
    EXPECT_THAT(
        measureUnit(3),
        AllOf(testing::SizeIs(6), testing::Each(testing::AnyOf(testing::StartsWith("pose"), "self-noise"))));
    EXPECT_EQ(gainsOf(1), lab::GainCheck::held);
    EXPECT_EQ(verdictOf(3), lab::Verdict::pass);

    measureUnit(4, raising("closing-preamp-2", 1));
    EXPECT_THAT(lab::markEarlierUnits(unit(4)).serials, ElementsAre("3"));
    for (const int number : {1, 2, 3, 4}) {
        EXPECT_EQ(verdictOf(number), number < 3 ? lab::Verdict::pass : lab::Verdict::fail) << number;
        EXPECT_EQ(gainsOf(number), number < 3 ? lab::GainCheck::held : lab::GainCheck::moved) << number;
    }
    EXPECT_THAT(measureUnit(5), testing::IsSupersetOf({"preamp-1", "calibrator"}))
        << "The gains are measured anew.";
    EXPECT_EQ(verdictOf(5), lab::Verdict::pass);
}

TEST_F(Batches, AGoodRetakeDoesNotUndoAFailedCheckUntilTheUnitIsMeasuredAgain) {
    measureUnit(2, raising("closing-preamp-2", 1));
    const auto repeat = [&](const std::string& prefix) {
        lab::Runner runner(lab::openSession(scratch / "2"));
        lab::VirtualLab device(runner.session(), lab::sceneFor(runner.session()));
        device.skipWaiting(true);
        runner.check(progress);
        for (const lab::Step& step : lab::stepsOf(runner.session()))
            if (step.id.starts_with(prefix))
                runner.measure(device, step, progress);
        runner.check(progress);
    };
    for (const char* steps : {"closing-preamp-2", "preamp"}) {
        repeat(steps);
        for (const int number : {1, 2}) {
            EXPECT_EQ(verdictOf(number), lab::Verdict::fail) << number << " after " << steps;
            EXPECT_EQ(gainsOf(number), lab::GainCheck::moved) << number << " after " << steps;
        }
    }
    repeat("pose");
    EXPECT_EQ(verdictOf(2), lab::Verdict::pass);
    EXPECT_EQ(verdictOf(1), lab::Verdict::fail);
}

TEST(VirtualUnits, OneSerialNumberIsOneMicrophone) {
    const auto seedOf = [](const std::string& serial, std::size_t before) {
        lab::Session setUp = lab::newCalibration();
        setUp.lab.microphoneSeed = before;
        return lab::firstUnit(quickRecipe(), serial, setUp).lab.microphoneSeed;
    };
    EXPECT_EQ(seedOf("A17", 1), seedOf(" a17", 5));
    EXPECT_NE(seedOf("A17", 1), seedOf("A18", 1));
    EXPECT_EQ(seedOf("", 5), 5U);
}

TEST_F(Batches, TheReferencesGainIsCheckedTooAndAUnitThatIsOpenIsNamed) {
    measureUnit(2, raising("closing-calibrator", 4));
    {
        const lab::SessionFolder heldOpen = lab::openSession(scratch / "1");
        EXPECT_THAT(refusal([&] { measureUnit(3); }), HasSubstr("cannot be marked"));
    }
    EXPECT_THAT(lab::markEarlierUnits(unit(2)).serials, ElementsAre("1"));
    EXPECT_EQ(verdictOf(1), lab::Verdict::fail);
}

TEST_F(Batches, AFailedLevelCheckNeitherMarksTheNextUnitNorEarnsItATick) {
    changeSession(scratch / "1", [](lab::Session& session) {
        session.skippedSteps.clear();
        session.confirmedSteps.emplace_back("sweep");
        session.failedSteps = {"sweep"};
    });
    lab::createNextCalibration(unit(1), "2", scratch / "2");
    EXPECT_EQ(stateOf(lab::Step{"sweep", lab::StepKind::sweep}, lab::readSession(scratch / "2"), {}),
              lab::StepState::skipped);
}

TEST_F(Batches, AConcessionForOneUnitDoesNotReachTheNext) {
    changeSession(scratch / "1", [](lab::Session& session) {
        session.limits["capsule_deviation_db"] = 9;
        calibrationSettings(session).design.method = lab::Method::plain;
        calibrationSettings(session).recipe->tolerances["front_span_db"] = 1.5;
    });
    lab::createNextCalibration(unit(1), "2", scratch / "2");
    const lab::Session next = lab::readSession(scratch / "2");
    EXPECT_EQ(next.limits, (lab::LimitValues{{"front_span_db", 1.5}}));
    EXPECT_EQ(calibrationSettings(next).design.method, lab::Method::matrix);
}

} // namespace
} // namespace ambilab::test::recipe_test
