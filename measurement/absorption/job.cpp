#include "measurement/absorption/job.hpp"

#include "dsp/signal/steady_noise.hpp"
#include "measurement/absorption/absorption_charts.hpp"
#include "measurement/absorption/checks.hpp"
#include "measurement/absorption/codes.hpp"
#include "measurement/absorption/evaluate.hpp"
#include "measurement/absorption/plate.hpp"
#include "measurement/absorption/procedure.hpp"
#include "measurement/absorption/references.hpp"
#include "measurement/absorption/report.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/settings_json.hpp"
#include "measurement/absorption/take_kinds.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/json.hpp"
#include "measurement/present/verdict_words.hpp"
#include "measurement/procedure/session_report.hpp"

namespace ambilab::lab {

namespace {

class AbsorptionJob final : public Job {
public:
    [[nodiscard]] std::string_view spelling() const override { return "absorption"; }
    [[nodiscard]] std::span<const TakeKind> takeKinds() const override { return absorptionTakeKinds; }
    [[nodiscard]] std::span<const Code> codes() const override { return absorptionCodes; }
    void describe(JsonFields& json, Session& session) const override {
        describeAbsorptionSettings(json, session);
    }
    void describeOwn(JsonFields& json, OwnDetails& details) const override {
        std::size_t sample = details.as<OfSample>().index;
        json("sample", sample);
        details = ofSample(sample);
    }

    void validate(const Session& session) const override {
        const AbsorptionSettings& settings = absorptionSettings(session);
        lab::validate(settings, session.microphone);
        for (const Take& take : session.takes)
            if (sampleOf(take.placement) >= settings.samples.size())
                throw InputError("The take \"{}\" is of sample {}, but the session lists {}.", take.name,
                                 sampleOf(take.placement) + 1, settings.samples.size());
    }

    [[nodiscard]] Session fresh() const override { return newAbsorption(); }
    void carryOver(const Session& last, Session& next) const override {
        const AbsorptionSettings& from = absorptionSettings(last);
        AbsorptionSettings& to = absorptionSettings(next);
        to.probe = from.probe;
        to.spacing = from.spacing;
        to.bodyDiameter = from.bodyDiameter;
        to.geometry = from.geometry;
    }
    void takeTypedValues(const Session& checked, Session& next) const override {
        const AbsorptionSettings& known = absorptionSettings(checked);
        const Probe probe = absorptionSettings(next).probe;
        const dsp::Microphone array = next.microphone;
        next = withProbe(std::move(next), probe, known.spacing, array);
        absorptionSettings(next).geometry = known.probe == probe ? known.geometry : usualGeometry(probe);
    }
    [[nodiscard]] std::vector<Step> steps(const Session& session) const override {
        return absorptionSteps(session);
    }

    [[nodiscard]] std::string titleOfImported(const Session& session, const Take& take) const override {
        if (!isOverSample(take.placement))
            return titleOf(take.placement.kind);
        const std::string& name = absorptionSettings(session).samples.at(sampleOf(take.placement)).name;
        if (take.placement.kind == secondHeightTake)
            return tr("{}, second height", name);
        std::size_t position = 0;
        std::size_t positions = 0;
        for (const Take& other : session.takes)
            if (other.placement.kind == sampleTake && sampleOf(other.placement) == sampleOf(take.placement)) {
                ++positions;
                position += other.number <= take.number ? 1 : 0;
            }
        return positions > 1 ? tr("{}, position {}", name, position) : name;
    }
    [[nodiscard]] Stimulus stimulus(const Session& session, const TakeKind& kind) const override {
        if (!absorptionSettings(session).useNoise)
            return sweepFor(session, kind);
        const dsp::SweepSettings& sweep = session.sweep;
        return {dsp::makePinkNoise(sweep.band, sweep.duration * real(session.repeats), sweep.amplitude,
                                   session.rate),
                1, Stimulus::Form::noise};
    }
    [[nodiscard]] dsp::Direction sourceDuringLevelCheck() const override { return dsp::back; }

