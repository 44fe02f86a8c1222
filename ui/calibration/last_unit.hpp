#pragma once

#include "measurement/procedure/session_checks.hpp"

#include <filesystem>
#include <optional>
#include <string>

namespace ambilab::ui {

/// Notes a unit that is begun by a recipe, so that its batch can go on after a break.
void rememberUnit(const lab::CheckedSession& unit);

/// The folder of the unit that was last begun by the recipe of this name.
std::optional<std::filesystem::path> lastUnitOf(const std::string& recipe);

} // namespace ambilab::ui
