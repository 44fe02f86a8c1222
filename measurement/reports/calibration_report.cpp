#include "dsp/calibration/matrix_method.hpp"
#include "measurement/calibration/calibrate.hpp"
#include "measurement/calibration/gathering.hpp"
#include "measurement/calibration/methods.hpp"
#include "measurement/calibration/summary.hpp"
#include "measurement/charts/array_charts.hpp"
#include "measurement/charts/calibration_charts.hpp"
#include "measurement/charts/filter_charts.hpp"
#include "measurement/charts/polar_charts.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/reports/report.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

/// From the lowest to the highest third octave of W from the front.
Decibels frontSpanOf(const Calibration& calibration, Band band) {
    const EncodedArray encoded = encodedArrayOf(calibration);
    const dsp::SpectrumMatrix outputs = encoded.encoder * encoded.array.response(std::span(&dsp::front, 1));
    const auto [low, high] = std::ranges::minmax(
        thirdOctaveSeries("", {}, {}, dsp::powerOf(outputs.spectrum(dsp::acn::w, 0)), outputs.grid(), band)
            .y);
    return powerLevel(high / low);
}

/// In blocks of eight capsules, so that a large array fits the page.
Table sensitivityTable(const Session& session, const CalibrationSummary& summary) {
    constexpr std::size_t perRow = 8;
    Table table{"Sensitivity of each capsule at 1 kHz"};
    const bool absolute = !summary.absoluteSensitivities.empty();
    const std::size_t columns = std::min(perRow, session.microphone.size());
    for (std::size_t first = 0; first < session.microphone.size(); first += perRow) {
        std::vector<std::vector<Cell>> block{{"Capsule"}, {"Against the mean (dB)"}, {"Absolute (mV/Pa)"}};
        for (std::size_t c = first; c < first + columns; ++c) {
            const bool there = c < session.microphone.size();
            block[0].emplace_back(there ? session.microphone.capsules[c].name : "").isNumber = true;
            block[1].emplace_back(there ? summary.sensitivities[c].value : NAN, 2);
            block[2].emplace_back(there && absolute ? summary.absoluteSensitivities[c] : NAN, 2);
        }
        table.rows.insert(table.rows.end(), block.begin(), block.end() - (absolute ? 0 : 1));
    }
    if (!absolute)
        table.note = "Values in mV/Pa need the reference microphone's sensitivity and the gain of its input.";
    return table;
}

void judgeCalibration(const Calibration& calibration, const CalibrationSummary& summary, Report& report) {
    const ReportSettings& limits = report.settings;
    const std::string band = bandText(summary.judged);
    const auto inDecibels = [&](std::string criterion, Decibels measured, Decibels limit) {
        report.judge(std::move(criterion), fmt::format("{:.1f} dB", measured.value),
                     fmt::format("{:g} dB", limit.value), measured <= limit);
    };
    report.judge(fmt::format("Error of direction, {}", band),
                 fmt::format("{:.1f}°", summary.leftOut.directionError.value),
                 fmt::format("{:g}°", limits.directionError.value),
                 summary.leftOut.directionError <= limits.directionError);
    inDecibels(fmt::format("Pattern error above that of flawless capsules, {}", band),
               summary.leftOut.patternError - summary.flawless.patternError, limits.patternErrorOverFlawless);
    inDecibels(fmt::format("Span of the response from the front{}, {}",
                           calibration.prepared.referenceUsed ? "" : " (against the mean capsule)", band),
               frontSpanOf(calibration, summary.judged), limits.frontSpan);
    const auto [weakest, strongest] = std::ranges::minmax(summary.sensitivities);
    inDecibels("Largest deviation of a capsule from the mean", std::max(strongest, -weakest),
               limits.capsuleDeviation);
}

Table settingsTable(const Calibration& calibration) {
    const FilterSet& set = calibration.set;
    const CalibrationSettings& settings = set.settings;
    return {
        "",
        {},
        {{"Method", titleOf(settings.method)},
         {"Filters", fmt::format("{} outputs (AmbiX, order {}) from {} inputs; {} taps; delay {} samples; {}",
                                 set.matrix.outputs(), settings.order, set.matrix.inputs(), set.matrix.taps(),
                                 set.matrix.delay(), titleOf(settings.phase))},
         {"Silent outputs", set.silentOutputs.empty() ? "none" : listed(set.silentOutputs)},
         {"Equalisation", isEqualised(settings.method) ? titleOf(settings.equalisation) : "The method's own"},
         {"Pass band", bandText(settings.passBand)},
         {"Trusted band", bandText(calibration.trusted)},
         {"Time window",
          fmt::format("{:.1f} ms before the direct sound to {:.1f} ms after it",
                      settings.window->before.value * 1000, settings.window->after.value * 1000)},
         {"Array", fmt::format("Radius {:g} mm. {}", set.microphone.radius().value * 1000,
                               titleOf(set.microphone.baffle))},
         {"Preamplifier gains", settings.keepPreampGains ? "Kept in the filters" : "Removed"}}};
}

