#include "measurement/tube/report.hpp"

#include "measurement/absorption/absorption_charts.hpp"
#include "measurement/absorption/report.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/absorption/virtual_materials.hpp"
#include "measurement/materials/requirement.hpp"
#include "measurement/procedure/conclusion.hpp"
#include "measurement/procedure/session_report.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// Few of a tube's loudspeakers reach lower, so the bands below are given where they can be, and not judged.
constexpr Hertz lowestJudged{99};

Criterion validityOf(const Session& session, const TubeSampleResult& sample, double mostUncertainty) {
    std::vector<Tube> tubes;
    for (const SampleInTube& tube : sample.tubes)
        tubes.push_back({tube.geometry});
    double worst = 0;
    for (const dsp::OctaveBand& third : bandsWithin(tubes, speedOfSound(session.temperature()))) {
        const auto band = std::ranges::find(sample.thirds, third.centre, &AbsorptionBand::frequency);
        if (third.centre > lowestJudged && !std::isnan(worst))
            worst =
                band != sample.thirds.end() && band->isTrusted() ? std::max(worst, band->uncertainty) : NAN;
    }
    Criterion criterion =
        atMost("uncertainty", tr("{}: uncertainty of α in the tube's range", sample.name),
               sample.thirds.empty() ? NAN : worst, mostUncertainty, {.decimals = 3, .prefix = "±"});
    if (std::isnan(criterion.value))
        criterion.measured = tr("not trusted");
    criterion.cause = untrustedText(sample.thirds);
    if (criterion.cause.empty())
        criterion.cause =
            tr("Raise the level, let the stimulus cover the tube's range, or measure more specimens.");
    return criterion;
}

std::vector<Figure> figuresOf(const TubeSampleResult& sample) {
    std::vector<std::vector<Figure>> thirds;
    for (const AbsorptionBand& band : sample.thirds)
        thirds.push_back({{"frequency_hz", dsp::nominal(band.frequency).value},
                          {"alpha", band.alpha},
                          {"uncertainty", band.uncertainty},
                          {"trusted", band.isTrusted()},
                          {"alpha_random_estimate", band.randomAlpha},
                          {"alpha_s_estimate", band.sabineAlpha}});
    std::vector<Figure> figures{{"name", sample.name}, {"thirds", thirds}};
    std::ranges::move(ratingFigures(sample.rating), std::back_inserter(figures));
    return figures;
}

/// Shows little more than the bands, and shades that.
void fitToBands(Chart& chart, const std::vector<AbsorptionBand>& bands) {
    if (bands.empty())
        return;
    chart.x.low = bands.front().edges.low.value / 1.5;
    chart.x.high = bands.back().edges.high.value * 1.5;
    chart.untrusted.push_back({1, bands.front().edges.low.value});
    chart.untrusted.push_back({bands.back().edges.high.value, 1e6});
}

Chart normalAlphaChart(std::string title, const std::vector<AbsorptionBand>& bands) {
    Chart chart = shadedChart(std::move(title), {titleOf(AlphaKind::normal), "", -0.1, 1.1}, bands);
    fitToBands(chart, bands);
    return chart;
}

/// For the first page: α of the first samples.
Table briefTable(const TubeResult& result) {
    constexpr std::size_t mostColumns = 2;
    Table table{titleOf(AlphaKind::normal), {tr("f (Hz)")}};
    std::map<Hertz, std::vector<Cell>> rows;
    const std::size_t columns = std::min(result.samples.size(), mostColumns);
    for (const TubeSampleResult& sample : std::span(result.samples).first(columns)) {
        for (const AbsorptionBand& band : sample.thirds) {
            std::vector<Cell>& row = rows.try_emplace(band.frequency, columns + 1, "").first->second;
            row[0] = {dsp::nominal(band.frequency).value, 0};
            row[table.header.size()] = band.isTrusted() ? fmt::format("{:.2f} ± {:.2f}", band.alpha,
                                                                      std::max(band.uncertainty, 0.01))
                                                        : fmt::format("({:.2f})", band.alpha);
        }
        table.header.push_back(sample.name);
    }
    for (auto& [frequency, row] : rows)
        table.rows.push_back(std::move(row));
    return table;
}

} // namespace

