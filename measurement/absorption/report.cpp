#include "measurement/absorption/report.hpp"

#include "dsp/core/statistics.hpp"
#include "measurement/absorption/absorption_charts.hpp"
#include "measurement/absorption/bands.hpp"
#include "measurement/absorption/evaluate.hpp"
#include "measurement/absorption/materials_table.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/materials/requirement.hpp"
#include "measurement/procedure/conclusion.hpp"
#include "measurement/procedure/equipment.hpp"
#include "measurement/procedure/session_report.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ambilab::lab {

namespace {

void judgeSample(const SampleResult& sample, const ReportSettings& limits, std::vector<Criterion>& criteria) {
    const Band judged{Hertz{limits.valueOf(judgedFromLimit).value()},
                      Hertz{limits.valueOf(judgedToLimit).value()}};
    const double mostUncertainty = limits.valueOf(uncertaintyLimit).value();
    const std::optional<double> leastMeanAlpha = limits.valueOf(meanAlphaLimit);
    dsp::Samples alphas;
    dsp::Samples uncertainties;
    double uncertainty = 0;
    bool trusted = true;
    for (const AbsorptionBand& band : sample.thirds)
        if (Band{judged.low * 0.98, judged.high * 1.02}.contains(band.frequency)) {
            alphas.push_back(band.alpha);
            uncertainties.push_back(band.uncertainty);
            uncertainty = std::max(uncertainty, band.uncertainty);
            trusted = trusted && band.isTrusted();
        }
    if (alphas.empty())
        throw InputError("There is no third octave from {} to judge.", bandText(judged));
    Criterion& validity = criteria.emplace_back(
        atMost("uncertainty", tr("{}: uncertainty of α, {}", sample.name, bandText(judged)),
               trusted ? uncertainty : NAN, mostUncertainty, {.decimals = 3, .prefix = "±"}));
    validity.cause =
        trusted ? tr("Measure the heights more closely, average more sweeps, or judge a narrower range.")
                : untrustedText(sample.thirds);
    if (!trusted)
        validity.measured = tr("not trusted");
    if (!leastMeanAlpha)
        return;
    // Errors of height and gain move all bands together, so the mean is no surer than they are.
    const double mean = dsp::mean(alphas);
    const double interval = dsp::mean(uncertainties);
    criteria.push_back(atLeast("least_mean_alpha", tr("{}: mean α, {}", sample.name, bandText(judged)), mean,
                               *leastMeanAlpha,
                               {.decimals = 3,
                                .remark = tr(" ± {:.3f}{}", interval,
                                             std::abs(mean - *leastMeanAlpha) < interval
                                                 ? tr("; the limit lies within this uncertainty")
                                                 : "")}));
    criteria.back().isRequirement = true;
}

std::string fieldModelText(AbsorptionMethod method) {
    switch (method) {
    case AbsorptionMethod::exact:
        return tr("a point source over the sample (after Di and Gilbert for local reaction, and Sommerfeld's "
                  "integral for a layer)");
    case AbsorptionMethod::mirror:
        return tr("an image source, including its near field");
    case AbsorptionMethod::thesis:
        return tr("an image source with plane waves (after Schulze-Forster)");
    }
    throw std::logic_error("a method has no description");
}

Criterion plateCriterion(const PlateCheck& plate) {
    return {"plate",
            tr("Hard plate: largest α in any band"),
            plate.worstAlpha,
            plateTolerance,
            plate.passes ? CriterionState::pass : CriterionState::fail,
            std::isnan(plate.worstAlpha) ? tr("not trusted")
            : plate.gain == 1            ? tr("{:.2f}", plate.worstAlpha)
                                         : tr("{:.2f}, after a gain of {:+.2f} dB", plate.worstAlpha,
                                              amplitudeLevel(plate.gain).value),
            tr("±{:g}, plus its uncertainty", plateTolerance)};
}

std::vector<Figure> figuresOf(const SampleResult& sample) {
    std::vector<std::vector<Figure>> trusted;
    for (const Band range : runsOf(sample.thirds, &AbsorptionBand::isTrusted))
        trusted.push_back(
            {{"from_hz", dsp::nominal(range.low).value}, {"to_hz", dsp::nominal(range.high).value}});
    std::vector<std::vector<Figure>> octaves;
    for (const AbsorptionBand& band : bandsOf(sample.positions, Resolution::octave))
        octaves.push_back({{"frequency_hz", dsp::nominal(band.frequency).value},
                           {"alpha", band.alpha},
                           {"uncertainty", band.uncertainty},
                           {"trusted", band.isTrusted()},
                           {"alpha_random_estimate", band.randomAlpha},
                           {"alpha_random_uncertainty", band.randomUncertainty},
                           {"alpha_s_estimate", band.sabineAlpha},
                           {"alpha_s_uncertainty", band.sabineUncertainty()}});
    std::vector<Figure> figures{
        {"name", sample.name},
        {"reaction", sample.reaction ? spellingOf(*sample.reaction) : std::string("unknown")},
        {"mounting", spellingOf(sample.description.mounting)},
        {"incidence_deg", sample.geometry.incidence().value},
        {"trusted_ranges", trusted},
        {"octaves", octaves}};
    std::ranges::move(ratingFigures(sample.rating), std::back_inserter(figures));
    return figures;
}

/// The window shows no titles, so a table names its incidence in its corner. Here the title does.
Table underItsTitle(Table table) {
    table.header.front() = tr("Sample");
    return table;
}

std::string daysOf(const Session& session, const SampleResult& sample) {
    const auto [first, last] = daysMeasured(session, takesOfSample(session, sample.index));
    if (session.imported && session.details.measured.empty())
        return tr("a day not given");
    return first == last ? first : tr("{} to {}", first, last);
}

Table thirdsTable(const SampleResult& sample) {
    const bool hasSpread = sample.positions.size() > 1;
    Table table{tr("{} at {}, in third octaves", sample.name, incidenceText(sample.geometry)),
                {tr("Frequency (Hz)"), "α", tr("Expanded uncertainty")}};
    if (hasSpread)
        table.header.push_back(tr("Spread over positions"));
    table.header.push_back(tr("Remarks"));
    for (const AbsorptionBand& band : sample.thirds) {
        std::vector<std::string> remarks;
        for (const Flag flag : band.flags)
            remarks.push_back(titleOf(flag));
        std::vector<Cell> row{
            {dsp::nominal(band.frequency).value, 0}, {band.alpha, 3}, {band.uncertainty, 3}};
        if (hasSpread)
            row.emplace_back(band.spread, 3);
        row.emplace_back((band.isTrusted() ? "" : tr("Not trusted: ")) + listed(remarks));
        table.rows.push_back(std::move(row));
    }
    return table;
}

} // namespace

