#include "ui/project/pages.hpp"

#include "measurement/project/job.hpp"
#include "ui/project/surveys_page.hpp"
#include "ui/project/treatment_results.hpp"

namespace ambilab::ui {

namespace {

class ProjectPages final : public JobPages {
public:
    [[nodiscard]] const lab::Job& job() const override { return lab::projectJob(); }

    [[nodiscard]] StepPage* makePage(const lab::Step& step, SessionModel& model) const override {
        if (step.kind == lab::StepKind::form)
            return new SurveysPage(model);
        return new TreatmentResults(model);
    }

    [[nodiscard]] QString manualSection(const lab::Step& step) const override {
        return step.kind == lab::StepKind::form ? "reference/advice#the-project"
                                                : "reference/advice#the-treatment-plan";
    }

    void draw(QPainter& /*painter*/, const lab::Session& /*session*/,
              const lab::Placement& /*placement*/) const override {}
};

} // namespace

const JobPages& projectPages() {
    static const ProjectPages pages;
    return pages;
}

} // namespace ambilab::ui
