#include "ui/wizard/usual_pages.hpp"

#include "ui/wizard/gains_page.hpp"
#include "ui/wizard/sweep_page.hpp"
#include "ui/wizard/take_page.hpp"

#include <stdexcept>

namespace ambilab::ui {

StepPage* makeUsualPage(const lab::Step& step, SessionModel& model) {
    switch (step.kind) {
    case lab::StepKind::sweep:
        return new SweepPage(model);
    case lab::StepKind::gains:
        return new GainsPage(model);
    case lab::StepKind::take:
        return new TakePage(model);
    case lab::StepKind::setUp:
    case lab::StepKind::form:
    case lab::StepKind::turn:
    case lab::StepKind::results:
        break;
    }
    throw std::logic_error("the job has no page for the step " + step.id);
}

} // namespace ambilab::ui
