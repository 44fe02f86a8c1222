#pragma once

#include "measurement/core/paths.hpp"
#include "measurement/session/session_folder.hpp"

#include <functional>

namespace ambilab::ui {

/// How a page reaches a session that it may change, whoever holds it. All of these throw InputError.
struct SessionAccess {
    std::function<const lab::SessionFolder&()> folder;
    std::function<void(lab::Session)> save;
    std::function<void(const std::string&, lab::Session)> rename;

    [[nodiscard]] const lab::Session& session() const { return folder().session(); }
};

/// Claims a session until the last copy of the result is gone.
SessionAccess accessTo(const lab::Path& sessionFolder);

} // namespace ambilab::ui
