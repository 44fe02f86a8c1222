#include "measurement/reverberation_room/decay_sources.hpp"

#include "measurement/core/finding_groups.hpp"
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
    return std::ranges::any_of(
        std::array{"mean", "average", "avg", "std", "dev", "sigma", "median", "uncertainty"},
        [&](const char* word) { return column.find(word) != std::string::npos; });
}

} // namespace

std::vector<DecaysInBand> parseDecayTable(std::string_view text) {
    std::map<Hertz, std::vector<Seconds>> times;
    for (const CsvRow& row : parseCsv(text, {"frequency_hz"}, {anyColumn})) {
        const Hertz centre = thirdOctaveNamed(row.number("frequency_hz", "Hz"));
        if (times.contains(centre))
            throw InputError(
                "Line {}: {:g} Hz comes twice. Give one row for each band, and a column for each decay.",
                row.line, centre.value);
        std::vector<Seconds>& band = times[centre];
        for (const auto& [column, cell] : row.cells)
            if (column != "frequency_hz" && !cell.empty() && (!isStatistic(column) || row.cells.size() == 2))
                band.emplace_back(row.number(column, "s"));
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
