#include "ui/calibration/last_unit.hpp"

#include "measurement/calibration/gathering.hpp"
#include "measurement/calibration/settings.hpp"
#include "ui/common/text.hpp"

#include <QSettings>

namespace ambilab::ui {
namespace {

constexpr auto lastRecipeKey = "production/recipe";
constexpr auto lastUnitKey = "production/unit";

} // namespace

void rememberUnit(const lab::CheckedSession& unit) {
    const std::optional<lab::RecipeTerms>& recipe = lab::calibrationSettings(unit.session).recipe;
    // An old unit that is only looked at is not where the batch stands.
    if (!recipe || unit.folder.empty() || !lab::arrayTakesAmong(unit.session.currentTakes()).empty())
        return;
    QSettings().setValue(lastRecipeKey, qt(recipe->name));
    QSettings().setValue(lastUnitKey, qtPath(unit.folder));
}

std::optional<std::filesystem::path> lastUnitOf(const std::string& recipe) {
    if (QSettings().value(lastRecipeKey).toString() != qt(recipe))
        return std::nullopt;
    return toPath(QSettings().value(lastUnitKey).toString());
}

} // namespace ambilab::ui
