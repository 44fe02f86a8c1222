#include "measurement/reverberation_room/decay_sources.hpp"

#include "measurement/core/finding_groups.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/materials/material.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/room/job.hpp"
#include "measurement/room/session_survey.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

std::vector<DecaysInBand> listOfBands(std::map<Hertz, std::vector<Seconds>> times) {
    std::vector<DecaysInBand> bands;
    for (auto& [frequency, each] : times)
        if (!each.empty())
            bands.push_back({frequency, std::move(each)});
    if (bands.empty())
        throw InputError("It holds no reverberation time.");
    return bands;
}

/// A column that sums up the others would count as a further decay.
bool isStatistic(const std::string& column) {
    return std::ranges::any_of(std::array{"sd", "min", "max", "mean", "average", "avg", "std", "dev", "sigma",
                                          "median", "uncertainty"},
                               [&](const char* word) { return column.find(word) != std::string::npos; });
}

/// Throws InputError if a time is so far from the others that it must be a slip, or no time.
void requireAgreement(std::vector<Seconds> times, std::size_t line) {
    // In the lowest bands, positions differ by a factor of up to 2.
    constexpr double mostFactor = 3;
    std::ranges::sort(times);
    for (const Seconds time : times)
        if (const Seconds usual = times[times.size() / 2];
            time > usual * mostFactor || time * mostFactor < usual)
            throw InputError("Line {}: {:g} s and {:g} s cannot be decays of one room. Correct the slip, or "
                             "remove a column that holds no reverberation times.",
                             line, time.value, usual.value);
}

/// Those with times in them. The others hold the frequency, statistics, the rows' numbers or remarks.
std::vector<std::string> columnsOfDecays(const std::vector<CsvRow>& rows) {
    constexpr std::array rowNumbers{"#", "no", "no.", "nr", "nr.", "index", "band", "n", "count", "decays"};
    std::vector<std::string> columns;
    std::vector<std::string> unused;
    for (const auto& [name, first] : rows.front().cells) {
        const auto startsWithDigit = [&column = name](const CsvRow& row) {
            const std::string& cell = row.cells.at(column);
            return !cell.empty() &&
                   std::string_view("0123456789.,+-").find(cell.front()) != std::string_view::npos;
        };
        if (std::ranges::count(rowNumbers, name) > 0 || std::ranges::none_of(rows, startsWithDigit))
            unused.push_back(name);
        else if (name != "frequency_hz")
            columns.push_back(name);
    }
    noteUnusedColumns(unused);
    if (columns.size() > 1)
        std::erase_if(columns, isStatistic);
    return columns;
}

} // namespace

std::vector<DecaysInBand> parseDecayTable(std::string_view text) {
    std::vector<CsvRow> rows = parseCsv(text, {"frequency_hz"}, {anyColumn});
    // A row of units.
    std::erase_if(rows, [](const CsvRow& row) {
        return std::ranges::count(std::array{"hz", "(hz)", "[hz]"}, lowerCase(row.text("frequency_hz"))) > 0;
    });
    const std::vector<std::string> columns =
        rows.empty() ? std::vector<std::string>{} : columnsOfDecays(rows);
    std::map<Hertz, std::vector<Seconds>> times;
    for (const CsvRow& row : rows) {
        const std::optional<Hertz> centre = thirdOctaveIn(row.text("frequency_hz"));
        if (!centre)
            throw InputError("Line {}: \"{}\" is not a frequency.", row.line, row.text("frequency_hz"));
        if (times.contains(*centre))
            throw InputError(
                "Line {}: {:g} Hz comes twice. Give one row for each band, and a column for each decay.",
                row.line, centre->value);
        std::vector<Seconds>& band = times[*centre];
        for (const std::string& column : columns)
            if (!row.text(column).empty())
                band.emplace_back(row.number(column, "s"));
        requireAgreement(band, row.line);
    }
    return listOfBands(std::move(times));
}

void readDecays(const Path& source, RoomState& state, Progress& progress) {
    if (std::error_code ignored; !is_directory(source, ignored) && source.filename() != sessionFileName) {
        const std::string text = readText(source);
        state.bands = aboutFile(source, [&] { return parseDecayTable(text); });
        return;
    }
    CheckedSession checked = loadAndCheck(source, std::array<const JobFormat*, 1>{&roomJob()}, progress);
    roomSettings(checked.session).bands = RoomBands::third;
    aboutFile(source, [&] {
        requireNoErrors(checked.findings);
        std::map<Hertz, std::vector<Seconds>> times;
        for (const RoomResult& position : evaluateRoom(checked, progress).positions)
            for (const dsp::RoomBand& band : position.bands)
                if (const std::optional<Seconds> time = band.t20 ? band.t20 : band.t30)
                    times[dsp::nominal(band.centre)].push_back(*time);
        state.bands = listOfBands(std::move(times));
    });
    state.simulated = checked.session.isSimulated();
}

} // namespace ambilab::lab