Evaluation evaluationOf(const Session& session, const TubeResult& result, const ReportSettings& limits) {
    Evaluation evaluation{.findings = result.findings};
    std::vector<std::string> names;
    std::vector<std::vector<Figure>> figures;
    for (const TubeSampleResult& sample : result.samples) {
        evaluation.criteria.push_back(validityOf(session, sample, limits.valueOf(uncertaintyLimit).value()));
        std::ranges::move(requirementCriteria(sample.name,
                                              tubeSettings(session).samples[sample.index].requirement,
                                              sample.material.curves.back()),
                          std::back_inserter(evaluation.criteria));
        figures.push_back(figuresOf(sample));
        names.push_back(sample.name);
    }
    evaluation.item = samplesText(names);
    evaluation.figures.push_back({"samples", figures});
    return concluded(session, std::move(evaluation));
}

std::string tubeAsCsv(const Session& session, const TubeResult& result, Resolution resolution) {
    std::vector<SampleBands> samples;
    for (const TubeSampleResult& sample : result.samples)
        samples.push_back({sample.name,
                           tubeBands(sample, resolution, session),
                           sample.tubes.front().specimens.size(),
                           {},
                           sample.reaction});
    return absorptionAsCsv(samples, session.isSimulated());
}

Chart tubeChart(const Session& session, const TubeResult& result, const TubeSampleResult& shown,
                Resolution resolution) {
    Chart chart = normalAlphaChart(tr("Absorption in the tube, with its expanded uncertainty (95 %)"),
                                   tubeBands(shown, resolution, session));
    for (const TubeSampleResult& sample : result.samples) {
        const std::vector<AbsorptionBand> bands = tubeBands(sample, resolution, session);
        chart.series.push_back(
            alphaSeries(sample.name, Ink::plain(sample.index), bands, &AbsorptionBand::uncertainty));
        if (!session.isSimulated() || session.imported)
            continue;
        Series truth{tr("{}, true", sample.name), Ink::plain(sample.index), Stroke::dotted,
                     chart.series.back().x};
        for (const AbsorptionBand& band : bands)
            truth.y.push_back(trueAbsorption(tubeSettings(session).samples[sample.index].material, band.edges,
                                             speedOfSound(session.temperature())));
        chart.series.push_back(std::move(truth));
    }
    return chart;
}

std::vector<Chart> tubeDetailCharts(const Session& session, const std::vector<AbsorptionBand>& bands) {
    std::vector<Chart> charts = impedanceCharts(bands);
    charts.push_back(estimatesChart(bands, tubeSettings(session).ratedArea));
    for (Chart& chart : charts)
        fitToBands(chart, bands);
    return charts;
}

Chart specimensChart(const Session& session, const TubeSampleResult& sample) {
    Chart chart = normalAlphaChart(tr("Each specimen of {}", sample.name), sample.thirds);
    for (const SampleInTube& tube : sample.tubes)
        for (std::size_t n = 0; n < tube.specimens.size(); ++n) {
            const TubeSampleResult one{
                .tubes = {{tube.geometry, tube.range, tube.isCalibrated, {tube.specimens[n]}}}};
            chart.series.push_back(
                alphaSeries(sample.tubes.size() > 1 ? tr("{}: specimen {}", tubeName(tube.geometry), n + 1)
                                                    : tr("Specimen {}", n + 1),
                            Ink::plain(chart.series.size()), tubeBands(one, Resolution::narrow, session)));
        }
    return chart;
}

std::vector<Chart> transferCharts(const TubeReader& reader, const Take& take) {
    const Band shown{reader.range.low / 1.5, reader.range.high * 1.15};
    Chart level = frequencyChart(tr("Transfer function"), {tr("Level"), "dB", -30, 30}, reader.range, shown);
    Chart coherence = frequencyChart(tr("Coherence"), {tr("Coherence"), "", 0, 1.05}, reader.range, shown);
    level.series = coherence.series = {{take.name, Ink::plain(0)}};
    for (const dsp::TransferCell& cell : reader.asRecorded(take))
        if (shown.contains(cell.frequency) && cell.power > 0) {
            level.series[0].x.push_back(cell.frequency.value);
            level.series[0].y.push_back(amplitudeLevel(std::abs(cell.ratio)).value);
            coherence.series[0].y.push_back(cell.coherent / cell.power);
        }
    coherence.series[0].x = level.series[0].x;
    fitLevelAxis(level, 50);
    return {level, coherence};
}

