#include "measurement/tube/job.hpp"

#include "dsp/signal/steady_noise.hpp"
#include "measurement/absorption/report.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/json.hpp"
#include "measurement/present/verdict_words.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/tube/checks.hpp"
#include "measurement/tube/codes.hpp"
#include "measurement/tube/procedure.hpp"
#include "measurement/tube/report.hpp"

namespace ambilab::lab {
namespace {

class TubeJob final : public Job {
public:
    [[nodiscard]] std::string_view spelling() const override { return "tube"; }
    [[nodiscard]] std::span<const TakeKind> takeKinds() const override { return tubeTakeKinds; }
    [[nodiscard]] std::span<const Code> codes() const override { return tubeCodes; }
    void describe(JsonFields& json, Session& session) const override { describeTubeSettings(json, session); }
    void describeOwn(JsonFields& json, OwnDetails& details) const override {
        auto place = details.as<InTube>();
        json("tube", place.tube);
        json("sample", place.sample);
        json("specimen", place.specimen);
        json.withDefault("nearer", place.isNearer);
        details = OwnDetails::of(place);
    }
    void validate(const Session& session) const override { validateTubeSession(session); }

    [[nodiscard]] Session fresh() const override { return newTubeSession(); }
    void carryOver(const Session& last, Session& next) const override {
        tubeSettings(next).useNoise = tubeSettings(last).useNoise;
        tubeSettings(next).tubes.clear();
        for (const Tube& tube : tubeSettings(last).tubes)
            tubeSettings(next).tubes.push_back({tube.geometry});
    }

    [[nodiscard]] std::vector<Step> steps(const Session& session) const override {
        return tubeSteps(session);
    }
    [[nodiscard]] std::string titleOfImported(const Session& session, const Take& take) const override {
        const Step step = tubeStep(session, take.placement);
        return tubeSettings(session).tubes.size() > 1 ? tr("{} ({})", step.title, step.group) : step.title;
    }

    [[nodiscard]] Stimulus stimulus(const Session& session, const TakeKind& kind) const override {
        const dsp::SweepSettings& sweep = session.sweep;
        if (!tubeSettings(session).useNoise)
            return sweepFor(session, kind);
        // With silence after it, the tube's ringing is in the take.
        const dsp::Signal noise = dsp::makePinkNoise(sweep.band, sweep.duration * real(session.repeats),
                                                     sweep.amplitude, session.rate);
        return {excerpt(noise, 0, noise.frames() + framesIn(sweep.tail, session.rate))};
    }

    [[nodiscard]] Findings check(const Session& session, const std::vector<const Take*>& /*takes*/,
                                 const Analyses& analyses) const override {
        return checkTubeTakes(session, analyses);
    }

    [[nodiscard]] TakePreview previewOf(const Take& take, const CheckedSession& checked,
                                        Progress& progress) const override {
        const InTube place = inTubeOf(take.placement);
        const TubeReader reader(checked.session, checked.analyses, place.tube);
        TakePreview preview{transferCharts(reader, take)};
        if (take.placement.kind != specimenTake || !reader.transferOf(specimenTake, place))
            return preview;
        const TubeResult result = evaluateTube(checked, progress, place.sample);
        preview.charts.front() = tubeChart(checked.session, result, result.samples.front());
        preview.charts.front().title = tr("α, trusted: {}", trustedText(result.samples.front().thirds));
        if (const Criterion check =
                evaluationOf(checked.session, result, reportSettingsOf(checked.session)).criteria.front();
            check.state == CriterionState::fail)
            preview.reservation = oneLine(check) + ". " + check.cause;
        return preview;
    }

    [[nodiscard]] Limits limits() const override {
        return {translatable("Limits for a valid measurement"), {uncertaintyLimit}};
    }

    [[nodiscard]] Evaluation evaluate(const CheckedSession& checked, const ReportSettings& settings,
                                      Progress& progress) const override {
        return evaluationOf(checked.session, evaluateTube(checked, progress), settings);
    }

    void report(const CheckedSession& checked, Report& report, Progress& progress) const override {
        reportTube(checked, report, progress);
    }
};

} // namespace

const Job& tubeJob() {
    static const TubeJob job;
    return job;
}

Session newTubeSession() {
    Session session{.job = &tubeJob(), .created = timestamp(), .settings = TubeSettings{}};
    session.sweep = {.band = {Hertz{30}, Hertz{16000}}, .duration = Seconds{3}, .amplitude = 0.3};
    return withTubeMicrophones(std::move(session), false);
}

} // namespace ambilab::lab
