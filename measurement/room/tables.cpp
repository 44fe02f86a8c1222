#include "measurement/room/tables.hpp"

#include "dsp/room/diffuse_field.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "measurement/room/decays.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace ambilab::lab {

namespace {

/// These stand in the CSV file, so they are not translated.
std::string remarkOn(const dsp::RoomBand& band) {
    switch (band.limit) {
    case dsp::BandLimit::notExcited:
        return "not excited";
    case dsp::BandLimit::spoiltStart:
        return "start clipped or ducked";
    case dsp::BandLimit::spoilt:
        return "automatic gain";
    case dsp::BandLimit::noDecay:
        return "no decay";
    case dsp::BandLimit::fewDecays:
        return "too few decays";
    case dsp::BandLimit::noise:
    case dsp::BandLimit::none:
        break;
    }
    if (band.leaking)
        return "middle of the band";
    if (band.uneven)
        return "decay in steps";
    if (band.ringing)
        return "ringing of the filter";
    if (!band.t30)
        return "too little decay";
    return band.c80 || band.noiseDecays > 0 ? "" : band.spilt ? "too weak for clarity" : "no late sound";
}

std::string kindText(const RoomParameter* kind) {
    return kind == nullptr ? "" : std::string(kind->title);
}

std::string earsText(EarSignals ears) {
    return ears == EarSignals::measured ? "dummy head" : ears == EarSignals::rendered ? "rendered" : "";
}

EarSignals earsOfMean(const Survey& survey) {
    for (const EarSignals ears : {EarSignals::measured, EarSignals::rendered})
        if (std::ranges::count(survey.positions, ears, &RoomResult::ears) > 0)
            return ears;
    return EarSignals::none;
}

bool isCorrelation(const RoomParameter& parameter) {
    return parameter == parameters::earlyCorrelation || parameter == parameters::lateCorrelation;
}

std::string columnTitle(const RoomParameter& parameter, EarSignals ears) {
    return parameter == parameters::time                              ? "T (s)"
           : parameter == parameters::timeUncertainty                 ? "U (s)"
           : parameter == parameters::strength                        ? "G (dB)"
           : isCorrelation(parameter) && ears == EarSignals::rendered ? tr("{} (rendered)", parameter.label())
                                                                      : parameter.label();
}

template <class Bands>
std::string bandHeading(const Bands& bands) {
    return bands.size() > 1 && bands[1].centre / bands[0].centre < 1.5 ? tr("Third octave (Hz)")
                                                                       : tr("Octave (Hz)");
}

Cell centreCell(Hertz centre) {
    return {dsp::nominal(centre).value, 0};
}

Table withoutEmptyColumns(Table table) {
    for (auto column = std::ssize(table.header) - 1; column > 0; --column)
        if (std::ranges::all_of(
                table.rows, [&](const std::vector<Cell>& row) { return row.begin()[column].text.empty(); })) {
            table.header.erase(table.header.begin() + column);
            for (std::vector<Cell>& row : table.rows)
                row.erase(row.begin() + column);
        }
    return table;
}

Cell spreadCell(const Spread& spread, const RoomParameter& parameter, std::size_t positions) {
    Cell cell(spread.mean, parameter.decimals);
    if (std::isfinite(spread.deviation))
        cell.text += " ± " + Cell(spread.deviation, parameter.decimals).text;
    if (spread.count > 0 && spread.count < positions)
        cell.text += fmt::format(" [{}]", spread.count);
    return cell;
}

std::string echoText(const RoomResult& result) {
    const std::optional<std::size_t> worst = result.worstEcho();
    if (!worst)
        return "";
    const dsp::RoomArrival& echo = result.arrivals.each[*worst];
    return echo.echo == dsp::Audibility::likely ? tr("{:.0f} ms, likely", echo.delay.value * 1000)
                                                : tr("{:.0f} ms, possible", echo.delay.value * 1000);
}

std::string uncertaintyNote() {
    return tr("U is the expanded uncertainty of T (k = 2).");
}

} // namespace

Table roomTable(const RoomResult& result) {
    std::vector<const RoomParameter*> columns(allRoomParameters().begin(), allRoomParameters().end());
    // These two show as T, where they stand in for it.
    std::erase(columns, &parameters::t10);
    std::erase(columns, &parameters::t15);
    Table table{result.name, {bandHeading(result.bands), tr("T is")}};
    for (const RoomParameter* parameter : columns)
        table.header.push_back(columnTitle(*parameter, result.ears));
    table.header.push_back(tr("Remark"));
    for (const dsp::RoomBand& band : result.bands) {
        table.rows.push_back({centreCell(band.centre), kindText(decayTimeOf(band))});
        for (const RoomParameter* parameter : columns)
            table.rows.back().emplace_back(parameter->of(band), parameter->decimals);
        table.rows.back().emplace_back(remarkOn(band));
    }
    table.note = excitationText(result) + (result.decays > 0 ? ". " + uncertaintyNote() : ".");
    return withoutEmptyColumns(table);
}

