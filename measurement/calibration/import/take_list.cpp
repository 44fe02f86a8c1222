#include "measurement/calibration/import/take_list.hpp"

#include "measurement/calibration/take_kinds.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// By name, or else by number from 1.
std::size_t capsuleIn(const CsvRow& row, const dsp::Microphone& microphone) {
    const std::string cell = row.text("capsule");
    std::vector<std::string> names;
    for (std::size_t c = 0; c < microphone.size(); ++c) {
        if (lowerCase(cell) == lowerCase(microphone.capsules[c].name))
            return c;
        names.push_back(microphone.capsules[c].name);
    }
    for (std::size_t c = 0; c < microphone.size(); ++c)
        if (parseNumber(cell) == real(c + 1))
            return c;
    throw InputError("Line {}: The capsule is \"{}\"; it must be {}.", row.line, cell,
                     listed(names, tr("or")));
}

TakeKind kindIn(const CsvRow& row) {
    for (const TakeKind kind : {preampTake, capsuleTake, directionTake, referenceTake})
        if (lowerCase(row.text("step")) == spellingOf(kind))
            return kind;
    throw InputError("Line {}: The step is \"{}\"; it must be preamp, capsule, direction or reference.",
                     row.line, row.text("step"));
}

} // namespace

std::vector<ListedTake> parseTakeList(std::string_view text, const Path& folder,
                                      const dsp::Microphone& microphone) {
    std::vector<ListedTake> takes;
    for (const CsvRow& row : parseCsv(text, {"file", "step"}, {"capsule", "azimuth", "elevation"})) {
        ListedTake take{row.text("file"), {}, kindIn(row), {}, {}};
        if (take.name.empty())
            throw InputError("Line {}: The file is missing.", row.line);
        std::string portable = take.name;
        std::ranges::replace(portable, '\\', '/');
        take.files = splitJoinedFiles(portable, folder);
        if (take.kind == preampTake || take.kind == capsuleTake) {
            take.capsule = capsuleIn(row, microphone);
            take.direction = microphone.capsules[*take.capsule].direction;
        } else if (take.kind == directionTake) {
            take.direction = directionIn(row);
        }
        takes.push_back(std::move(take));
    }
    if (takes.empty())
        throw InputError("The list has a header, but no takes.");
    return takes;
}

std::vector<ListedTake> readTakeList(const Path& file, const dsp::Microphone& microphone) {
    const std::string text = readText(file);
    return aboutFile(file, [&] { return parseTakeList(text, file.parent_path(), microphone); });
}

std::vector<dsp::Direction> readDirectionList(const Path& file) {
    const std::string text = readText(file);
    return aboutFile(file, [&] {
        std::vector<dsp::Direction> directions;
        for (const CsvRow& row : parseCsv(text, {"azimuth", "elevation"}))
            directions.push_back(directionIn(row));
        if (directions.empty())
            throw InputError("The list has a header, but no directions.");
        return directions;
    });
}

} // namespace ambilab::lab
