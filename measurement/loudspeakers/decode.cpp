#include "measurement/loudspeakers/decode.hpp"

#include "measurement/core/notices.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/filter_stream.hpp"
#include "measurement/loudspeakers/adjust.hpp"
#include "measurement/loudspeakers/ambdec_file.hpp"
#include "measurement/loudspeakers/codes.hpp"
#include "measurement/loudspeakers/iem_file.hpp"
#include "measurement/loudspeakers/layout_file.hpp"

namespace ambilab::lab {

dsp::Decoder findDecoder(const std::string& presetOrFile) {
    if (const auto preset = findLayoutPreset(presetOrFile))
        return dsp::Decoder(*preset);
    const Path file = presetOrFile;
    std::error_code ignored;
    if (!std::filesystem::exists(file, ignored)) {
        std::vector<std::string> names;
        for (const dsp::Layout& layout : layoutPresets())
            names.push_back(layout.name);
        throw InputError("{}: There is no such layout file or preset. The presets are {}.", presetOrFile,
                         listed(names));
    }
    if (std::filesystem::is_directory(file, ignored) || file.filename() == adjustedLayoutName)
        return readAdjustedDecoder(file.filename() == adjustedLayoutName ? file.parent_path() : file);
    const std::string text = readText(file);
    return aboutFile(file, [&] {
        if (trimmed(text).starts_with('{'))
            return parseIem(text);
        if (lowerCase(file.extension().string()) == ".ambdec")
            return parseAmbdec(text);
        dsp::Layout layout = parseLayout(text);
        layout.name = file.stem().string();
        return dsp::Decoder(layout);
    });
}

void writeDecoder(const Path& file, const dsp::Decoder& decoder, const dsp::Shelf& shelf) {
    const std::string ending = lowerCase(file.extension().string());
    if (ending != ".ambdec" && ending != ".json" && ending != ".csv")
        throw InputError(
            "{}: The name must end in .ambdec, in .json for IEM's format, or in .csv for the layout alone.",
            file.string());
    writeText(file, aboutFile(file, [&] {
                  if (ending == ".csv" && decoder.outputs() != decoder.layout().size())
                      notify(warning(
                          codes::fittedToTool,
                          "A layout as CSV has no channel numbers, so the gaps between them are not kept."));
                  return ending == ".ambdec" ? decoderAsAmbdec(decoder, shelf)
                         : ending == ".json" ? decoderAsIem(decoder, shelf)
                                             : layoutAsCsv(decoder.layout());
              }));
}

dsp::FilterMatrix decoderFilters(const dsp::Decoder& decoder, const dsp::Shelf& shelf, int order, Hertz rate,
                                 dsp::Decoder::Options options, Findings& warnings) {
    if (order != decoder.order())
        warnings.push_back(
            warning(codes::lowerOrder,
                    "The sound is of order {} and the decoder of order {}. Only the lower is played.", order,
                    decoder.order()));
    const dsp::FilterMatrix filters = decoder.filters(shelf, rate, options);
    return dsp::chained(dsp::passThrough(rate, filters.inputs(), dsp::harmonicCount(order)), filters);
}

Findings decodeFile(const DecodingRequest& request, const dsp::Decoder& decoder,
                    const std::function<void(double)>& report) {
    AudioReader reader(request.input);
    Findings warnings;
    const dsp::FilterMatrix ambix = matrixToAmbix(request.source, factsOf(reader), warnings);
    const int order = aboutFile(request.source.filters.value_or(request.input.front()),
                                [&] { return orderOfChannels(ambix.outputs()); });
    const dsp::FilterMatrix matrix = dsp::chained(
        ambix,
        decoderFilters(decoder, request.shelf, order, reader.rate(),
                       {.nearField = request.nearField.value_or(asksForNearField(decoder))}, warnings));
    filterIntoFile(reader, matrix, Tail::cut, request.output, request.samples, {}, report);
    return warnings;
}

bool asksForNearField(const dsp::Decoder& decoder) {
    return decoder.given() && decoder.given()->asksForNearField;
}

} // namespace ambilab::lab
