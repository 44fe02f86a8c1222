#include "ui/wizard/page_factory.hpp"

#include "ui/absorption/absorption_results.hpp"
#include "ui/absorption/absorption_set_up.hpp"
#include "ui/absorption/geometry_page.hpp"
#include "ui/absorption/samples_page.hpp"
#include "ui/calibration/calibration_results.hpp"
#include "ui/calibration/calibration_set_up.hpp"
#include "ui/calibration/gains_page.hpp"
#include "ui/calibration/turn_page.hpp"
#include "ui/calibration/turntable_page.hpp"
#include "ui/wizard/sweep_page.hpp"
#include "ui/wizard/take_page.hpp"

namespace ambilab::ui {

StepPage* makePage(lab::StepKind kind, SessionModel& model) {
    const bool absorption = model.session().job == lab::Job::absorption;
    switch (kind) {
    case lab::StepKind::setUp:
        if (absorption)
            return new AbsorptionSetUp(model);
        return new CalibrationSetUp(model);
    case lab::StepKind::geometry:
        return new GeometryPage(model);
    case lab::StepKind::samples:
        return new SamplesPage(model);
    case lab::StepKind::sweep:
        return new SweepPage(model);
    case lab::StepKind::gains:
        return new GainsPage(model);
    case lab::StepKind::turntable:
        return new TurntablePage(model);
    case lab::StepKind::turn:
        return new TurnPage(model);
    case lab::StepKind::results:
        if (absorption)
            return new AbsorptionResults(model);
        return new CalibrationResults(model);
    case lab::StepKind::take:
        break;
    }
    return new TakePage(model);
}

} // namespace ambilab::ui
