#include "measurement/register/register_views.hpp"

#include "measurement/core/text.hpp"
#include "measurement/register/register.hpp"
#include "measurement/session/session.hpp"

#include <QDate>
#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

namespace ambilab::lab {
namespace {

/// With more units than colours, only those that fail get one.
constexpr std::size_t mostColouredUnits = 6;

template <class Unit>
Cell cellOfFigure(const std::optional<Quantity<Unit>>& figure, int decimals) {
    return {figure ? figure->value : NAN, decimals};
}

std::string spellingOrNone(const std::optional<Verdict>& verdict) {
    return verdict ? spellingOf(*verdict) : "";
}

RegisterEntries oldestFirst(RegisterEntries entries) {
    std::ranges::sort(entries, [](const auto& a, const auto& b) {
        return std::tie(a->time, a->folder) < std::tie(b->time, b->folder);
    });
    return entries;
}

RegisterEntries withCapsules(RegisterEntries entries) {
    std::erase_if(entries,
                  [](const auto& entry) { return !entry->isCalibration() || entry->capsules.empty(); });
    return oldestFirst(std::move(entries));
}

bool allAreAbsolute(const RegisterEntries& entries) {
    return std::ranges::all_of(entries, [](const auto& entry) { return entry->sensitivity.has_value(); });
}

void fitValueAxis(Chart& chart, double leastMargin) {
    const Interval reached = valueRange(chart, {chart.x.low, chart.x.high});
    const double margin = std::max(leastMargin, 0.1 * (reached.high - reached.low));
    chart.y.low = reached.low - margin;
    chart.y.high = reached.high + margin;
}

Chart responsesOverlaid(const RegisterEntries& units) {
    Chart chart =
        frequencyChart(tr("On-axis response of every capsule"), {tr("Level re 1 kHz"), "dB"}, plottedBand);
    std::size_t coloured = 0;
    bool restNamed = false;
    // Those that fail are drawn last, over the others.
    for (const bool failing : {false, true})
        for (const auto& unit : units) {
            if ((unit->verdict == Verdict::fail) != failing)
                continue;
            const bool ownColour = units.size() <= mostColouredUnits || failing;
            const Ink ink = ownColour ? Ink::plain(coloured++) : Ink::faint();
            const std::string serial = unit->serial.empty() ? unit->folder : unit->serial;
            bool named = ownColour ? coloured > 2 * mostColouredUnits : std::exchange(restNamed, true);
            for (const CapsuleRecord& capsule : unit->capsules)
                if (capsule.response.size() == unit->frequencies.size())
                    chart.series.push_back({.name = !ownColour && !named ? tr("Other units")
                                                    : failing            ? tr("{} (FAIL)", serial)
                                                                         : serial,
                                            .ink = ink,
                                            .stroke = failing ? Stroke::dashed : Stroke::solid,
                                            .x = unit->frequencies,
                                            .y = capsule.response,
                                            .inLegend = !std::exchange(named, true)});
        }
    fitValueAxis(chart, 1);
    return chart;
}

/// One curve per capsule, with a point for each entry.
void addCapsuleSeries(const RegisterEntries& entries, const std::vector<double>& places, Stroke stroke,
                      Chart& chart) {
    const bool absolute = allAreAbsolute(entries);
    chart.y = absolute ? Axis{tr("Sensitivity"), "mV/Pa"} : Axis{tr("Relative to the unit's mean"), "dB"};
    for (std::size_t n = 0; n < entries.size(); ++n)
        for (std::size_t c = 0; c < entries[n]->capsules.size(); ++c) {
            const CapsuleRecord& capsule = entries[n]->capsules[c];
            if (c == chart.series.size())
                chart.series.push_back({capsule.name, Ink::capsule(c), stroke});
            chart.series[c].x.push_back(places[n]);
            chart.series[c].y.push_back(absolute ? capsule.sensitivity.value_or(NAN)
                                                 : capsule.againstMean.value_or(Decibels{NAN}).value);
        }
    fitValueAxis(chart, 0.5);
    chart.simulated = std::ranges::any_of(entries, &RegisterEntry::simulated);
}

QDate dayOf(const RegisterEntry& entry) {
    return QDate::fromString(QString::fromStdString(entry.date()), Qt::ISODate);
}

} // namespace

Table registerTable(const RegisterEntries& entries) {
    Table table{tr("Register"),
                {"serial",
                 "date",
                 "job",
                 "verdict",
                 "customer",
                 "site",
                 "job_number",
                 "item",
                 "operator",
                 "microphone",
                 "recipe",
                 "batch",
                 "gain_check",
                 "issue",
                 "revision",
                 "issued_verdict",
                 "direction_error_deg",
                 "sensitivity_mv_pa",
                 "self_noise_w_dba",
                 "simulated",
                 "folder",
                 "failed",
                 "fault",
                 "issued_on",
                 "issued_serial",
                 "changed_since_issue",
                 "replaced_by",
                 "duplicates"}};
    for (const auto& e : entries)
        table.rows.push_back({e->serial,
                              e->date(),
                              e->job,
                              spellingOrNone(e->verdict),
                              e->customer,
                              e->site,
                              e->jobNumber,
                              e->item,
                              e->operatorName,
                              e->microphone,
                              e->recipe,
                              e->batch,
                              e->gainCheck,
                              e->issue,
                              {e->issue.empty() ? NAN : real(e->revision), 0},
                              spellingOrNone(e->issuedVerdict),
                              cellOfFigure(e->directionError, 2),
                              {e->sensitivity.value_or(NAN), 2},
                              cellOfFigure(e->selfNoise, 1),
                              e->simulated ? "yes" : "no",
                              e->folder,
                              e->failed,
                              onOneLine(e->fault),
                              e->issuedOn,
                              e->issuedSerial,
                              e->changedSinceIssue,
                              e->replacedBy,
                              e->duplicates});
    return table;
}

Table yieldTable(const RegisterEntries& entries) {
    struct Tries {
        bool firstPassed;
        bool lastPassed;
    };
    std::map<std::string, std::map<std::string, Tries>> products;
    for (const auto& entry : oldestFirst(entries)) {
        if (!entry->isCalibration() || entry->verdict.value_or(Verdict::incomplete) == Verdict::incomplete)
            continue;
        const std::string product = (entry->recipe.empty() ? entry->microphone : entry->recipe) +
                                    (entry->simulated ? tr(" (simulated)") : "");
        const std::string unit =
            trimmed(entry->serial).empty() ? "/" + entry->folder : lowerCase(trimmed(entry->serial));
        const bool passed = entry->verdict == Verdict::pass;
        products[product].try_emplace(unit, Tries{passed, passed}).first->second.lastPassed = passed;
    }
    Table table{tr("Yield"),
                {tr("Product"), tr("Units"), tr("Passed first time"), tr("First-pass yield (%)"),
                 tr("Passed finally"), tr("Final yield (%)")}};
    for (const auto& [product, units] : products) {
        double first = 0;
        double last = 0;
        for (const auto& [serial, tries] : units) {
            first += tries.firstPassed ? 1 : 0;
            last += tries.lastPassed ? 1 : 0;
        }
        const double all = real(units.size());
        table.rows.push_back(
            {product, {all, 0}, {first, 0}, {100 * first / all, 1}, {last, 0}, {100 * last / all, 1}});
    }
    table.note = tr("Units are counted by serial number. Calibrations that are incomplete or cannot be read "
                    "do not count. One that is marked for a changed gain counts as failed.");
    return table;
}

std::vector<Chart> overlayCharts(const RegisterEntries& entries) {
    const RegisterEntries units = withCapsules(entries);
    if (units.empty())
        throw InputError("None of these sessions is a calibration with a result.");
    if (units.size() > mostOverlaidUnits)
        throw InputError("There are {} calibrations, but at most {} can be overlaid. Search for a batch, or "
                         "choose some rows.",
                         units.size(), mostOverlaidUnits);
    Chart sensitivities{tr("Every capsule at 1 kHz"),
                        {tr("Unit, in the order of measuring"), "", 0, real(units.size() + 1)}};
    std::vector<double> places;
    while (places.size() < units.size())
        places.push_back(real(places.size() + 1));
    addCapsuleSeries(units, places, Stroke::points, sensitivities);
    Chart responses = responsesOverlaid(units);
    responses.simulated = sensitivities.simulated;
    return {responses, sensitivities};
}

Drift driftOf(const RegisterEntry& unit, const RegisterEntries& entries) {
    RegisterEntries visits = withCapsules(entries);
    std::erase_if(visits, [&](const auto& entry) {
        return !isSameSerial(entry->serial, unit.serial) || entry->microphone != unit.microphone ||
               entry->capsules.size() != unit.capsules.size() || entry->simulated != unit.simulated ||
               !dayOf(*entry).isValid();
    });
    if (visits.size() < 2)
        throw InputError("A drift needs two calibrations with a result, of one microphone and serial number. "
                         "\"{}\" has {}.",
                         unit.serial, visits.size());
    constexpr double daysPerYear = 365.25;
    std::vector<double> years;
    for (const auto& visit : visits)
        years.push_back(static_cast<double>(dayOf(*visits.front()).daysTo(dayOf(*visit))) / daysPerYear);
    const double margin = std::max(0.05 * years.back(), 0.05);

    Drift drift{{tr("Drift of {}", unit.serial), {tr("Date"), tr("Verdict")}},
                {tr("Each capsule of {} at 1 kHz", unit.serial),
                 {tr("Time since {}", visits.front()->date()), tr("years"), -margin, years.back() + margin}}};
    addCapsuleSeries(visits, years, Stroke::solid, drift.chart);
    const bool absolute = allAreAbsolute(visits);
    for (const auto& visit : visits)
        drift.table.rows.push_back({visit->date(), visit->verdictText()});
    for (const Series& line : std::vector(drift.chart.series)) {
        drift.table.header.push_back(tr("{} change (dB)", line.name));
        for (std::size_t n = 0; n < visits.size(); ++n)
            drift.table.rows[n].emplace_back(
                absolute ? amplitudeLevel(line.y[n] / line.y.front()).value : line.y[n] - line.y.front(), 2);
        Series& dots = drift.chart.series.emplace_back(line);
        dots.stroke = Stroke::points;
        dots.inLegend = false;
    }
    drift.table.note = absolute ? tr("Values are relative to the first calibration. A drift of the reference "
                                     "microphone shows in all capsules alike.")
                                : tr("Values are relative to the first calibration and to the mean capsule, "
                                     "because not every session has absolute sensitivities.");
    return drift;
}

} // namespace ambilab::lab
