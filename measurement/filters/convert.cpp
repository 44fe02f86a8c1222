#include "measurement/filters/convert.hpp"

#include "dsp/filter/convolver.hpp"
#include "measurement/core/output_run.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/capsule_tracks.hpp"
#include "measurement/filters/filter_set.hpp"
#include "measurement/filters/filter_stream.hpp"

#include <algorithm>
#include <functional>

namespace ambilab::lab {

std::vector<Conversion> planConversions(const std::vector<std::vector<Path>>& recordings, const Path& folder,
                                        Container container) {
    std::vector<Conversion> plan;
    for (const std::vector<Path>& recording : recordings) {
        const Path output = folder / recording.front().filename().replace_extension(spellingOf(container));
        if (const auto twin = std::ranges::find(plan, output, &Conversion::output); twin != plan.end())
            throw InputError("{}: Both {} and {} would be written here. Convert them into different folders, "
                             "or join them if they are parts of one recording.",
                             output.string(), twin->input.front().string(), recording.front().string());
        plan.push_back({recording, output, true});
    }
    return plan;
}

Findings convert(const Conversion& conversion, const ConversionSettings& settings,
                 const std::function<void(double)>& report) {
    const Path& output = conversion.output;
    // A recording that is done stays, whatever becomes of the next. Two cards' recordings may share a name.
    OutputRun run(conversion.namedAfterInput ? "convert|" + fullPathOf(conversion.input.front()).string()
                                             : "convert");
    AudioReader reader(conversion.input);
    const Container container = containerOf(output);
    const BFormat format = settings.format.value_or(usualFormatOf(output));

    Findings warnings;
    dsp::FilterMatrix matrix = matrixToAmbix(settings.source, factsOf(reader), warnings);
    matrix = aboutFile(settings.source.filters.value_or(conversion.input.front()),
                       [&] { return inConvention(matrix, format); });
    // A packed matrix need not give B-format at all.
    const std::optional<int> order = dsp::orderWith(matrix.outputs());
    const AudioTags tags =
        order > 0 ? bFormatTags(reader.tags(), format, *order, output)
                  : withTracks(reader.tags(), std::vector<std::string>(matrix.outputs()), modeName(format));
    if (reader.tags().broadcast && (!isRiff(container) || isStandardStream(output))) {
        warnings.push_back(
            warning(codes::tagsLost, "Only a WAV or AMB file keeps the recording's time code and notes."));
        warnings.back().take = output.string();
    }
    CapsuleWatch capsules(matrix);
    const InputWatcher watch = [&](std::span<const float> input) { capsules.add(input); };
    filterIntoFile(reader, matrix, Tail::cut, output, settings.samples.value_or(SampleFormat::usual), tags,
                   report, settings.source.filters ? watch : InputWatcher{});
    for (Finding& finding : capsules.findings(marksOf(reader).tracks))
        warnings.emplace_back(std::move(finding)).take = reader.name().string();
    run.keep();
    return warnings;
}

std::vector<ConversionOutcome> convertAll(const std::vector<Conversion>& plan,
                                          const ConversionSettings& settings, Progress& progress) {
    std::vector<ConversionOutcome> outcomes;
    // No output may replace a recording whose turn is still to come.
    const OutputRun all("convert");
    for (const Conversion& conversion : plan)
        std::ranges::for_each(conversion.input, OutputRun::noteInput);
    for (const Conversion& conversion : plan) {
        try {
            outcomes.push_back({"", convert(conversion, settings, [&](double done) {
                                    progress.report((real(outcomes.size()) + done) / real(plan.size()));
                                })});
        } catch (const InputError& error) {
            outcomes.push_back({error.what(), {}});
        } catch (const Cancelled&) {
            break;
        }
    }
    return outcomes;
}

} // namespace ambilab::lab
