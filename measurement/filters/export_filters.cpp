#include "measurement/filters/export_filters.hpp"

#include "measurement/core/finding_groups.hpp"
#include "measurement/core/pending_output.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/text_file.hpp"

#include <QString>
#include <fstream>

namespace ambilab::lab {

namespace {

/// Users' words end in a full stop, so that no line of a comment can end in a backslash.
std::vector<std::string> descriptionOf(const FilterSet& set, const ExportedFilters& filters, BFormat format) {
    const dsp::FilterMatrix& m = filters.matrix;
    const auto brief = [](const std::string& text) {
        return onOneLine(QString::fromStdString(text).left(200).toStdString());
    };
    std::vector<std::string> lines{
        fmt::format("{}{}{}.", set.origin.simulated ? tr("SIMULATED: ") : "", brief(set.microphone.name),
                    set.origin.serial.empty() ? "" : tr(", serial {}", brief(set.origin.serial)))};
    if (!set.origin.program.empty())
        lines.push_back(tr("{}, by {} on {}.", titleOf(set.settings.method), brief(set.origin.program),
                           brief(set.origin.created)));
    lines.push_back(tr("Inputs: {}.", brief(fmt::format("{}", fmt::join(filters.inputs, " ")))));
    lines.push_back(tr("Outputs: {}, in the order {}.", titleOf(format), fmt::join(filters.outputs, " ")));
    lines.push_back(tr("{} taps at {:g} Hz.", m.taps(), m.rate().value));
    lines.push_back(set.origin.program.empty() ? tr("The delay is not known.")
                                               : tr("The delay is {} samples ({:.2f} ms).", m.delay(),
                                                    durationOf(m.delay(), m.rate()).value * 1000));
    return lines;
}

/// A README that is not one of ours stays as it is.
std::string readmeNameIn(const Path& folder) {
    const Path usual = folder / "README.txt";
    const std::string ours = tr("Inputs: {}.", "\n");
    std::ifstream file(usual);
    std::string line;
    while (std::getline(file, line))
        if (line.starts_with(ours.substr(0, ours.find('\n'))))
            return usual.filename().string();
    return file.is_open() ? "README-ambilab.txt" : usual.filename().string();
}

} // namespace

std::string exportFilters(const FilterSet& set, const ExportChoice& choice, const Path& folder) {
    requireNoErrors(set.origin.findings);
    ExportedFilters filters{set.matrix,
                            inConvention(set.matrix, choice.format),
                            {},
                            channelNames(choice.format, orderOfChannels(set.matrix.outputs())),
                            {},
                            choice.paths == ExportPaths::absolute
                                ? std::filesystem::absolute(folder).lexically_normal()
                                : Path()};
    for (std::size_t c = 0; c < set.matrix.inputs(); ++c)
        filters.inputs.push_back(c < set.microphone.size() ? set.microphone.capsules[c].name
                                                           : std::to_string(c + 1));
    filters.description = descriptionOf(set, filters, choice.format);

    filters.serial = set.origin.serial;
    filters.otherRates = choice.otherRates;
    filters.format = choice.format;
    std::string readme;
    fillFolder(folder, [&](const Path& place) {
        readme = fmt::format("{}\n\n{}", fmt::join(filters.description, "\n"),
                             writeForTool(choice.tool, filters, place));
        for (const Finding& finding : set.origin.findings)
            readme += "\n" + withoutScriptTerms(oneLine(finding)) + "\n";
        writeText(place / readmeNameIn(folder), readme);
    });
    return readme;
}

FilterSet readAnyFilters(const Path& setOrWav, std::optional<std::size_t> packedInputs) {
    if (isFilterSet(setOrWav))
        return readFilterSet(setOrWav);
    return {readFilterMatrix(setOrWav, packedInputs), {setOrWav.filename().string(), {}}};
}

} // namespace ambilab::lab
