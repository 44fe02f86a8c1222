#include "ui/calibration/pages.hpp"

#include "measurement/calibration/job.hpp"
#include "ui/calibration/calibration_gains.hpp"
#include "ui/calibration/calibration_results.hpp"
#include "ui/calibration/calibration_set_up.hpp"
#include "ui/calibration/drawing.hpp"
#include "ui/calibration/last_unit.hpp"
#include "ui/calibration/turn_page.hpp"
#include "ui/calibration/turntable_page.hpp"
#include "ui/wizard/usual_pages.hpp"

namespace ambilab::ui {

namespace {

class CalibrationPages final : public JobPages {
public:
    [[nodiscard]] const lab::Job& job() const override { return lab::calibrationJob(); }

    [[nodiscard]] StepPage* makePage(const lab::Step& step, SessionModel& model) const override {
        // A new unit gets its folder on the first page, and a copied one opens on a later one.
        rememberUnit(model.checked());
        if (step.kind == lab::StepKind::setUp)
            return new CalibrationSetUp(model);
        if (step.id == "turntable")
            return new TurntablePage(model);
        if (step.kind == lab::StepKind::gains)
            return new CalibrationGains(model);
        if (step.kind == lab::StepKind::turn)
            return new TurnPage(model);
        if (step.kind == lab::StepKind::results)
            return new CalibrationResults(model);
        return makeUsualPage(step, model);
    }

    [[nodiscard]] QString manualSection(const lab::Step& step) const override {
        switch (step.kind) {
        case lab::StepKind::setUp:
            return "reference/calibrating#the-rig";
        case lab::StepKind::form:
        case lab::StepKind::turn:
            return "reference/calibrating#turntables";
        case lab::StepKind::results:
            return "reference/calibrating#results";
        case lab::StepKind::take:
            if (step.placement.isPassive())
                return "reference/production#the-data-sheet";
            return step.placement.isElectrical() ? "reference/calibrating#steps"
                                                 : "reference/calibrating#aiming";
        case lab::StepKind::sweep:
        case lab::StepKind::gains:
            break;
        }
        return "reference/calibrating#steps";
    }

    void draw(QPainter& painter, const lab::Session& session,
              const lab::Placement& placement) const override {
        drawChamber(painter, session, placement);
    }
};

} // namespace

const JobPages& calibrationPages() {
    static const CalibrationPages pages;
    return pages;
}

} // namespace ambilab::ui
