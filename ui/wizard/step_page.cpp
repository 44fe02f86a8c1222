#include "ui/wizard/step_page.hpp"

#include <algorithm>

namespace ambilab::ui {

lab::Session StepPage::confirmed(lab::Session session, const lab::Step& step) {
    if (std::ranges::count(session.confirmedSteps, step.id) == 0)
        session.confirmedSteps.push_back(step.id);
    return session;
}

} // namespace ambilab::ui
