#include "measurement/loudspeakers/layout_file.hpp"

#include "dsp/signal/frequency_grid.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/number_table.hpp"
#include "measurement/files/text_file.hpp"

#include <QDir>
#include <QFile>
#include <QFileInfo>
#include <QIODevice>
#include <algorithm>
#include <fmt/format.h>

namespace ambilab::lab {

dsp::Layout parseLayout(std::string_view text) {
    dsp::Layout layout;
    for (CsvRow row : parseCsv(text, {"azimuth"}, {"name", "elevation", "distance"})) {
        if (const std::string name = lowerCase(row.text("name")); name == "total" || name == "sum")
            throw InputError("Line {}: This is a row of sums, and no loudspeaker. Delete it.", row.line);
        if (row.text("elevation").empty())
            row.cells["elevation"] = std::string(1, '0');
        dsp::Loudspeaker& one = layout.loudspeakers.emplace_back(
            dsp::Loudspeaker{row.text("name").empty() ? std::to_string(layout.size() + 1) : row.text("name"),
                             directionIn(row)});
        if (!row.text("distance").empty())
            requireRange(tr("Line {}: The distance", row.line),
                         one.distance.value = row.number("distance", "m"), 0.2, 100, " m");
    }
    dsp::validate(layout);
    return layout;
}

std::string layoutAsCsv(const dsp::Layout& layout) {
    std::string text = "name,azimuth,elevation,distance\n";
    for (const dsp::Loudspeaker& one : layout.loudspeakers)
        text += csvLine({csvText(one.name), csvNumber(one.direction.azimuth.value),
                         csvNumber(one.direction.elevation.value), csvNumber(one.distance.value)});
    return text;
}

const std::vector<dsp::Layout>& layoutPresets() {
    static const std::vector<dsp::Layout> presets = [] {
        std::vector<dsp::Layout> all;
        for (const QFileInfo& entry : QDir(":/layouts").entryInfoList(QDir::Files, QDir::Name)) {
            QFile file(entry.filePath());
            file.open(QIODevice::ReadOnly);
            all.emplace_back(parseLayout(file.readAll().toStdString())).name =
                entry.completeBaseName().toStdString();
        }
        std::ranges::stable_sort(all, {}, &dsp::Layout::size);
        return all;
    }();
    return presets;
}

std::optional<dsp::Layout> findLayoutPreset(std::string_view name) {
    const auto found = std::ranges::find(layoutPresets(), lowerCase(name), &dsp::Layout::name);
    return found == layoutPresets().end() ? std::nullopt : std::optional(*found);
}

dsp::Shelf parseShelf(std::string_view text, const dsp::Layout& layout) {
    const std::vector<NumberRow> rows = parseNumberRows(text);
    if (rows.size() != dsp::Shelf::bands)
        throw InputError("Line {}: There are {} rows of gains, where 31 are needed: one for each third "
                         "octave from 20 Hz to 20 kHz.",
                         rows[std::min(rows.size() - 1, dsp::Shelf::bands)].line, rows.size());
    dsp::Shelf shelf;
    for (std::size_t band = 0; band < rows.size(); ++band) {
        const auto& [line, values] = rows[band];
        if (values.size() > 3 || values.size() != rows.front().values.size() ||
            (values.size() == 3 && std::abs(values[0] / dsp::Shelf::centre(band).value - 1) > 0.05))
            throw InputError("Line {}: It must hold the gains of W (G1) and of the first order (G2) for {:g} "
                             "Hz, with the band's frequency before them in all lines or in none.",
                             line, dsp::nominal(dsp::Shelf::centre(band)).value);
        const double pressure = values[values.size() - 2];
        requireRange(tr("Line {}: G1", line), pressure, 1e-4, 1e3);
        requireRange(tr("Line {}: The ratio of G2 to G1", line),
                     shelf.ratios[band] = values.back() / pressure, 0, dsp::Shelf::largestRatio);
        shelf.levels[band] = amplitudeLevel(pressure / dsp::pressureGain(shelf.ratios[band], layout));
        requireRange(tr("Line {}: The overall level", line), shelf.levels[band].value,
                     -dsp::Shelf::largestLevel.value, dsp::Shelf::largestLevel.value, " dB");
    }
    return shelf;
}

dsp::Shelf readShelf(const Path& file, const dsp::Layout& layout) {
    const std::string text = readText(file);
    return aboutFile(file, [&] { return parseShelf(text, layout); });
}

std::string shelfAsText(const dsp::Shelf& shelf, const dsp::Layout& layout) {
    std::string text;
    for (std::size_t band = 0; band < dsp::Shelf::bands; ++band) {
        const double pressure =
            dsp::pressureGain(shelf.ratios[band], layout) * amplitudeRatio(shelf.levels[band]);
        text += fmt::format("{:.6f}\t{:.6f}\n", pressure, pressure * shelf.ratios[band]);
    }
    return text;
}

} // namespace ambilab::lab
