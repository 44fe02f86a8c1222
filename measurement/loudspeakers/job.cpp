#include "measurement/loudspeakers/job.hpp"

#include "measurement/core/version.hpp"
#include "measurement/devices/device_info.hpp"
#include "measurement/loudspeakers/adjust.hpp"
#include "measurement/loudspeakers/codes.hpp"
#include "measurement/loudspeakers/layout_file.hpp"
#include "measurement/loudspeakers/procedure.hpp"
#include "measurement/loudspeakers/report.hpp"
#include "measurement/loudspeakers/settings.hpp"
#include "measurement/loudspeakers/settings_json.hpp"
#include "measurement/loudspeakers/take_kinds.hpp"

namespace ambilab::lab {

namespace {

class LoudspeakerJob final : public Job {
public:
    [[nodiscard]] std::string_view spelling() const override { return "loudspeakers"; }
    [[nodiscard]] std::span<const TakeKind> takeKinds() const override { return loudspeakerTakeKinds; }
    [[nodiscard]] std::span<const Code> codes() const override { return loudspeakerCodes; }
    void describe(JsonFields& json, Session& session) const override {
        describeLoudspeakerSettings(json, session);
    }

    void validate(const Session& session) const override {
        dsp::validate(loudspeakerSettings(session).layout);
        if (session.rig.loopback)
            throw InputError(
                "All loudspeakers are swept in one stream, so they need no loopback. Set it to none.");
    }

    [[nodiscard]] Session fresh() const override { return newLoudspeakers(); }
    void carryOver(const Session& last, Session& next) const override {
        loudspeakerSettings(next) = loudspeakerSettings(last);
    }
    [[nodiscard]] std::vector<Step> steps(const Session& session) const override {
        return loudspeakerSteps(session);
    }

    [[nodiscard]] std::vector<std::size_t> outputs(const Session& session) const override {
        return consecutiveChannels(session.rig.output, loudspeakerSettings(session).layout.size());
    }
    [[nodiscard]] Stimulus stimulus(const Session& session, const TakeKind& kind) const override {
        Stimulus sweep = sweepFor(session, kind);
        if (kind.onEachOutput)
            sweep.repeats = loudspeakerSettings(session).layout.size();
        return sweep;
    }
    [[nodiscard]] std::optional<dsp::FilterMatrix> equalisers(const Step& step,
                                                              const CheckedSession& checked) const override {
        return step.placement.kind == adjustedTake ? std::optional(adjustLoudspeakers(checked).inverses)
                                                   : std::nullopt;
    }

    [[nodiscard]] TakeRules takeRules(const Session& /*session*/) const override {
        return {.nulls = Nulls::anywhere};
    }

    [[nodiscard]] Evaluation evaluate(const CheckedSession& checked, const ReportSettings& /*settings*/,
                                      Progress& /*progress*/) const override {
        return evaluationOf(checked.session, adjustLoudspeakers(checked));
    }
    void report(const CheckedSession& checked, Report& report, Progress& /*progress*/) const override {
        reportLoudspeakers(checked, report);
    }
};

} // namespace

const Job& loudspeakerJob() {
    static const LoudspeakerJob job;
    return job;
}

Session newLoudspeakers() {
    return {.job = &loudspeakerJob(),
            .created = timestamp(),

            .sweep = {.band = {Hertz{60}, Hertz{21000}},
                      .duration = Seconds{1.5},
                      .amplitude = 0.4,
                      .tail = Seconds{0.7}},
            .typedGains = std::vector<Decibels>(4),
            .settings = LoudspeakerSettings{*findLayoutPreset("octagon")}};
}

} // namespace ambilab::lab
