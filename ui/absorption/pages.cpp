#include "ui/absorption/pages.hpp"

#include "measurement/absorption/job.hpp"
#include "ui/absorption/absorption_results.hpp"
#include "ui/absorption/absorption_set_up.hpp"
#include "ui/absorption/drawing.hpp"
#include "ui/absorption/geometry_page.hpp"
#include "ui/absorption/samples_page.hpp"
#include "ui/wizard/usual_pages.hpp"

namespace ambilab::ui {

namespace {

class AbsorptionPages final : public JobPages {
public:
    [[nodiscard]] const lab::Job& job() const override { return lab::absorptionJob(); }

    [[nodiscard]] StepPage* makePage(const lab::Step& step, SessionModel& model) const override {
        if (step.kind == lab::StepKind::setUp)
            return new AbsorptionSetUp(model);
        if (step.id == "geometry")
            return new GeometryPage(model);
        if (step.id == "samples")
            return new SamplesPage(model);
        if (step.kind == lab::StepKind::results)
            return new AbsorptionResults(model);
        return makeUsualPage(step, model);
    }

    [[nodiscard]] QString manualSection(const lab::Step& step) const override {
        if (step.kind == lab::StepKind::setUp)
            return "reference/absorption#the-rig";
        if (step.kind == lab::StepKind::results)
            return "reference/absorption#reading-the-result";
        if (step.id == "samples")
            return "reference/absorption#describing-a-sample";
        return step.id == "geometry" ? "reference/absorption#geometry" : "reference/absorption#steps";
    }

    void draw(QPainter& painter, const lab::Session& session,
              const lab::Placement& placement) const override {
        drawSurfaceRig(painter, session, placement);
    }
};

} // namespace

const JobPages& absorptionPages() {
    static const AbsorptionPages pages;
    return pages;
}

} // namespace ambilab::ui
