#include "commands.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/presentation/product_verdict.hpp"
#include "measurement/calibration/production/recipe.hpp"
#include "measurement/procedure/session_checks.hpp"

#include <optional>
#include <string>

namespace ambilab::cli {
namespace {

void addMakeRecipe(const Command& command) {
    struct Arguments {
        lab::Path session;
        std::string name;
        std::optional<Decibels> tolerance;
        lab::Path output;
    };
    auto& a = command.arguments<Arguments>();
    command.option("session", a.session, "The calibration whose settings and tolerances it gets").required();
    command.option("--name", a.name, "The recipe's name").required();
    command.option("--golden", a.tolerance, "Take the session for a golden unit, with this tolerance in dB");
    command.option("-o,--output", a.output, "The recipe to write, as JSON").required();
    command.run([&a] {
        lab::Recipe recipe = lab::recipeOf(lab::readSession(a.session, lab::onlyCalibration()));
        recipe.terms.name = a.name;
        if (a.tolerance) {
            Progress progress;
            const lab::CheckedSession golden = lab::loadAndCheck(a.session, lab::onlyCalibration(), progress);
            recipe.terms.limits = lab::aboutFile(a.session, [&] {
                return lab::limitsFromGoldenUnit(
                    recipe.terms.limits,
                    lab::calibrate(golden.session, golden.analyses, golden.findings, progress), *a.tolerance);
            });
        }
        lab::writeRecipe(absolute(a.output), recipe);
        return exitDone;
    });
}

void addUseRecipe(const Command& command) {
    struct Arguments {
        lab::Path recipe;
        lab::Path session;
    };
    auto& a = command.arguments<Arguments>();
    command.option("recipe", a.recipe, "The recipe's file").required();
    command.option("session", a.session, "The calibration to judge by it").required();
    command.run([&a] {
        const lab::Recipe recipe = lab::readRecipe(a.recipe);
        lab::SessionFolder folder = lab::SessionFolder::open(a.session, lab::onlyCalibration());
        lab::Session session = folder.session();
        lab::aboutFile(a.session, [&] {
            lab::requireProduct(recipe.microphone, session);
            lab::validate(recipe.terms.design, session.rate);
        });
        lab::applyTerms(recipe.terms, session);
        calibrationSettings(session).recipe = recipe.terms;
        folder.save(session);
        return exitDone;
    });
}

} // namespace

void addRecipeCommands(const Command& program) {
    addMakeRecipe(
        program.add("make-recipe", "Write a product's recipe from a calibration, or from a golden unit"));
    addUseRecipe(
        program.add("use-recipe", "Give a calibration a recipe's filter settings, limits and exports"));
}

} // namespace ambilab::cli
