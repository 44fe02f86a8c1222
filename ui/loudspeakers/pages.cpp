#include "ui/loudspeakers/pages.hpp"

#include "measurement/loudspeakers/job.hpp"
#include "ui/loudspeakers/drawing.hpp"
#include "ui/loudspeakers/loudspeaker_results.hpp"
#include "ui/loudspeakers/loudspeaker_set_up.hpp"
#include "ui/wizard/usual_pages.hpp"

namespace ambilab::ui {

namespace {

class LoudspeakerPages final : public JobPages {
public:
    [[nodiscard]] const lab::Job& job() const override { return lab::loudspeakerJob(); }

    [[nodiscard]] StepPage* makePage(const lab::Step& step, SessionModel& model) const override {
        if (step.kind == lab::StepKind::setUp)
            return new LoudspeakerSetUp(model);
        if (step.kind == lab::StepKind::results)
            return new LoudspeakerResults(model);
        return makeUsualPage(step, model);
    }

    [[nodiscard]] QString manualSection(const lab::Step& /*step*/) const override {
        return "reference/rooms#adjusting-loudspeakers";
    }

    void draw(QPainter& painter, const lab::Session& session,
              const lab::Placement& placement) const override {
        drawLayout(painter, session, placement);
    }
};

} // namespace

const JobPages& loudspeakerPages() {
    static const LoudspeakerPages pages;
    return pages;
}

} // namespace ambilab::ui
