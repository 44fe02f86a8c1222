#include "measurement/project/views.hpp"

#include "measurement/core/text.hpp"
#include "measurement/files/json.hpp"
#include "measurement/files/json_forms.hpp"
#include "measurement/room/room_charts.hpp"
#include "measurement/room/shape_views.hpp"

#include <algorithm>
#include <functional>
#include <set>

namespace ambilab::lab {

namespace {

// The just-noticeable differences that ISO 3382-1 is quoted with, and the usual one for the STI.
constexpr double noticeableShareOfTime = 0.05;
constexpr double noticeableClarity = 1;
constexpr double noticeableDefinition = 0.05;
constexpr double noticeableSti = 0.03;

Table octaveTable(std::string title, std::string corner) {
    Table table{std::move(title), {std::move(corner)}};
    for (const Hertz centre : dsp::buildingOctaves)
        table.header.push_back(fmt::format("{:g} Hz", centre.value));
    return table;
}

void addOctaveRow(Table& table, const std::string& name, const std::function<Cell(std::size_t)>& cellAt) {
    table.rows.push_back({name});
    for (std::size_t k = 0; k < dsp::buildingOctaves.size(); ++k)
        table.rows.back().push_back(cellAt(k));
}

void addOctaveRow(Table& table, const std::string& name, const dsp::PerOctave<Seconds>& times) {
    addOctaveRow(table, name, [&](std::size_t k) { return Cell(times[k].value, 2); });
}

std::optional<double> costOf(const TreatmentPlan& plan) {
    double cost = 0;
    for (const Covering& each : plan)
        cost += each.area.value * each.material.price.value_or(NAN);
    return std::isnan(cost) ? std::nullopt : std::optional(cost);
}

QJsonValue finiteOrNull(double value) {
    return std::isfinite(value) ? QJsonValue(value) : QJsonValue();
}

} // namespace

Chart treatmentChart(const Project& project, const TreatmentPlan& plan, const Prediction& prediction) {
    const Survey& before = project.before->survey;
    Chart chart = bandChart(trimmed(tr("Reverberation time {}", inUseText(before.settings.target))),
                            {tr("Reverberation time"), "s"}, {Hertz{100}, Hertz{5000}});
    chart.series = {overOctaves({project.after ? tr("Measured before") : tr("Measured"), Ink::plain(1)},
                                before.timesInUse())};
    if (!plan.empty()) {
        Series& predicted = chart.series.emplace_back(
            overOctaves({tr("Predicted ± uncertainty"), Ink::plain(0), Stroke::dotted}, prediction.times));
        for (const Seconds part : prediction.uncertainty)
            predicted.spread.push_back(part.value);
    }
    if (project.after)
        chart.series.push_back(
            overOctaves({tr("Measured after"), Ink::neutral()}, project.after->survey.timesInUse()));
    chart.y.high = 1.15 * valueRange(chart, {chart.x.low, chart.x.high}).high;
    addTarget(before.settings, chart);
    return chart;
}

Table treatmentTable(const Project& project, const TreatmentPlan& plan, const Prediction& prediction) {
    const Survey& before = project.before->survey;
    const std::string inUse = inUseText(before.settings.target);
    Table table = octaveTable("", tr("Reverberation time (s)"));
    table.note = inUse.empty() ? tr("All times are for the room as it was measured, with no people added.")
                               : tr("All times are for the room {}.", inUse);
    addOctaveRow(table, project.after ? tr("Measured before") : tr("Measured"), before.timesInUse());
    if (!plan.empty()) {
        addOctaveRow(table, tr("Predicted with the plan"), prediction.times);
        addOctaveRow(table, tr("± its uncertainty"), prediction.uncertainty);
    }
    if (project.after)
        addOctaveRow(table, tr("Measured after"), project.after->survey.timesInUse());
    for (const auto& [name, end] : {std::pair{tr("Target: at least"), &TimeLimit::shortest},
                                    {tr("Target: at most"), &TimeLimit::longest}})
        if (std::ranges::any_of(project.room.limits, [member = end](const TimeLimit& limit) {
                return (limit.*member).has_value();
            }))
            addOctaveRow(table, name, [&, member = end](std::size_t k) {
                return Cell((limitAt(project.room.limits, k).*member).value_or(Seconds{NAN}).value, 2);
            });
    return table;
}

Table planTable(const TreatmentPlan& plan) {
    const std::optional<double> cost = costOf(plan);
    Table table{tr("Materials and their surfaces"), {tr("Material"), tr("Surface"), tr("Area (m²)")}};
    if (cost)
        table.header.insert(table.header.end(), {tr("Price per m²"), tr("Cost")});
    SquareMetres total;
    for (const auto& [material, area, surface] : plan) {
        table.rows.push_back({material.name,
                              surface.empty() ? tr("Ceiling and walls") : surface,
                              {area.value, 1},
                              {material.price.value_or(NAN), 2},
                              {area.value * material.price.value_or(NAN), 0}});
        total = total + area;
    }
    if (plan.size() > 1)
        table.rows.push_back({tr("Total"), "", {total.value, 1}, {NAN, 0}, {cost.value_or(NAN), 0}});
    for (std::vector<Cell>& row : table.rows)
        row.resize(table.header.size(), "");
    return table;
}

Table planMaterialsTable(const TreatmentPlan& plan) {
    Table table = octaveTable(tr("The materials' absorption coefficients αs"), tr("Material"));
    table.header.push_back(tr("Source"));
    std::set<std::string> listedAlready;
    for (const Covering& each : plan)
        if (listedAlready.insert(each.material.name).second) {
            const MaterialCurve& curve = each.material.curves.front();
            addOctaveRow(table, each.material.name,
                         [&](std::size_t k) { return Cell(bandOf(each.material, k).alpha, 2); });
            table.rows.back().emplace_back(curve.title() + (curve.isEstimate() ? tr(", estimated") : ""));
        }
    return table;
}

std::vector<Chart> treatedOutline(const Project& project, const TreatmentPlan& plan) {
    std::set<std::string> treated;
    for (const Covering& each : plan)
        treated.insert(each.surface);
    return project.room.shape.surfaces.empty() ? std::vector<Chart>{}
                                               : outlineCharts(project.before->survey, treated);
}

std::string outlookText(const Project& project, const Prediction& prediction) {
    std::vector<std::string> missed;
    for (const Criterion& each : prediction.criteria)
        if (each.state != CriterionState::pass)
            missed.push_back(tr("{}: {}, and the target is {}.", each.title, each.measured, each.required));
    std::string text = prediction.criteria.empty() ? tr("No target is set.")
                       : missed.empty()            ? tr("The prediction meets the target.")
                                                   : tr("The prediction misses the target. {}",
                                                        fmt::format("{}", fmt::join(missed, " ")));
    if (std::isfinite(prediction.sti))
        text += std::isnan(project.room.sti)
                    ? tr(" The STI is estimated at {:.2f}.", prediction.sti)
                    : tr(" The STI is estimated at {:.2f}; {:.2f} was measured before.", prediction.sti,
                         project.room.sti);
    return text;
}

Table worksTable(const Project& project, const Prediction& prediction) {
    const RoomToTreat& room = project.room;
    const dsp::PerOctave<Seconds> after = project.after->survey.inOctaves();
    const dsp::PerOctave<Seconds> uncertainty = project.after->survey.inOctaves(parameters::timeUncertainty);
    Table table = octaveTable(tr("Effect of the works"), tr("As measured"));
    addOctaveRow(table, tr("T before (s)"), room.measured);
    addOctaveRow(table, tr("T predicted (s)"), prediction.asMeasured);
    addOctaveRow(table, tr("T after (s)"), after);
    addOctaveRow(table, tr("After − before (JND)"), [&](std::size_t k) {
        return Cell((after[k] / room.measured[k] - 1) / noticeableShareOfTime, 1);
    });
    addOctaveRow(table, tr("After − predicted (JND)"), [&](std::size_t k) {
        return Cell((after[k] / prediction.asMeasured[k] - 1) / noticeableShareOfTime, 1);
    });
    addOctaveRow(table, tr("Absorption planned (m²)"),
                 [&](std::size_t k) { return Cell(prediction.added[k].value, 1); });
    addOctaveRow(table, tr("Absorption achieved (m²)"), [&](std::size_t k) {
        return Cell((room.areaFor(after[k]) - room.areaFor(room.measured[k])).value, 1);
    });
    addOctaveRow(table, tr("± its uncertainty (m²)"), [&](std::size_t k) {
        return Cell(
            std::hypot(room.areaFor(after[k]).value * (uncertainty[k] / after[k]),
                       room.areaFor(room.measured[k]).value * (room.uncertainty[k] / room.measured[k])),
            1);
    });
    table.note = tr("A JND is a just-noticeable difference: 5 % of a reverberation time.");
    if (project.after->survey.settings.occupancy != project.before->survey.settings.occupancy)
        table.note += tr(" The two surveys state different occupancies, so the works do not account for all "
                         "of the change.");
    return table;
}

Table noticeableTable(const Project& project) {
    namespace p = parameters;
    const Survey& before = project.before->survey;
    const Survey& after = project.after->survey;
    Table table{tr("Audibility of the changes"),
                {tr("Mid frequencies"), tr("Before"), tr("After"), tr("Change"), tr("Just noticeable"),
                 tr("Audible")}};
    const auto add = [&](const std::string& name, double first, double second, double noticeable) {
        if (std::isfinite(second - first))
            table.rows.push_back({name,
                                  {first, 2},
                                  {second, 2},
                                  {second - first, 2},
                                  {noticeable, 2},
                                  std::abs(second - first) >= noticeable ? tr("yes") : tr("no")});
    };
    for (const RoomParameter* time : {&p::time, &p::edt})
        add(time->label(), before.mid(*time).mean, after.mid(*time).mean,
            noticeableShareOfTime * before.mid(*time).mean);
    add(p::c80.label(), before.mid(p::c80).mean, after.mid(p::c80).mean, noticeableClarity);
    add(p::d50.label(), before.mid(p::d50).mean, after.mid(p::d50).mean, noticeableDefinition);
    add("STI", before.sti().mean, after.sti().mean, noticeableSti);
    table.note = tr("Positions with a likely echo: {} before, {} after.",
                    std::ranges::count_if(before.positions, &RoomResult::hasLikelyEcho),
                    std::ranges::count_if(after.positions, &RoomResult::hasLikelyEcho));
    return table;
}

std::string treatmentAsJson(const Project& project, const TreatmentPlan& plan, const Prediction& prediction,
                            const Findings& findings) {
    const RoomToTreat& room = project.room;
    const dsp::PerOctave<Seconds> inUse = project.before->survey.timesInUse();
    QJsonArray bands;
    for (std::size_t k = 0; k < room.measured.size(); ++k) {
        const TimeLimit limit = limitAt(room.limits, k);
        QJsonObject band{{"frequency_hz", dsp::buildingOctaves[k].value},
                         {"t_before_s", finiteOrNull(room.measured[k].value)},
                         {"t_before_in_use_s", finiteOrNull(inUse[k].value)},
                         {"t_after_s", finiteOrNull(prediction.times[k].value)},
                         {"uncertainty_s", finiteOrNull(prediction.uncertainty[k].value)},
                         {"added_m2", prediction.added[k].value},
                         {"target_min_s", finiteOrNull(limit.shortest.value_or(Seconds{NAN}).value)},
                         {"target_max_s", finiteOrNull(limit.longest.value_or(Seconds{NAN}).value)}};
        if (project.after) {
            const Seconds after = project.after->survey.inOctaves()[k];
            band.insert("t_measured_after_s", finiteOrNull(after.value));
            band.insert("really_added_m2",
                        finiteOrNull((room.areaFor(after) - room.areaFor(room.measured[k])).value));
        }
        bands.append(band);
    }
    // One entry for each material, however many surfaces share it.
    QJsonArray use;
    std::set<std::string> listedAlready;
    for (const Covering& first : plan) {
        QJsonArray surfaces;
        SquareMetres area;
        for (const Covering& each : plan)
            if (each.material.name == first.material.name) {
                area = area + each.area;
                if (!each.surface.empty())
                    surfaces.append(
                        QJsonObject{{"surface", toJson(each.surface)}, {"area_m2", each.area.value}});
            }
        if (listedAlready.insert(first.material.name).second)
            use.append(QJsonObject{
                {"material", toJson(first.material.name)}, {"area_m2", area.value}, {"surfaces", surfaces}});
    }
    return detail::print(
        {{"bands", bands},
         {"use", use},
         {"cost", finiteOrNull(costOf(plan).value_or(NAN))},
         {"meets_target", prediction.criteria.empty() ? QJsonValue() : QJsonValue(prediction.meetsTarget())},
         {"sti_before", finiteOrNull(room.sti)},
         {"sti_after", finiteOrNull(prediction.sti)},
         {"simulated", project.isSimulated() || usesSimulatedMaterial(plan)},
         {"findings", toJson(findings)}});
}

} // namespace ambilab::lab