Table tubeTable(const TubeSampleResult& sample) {
    Table table{tr("{} in third octaves", sample.name),
                {tr("Frequency (Hz)"), tr("α, normal"), tr("Expanded uncertainty"), tr("Spread"),
                 tr("Reflection factor"), tr("Impedance / ρc"), tr("α, random (Paris)"), tr("αs, estimated"),
                 tr("Remarks")}};
    const auto complexText = [](Complex value) {
        return fmt::format("{:.2f} {} {:.2f}j", value.real(), value.imag() < 0 ? "−" : "+",
                           std::abs(value.imag()));
    };
    for (const AbsorptionBand& band : sample.thirds) {
        std::vector<std::string> remarks;
        for (const Flag flag : band.flags)
            remarks.push_back(titleOf(flag));
        table.rows.push_back({{dsp::nominal(band.frequency).value, 0},
                              {band.alpha, 3},
                              {band.uncertainty, 3},
                              {band.spread > 0 ? band.spread : NAN, 3},
                              complexText(band.reflection),
                              complexText(1.0 / band.admittance),
                              {band.randomAlpha, 2},
                              {band.sabineAlpha, 2},
                              (band.isTrusted() ? "" : tr("Not trusted: ")) + listed(remarks)});
    }
    return table;
}

std::string estimatesText(const TubeSampleResult& sample) {
    std::string text =
        sample.reaction == dsp::Reaction::local ? tr("The estimates are for a locally reacting surface.")
        : sample.reaction
            ? tr("The estimates are for extended reaction.")
            : tr("A tube cannot tell a sample's reaction. The estimates are for extended reaction, and "
                 "their uncertainty covers local reaction too.");
    if (!sample.rating)
        return text +
               tr(" Ratings need 200 Hz to 5 kHz, and no construction fits well enough to fill that range.");
    return text + (sample.rating->isTrusted
                       ? ""
                       : tr(" Outside the tube's range, the ratings rely on the fitted construction."));
}

void reportTube(const CheckedSession& checked, Report& report, Progress& progress) {
    const Session& session = checked.session;
    const TubeResult result = evaluateTube(checked, progress);
    report.evaluation = evaluationOf(session, result, report.settings);
    report.title = tr("Test report: sound absorption in a tube");
    report.method = tr("The transfer function between two microphone positions in an impedance tube gives "
                       "the reflection factor at normal incidence, in the manner of ISO 10534-2 and ASTM "
                       "E1050. No conformity to either is claimed.");
    report.uncertainty =
        tr("Each ± is an expanded uncertainty, for a coverage probability of about 95 %. It covers the "
           "noise, the microphones' positions and mismatch, the temperature, the tube's attenuation and the "
           "specimens' spread. With one specimen it does not cover how that was cut and fitted.");
    report.attachments = {textAttachment("tube-thirds.csv", tubeAsCsv(session, result, Resolution::third)),
                          textAttachment("tube-narrow.csv", tubeAsCsv(session, result, Resolution::narrow))};
    addSessionFacts(session, report);
    for (const Tube& tube : tubeSettings(session).tubes) {
        const Band range = dsp::workingRange(tube.geometry, speedOfSound(session.temperature()));
        report.facts.emplace_back(tr("Tube"),
                                  tr("{}, the nearer microphone {:g} mm from the sample; {:.0f} to {:.0f} Hz",
                                     tubeName(tube.geometry), tube.geometry.distance.value * 1000,
                                     range.low.value, range.high.value));
    }
    report.summary = briefTable(result);
    report.headline = tubeChart(session, result, result.samples.front());
    report.summaryBesideHeadline = true;
    for (const TubeSampleResult& sample : result.samples) {
        std::vector<Chart> charts = tubeDetailCharts(session, sample.thirds);
        charts.insert(charts.begin(), specimensChart(session, sample));
        report.sections.push_back(
            {sample.name,
             {tr("Specimens: {}. Trusted: {}. {}", sample.tubes.front().specimens.size(),
                 trustedText(sample.thirds), untrustedText(sample.thirds)),
              tr("Fitted construction: {}.", fitText(sample.fit)),
              (sample.rating ? tr("Estimated for {:g} m² in a reverberation room: {}; class {}. ",
                                  tubeSettings(session).ratedArea.value, ratingsText(*sample.rating),
                                  classText(*sample.rating))
                             : "") +
                  estimatesText(sample)},
             {tubeTable(sample)},
             charts});
    }
}

} // namespace ambilab::lab
