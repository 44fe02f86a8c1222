#include "measurement/room/report.hpp"

#include "dsp/room/diffuse_field.hpp"
#include "measurement/calibration/design/session_encoder.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/conclusion.hpp"
#include "measurement/procedure/report_frame.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/room/exploration.hpp"
#include "measurement/room/grades.hpp"
#include "measurement/room/room_charts.hpp"
#include "measurement/room/session_survey.hpp"
#include "measurement/room/shape_views.hpp"
#include "measurement/room/survey_json.hpp"
#include "measurement/room/tables.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <tuple>
#include <utility>

namespace ambilab::lab {

namespace {

/// Beside the direct sound. So many keep a position on one page.
constexpr std::size_t mostReportedReflections = 7;

void addRoomFacts(const Session& session, const Survey& survey, Report& report) {
    const RoomSettings& settings = survey.settings;
    addSessionFacts(session, report);
    if (settings.usesArray() && !session.imported)
        report.facts.emplace_back(tr("Filter set"), encoderName(session));
    report.facts.emplace_back(
        tr("Room"), tr("Volume: {}. Occupancy: {}.",
                       settings.volume ? fmt::format("{:.0f} m³", *settings.volume) : tr("not stated"),
                       lowerCase(titleOf(settings.occupancy))));
    if (settings.target.curve != TargetCurve::none)
        report.facts.emplace_back(tr("Target"), titleOf(settings.target.curve));
    report.facts.emplace_back(tr("Positions"), classHint(survey.measuredPositions(), settings.grade));
}

Table summaryTable(const Survey& survey) {
    namespace p = parameters;
    Table table{"", {tr("Mid frequencies")}, {{tr("Mean")}, {tr("Std. deviation")}}};
    const auto add = [&](const std::string& title, const Spread& spread, int decimals) {
        if (!std::isfinite(spread.mean))
            return;
        table.header.push_back(title);
        table.rows[0].emplace_back(spread.mean, decimals);
        table.rows[1].emplace_back(spread.deviation, decimals);
    };
    add(midTimeKind(survey.means) + " (s)", survey.mid(p::time), 2);
    add("U (s)", {survey.mid(p::timeUncertainty).mean}, 2);
    for (const RoomParameter* parameter : {&p::edt, &p::c80, &p::d50, &p::strength, &p::lateralFraction})
        add(parameter->label(), survey.mid(*parameter), parameter->decimals);
    add("STI", survey.sti(), 2);
    if (survey.positions.size() == 1)
        table.rows = {table.rows.front()};
    std::vector<std::string> echoes;
    for (const RoomResult& result : survey.positions)
        if (result.hasLikelyEcho())
            echoes.push_back(result.name);
    table.note = stiConditions(survey);
    if (!echoes.empty())
        table.note += echoes.size() > 4 ? tr(" An echo is likely to be heard at {} positions.", echoes.size())
                                        : tr(" An echo is likely to be heard at {}.", listed(echoes));
    if (!survey.background.empty())
        table.note += tr(" Background noise: {}.", backgroundText(survey));
    return table;
}

ReportSection placesSection(const Survey& survey) {
    ReportSection section{tr("Sources and receivers")};
    Table table{"", {tr("Name"), tr("Kind"), "x (m)", "y (m)", "z (m)"}};
    for (const auto& [spots, kind] :
         {std::pair{&survey.settings.sources, tr("Source")}, {&survey.settings.receivers, tr("Receiver")}})
        for (const Spot& spot : *spots)
            if (spot.place)
                table.rows.push_back(
                    {spot.name, kind, {spot.place->x, 2}, {spot.place->y, 2}, {spot.place->z, 2}});
    if (!table.rows.empty())
        section.tables.push_back(table);
    if (!survey.shape.surfaces.empty()) {
        section.heading = tr("Surfaces, sources and receivers");
        section.charts = outlineCharts(survey);
        section.tables.insert(section.tables.begin(), surfacesTable(survey.shape));
    } else if (!table.rows.empty() || survey.settings.plan) {
        section.charts.push_back(planChart(survey));
    }
    return section;
}

ReportSection meansSection(const Survey& survey) {
    namespace p = parameters;
    ReportSection section{.heading = tr("Spatial means"), .startsPage = true};
    if (const double time = survey.mid(p::time).mean; survey.settings.volume && std::isfinite(time))
        section.paragraphs.push_back(
            tr("Below about {:.0f} Hz (the Schroeder frequency), single modes dominate this room, and "
               "positions differ more.",
               10 * std::round(dsp::schroederFrequency(*survey.settings.volume, Seconds{time}).value / 10)));
    for (const RoomParameter* parameter :
         {&p::edt, &p::c80, &p::d50, &p::strength, &p::lateralFraction, &p::earlyCorrelation})
        if (std::ranges::any_of(survey.means,
                                [&](const MeanBand& band) { return band[*parameter].count > 0; }))
            section.charts.push_back(overlayChart(survey, *parameter));
    section.tables = {meanTable(survey, std::array{&p::time, &p::t20, &p::t30, &p::edt}),
                      meanTable(survey, std::array{&p::c50, &p::c80, &p::d50, &p::centreTime}),
                      meanTable(survey, std::array{&p::strength, &p::lateralFraction, &p::lateLateralLevel,
                                                   &p::earlyCorrelation, &p::lateCorrelation})};
    std::erase_if(section.tables, [](const Table& table) { return table.header.size() < 2; });
    for (Table& table : section.tables)
        table.title = &table == &section.tables.front() ? tr("Per band") : tr("Per band, continued");
    return section;
}

ReportSection positionSection(const Survey& survey, std::size_t position) {
    const RoomResult& result = survey.positions[position];
    const Exploration explored = explore(survey, position);
    const ReflectionViews views{survey, explored, {}, usualStretchEnd(explored.arrivals), result.worstEcho()};
    ReportSection section{
        result.name, {}, {roomTable(result)}, {decayChart(result.bands), views.energyTime()}};
    section.tables.front().title.clear();
    section.startsPage = explored.arrivals.directional;
    if (views.selected)
        section.paragraphs.push_back(views.describe(*views.selected));
    if (explored.arrivals.directional)
        section.charts.insert(section.charts.end(), {views.sphere(), views.plan()});

    std::vector<std::size_t> ids = views.shown();
    std::ranges::sort(ids, std::greater{}, [&](std::size_t id) {
        const dsp::RoomArrival& arrival = explored.arrivals.each[id];
        return std::tuple(id == 0, arrival.echo != dsp::Audibility::unlikely, arrival.level.value);
    });
    ids.resize(std::min(ids.size(), mostReportedReflections + 1));
    std::ranges::sort(ids);
    if (ids.size() > 1) {
        section.tables.push_back(views.table(ids));
        section.tables.back().title = tr("The strongest reflections");
    }
    return section;
}

ReportSection methodSection(const Survey& survey) {
    ReportSection section{tr("Method")};
    section.paragraphs = {
        tr("Each response is filtered into bands by sixth-order Butterworth filters. Its "
           "noise is subtracted, and the decay "
           "after it is extrapolated. A decay time is given only where the curve falls 10 "
           "dB further than its fit. Where that "
           "rules out T20, T15 (-5 to -20 dB) or T10 (-5 to -15 dB) stands in and is "
           "named; ISO 3382 defines neither. No mean "
           "mixes kinds of decay time within a band."),
        tr("The STI follows the indirect method of IEC 60268-16:2020, with the male weights and spectrum. It "
           "holds for a talker with the "
           "loudspeaker's directivity, and for a system that does not distort."),
        tr("Echoes are judged by the criterion of Dietsch and Kraak: \"likely\" where more "
           "than half of all listeners would "
           "hear one in speech or music, and \"possible\" where more than a tenth would. A "
           "sharp reflection after 50 ms that stands 6 dB out of the sound before it is "
           "flagged too. Directions are the microphone's own, "
           "with the azimuth positive to the left. Surfaces are the planes that mirror each source as most "
           "positions hear it.")};
    if (std::ranges::count(survey.positions, EarSignals::rendered, &RoomResult::ears) > 0)
        section.paragraphs.push_back(
            tr("An IACC that is marked as rendered comes from first-order B-format through a KEMAR's HRTF. "
               "It serves to compare positions, but differs from what a dummy head would give."));
    if (std::ranges::count(survey.positions, dsp::Excitation::interruptedNoise, &RoomResult::excitation) > 0)
        section.paragraphs.push_back(
            tr("Where interrupted noise was recorded, the squared decays are averaged, and the "
               "line is fitted to their level, after ISO 3382-2:2008."));
    if (!survey.settings.imports.empty()) {
        Table files{tr("Imported files"), {tr("Position"), tr("Read as"), "SHA-256"}};
        for (const ImportedResponse& each : survey.settings.imports)
            files.rows.push_back({each.file, titleOf(each.content), each.sha256});
        section.tables.push_back(files);
    }
    return section;
}

std::vector<Figure> figuresOf(const Survey& survey) {
    std::vector<Figure> figures{{"positions", real(survey.positions.size())},
                                {"t_kind", midTimeKind(survey.means)},
                                {"sti", survey.sti().mean}};
    for (const RoomParameter* parameter : {&parameters::time, &parameters::timeUncertainty, &parameters::edt,
                                           &parameters::c80, &parameters::strength})
        figures.push_back({fmt::format("mid_{}", parameter->key), survey.mid(*parameter).mean,
                           tr("No position gives it at 500 Hz and 1 kHz.")});
    figures.push_back({"nr", survey.background.empty() ? NAN : dsp::noiseRating(survey.background).value,
                       tr("It needs a take of the background noise, and a calibrator.")});
    return figures;
}

void attachFiles(const Survey& survey, Report& report) {
    const auto attach = [&](const char* name, const std::string& text) {
        report.attachments.push_back({name, [text](const Path& file) { writeText(file, text); }});
    };
    attach("positions.csv", tableAsCsv(positionsCsv(survey, survey.positions)));
    attach("mean.csv", tableAsCsv(meanCsv(survey)));
    attach("survey.json", surveyAsJson(survey, survey.positions));
}

} // namespace

Evaluation evaluationOf(const Session& session, const Survey& survey) {
    Evaluation evaluation{.figures = figuresOf(survey), .findings = survey.allFindings()};
    const std::vector<RoomPosition> measured = survey.measuredPositions();
    if (const auto empty = std::ranges::count(survey.positions, 0U, &RoomResult::decays); empty > 0)
        evaluation.criteria.push_back(atMost("no_impulse_response", tr("Takes with no usable decay"),
                                             static_cast<double>(empty), 0, {.decimals = 0}));
    const TimeCoverage coverage = timeCoverageOf(survey);
    evaluation.criteria.push_back(atLeast("t_bands", tr("Bands with {}", coverage.wanted),
                                          real(coverage.bands - coverage.lacking.size()),
                                          real(coverage.bands), {.decimals = 0}));
    // More positions can still be measured, so too few leave the survey incomplete.
    if (const AccuracyClass grade = survey.settings.grade; grade != AccuracyClass::none)
        evaluation.criteria.push_back(
            {"positions", tr("Positions for the accuracy class \"{}\"", titleOf(grade)),
             real(measured.size()), NAN,
             reachesClass(measured, grade) ? CriterionState::pass : CriterionState::open,
             std::to_string(measured.size()), classNeeds(grade)});
    std::ranges::move(targetCriteria(survey), std::back_inserter(evaluation.criteria));
    return concluded(session, std::move(evaluation));
}

void reportRoom(const CheckedSession& checked, Report& report, Progress& progress) {
    const Survey survey = evaluateRoom(checked, progress);
    report.title = tr("Test report: room acoustics");
    report.leadsWithNotes = true;
    report.method = tr("Decays are evaluated after ISO 3382-1:2009 and ISO 3382-2:2008, and the STI after "
                       "IEC 60268-16:2020.");
    report.uncertainty =
        tr("U is the expanded uncertainty of the reverberation time (k = 2): that of a diffuse field after "
           "ISO 3382, or that from the positions' scatter if it is larger. A deviation is the standard "
           "deviation from position to position.");
    addRoomFacts(checked.session, survey, report);
    report.evaluation = evaluationOf(checked.session, survey);
    report.summary = summaryTable(survey);
    report.headline = overlayChart(survey, parameters::time);

    if (ReportSection places = placesSection(survey); !places.charts.empty())
        report.sections.push_back(std::move(places));
    report.sections.push_back({tr("All positions"), {}, {positionsTable(survey)}});
    if (survey.positions.size() > 1)
        report.sections.push_back(meansSection(survey));
    if (!survey.background.empty())
        report.sections.push_back({tr("Background noise"),
                                   {tr("The levels include the microphone's own noise. NR and NC are those "
                                       "of the lowest curve that no octave exceeds. NC uses Beranek's curves "
                                       "of 1957, not the speech interference level of ANSI/ASA S12.2.")},
                                   {backgroundTable(survey)},
                                   {backgroundChart(survey)}});
    for (std::size_t n = 0; n < survey.positions.size(); ++n) {
        progress.report(real(n) / real(survey.positions.size()));
        report.sections.push_back(positionSection(survey, n));
    }
    report.sections.push_back(methodSection(survey));
    attachFiles(survey, report);
}

ReportSection annexOf(const Session& session, const Survey& survey, const std::string& heading) {
    Report told;
    addRoomFacts(session, survey, told);
    std::vector<std::string> conditions;
    for (const auto& [name, value] : told.facts)
        if (name == tr("Measured on") || name == tr("Temperature") || name == tr("Room") ||
            name == tr("Positions"))
            conditions.push_back(tr("{}: {}{}", name, value, value.ends_with('.') ? "" : "."));
    ReportSection first{
        heading,
        {fmt::format("{}", fmt::join(conditions, " ")), equipmentSection(session).paragraphs.front()},
        {positionsTable(survey)},
        {overlayChart(survey, parameters::time), overlayChart(survey, parameters::c50)}};
    std::ranges::move(meansSection(survey).tables, std::back_inserter(first.tables));
    if (!survey.background.empty())
        first.tables.push_back(backgroundTable(survey));
    return first;
}

} // namespace ambilab::lab
