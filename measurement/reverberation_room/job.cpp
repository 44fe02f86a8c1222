#include "measurement/reverberation_room/job.hpp"

#include "measurement/core/version.hpp"
#include "measurement/reverberation_room/report.hpp"

namespace ambilab::lab {
namespace {

class ReverberationRoomJob final : public Job {
public:
    [[nodiscard]] std::string_view spelling() const override { return "reverberation-room"; }
    [[nodiscard]] std::span<const TakeKind> takeKinds() const override { return {}; }
    [[nodiscard]] bool restsOnSimulation(const Session& session) const override {
        const ReverberationRoomSettings& settings = reverberationRoomSettings(session);
        return settings.empty.simulated || settings.withSample.simulated;
    }
    void describe(JsonFields& json, Session& session) const override {
        describeReverberationRoomSettings(json, session);
    }
    void validate(const Session& session) const override { validateReverberationRoom(session); }

    [[nodiscard]] Session fresh() const override {
        return {
            .job = this, .created = timestamp(), .imported = true, .settings = ReverberationRoomSettings{}};
    }
    void carryOver(const Session& last, Session& next) const override {
        reverberationRoomSettings(next).volume = reverberationRoomSettings(last).volume;
    }

    [[nodiscard]] std::vector<Step> steps(const Session& /*session*/) const override {
        return {{"results", StepKind::results, tr("Result"), tr("Results and export")}};
    }

    [[nodiscard]] Evaluation evaluate(const CheckedSession& checked, const ReportSettings& /*settings*/,
                                      Progress& /*progress*/) const override {
        return evaluationOf(checked.session, evaluateReverberationRoom(checked.session));
    }

    void report(const CheckedSession& checked, Report& report, Progress& /*progress*/) const override {
        reportReverberationRoom(checked.session, report);
    }
};

} // namespace

const Job& reverberationRoomJob() {
    static const ReverberationRoomJob job;
    return job;
}

} // namespace ambilab::lab
