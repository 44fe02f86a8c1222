#include "measurement/calibration/presentation/data_sheet_report.hpp"

#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/presentation/capsule_charts.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/ranges.h>

namespace ambilab::lab {
namespace {

Series seriesOfCurve(const std::string& name, Ink ink, const dsp::MagnitudeCurve& curve) {
    Series series{name, ink};
    for (const dsp::MagnitudeCurve::Point& point : curve.points) {
        series.x.push_back(point.frequency.value);
        series.y.push_back(point.level.value);
    }
    return series;
}

void addMaskAndFit(const ResponseMask& mask, Chart& chart) {
    for (const auto bound : {&MaskPoint::highest, &MaskPoint::lowest}) {
        if (mask.empty())
            break;
        Series& series =
            chart.series.emplace_back(seriesOfCurve(tr("Mask"), Ink::neutral(), boundOf(mask, bound)));
        series.stroke = Stroke::dashed;
        series.inLegend = bound == &MaskPoint::highest;
    }
    const Interval reached = valueRange(chart, {chart.x.low, chart.x.high});
    chart.y.low = std::min(chart.y.low, std::floor(reached.low - 1));
    chart.y.high = std::max(chart.y.high, std::ceil(reached.high + 1));
}

std::string noteOn(const DataSheet& sheet) {
    std::vector<std::string> lines;
    if (sheet.driveLevel)
        lines.push_back(
            tr("The sweep reached the microphone with {:.1f} dB SPL at 1 kHz.", sheet.driveLevel->value));
    else
        lines.push_back(tr("The drive level and the self-noise need the calibrator's take."));
    if (sheet.sensitivities.empty())
        lines.push_back(tr("Values in mV/Pa need the reference's sensitivity, and both of the calibrator's "
                           "takes or the gain of the reference's input."));
    if (!sheet.distortions.empty())
        lines.push_back(
            tr("THD is the second and third harmonic of 1 kHz. It includes noise and the loudspeaker's own "
               "distortion{}.",
               sheet.loudspeakerDistortion
                   ? tr(", which measures {:.2f} % at the reference microphone", *sheet.loudspeakerDistortion)
                   : ""));
    if (sheet.noise)
        lines.push_back(sheet.noise->roomIsHeard ? tr("The capsules pick up common noise from the room or "
                                                      "from hum, so no self-noise is given.")
                                                 : tr("The self-noise includes that of the preamplifiers and "
                                                      "of the room, so it is an upper bound."));
    return fmt::format("{}", fmt::join(lines, " "));
}

} // namespace

Table dataSheetTable(const Calibration& calibration) {
    const DataSheet& sheet = calibration.dataSheet;
    Table table{tr("Data sheet"),
                {tr("Output"), tr("Sensitivity at 1 kHz (mV/Pa)"), tr("Sensitivity (dB re 1 V/Pa)"),
                 tr("THD (%)"), tr("Self-noise, at most (dB(A))")}};
    for (std::size_t c = 0; c < calibration.set.microphone.size(); ++c) {
        const double sensitivity = sheet.sensitivities.empty() ? NAN : sheet.sensitivities[c];
        table.rows.push_back({calibration.set.microphone.capsules[c].name,
                              {sensitivity, 2},
                              {amplitudeLevel(sensitivity / 1000).value, 1},
                              {sheet.distortions.empty() ? NAN : sheet.distortions[c], 2},
                              {sheet.ownNoise() ? sheet.noise->capsules[c].value : NAN, 1}});
    }
    if (sheet.ownNoise())
        table.rows.push_back({"W", {NAN, 0}, {NAN, 0}, {NAN, 0}, {sheet.noise->w.value, 1}});
    table.note = noteOn(sheet);
    return table;
}

std::vector<Chart> maskCharts(const Calibration& calibration) {
    const DataSheet& sheet = calibration.dataSheet;
    const Axis level{tr("Level re 1 kHz"), "dB", -4, 4};
    const AxisScope scope = axisScopeOf(calibration.prepared, calibration.trusted);
    Chart capsules =
        frequencyChart((calibration.prepared.referenceUsed ? tr("Capsules in third octaves")
                                                           : tr("Relative to the mean capsule")) +
                           (scope.modelled ? tr(" (modelled)") : ""),
                       level, scope.trusted);
    for (std::size_t c = 0; c < sheet.responses.size(); ++c)
        capsules.series.push_back(
            seriesOfCurve(calibration.set.microphone.capsules[c].name, Ink::capsule(c), sheet.responses[c]));
    addMaskAndFit(calibration.productLimits.capsuleMask, capsules);
    // Curves that hold nowhere give way to those on which the capsules are judged.
    if (scope.trusted.high <= scope.trusted.low && calibration.productLimits.capsuleMask.empty())
        capsules = capsuleCharts(calibration).front();
    Chart front = frequencyChart(tr("W from the front, in third octaves"), level, calibration.trusted);
    front.series.push_back(seriesOfCurve("W", Ink::harmonic(dsp::acn::w), sheet.frontResponse));
    addMaskAndFit(calibration.productLimits.outputMask, front);
    return {capsules, front};
}

std::string remarkOnAxes(const Calibration& calibration) {
    const AxisScope scope = axisScopeOf(calibration.prepared, calibration.trusted);
    if (scope.trusted.high >= calibration.trusted.high || calibration.productLimits.capsuleMask.empty())
        return {};
    return tr("No take lies on the capsules' axes, so their responses are modelled. The shaded parts serve "
              "only to compare units that were measured with the same poses.");
}

void addDataSheet(const Calibration& calibration, Report& report) {
    const DataSheet& sheet = calibration.dataSheet;
    const ProductLimits& limits = calibration.productLimits;
    const bool hasMask = !limits.capsuleMask.empty() || !limits.outputMask.empty();
    if (!sheet.driveLevel && !hasMask && !limits.mostDistortion)
        return;
    if (sheet.ownNoise())
        report.facts.emplace_back(tr("Self-noise"),
                                  tr("At most {:.1f} dB(A) for W, and {:.1f} dB(A) for a capsule",
                                     sheet.noise->w.value, std::ranges::max(sheet.noise->capsules).value));
    const Table table = dataSheetTable(calibration);
    ReportSection section{tr("Data sheet"), {table.note}, {{"", table.header, table.rows}}};
    if (!limits.goldenUnit.empty())
        section.paragraphs.push_back(
            tr("The limits for the capsules come from the golden unit {}.", limits.goldenUnit));
    if (hasMask)
        section.charts = maskCharts(calibration);
    if (const std::string remark = remarkOnAxes(calibration); !remark.empty())
        section.paragraphs.push_back(remark);
    report.sections.insert(report.sections.begin() + (report.sections.empty() ? 0 : 1), section);
}

} // namespace ambilab::lab