    [[nodiscard]] TakeRules takeRules(const Session& session) const override {
        // A velocity's signal has a scale of its own.
        return {.channelsAlike = absorptionSettings(session).probe != Probe::pu, .statesOwnRange = true};
    }
    [[nodiscard]] std::vector<const Take*> replacedTakesInUse(const Session& session) const override {
        return replacedReferences(session);
    }
    [[nodiscard]] Findings check(const Session& session, const std::vector<const Take*>& takes,
                                 const Analyses& analyses) const override {
        return checkAbsorptionTakes(session, takes, analyses);
    }
    [[nodiscard]] std::string remarkOn(const Take& take, const TakeAnalysis& analysis) const override {
        return take.placement.kind == backgroundTake ? tr("sweeps to average: {}", sweepsNeeded(analysis))
                                                     : "";
    }

    [[nodiscard]] TakePreview previewOf(const Take& take, const CheckedSession& checked,
                                        Progress& progress) const override {
        if (!isOverSurface(take.placement))
            return {};
        const auto filters = sessionFilters(checked.folder, checked.session);
        if (take.placement.kind == plateTake) {
            const auto plate = checkPlate(checked.session, checked.analyses, take, filters);
            return plate ? TakePreview{{plateChart(*plate)},
                                       plate->passes ? "" : tr("The hard plate check has failed.")}
                         : TakePreview{};
        }
        const AbsorptionResult result = evaluateAbsorption(checked.session, checked.analyses, {}, filters,
                                                           progress, sampleOf(take.placement));
        Chart chart = absorptionChart({checked.session, result, result.samples.front()});
        chart.title = tr("α, trusted: {}", trustedText(result.samples.front().thirds));
        for (const Criterion& check :
             evaluationOf(checked.session, result, reportSettingsOf(checked.session)).criteria)
            if (check.key == "uncertainty" && check.state == CriterionState::fail)
                return {{chart}, oneLine(check) + ". " + check.cause};
        return {{chart}};
    }

    [[nodiscard]] Limits limits() const override {
        return {translatable("Limits for a valid measurement, and for the sample"),
                {judgedFromLimit, judgedToLimit, uncertaintyLimit, meanAlphaLimit}};
    }

    void hideFileNames(Session& session) const override {
        AbsorptionSettings& settings = absorptionSettings(session);
        settings.tube.name = tr("measured elsewhere");
        for (std::size_t n = 0; n < settings.samples.size(); ++n)
            if (std::string& name = settings.samples[n].name;
                std::ranges::count(settings.namesFromFiles, name) > 0) {
                notify(warning(codes::unusedText,
                               "The sample \"{}\" has only its file's name, so the document calls it "
                               "\"Sample {}\". Rename it to show a name.",
                               name, n + 1));
                name = tr("Sample {}", n + 1);
            }
    }
    [[nodiscard]] DeliveryOffer deliveryOffer() const override { return {.otherMethods = true}; }

    [[nodiscard]] Evaluation evaluate(const CheckedSession& checked, const ReportSettings& settings,
                                      Progress& progress) const override {
        return evaluationOf(checked.session,
                            evaluateAbsorption(checked.session, checked.analyses, checked.findings,
                                               sessionFilters(checked.folder, checked.session), progress),
                            settings);
    }
    void report(const CheckedSession& checked, Report& report, Progress& progress) const override {
        reportAbsorption(checked, report, progress);
    }
};

} // namespace

const Job& absorptionJob() {
    static const AbsorptionJob job;
    return job;
}

Session newAbsorption() {
    Session session{.job = &absorptionJob(), .created = timestamp(), .settings = AbsorptionSettings{}};
    // Pressure doubles over a hard surface, hence the lower amplitude. Two sweeps show a disturbance in
    // either.
    session.sweep = {.band = {Hertz{60}, Hertz{21000}}, .duration = Seconds{2}, .amplitude = 0.3};
    session.repeats = 2;
    return session;
}

} // namespace ambilab::lab
