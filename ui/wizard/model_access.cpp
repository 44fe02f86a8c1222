#include "ui/wizard/model_access.hpp"

#include "ui/common/preferences.hpp"
#include "ui/wizard/session_model.hpp"

#include <utility>

namespace ambilab::ui {

SessionAccess accessTo(SessionModel& model) {
    return {
        [&model]() -> const lab::SessionFolder& { return *model.folder(); },
        [&model](lab::Session changed) {
            // Recording an issue changes no check and no result.
            if (changed.issues.size() <= model.session().issues.size())
                return model.save(std::move(changed));
            // Who issues a passing result has checked what was typed. A revision may be of any age.
            if (!changed.imported && changed.issues.size() == 1 &&
                changed.issues.back().verdict == lab::Verdict::pass)
                preferences::vouchForSetUp(changed);
            model.saveSettings(std::move(changed));
        },
        [&model](const std::string& name, lab::Session changed) { model.rename(name, std::move(changed)); }};
}

} // namespace ambilab::ui