std::string samplesText(const std::vector<std::string>& names) {
    constexpr std::size_t mostNamed = 4;
    return names.size() > mostNamed ? tr("{} samples", names.size()) : listed(names);
}

Evaluation evaluationOf(const Session& session, const AbsorptionResult& result,
                        const ReportSettings& limits) {
    Evaluation evaluation{.findings = result.findings};
    for (const PlateCheck& plate : result.plates)
        evaluation.criteria.push_back(plateCriterion(plate));
    std::vector<std::string> names;
    std::vector<std::vector<Figure>> figures;
    for (const SampleResult& sample : result.samples) {
        judgeSample(sample, limits, evaluation.criteria);
        if (const std::string& required = absorptionSettings(session).samples[sample.index].requirement;
            !required.empty())
            std::ranges::move(
                requirementCriteria(sample.name, required, asMaterial(sample, session).curves.back()),
                std::back_inserter(evaluation.criteria));
        figures.push_back(figuresOf(sample));
        names.push_back(sample.name);
    }
    evaluation.item = samplesText(names);
    evaluation.figures.push_back({"samples", figures});
    if (!result.plates.empty())
        evaluation.figures.push_back(
            {"plate_passes", std::ranges::all_of(result.plates, &PlateCheck::passes)});
    return concluded(session, std::move(evaluation));
}

