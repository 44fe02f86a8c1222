#include "ui/wizard/page_factory.hpp"

#include "ui/calibration/calibration_results.hpp"
#include "ui/calibration/calibration_set_up.hpp"
#include "ui/calibration/gains_page.hpp"
#include "ui/wizard/sweep_page.hpp"
#include "ui/wizard/take_page.hpp"

namespace ambilab::ui {

StepPage* makePage(lab::StepKind kind, SessionModel& model) {
    switch (kind) {
    case lab::StepKind::setUp:
        return new CalibrationSetUp(model);
    case lab::StepKind::sweep:
        return new SweepPage(model);
    case lab::StepKind::gains:
        return new GainsPage(model);
    case lab::StepKind::results:
        return new CalibrationResults(model);
    case lab::StepKind::take:
        break;
    }
    return new TakePage(model);
}

} // namespace ambilab::ui
