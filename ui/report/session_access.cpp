#include "ui/report/session_access.hpp"

#include "measurement/catalogue/sessions.hpp"

#include <memory>

namespace ambilab::ui {

SessionAccess accessTo(const lab::Path& sessionFolder) {
    const auto held = std::make_shared<lab::SessionFolder>(lab::openSession(sessionFolder));
    return {
        [held]() -> const lab::SessionFolder& { return *held; },
        [held](lab::Session changed) { held->save(std::move(changed)); },
        [held](const std::string& name, lab::Session changed) { held->rename(name, std::move(changed)); }};
}

} // namespace ambilab::ui
