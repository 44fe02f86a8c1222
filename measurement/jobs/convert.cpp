#include "measurement/jobs/convert.hpp"

#include "dsp/filter/convolver.hpp"
#include "measurement/files/filter_set.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/jobs/sweep_files.hpp"

#include <algorithm>
#include <functional>

namespace ambilab::lab {

std::vector<Conversion> planConversions(const std::vector<std::vector<Path>>& recordings,
                                        const Path& folder) {
    std::vector<Conversion> plan;
    for (const std::vector<Path>& recording : recordings) {
        const Path output = folder / recording.front().filename().replace_extension(".wav");
        if (const auto twin = std::ranges::find(plan, output, &Conversion::output); twin != plan.end())
            throw InputError("{}: Both {} and {} would be written here. Convert them one at a time.",
                             output.string(), twin->input.front().string(), recording.front().string());
        for (const std::vector<Path>& other : recordings)
            requireDistinct(output, other);
        plan.push_back({recording, output});
    }
    return plan;
}

Converter::Converter(ConversionSettings chosen)
    : settings(std::move(chosen)), matrix(readFilterMatrix(settings.filters, settings.packedInputs)) {
    aboutFile(settings.filters, [&] {
        if (!settings.inputGains.empty()) {
            std::vector<double> factors;
            for (const Decibels gain : settings.inputGains) {
                requireRange("An input's gain", gain.value, -100, 100, " dB");
                factors.push_back(amplitudeRatio(gain));
            }
            matrix = dsp::forInputGains(std::move(matrix), factors);
        }
        if (settings.format == BFormat::fuma)
            matrix = dsp::toFuma(matrix);
    });
}

Findings Converter::convert(const Conversion& conversion, const std::function<void(double)>& report) const {
    requireDistinct(conversion.output, conversion.input);
    requireDistinct(conversion.output, filesOfFilters(settings.filters));
    AudioReader reader(conversion.input);
    requireSameRate(conversion.input.front(), reader.rate(), settings.filters, matrix.rate());
    if (reader.channels() != matrix.inputs())
        throw InputError("{}: It has {} channels, but the filters in {} take {} inputs.",
                         conversion.input.front().string(), reader.channels(), settings.filters.string(),
                         matrix.inputs());

    AudioWriter writer(conversion.output, reader.rate(), matrix.outputs(), reader.frames(), settings.samples);
    dsp::Convolver convolver(matrix);
    const std::size_t block = convolver.blockFrames();
    std::vector<float> input(block * matrix.inputs());
    std::vector<float> output(block * matrix.outputs());
    const std::size_t end = matrix.delay() + reader.frames();
    for (std::size_t start = 0; start < end; start += block) {
        report(real(start) / real(end));
        reader.read(input);
        convolver.process(input, output);
        const std::size_t first = std::clamp(matrix.delay(), start, start + block) - start;
        const std::size_t frames = std::min(end - start, block) - first;
        writer.write(std::span(output).subspan(first * matrix.outputs(), frames * matrix.outputs()));
    }
    writer.finish(PendingOutput::Flush::whenever);
    return clippedOutput(conversion.output, writer.clippedSamples());
}

std::vector<ConversionOutcome> Converter::convertAll(const std::vector<Conversion>& plan,
                                                     Progress& progress) const {
    std::vector<ConversionOutcome> outcomes(plan.size());
    for (std::size_t n = 0; n < plan.size(); ++n) {
        try {
            outcomes[n].warnings =
                convert(plan[n], [&](double done) { progress.report((real(n) + done) / real(plan.size())); });
        } catch (const InputError& error) {
            outcomes[n].failure = error.what();
        }
    }
    return outcomes;
}

std::vector<Decibels> parseGains(std::string_view text) {
    std::vector<Decibels> gains;
    for (const std::string& word : split(text, " ;\t")) {
        if (const auto gain = parseNumber(word))
            gains.emplace_back(*gain);
        else if (!word.empty())
            throw InputError("The gain \"{}\" is not a number. Separate the gains by blanks.", word);
    }
    return gains;
}

} // namespace ambilab::lab
