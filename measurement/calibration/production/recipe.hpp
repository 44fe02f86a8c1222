#pragma once

#include "measurement/calibration/settings.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ambilab::lab {

/// All that is alike for every unit of one product. The rig is not part of it.
struct Recipe {
    RecipeTerms terms;
    dsp::Microphone microphone = dsp::tetrahedron();
    Hertz rate{48000};
    dsp::SweepSettings sweep{.band = calibrationSweepBand, .followsNoise = true};
    std::size_t repeats = 1;
    PosePlan plan = PosePlan::cones;
    std::optional<PolarTurn> turn;
    std::optional<Decibels> calibratorLevel;
    std::size_t unitsPerCheck = Batch{}.unitsPerCheck;
};

/// Throws InputError for a recipe by which no unit could be measured, or judged.
void validate(const Recipe& recipe);

/// What a calibration was made with. It has a name only if the session came from a recipe.
Recipe recipeOf(const Session& session);

/// Whether a unit was begun by this recipe as it is now. What suits it to the rig, such as the sweep's
/// amplitude, may differ.
bool followsRecipe(const Session& session, const Recipe& recipe);

/// Sets the session's filter settings, tolerances and exports.
void applyTerms(const RecipeTerms& terms, Session& session);

/// Throws InputError unless a session is of the microphone that a recipe names.
void requireProduct(const dsp::Microphone& wanted, const Session& session);

/// The first unit of a new batch, on the rig of `setUp`, which is a calibration without takes.
Session firstUnit(const Recipe& recipe, const std::string& serial, Session setUp);

/// These throw InputError, naming the key.
Recipe parseRecipe(std::string_view json);
std::string printRecipe(const Recipe& recipe);

Recipe readRecipe(const Path& file);

/// The file in which the lab keeps the recipe of this name.
Path recipeFile(const Path& labFolder, const std::string& name);
/// Throws InputError if no unit could pass the recipe, or if the file holds the recipe of another name.
void writeRecipe(const Path& file, const Recipe& recipe);

struct RecipeShelf {
    struct Entry {
        Path file;
        Recipe recipe;
    };
    std::vector<Entry> entries;      ///< By name.
    std::vector<std::string> faults; ///< Of the files that cannot be read; each names its file.
};

RecipeShelf readRecipes(const Path& labFolder);

} // namespace ambilab::lab