Table positionsTable(const Survey& survey) {
    namespace p = parameters;
    constexpr std::array columns{&p::edt,
                                 &p::c80,
                                 &p::d50,
                                 &p::strength,
                                 &p::lateralFraction,
                                 &p::lateLateralLevel,
                                 &p::earlyCorrelation};
    Table table{tr("Mid-frequency values"), {tr("Position"), "T (s)", tr("From")}};
    for (const RoomParameter* parameter : columns)
        table.header.push_back(columnTitle(*parameter, earsOfMean(survey)));
    table.header.insert(table.header.end(), {"STI", tr("Echo")});
    for (const RoomResult& result : survey.positions) {
        table.rows.push_back({result.name, {midValue(result, p::time), 2}, midTimeKind(result)});
        for (const RoomParameter* parameter : columns)
            table.rows.back().emplace_back(isCorrelation(*parameter) && result.ears != earsOfMean(survey)
                                               ? NAN
                                               : midValue(result, *parameter),
                                           parameter->decimals);
        table.rows.back().insert(table.rows.back().end(),
                                 {Cell(result.sti.value_or(NAN), 2), Cell(echoText(result))});
    }
    const auto addRow = [&](const std::string& name, double Spread::* value, const std::string& kind) {
        table.rows.push_back({name, {survey.mid(p::time).*value, 2}, kind});
        for (const RoomParameter* parameter : columns)
            table.rows.back().emplace_back(survey.mid(*parameter).*value, parameter->decimals);
        table.rows.back().insert(table.rows.back().end(), {Cell(survey.sti().*value, 2), Cell("")});
    };
    if (survey.positions.size() > 1) {
        addRow(tr("Mean"), &Spread::mean, midTimeKind(survey.means));
        addRow(tr("Std. deviation"), &Spread::deviation, "");
    }
    table.note = tr("Means of the octaves at 500 Hz and 1 kHz; lateral values from 125 Hz to 1 kHz, the IACC "
                    "from 500 Hz to 2 kHz. {}",
                    stiConditions(survey));
    return withoutEmptyColumns(table);
}

Table meanTable(const Survey& survey, RoomParameters columns) {
    const std::size_t positions = survey.positions.size();
    const bool withTime = std::ranges::count(columns, &parameters::time) > 0;
    Table table{"", {bandHeading(survey.means)}};
    for (const RoomParameter* parameter : columns) {
        table.header.push_back(columnTitle(*parameter, earsOfMean(survey)));
        if (*parameter == parameters::time)
            table.header.insert(table.header.end(),
                                {tr("From"), columnTitle(parameters::timeUncertainty, {})});
    }
    table.header.push_back(tr("Absorption area (m²)"));
    bool isPartial = false;
    for (const MeanBand& band : survey.means) {
        std::vector<Cell>& row = table.rows.emplace_back(1, centreCell(band.centre));
        for (const RoomParameter* parameter : columns) {
            row.push_back(spreadCell(band[*parameter], *parameter, positions));
            isPartial = isPartial || row.back().text.ends_with(']');
            if (*parameter == parameters::time)
                row.insert(row.end(),
                           {Cell(kindText(band.timeKind)), Cell(band[parameters::timeUncertainty].mean, 2)});
        }
        row.emplace_back(withTime ? dsp::sabineArea(survey.settings.volume.value_or(NAN),
                                                    Seconds{band[parameters::time].mean}, survey.speed)
                                  : NAN,
                         0);
    }
    if (positions > 1)
        table.note = tr("Mean ± standard deviation over {} positions.", positions) +
                     (isPartial ? tr(" Where fewer give a value, their number stands in brackets.") : "");
    if (withTime)
        table.note += (table.note.empty() ? "" : " ") + uncertaintyNote();
    return withoutEmptyColumns(table);
}

Table backgroundTable(const Survey& survey) {
    Table table{"", {tr("Octave (Hz)")}, {{tr("Level (dB)")}}, backgroundText(survey)};
    for (const dsp::NoiseOctave& octave : survey.background) {
        table.header.push_back(fmt::format("{:g}", octave.centre.value));
        table.rows.front().emplace_back(octave.level.value, 1);
    }
    return table;
}

