#include "ui/room/pages.hpp"

#include "measurement/room/job.hpp"
#include "ui/room/drawing.hpp"
#include "ui/room/room_results.hpp"
#include "ui/room/room_set_up.hpp"
#include "ui/room/survey_page.hpp"
#include "ui/wizard/usual_pages.hpp"

namespace ambilab::ui {

namespace {

class RoomPages final : public JobPages {
public:
    [[nodiscard]] const lab::Job& job() const override { return lab::roomJob(); }

    [[nodiscard]] StepPage* makePage(const lab::Step& step, SessionModel& model) const override {
        if (step.kind == lab::StepKind::setUp)
            return new RoomSetUp(model);
        if (step.kind == lab::StepKind::form)
            return new SurveyPage(model);
        if (step.kind == lab::StepKind::results)
            return new RoomResults(model);
        return makeUsualPage(step, model);
    }

    [[nodiscard]] QString manualSection(const lab::Step& step) const override {
        return step.kind == lab::StepKind::results ? "reference/rooms#the-results"
                                                   : "reference/rooms#measuring-a-room";
    }

    void draw(QPainter& painter, const lab::Session& session,
              const lab::Placement& placement) const override {
        drawSeat(painter, session, placement);
    }
};

} // namespace

const JobPages& roomPages() {
    static const RoomPages pages;
    return pages;
}

} // namespace ambilab::ui