void reportAbsorption(const CheckedSession& checked, Report& report, Progress& progress) {
    const Session& session = checked.session;
    const AbsorptionSettings& settings = absorptionSettings(session);
    const AbsorptionResult result = evaluateAbsorption(session, checked.analyses, checked.findings,
                                                       sessionFilters(checked.folder, session), progress);
    report.evaluation = evaluationOf(session, result, report.settings);
    report.title = tr("Test report: sound absorption in situ");
    report.method =
        tr("The sound field close to the surface is measured against the same probe in a free field, "
           "and "
           "solved at each frequency for the surface's admittance. The field is taken to be that of {}. This "
           "is neither "
           "a reverberation room nor an impedance tube, and no conformity to a standard is claimed.",
           fieldModelText(settings.method));
    report.uncertainty = tr("Each ± is an expanded uncertainty, for a coverage probability of about 95 %.");
    report.attachments = {
        textAttachment("absorption-thirds.csv",
                       absorptionAsCsv(result, Resolution::third, session.isSimulated())),
        textAttachment("absorption-octaves.csv",
                       absorptionAsCsv(result, Resolution::octave, session.isSimulated())),
        textAttachment("materials.csv",
                       materialsAsCsv(result, speedOfSound(session.temperature()), session.isSimulated()))};
    addSessionFacts(session, report);
    report.facts.emplace_back(tr("Probe"), titleOf(settings.probe));
    const auto geometryText = [](const SampleResult& sample) {
        return tr("Source {:g} m and microphone {:.0f} mm from the surface; {}",
                  sample.geometry.sourceHeight.value, sample.geometry.microphoneHeight.value * 1000,
                  incidenceText(sample.geometry));
    };
    const std::string first = geometryText(result.samples.front());
    report.facts.emplace_back(tr("Geometry"), std::ranges::count(result.samples, first, geometryText) ==
                                                      std::ssize(result.samples)
                                                  ? first
                                                  : tr("As stated with each sample"));
    report.summary = underItsTitle(octaveTable(result));
    report.headline = absorptionChart({session, result, result.samples.front()});

    report.sections.push_back({tr("Ratings"),
                               {translated(ratingsNote)},
                               {underItsTitle(ratingsTable(result)),
                                underItsTitle(materialsTable(result, speedOfSound(session.temperature())))}});
    for (const SampleResult& sample : result.samples) {
        const AbsorptionView view{session, result, sample};
        std::vector<Chart> charts = impedanceCharts(sample.thirds);
        if (report.settings.compareMethods)
            charts.insert(charts.begin(), methodsChart(view));
        if (sample.positions.size() > 1)
            charts.insert(charts.begin(), positionsChart(view));
        report.sections.push_back(
            {sample.name,
             {fmt::format("{}. {}. {}", descriptionText(sample.description), geometryText(sample),
                          reactionText(sample)),
              sample.window ? tr("The time window ends {:.1f} ms after the direct sound.",
                                 sample.window->after.value * 1000)
                            : tr("Steady noise was used, so there is no time window."),
              tr("Positions: {}, measured on {}. Trusted: {}. {}", sample.positions.size(),
                 daysOf(session, sample), trustedText(sample.thirds), untrustedText(sample.thirds)),
              tr("Fitted construction: {}.", fitText(sample.fit)),
              tr("Estimated for {:g} m² in a reverberation room{}: {}; class {}.", settings.ratedArea.value,
                 sample.rating.isTrusted ? "" : tr(", partly from bands that cannot be trusted"),
                 ratingsText(sample.rating), classText(sample.rating))},
             {thirdsTable(sample)},
             charts});
    }
    report.sections.push_back(
        {tr("Uncertainty"),
         {tr("Shaded ranges in the plots cannot be trusted. Each band's expanded uncertainty (95 %) comes "
             "from the noise in the takes and from the tolerances of the heights: ±{:g} mm for the "
             "microphone and ±{:g} mm for the source. It also covers the errors that the hard plate and the "
             "repeated free field show, unexplained reflections, the spread between positions, and all "
             "constructions that fit equally well. Without a plate or a repeated free field, it does not "
             "cover a gain that changed between the takes.",
             settings.microphoneTolerance.value * 1000, settings.sourceTolerance.value * 1000)}});
}

} // namespace ambilab::lab