Table errorTable(const Calibration& calibration) {
    const std::vector<Chart> charts = errorCharts(calibration);
    Table table{"Errors in third octaves",
                {"Frequency (Hz)", "Pattern, before (dB)", "Pattern, after (dB)", "Pattern, flawless (dB)",
                 "Direction, before (°)", "Direction, after (°)"}};
    const std::vector<Series>& pattern = charts[0].series;
    const std::vector<Series>& direction = charts[1].series;
    for (std::size_t n = 0; n < pattern[0].x.size(); ++n)
        if (calibration.trusted.contains(Hertz{pattern[0].x[n]}))
            table.rows.push_back({{pattern[0].x[n], 0},
                                  {pattern[0].y[n], 1},
                                  {pattern[1].y[n], 1},
                                  {pattern[3].y[n], 1},
                                  {direction[0].y[n], 1},
                                  {direction[1].y[n], 1}});
    return table;
}

std::vector<std::string> uncertaintyText(const CheckedSession& checked, const Calibration& calibration,
                                         const CalibrationSummary& summary) {
    std::vector<std::string> lines{fmt::format(
        "{} On the takes that were fitted, the error of direction is {:.1f}°; on those left out it is "
        "{:.1f}°. The second is what to expect from other directions.",
        summary.basis, summary.fitted.directionError.value, summary.leftOut.directionError.value)};
    std::optional<Decibels> noisiest;
    for (const Take* take : arrayTakesAmong(checked.session.currentTakes()))
        if (const auto ratio = checked.analyses.at(take->number)->signalToNoise)
            noisiest = std::min(*ratio, noisiest.value_or(*ratio));
    if (noisiest)
        lines.push_back(
            fmt::format("The noisiest take is {:.0f} dB above the noise, which moves a level by {:.2g} dB.",
                        noisiest->value, amplitudeLevel(1 + amplitudeRatio(-*noisiest)).value));
    if (const auto residual = dsp::fitResidual(calibration.prepared.takes))
        lines.push_back(fmt::format("From 300 Hz to 3 kHz the takes agree with each other to {:.0f} dB.",
                                    residual->value));
    lines.emplace_back("The uncertainty of the reference microphone's own calibration is not included. It "
                       "adds in full to the frequency response and to the sensitivities in mV/Pa.");
    return lines;
}

std::vector<Chart> joined(std::vector<Chart> charts, const std::vector<Chart>& more) {
    charts.insert(charts.end(), more.begin(), more.end());
    return charts;
}

} // namespace

Findings reportCalibration(const CheckedSession& checked, Report& report, Progress& progress) {
    const Session& session = checked.session;
    const Calibration calibration = calibrate(session, checked.analyses, checked.findings, progress);
    const CalibrationSummary summary = summarise(calibration);
    report.title = "Certificate of calibration";
    addSessionFacts(session, report);
    const std::string& file = session.referenceCalibration.fileName;
    report.facts.emplace_back("Reference microphone", !calibration.prepared.referenceUsed ? "None"
                                                      : file.empty()                      ? "Taken to be flat"
                                                                     : fmt::format("Calibration: {}", file));
    judgeCalibration(calibration, summary, report);
    report.summary = sensitivityTable(session, summary);
    report.headline = errorCharts(calibration).back();
    report.headline.title = "How far off the microphone hears the direction of a sound";

    report.sections = {
        {"Method and settings",
         {fmt::format("The array was measured from {} directions. The filters turn its capsules' signals "
                      "into B-format. Shaded ranges in the plots cannot be trusted.",
                      calibration.prepared.takes.size())},
         {settingsTable(calibration)}},
        {"Polar patterns",
         {},
         {},
         joined(polarCharts(calibration, Hertz{1000}, Plane::ownAxis),
                polarCharts(calibration, Hertz{4000}, Plane::ownAxis))},
        {"Frequency response", {}, {}, responseCharts(calibration)},
        {"Phase", {}, {}, phaseCharts(calibration)},
        {"Capsules and noise",
         {},
         {},
         {capsuleCharts(calibration).front(), noiseGainChart(calibration.response, calibration.trusted)}},
        {"Errors", {}, {errorTable(calibration)}, errorCharts(calibration)},
        {"Uncertainty", uncertaintyText(checked, calibration, summary)}};

    const PendingOutput scratch(std::filesystem::temp_directory_path() / "filters.wav");
    writePackedMatrix(scratch.temporary(), calibration.set.matrix);
    report.sections.front().tables.front().rows.push_back(
        {"SHA-256 of filters.wav", sha256Of(scratch.temporary())});
    return calibration.set.origin.findings;
}

} // namespace ambilab::lab
