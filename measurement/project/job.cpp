#include "measurement/project/job.hpp"

#include "measurement/core/version.hpp"
#include "measurement/project/codes.hpp"
#include "measurement/project/report.hpp"

namespace ambilab::lab {

namespace {

class ProjectJob final : public Job {
public:
    [[nodiscard]] std::string_view spelling() const override { return "project"; }
    [[nodiscard]] std::span<const TakeKind> takeKinds() const override { return {}; }
    [[nodiscard]] std::span<const Code> codes() const override { return projectCodes; }

    [[nodiscard]] bool restsOnSimulation(const Session& session) const override {
        const ProjectSettings& settings = projectSettings(session);
        return settings.hasSimulatedSurvey || usesSimulatedMaterial(settings.plan);
    }

    void describe(JsonFields& json, Session& session) const override {
        describeProjectSettings(json, session);
    }
    void validate(const Session& session) const override { lab::validate(projectSettings(session)); }

    [[nodiscard]] Session fresh() const override {
        return {.job = this, .created = timestamp(), .imported = true, .settings = ProjectSettings{}};
    }

    void carryOver(const Session& last, Session& next) const override {
        projectSettings(next).margin = projectSettings(last).margin;
    }

    [[nodiscard]] std::vector<Step> steps(const Session& /*session*/) const override {
        return {{"surveys", StepKind::form, "", tr("Surveys and target")},
                {"results", StepKind::results, tr("Result"), tr("Treatment and report")}};
    }

    [[nodiscard]] Evaluation evaluate(const CheckedSession& checked, const ReportSettings& /*settings*/,
                                      Progress& progress) const override {
        return evaluationOf(checked.session,
                            loadProject(checked.folder, projectSettings(checked.session), false, progress));
    }

    void report(const CheckedSession& checked, Report& report, Progress& progress) const override {
        reportProject(checked.session,
                      loadProject(checked.folder, projectSettings(checked.session), true, progress), report);
    }
};

} // namespace

const Job& projectJob() {
    static const ProjectJob job;
    return job;
}

} // namespace ambilab::lab
