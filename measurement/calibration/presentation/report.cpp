#include "measurement/calibration/presentation/report.hpp"

#include "measurement/calibration/batch.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/calibration/design/summary.hpp"
#include "measurement/calibration/gathering.hpp"
#include "measurement/calibration/methods.hpp"
#include "measurement/calibration/presentation/calibration_charts.hpp"
#include "measurement/calibration/presentation/capsule_charts.hpp"
#include "measurement/calibration/presentation/certificate.hpp"
#include "measurement/calibration/presentation/data_sheet_report.hpp"
#include "measurement/calibration/presentation/polar_charts.hpp"
#include "measurement/calibration/presentation/verdict.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/core/pending_output.hpp"
#include "measurement/files/microphone_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/filter_charts.hpp"
#include "measurement/procedure/session_report.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <memory>

namespace ambilab::lab {

namespace {

/// In blocks of eight capsules, so that a large array fits the page.
Table sensitivityTable(const Session& session, const CalibrationSummary& summary) {
    constexpr std::size_t perRow = 8;
    Table table{tr("Sensitivity of each capsule at 1 kHz")};
    const bool absolute = !summary.absoluteSensitivities.empty();
    const std::size_t columns = std::min(perRow, session.microphone.size());
    for (std::size_t first = 0; first < session.microphone.size(); first += perRow) {
        std::vector<std::vector<Cell>> block{
            {tr("Capsule")}, {tr("Relative to the mean (dB)")}, {tr("Absolute (mV/Pa)")}};
        for (std::size_t c = first; c < first + columns; ++c) {
            const bool there = c < session.microphone.size();
            block[0].emplace_back(there ? session.microphone.capsules[c].name : "").isNumber = true;
            block[1].emplace_back(there ? summary.sensitivities[c].value : NAN, 2);
            block[2].emplace_back(there && absolute ? summary.absoluteSensitivities[c] : NAN, 2);
        }
        table.rows.insert(table.rows.end(), block.begin(), block.end() - (absolute ? 0 : 1));
    }
    if (!absolute)
        table.note =
            tr("Values in mV/Pa need the reference microphone's sensitivity and the gain of its input.");
    return table;
}

/// The headline figures, among the facts of the certificate.
void addErrorFacts(const Calibration& calibration, const CalibrationSummary& summary, Report& report) {
    const std::string band = bandText(summary.band);
    if (const auto& sphere = summary.sphere) {
        const std::string where = allRoundText(calibration.set.microphone);
        report.facts.emplace_back(tr("Direction error"),
                                  tr("{:.1f}° ± {:.1f}°, {}, {}. Ideal capsules at this size: {:.1f}°",
                                     sphere->directionError.value.value,
                                     sphere->directionError.uncertainty.value, where, band,
                                     sphere->unavoidable.directionError.value));
        report.facts.emplace_back(tr("Pattern error"),
                                  tr("{:.1f} ± {:.1f} dB, {}, {}. Ideal capsules: {:.1f} dB",
                                     sphere->patternError.value.value, sphere->patternError.uncertainty.value,
                                     where, band, sphere->unavoidable.patternError.value));
    } else if (calibration.scope == Scope::takes) {
        report.facts.emplace_back(tr("Direction error"), tr("{:.1f}° at the measured directions only, {}",
                                                            summary.leftOut.directionError.value, band));
    } else {
        report.facts.emplace_back(tr("Direction error"), summary.scope);
    }
}

Table capsuleTable(const Calibration& calibration) {
    Table table{tr("Capsule matching"),
                {tr("Capsule"), tr("Largest deviation (dB)"), tr("At (Hz)"), tr("Pattern coefficient"),
                 tr("Axis error (°)"), tr("Excess noise (dB)")}};
    for (const auto& [shape, pattern, noise, curve, bass] : calibration.prepared.capsules)
        table.rows.push_back({calibration.set.microphone.capsules[table.rows.size()].name,
                              {shape ? shape->level.value : NAN, 1},
                              {shape ? dsp::nominal(shape->frequency).value : NAN, 0},
                              {pattern ? pattern->patternCoefficient : NAN, 2},
                              {pattern ? pattern->axisDeviation.value : NAN, 1},
                              {noise ? noise->value : NAN, 1}});
    table.note = tr("An empty cell is not judged: the takes do not show that value, or no other capsule is "
                    "of the same type.");
    return table;
}

Table settingsTable(const Calibration& calibration) {
    const FilterSet& set = calibration.set;
    const DesignSettings& settings = set.settings;
    return {
        "",
        {},
        {{tr("Method"), titleOf(settings.method)},
         {tr("Filters"),
          tr("{} outputs (AmbiX, order {}) from {} inputs; {} taps; delay {:.2f} ms; {}",
             set.matrix.outputs(), settings.order, set.matrix.inputs(), set.matrix.taps(),
             real(set.matrix.delay()) / set.matrix.rate().value * 1000, titleOf(settings.phase))},
         {tr("Silent outputs"), set.silentOutputs.empty() ? tr("none") : listed(set.silentOutputs)},
         {tr("Equalisation"),
          isEqualised(settings.method) ? titleOf(settings.equalisation) : tr("The method's own")},
         {tr("Pass band"), settings.purpose == Purpose::recording
                               ? tr("{}, for recording", bandText(settings.passBand))
                               : bandText(settings.passBand)},
         {tr("Calibrated band"),
          tr("{}. Above {:.1f} kHz, spatial aliasing keeps an array of this size from resolving directions.",
             bandText(calibration.trusted), directionLimitOf(calibration).value / 1000)},
         {tr("Time window"), tr("{:.1f} ms before the direct sound to {:.1f} ms after it",
                                settings.window->before.value * 1000, settings.window->after.value * 1000)},
         {tr("Array"),
          tr("Radius {:g} mm. {}", set.microphone.radius().value * 1000, titleOf(set.microphone.baffle))},
         {tr("Preamplifier gains"),
          std::ranges::count(set.origin.findings, codes::noPreampGains, &Finding::code) > 0
              ? tr("Not known, so they are part of the filters")
          : settings.keepPreampGains ? tr("Kept in the filters")
                                     : tr("Removed")}}};
}

Table errorTable(const Calibration& calibration) {
    const std::vector<Chart> charts = errorCharts(calibration);
    Table table{calibration.sphere
                    ? tr("Errors in third octaves, {}", allRoundText(calibration.set.microphone))
                    : tr("Errors in third octaves, at the measured directions only"),
                {tr("Frequency (Hz)"), tr("Pattern, before (dB)"), tr("Pattern, after (dB)"),
                 tr("Pattern, ideal (dB)"), tr("Direction, before (°)"), tr("Direction, after (°)"),
                 tr("Direction, ideal (°)")}};
    const auto cellOf = [](const Series& series, std::size_t n) {
        Cell cell{series.y[n], 1};
        if (!series.spread.empty())
            cell.text += fmt::format(" ± {:.1f}", series.spread[n]);
        return cell;
    };
    for (std::size_t n = 0; n < charts[0].series[0].x.size(); ++n) {
        const Hertz centre{charts[0].series[0].x[n]};
        if (!calibration.trusted.contains(centre))
            continue;
        std::vector<Cell>& cells = table.rows.emplace_back(1, Cell{dsp::nominal(centre).value, 0});
        for (const Chart& chart : charts)
            for (const Series& series : std::span(chart.series).first(3))
                cells.push_back(cellOf(series, n));
        if (centre > directionLimitOf(calibration))
            for (Cell& cell : std::span(cells).last(3))
                cell.text = "(" + cell.text + ")";
    }
    table.note = tr("Values in brackets lie above the array's spatial aliasing limit.");
    return table;
}

std::vector<std::string> uncertaintyText(const CheckedSession& checked, const Calibration& calibration,
                                         const CalibrationSummary& summary) {
    std::vector<std::string> lines{summary.scope};
    if (summary.added)
        lines.push_back(
            tr("Over a band, the direction error is the rms of the third octaves, and the pattern error is "
               "the level of their mean. The verdict judges the error that this unit adds to that of ideal "
               "capsules, from {}. That band depends on the array's size. Housings can make an array more "
               "accurate than ideal capsules in free air, and the added error is then zero.",
               bandText(summary.added->band)));
    if (calibration.scope != Scope::none)
        lines.push_back(tr("Measured at the takes' own directions, the direction error is {:.1f}° by "
                           "leave-one-out, and {:.1f}° with all takes fitted. {} Poses on the array's axes "
                           "of symmetry give smaller errors than the directions between them.",
                           summary.leftOut.directionError.value, summary.fitted.directionError.value,
                           summary.basis));
    std::ranges::copy(reachOfFilters(calibration, summary), std::back_inserter(lines));

    std::optional<Decibels> noisiest;
    for (const Take* take : arrayTakesAmong(checked.session.currentTakes()))
        if (const auto ratio = checked.analyses.at(take->number)->signalToNoise)
            noisiest = std::min(*ratio, noisiest.value_or(*ratio));
    if (noisiest)
        lines.push_back(tr(
            "The noisiest take has a signal-to-noise ratio of {:.0f} dB, which changes a level by {:.2g} dB.",
            noisiest->value, amplitudeLevel(1 + amplitudeRatio(-*noisiest)).value));
    if (const auto& residual = calibration.prepared.residual)
        lines.push_back(
            tr("In the bass, where only the rig's errors matter, the takes leave a residual of {:.0f} dB.",
               residual->value));

    return lines;
}

} // namespace

void reportCalibration(const CheckedSession& checked, Report& report, Progress& progress) {
    const Session& session = checked.session;
    const auto shared =
        std::make_shared<const Calibration>(calibrate(session, checked.analyses, checked.findings, progress));
    const Calibration& calibration = *shared;
    const CalibrationSummary summary = summarise(calibration);
    report.evaluation = evaluationOf(session, checked.findings, calibration, report.settings);
    report.title = tr("Certificate of calibration");
    addSessionFacts(session, report);
    const bool isFlat = calibrationSettings(session).referenceCalibration.response.points.empty();
    report.facts.emplace_back(tr("Reference microphone"), !calibration.prepared.referenceUsed ? tr("None")
                                                          : isFlat
                                                              ? tr("Assumed to be flat")
                                                              : tr("Corrected by its calibration curve"));
    addErrorFacts(calibration, summary, report);
    report.summary = sensitivityTable(session, summary);
    certify(checked, shared, report);

    report.sections = {
        {tr("Filters"),
         {tr("The plots below show the microphone before and after these filters. Shaded ranges cannot be "
             "trusted, and a curve that would leave its scale there is not drawn.")},
         {settingsTable(calibration)}},
        {tr("Polar patterns"), {}, {}, polarCharts(calibration, Hertz{1000}, Plane::ownAxis)},
        {tr("Polar patterns in the treble"), {}, {}, polarCharts(calibration, Hertz{4000}, Plane::ownAxis)},
        {tr("Frequency response"), {}, {}, responseCharts(calibration)},
        {tr("Phase"), {}, {}, phaseCharts(calibration)},
        {tr("Capsules and noise"),
         {},
         {capsuleTable(calibration)},
         {capsuleCharts(calibration).front(),
          whiteNoiseGainChart(calibration.response, calibration.trusted)}},
        calibration.scope == Scope::none
            ? ReportSection{tr("Errors"), {summary.scope}}
            : ReportSection{tr("Errors"), {}, {errorTable(calibration)}, errorCharts(calibration)},
        {tr("Uncertainty"), uncertaintyText(checked, calibration, summary)}};

    const PendingOutput scratch(std::filesystem::temp_directory_path() / "filters.wav");
    writePackedMatrix(scratch.temporary(), calibration.set.matrix);
    report.sections.front().tables.front().rows.push_back(
        {tr("SHA-256 of filters.wav"), sha256Of(scratch.temporary())});
    addDataSheet(calibration, report);
    std::ranges::move(batchFacts(session, checked.findings), std::back_inserter(report.facts));
}

} // namespace ambilab::lab
