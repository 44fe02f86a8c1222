#include "measurement/calibration/production/recipe.hpp"

#include "measurement/calibration/batch.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/methods.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/calibration/settings_json.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/core/output_run.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/json_forms.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/tools.hpp"
#include "measurement/procedure/job.hpp"

#include <QFile>
#include <QJsonDocument>
#include <algorithm>
#include <numeric>
#include <set>
#include <tuple>

namespace ambilab::lab {

static void describe(JsonFields& json, Recipe& recipe) {
    json.format("ambilab recipe", 1);
    describe(json, recipe.terms);
    json("microphone", recipe.microphone);
    json("rate", recipe.rate);
    json("sweep", recipe.sweep);
    json("repeats", recipe.repeats);
    json("plan", recipe.plan);
    json("turn", recipe.turn);
    json("calibrator_db", recipe.calibratorLevel);
    json("units_per_check", recipe.unitsPerCheck);
}

namespace {

constexpr auto recipesFolder = "recipes";

/// A rig that was patched for another number of capsules gets its inputs anew, in order.
void fitRig(Session& session) {
    Rig& rig = session.rig;
    const std::size_t capsules = session.microphone.size();
    if (rig.capsuleInputs.size() == capsules)
        return;
    rig.capsuleInputs.resize(capsules);
    std::iota(rig.capsuleInputs.begin(), rig.capsuleInputs.end(), 0);
    rig.referenceInput = capsules;
    if (rig.loopback)
        rig.loopback->input = capsules + 1;
    session.typedGains.clear();
}

/// A key that is misspelt would otherwise leave its tolerance at the default, without a word.
void validateTolerances(const LimitValues& tolerances, const Limits& known) {
    for (const auto& [key, value] : tolerances) {
        const auto limit = std::ranges::find(known.each, key, &Limit::key);
        if (limit == known.each.end())
            throw InputError("A calibration has no limit \"{}\".", key);
        requireRange(limit->title, value, limit->range.low, limit->range.high);
    }
}

/// Empty if the file holds no recipe. It does not become an input of the run.
std::string nameOfRecipeIn(const Path& file) {
    QFile bytes(file);
    if (!is_regular_file(file) || !bytes.open(QIODevice::ReadOnly))
        return {};
    const QJsonObject json =
        QJsonDocument::fromJson(
            QByteArray::fromStdString(decodeText(bytes.read(largestTextFile).toStdString())))
            .object();
    return json["format"].toString() == "ambilab recipe" ? json["name"].toString().toStdString() : "";
}

/// Above this, the model misses every real body, so a capsule's response needs a take on its axis.
constexpr Hertz highestModelledResponse{8000};
/// A response is taken against its mean around 1 kHz, from which that third octave hardly differs.
constexpr Decibels furthestAtMiddle{0.5};

/// Stored recipes are not held to this, so that they open and can be mended.
void requirePassable(const Recipe& recipe) {
    const auto& [name, design, tolerances, limits, delivery] = recipe.terms;
    const Band judged{std::max({design.passBand.low, recipe.rate * (1.5 / real(tapsAt(design, recipe.rate))),
                                design.window ? design.window->lowestFrequency() : Hertz{}}),
                      std::min(design.passBand.high, recipe.sweep.band.high)};
    const std::vector<dsp::OctaveBand> given = dsp::octaveBands(judged, 3);
    for (const ResponseMask* mask : {&limits.capsuleMask, &limits.outputMask})
        for (const Hertz third : thirdsOf(*mask)) {
            if (std::ranges::none_of(given, [&](const auto& band) { return band.edges.contains(third); }))
                throw InputError("A mask judges {:g} Hz, but with these filters and this time window a "
                                 "response is known only for {}. Shorten the mask.",
                                 third.value, bandText(judged));
            if (third == Hertz{1000} && (boundOf(*mask, &MaskPoint::lowest).at(third) > furthestAtMiddle ||
                                         boundOf(*mask, &MaskPoint::highest).at(third) < -furthestAtMiddle))
                throw InputError("Every response is normalised to 0 dB at 1 kHz, but a mask does not allow 0 "
                                 "dB there. No unit could pass.");
        }
    if (limits.goldenPlan && limits.goldenPlan != recipe.plan)
        throw InputError(
            "The golden unit was measured with the plan \"{}\", and this recipe has \"{}\". Their "
            "responses cannot be compared. Choose its plan, or measure it again.",
            titleOf(*limits.goldenPlan), titleOf(recipe.plan));
    const bool isModelled =
        (recipe.plan == PosePlan::quick || recipe.plan == PosePlan::cones) && !worksOnCapsuleAxes(design);
    if (isModelled && limits.goldenUnit.empty() && !limits.capsuleMask.empty() &&
        thirdsOf(limits.capsuleMask).back() > highestModelledResponse)
        throw InputError(
            "Above {:g} Hz, the capsules' mask needs a take on each capsule's axis. Choose the plan "
            "\"{}\", shorten the mask, or take it from a golden unit.",
            highestModelledResponse.value, titleOf(PosePlan::capsulesAndAxes));
}

} // namespace

void validate(const Recipe& recipe) {
    const RecipeTerms& terms = recipe.terms;
    if (trimmed(terms.name).empty())
        throw InputError("A recipe needs a name.");
    const Session trial = firstUnit(recipe, "", newCalibration());
    validate(trial);
    dsp::validate(recipe.sweep, recipe.rate);
    validate(terms.design, recipe.rate);
    validateTolerances(terms.tolerances, jobOf(trial).limits());
    for (const std::string& tool : terms.delivery.tools)
        std::ignore = fromSpelling<Tool>(tool);
    if (terms.limits.mostSelfNoise && !recipe.calibratorLevel)
        throw InputError(
            "A limit of the self-noise needs a calibrator. Choose its level, or remove the limit.");
    for (const ResponseMask* mask : {&terms.limits.capsuleMask, &terms.limits.outputMask})
        for (const Hertz third : thirdsOf(*mask))
            if (!recipe.sweep.band.contains(third))
                throw InputError("A mask judges {:g} Hz, but the sweep covers only {}.", third.value,
                                 bandText(recipe.sweep.band));
}

Recipe recipeOf(const Session& session) {
    const CalibrationSettings& settings = calibrationSettings(session);
    RecipeTerms terms = settings.recipe.value_or(RecipeTerms{});
    terms.design = settings.design;
    terms.tolerances = session.limits;
    terms.delivery = session.delivery;
    return {terms,         session.microphone,       session.rate,
            session.sweep, session.repeats,          settings.plan,
            settings.turn, settings.calibratorLevel, settings.batch.value_or(Batch{}).unitsPerCheck};
}

bool followsRecipe(const Session& session, const Recipe& recipe) {
    const std::optional<RecipeTerms>& terms = calibrationSettings(session).recipe;
    if (!terms)
        return false;
    Recipe own = recipeOf(session);
    own.terms = *terms;
    own.sweep.amplitude = recipe.sweep.amplitude;
    if (recipe.sweep.followsNoise)
        own.sweep.duration = recipe.sweep.duration;
    own.repeats = recipe.repeats;
    if (own.turn && recipe.turn)
        own.turn->table = recipe.turn->table;
    return printRecipe(own) == printRecipe(recipe);
}

void applyTerms(const RecipeTerms& terms, Session& session) {
    calibrationSettings(session).design = terms.design;
    session.limits = terms.tolerances;
    session.limitsReason.clear();
    session.delivery = terms.delivery;
}

void requireProduct(const dsp::Microphone& wanted, const Session& session) {
    if (const dsp::Microphone& found = session.microphone;
        found.name != wanted.name || found.size() != wanted.size())
        throw InputError(
            "This session's microphone is \"{}\" with {} capsules, but the recipe is for \"{}\" with {}.",
            found.name, found.size(), wanted.name, wanted.size());
}

Session firstUnit(const Recipe& recipe, const std::string& serial, Session setUp) {
    giveSerial(setUp, serial);
    setUp.microphone = recipe.microphone;
    setUp.rate = recipe.rate;
    setUp.sweep = recipe.sweep;
    setUp.repeats = recipe.repeats;
    fitRig(setUp);
    applyTerms(recipe.terms, setUp);
    CalibrationSettings& settings = calibrationSettings(setUp);
    settings.plan = recipe.plan;
    settings.turn = recipe.turn;
    settings.calibratorLevel = recipe.calibratorLevel;
    settings.recipe = recipe.terms;
    settings.batch = newBatch(recipe.unitsPerCheck);
    settings.closingGainCheck = settings.batch->isDueForCheck();
    return setUp;
}

Recipe parseRecipe(std::string_view json) {
    auto recipe = parseJson<Recipe>(json);
    validate(recipe);
    return recipe;
}

std::string printRecipe(const Recipe& recipe) {
    return printJson(recipe);
}

Recipe readRecipe(const Path& file) {
    const std::string text = readText(file);
    return aboutFile(file, [&] { return parseRecipe(text); });
}

Path recipeFile(const Path& labFolder, const std::string& name) {
    return labFolder / recipesFolder / (safeFileName(name) + ".json");
}

void writeRecipe(const Path& file, const Recipe& recipe) {
    validate(recipe);
    requirePassable(recipe);
    if (const std::string other = nameOfRecipeIn(file); !other.empty() && other != recipe.terms.name)
        throw InputError(
            "{}: This holds the recipe \"{}\", which \"{}\" must not replace. Choose another name.",
            file.string(), other, recipe.terms.name);
    // A recipe of this name for another microphone is kept as a backup.
    OutputRun run("recipe|" + recipe.microphone.name);
    makeFolder(file.parent_path());
    writeText(file, printRecipe(recipe));
    run.keep();
}

RecipeShelf readRecipes(const Path& labFolder) {
    std::set<Path> files;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(labFolder / recipesFolder, ignored))
        if (lowerCase(entry.path().extension().string()) == ".json")
            files.insert(entry.path());
    RecipeShelf shelf;
    for (const Path& file : files) {
        try {
            shelf.entries.push_back({file, readRecipe(file)});
        } catch (const InputError& error) {
            shelf.faults.emplace_back(error.what());
        }
    }
    std::ranges::stable_sort(shelf.entries, {}, [](const RecipeShelf::Entry& entry) {
        return lowerCase(entry.recipe.terms.name);
    });
    return shelf;
}

} // namespace ambilab::lab