std::string backgroundText(const Survey& survey) {
    if (survey.background.empty())
        return "";
    const double criterion = std::ceil(dsp::noiseCriterion(survey.background).value);
    return fmt::format("NR {:.0f}, NC {}, {:.0f} dB(A)",
                       std::ceil(dsp::noiseRating(survey.background).value) + 0.0,
                       criterion < dsp::lowestCriterion    ? fmt::format("< {:g}", dsp::lowestCriterion)
                       : criterion > dsp::highestCriterion ? fmt::format("> {:g}", dsp::highestCriterion)
                                                           : fmt::format("{:.0f}", criterion),
                       dsp::aWeightedLevel(survey.background).value);
}

std::string stiConditions(const Survey& survey) {
    if (survey.sti().count == 0)
        return tr(
            "There is no STI: it needs an undistorted impulse response in each octave from 125 Hz to 8 kHz.");
    if (!survey.speech)
        return tr("The STI is that of the room alone, without noise.");
    const std::vector<Decibels>& typed = survey.settings.speechLevels;
    const std::string speech = typed.empty() ? tr("a normal male voice of {:g} dB(A)", dsp::normalVoice.value)
                               : typed.size() == 1 ? tr("male speech of {:g} dB(A)", typed.front().value)
                                                   : tr("the given speech levels");
    return !survey.speech->noise ? tr("The STI is for {}, without noise.", speech)
           : survey.settings.noiseLevels.empty()
               ? tr("The STI is for {} in the measured background noise.", speech)
               : tr("The STI is for {} in the given noise.", speech);
}

namespace {

template <class Value>
std::vector<Cell> csvCells(Cell first, const std::string& remark, Value valueOf) {
    std::vector<Cell> cells{std::move(first)};
    for (const RoomParameter* parameter : allRoomParameters())
        cells.push_back(valueOf(*parameter));
    cells.emplace_back(remark);
    return cells;
}

std::vector<std::string> csvHeader() {
    std::vector<std::string> header;
    for (const Cell& cell : csvCells("frequency_hz", "remark",
                                     [](const RoomParameter& each) { return Cell(std::string(each.key)); }))
        header.push_back(cell.text);
    header.insert(header.end(), {"t_kind", "iacc_from", "sti", "simulated"});
    return header;
}

} // namespace

Table positionsCsv(const Survey& survey, std::span<const RoomResult> positions) {
    Table table{"", csvHeader()};
    table.header.insert(table.header.end(), {"position", "source", "receiver"});
    for (const RoomResult& result : positions)
        for (const dsp::RoomBand& band : result.bands) {
            std::vector<Cell>& row = table.rows.emplace_back(
                csvCells(centreCell(band.centre), remarkOn(band),
                         [&](const RoomParameter& each) { return Cell(each.of(band), each.decimals + 1); }));
            row.insert(row.end(),
                       {Cell(kindText(decayTimeOf(band))), Cell(earsText(result.ears)),
                        Cell(result.sti.value_or(NAN), 3), Cell(result.response.simulated ? 1 : 0, 0),
                        Cell(result.name), Cell(survey.settings.source(result.position.source).name),
                        Cell(survey.settings.receiver(result.position.receiver).name)});
        }
    return table;
}

Table meanCsv(const Survey& survey) {
    Table table{"", csvHeader()};
    for (const RoomParameter* parameter : allRoomParameters())
        table.header.insert(table.header.end(),
                            {fmt::format("{}_sd", parameter->key), fmt::format("{}_count", parameter->key)});
    for (const MeanBand& band : survey.means) {
        const std::size_t count = band[parameters::t30].count;
        std::vector<Cell>& row = table.rows.emplace_back(
            csvCells(centreCell(band.centre),
                     count == 0                        ? "too little decay"
                     : count < survey.positions.size() ? "not all positions"
                                                       : "",
                     [&](const RoomParameter& each) { return Cell(band[each].mean, each.decimals + 1); }));
        row.insert(row.end(), {Cell(kindText(band.timeKind)), Cell(earsText(earsOfMean(survey))),
                               Cell(survey.sti().mean, 3), Cell(survey.isSimulated() ? 1 : 0, 0)});
        for (const RoomParameter* parameter : allRoomParameters())
            row.insert(row.end(), {Cell(band[*parameter].deviation, parameter->decimals + 1),
                                   Cell(real(band[*parameter].count), 0)});
    }
    return table;
}

} // namespace ambilab::lab
