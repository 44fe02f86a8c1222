#include "measurement/reverberation_room/report.hpp"

#include "dsp/signal/frequency_grid.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/materials/comparison.hpp"
#include "measurement/procedure/session_report.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

constexpr std::array practicalOctaves{Hertz{250}, Hertz{500}, Hertz{1000}, Hertz{2000}, Hertz{4000}};

Chart overReverberationBands(Chart chart, const ReverberationResult& result) {
    chart.x.low = result.bands.front().frequency.value / 1.2;
    chart.x.high = result.bands.back().frequency.value * 1.2;
    return chart;
}

Table decaysTable(const std::string& title, const RoomState& state) {
    Table table{title, {tr("Frequency (Hz)"), tr("Reverberation times (s)")}};
    for (const auto& [frequency, times] : state.bands) {
        std::string text;
        for (const Seconds time : times)
            text += fmt::format("{}{:.2f}", text.empty() ? "" : "  ", time.value);
        table.rows.push_back({{frequency.value, 0}, text});
    }
    return table;
}

} // namespace

std::string reverberationAsCsv(const Session& session, const ReverberationResult& result) {
    std::string text =
        fmt::format("frequency_hz,{},uncertainty,t_empty_s,t_with_sample_s,area_m2,decays,simulated\n",
                    reverberationRoomSettings(session).objects ? "area_per_object_m2" : "alpha_s");
    for (const ReverberationBand& band : result.bands)
        text += csvLine({csvNumber(band.frequency.value), csvNumber(band.value), csvNumber(band.uncertainty),
                         csvNumber(band.empty.value), csvNumber(band.withSample.value),
                         csvNumber(band.area.value), std::to_string(band.decays),
                         session.isSimulated() ? "1" : "0"});
    return text;
}

Table reverberationTable(const Session& session, const ReverberationResult& result) {
    const bool ofObjects = reverberationRoomSettings(session).objects.has_value();
    Table table{ofObjects ? tr("Absorption area of one object") : tr("αs in third octaves"),
                {tr("f (Hz)"), tr("T1 (s)"), tr("T2 (s)"), ofObjects ? tr("A (m²)") : "αs", "±"},
                {},
                tr("T1: the empty room. T2: with the sample.")};
    if (result.rating)
        table.header.emplace_back("αp");
    for (const ReverberationBand& band : result.bands) {
        table.rows.push_back({{band.frequency.value, 0},
                              {band.empty.value, 2},
                              {band.withSample.value, 2},
                              {band.value, 2},
                              {band.uncertainty, 2}});
        const auto octave = std::ranges::find(practicalOctaves, band.frequency) - practicalOctaves.begin();
        if (result.rating)
            table.rows.back().emplace_back(
                octave < std::ssize(practicalOctaves) ? result.rating->value.practical[octave] : NAN, 2);
    }
    return table;
}

Chart reverberationChart(const Session& session, const ReverberationResult& result) {
    const ReverberationRoomSettings& settings = reverberationRoomSettings(session);
    Chart chart = overReverberationBands(
        materialChart(tr("Absorption in the reverberation room"), AlphaKind::sabine), result);
    MaterialCurve curve;
    for (const ReverberationBand& band : result.bands)
        curve.bands.push_back({band.frequency, band.value, band.uncertainty});
    if (settings.objects)
        chart.y = {tr("Absorption area of one object"), "m²", 0, 0.1};
    addCurve(chart, curve, settings.name, Ink::plain(0));
    if (result.rating) {
        Series practical{tr("αp, in octaves"), Ink::plain(1), Stroke::points};
        Series reference{tr("Reference curve for αw"), Ink::neutral(), Stroke::dashed};
        for (std::size_t n = 0; n < practicalOctaves.size(); ++n) {
            practical.x.push_back(practicalOctaves[n].value);
            practical.y.push_back(result.rating->value.practical[n]);
            reference.y.push_back(result.rating->value.weighted - std::array{0.2, 0.0, 0.0, 0.0, 0.1}[n]);
        }
        reference.x = practical.x;
        chart.series.insert(chart.series.end(), {practical, reference});
    }
    return chart;
}

Chart reverberationTimesChart(const ReverberationResult& result) {
    Chart chart = overReverberationBands(
        bandChart(tr("Mean reverberation time"), {tr("Reverberation time"), "s"}, plottedBand), result);
    chart.series = {{tr("Empty"), Ink::plain(0)}, {tr("With the sample"), Ink::plain(1)}};
    for (const ReverberationBand& band : result.bands) {
        chart.series[0].x.push_back(band.frequency.value);
        chart.series[0].y.push_back(band.empty.value);
        chart.series[1].y.push_back(band.withSample.value);
        chart.y.high = std::max(chart.y.high, 1.1 * band.empty.value);
    }
    chart.series[1].x = chart.series[0].x;
    return chart;
}

void reportReverberationRoom(const Session& session, Report& report) {
    const ReverberationRoomSettings& settings = reverberationRoomSettings(session);
    const ReverberationResult result = evaluateReverberationRoom(session);
    report.evaluation = evaluationOf(session, result);
    report.title = tr("Test report: absorption in a reverberation room");
    report.method = tr(
        "The mean reverberation times without and with the sample give the absorption area that it adds, "
        "with the air's share taken out, in the manner of ISO 354 and ASTM C423. Ratings are in the manner "
        "of ISO 11654 and ASTM C423. The room's diffusion is not checked, and no conformity to a standard "
        "is claimed.");
    report.uncertainty =
        tr("Each ± is an expanded uncertainty, for a coverage probability of about 95 %, from the scatter "
           "of the decays and from the humidity. Laboratories differ by more: by about ±0.2 at 250 Hz and "
           "±0.1 at 1 kHz, for an αs of 1.");
    report.attachments = {textAttachment("reverberation-room.csv", reverberationAsCsv(session, result))};
    addSessionFacts(session, report);
    for (auto& [name, value] : report.facts)
        if (name == tr("Temperature"))
            value = tr("{:g} °C empty, {:g} °C with the sample", settings.empty.temperature.value,
                       settings.withSample.temperature.value);
        else if (name == tr("Humidity"))
            value = tr("{:g} % empty, {:g} % with the sample", settings.empty.humidity.value,
                       settings.withSample.humidity.value);
    report.facts.emplace_back(tr("Room"), tr("{:g} m³", settings.volume.value));
    report.facts.emplace_back(tr("Sample"), settings.objects ? tr("{} objects", *settings.objects)
                                                             : tr("{:g} m²", settings.area.value));
    if (result.rating)
        report.facts.emplace_back(
            tr("Ratings"),
            tr("Class {}; {}",
               likeliestClass(*result.rating).empty() ? tr("none") : likeliestClass(*result.rating),
               ratingsText(*result.rating)));
    report.summary = reverberationTable(session, result);
    report.headline = reverberationChart(session, result);
    report.summaryBesideHeadline = true;
    report.sections.push_back({tr("Reverberation times"),
                               {},
                               {decaysTable(tr("The empty room"), settings.empty),
                                decaysTable(tr("With the sample"), settings.withSample)},
                               {reverberationTimesChart(result)}});
}

} // namespace ambilab::lab
