#include "ui/tube/pages.hpp"

#include "measurement/tube/job.hpp"
#include "ui/tube/drawing.hpp"
#include "ui/tube/tube_forms.hpp"
#include "ui/tube/tube_results.hpp"
#include "ui/wizard/usual_pages.hpp"

namespace ambilab::ui {
namespace {

class TubePages final : public JobPages {
public:
    [[nodiscard]] const lab::Job& job() const override { return lab::tubeJob(); }

    [[nodiscard]] StepPage* makePage(const lab::Step& step, SessionModel& model) const override {
        if (step.kind == lab::StepKind::setUp)
            return new TubeSetUp(model);
        if (step.id == "tubes")
            return new TubesPage(model);
        if (step.id == "samples")
            return new SpecimensPage(model);
        if (step.kind == lab::StepKind::results)
            return new TubeResults(model);
        return makeUsualPage(step, model);
    }

    [[nodiscard]] QString manualSection(const lab::Step& /*step*/) const override {
        return "reference/materials#impedance-tube";
    }

    void draw(QPainter& painter, const lab::Session& session,
              const lab::Placement& placement) const override {
        drawTube(painter, session, placement);
    }
};

} // namespace

const JobPages& tubePages() {
    static const TubePages pages;
    return pages;
}

} // namespace ambilab::ui
