#include "measurement/room/response_file.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/filter/convolver.hpp"
#include "dsp/room/seven_positions.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/room/codes.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace ambilab::lab {

namespace {

dsp::Signal chosenChannels(const dsp::Signal& all, const std::vector<std::size_t>& channels) {
    for (const std::size_t channel : channels)
        requireRange("The channel", real(channel + 1), 1, real(all.channels.size()));
    return selectChannels(all, channels);
}

ResponseContent contentOf(const SoundSource& source, const FormatMarks& marks) {
    if (source.filters)
        return ResponseContent::capsules;
    const BFormat format =
        marks.adaptor ? BFormat::ambix : source.format.value_or(marks.format.value_or(BFormat::ambix));
    return format == BFormat::fuma  ? ResponseContent::fuma
           : format == BFormat::n3d ? ResponseContent::n3d
                                    : ResponseContent::ambix;
}

void turnIntoAmbix(const SoundSource& source, RecordingFacts facts, RoomResponse& response) {
    facts.channels = response.sound.channels.size();
    const dsp::FilterMatrix matrix = matrixToAmbix(source, facts, response.findings);
    response.content = contentOf(source, facts.marks);
    if (matrix.packed().channels !=
        dsp::passThrough(matrix.rate(), matrix.inputs(), matrix.inputs()).packed().channels)
        response.sound = dsp::filtered(response.sound, matrix);
}

/// Leaves in `sound` the channels that are not only a dummy head's.
void chooseChannels(const ResponseFile& request, RoomResponse& response) {
    if (!request.ears.empty() && request.ears.size() != 2)
        throw InputError("A dummy head has two channels, not {}.", request.ears.size());
    response.ears = chosenChannels(response.sound, request.ears);
    std::vector<std::size_t> channels = request.channels;
    if (channels.empty() && !request.ears.empty()) {
        for (std::size_t channel = 0; channel < response.sound.channels.size(); ++channel)
            if (std::ranges::count(request.ears, channel) == 0)
                channels.push_back(channel);
        if (channels.empty())
            channels = request.ears;
    }
    if (!channels.empty())
        response.sound = chosenChannels(response.sound, channels);
    if (channels.size() == 2 && (request.ears.empty() ? !request.source.filters : channels == request.ears)) {
        response.ears = response.sound;
        response.sound.channels.resize(1);
        response.content = ResponseContent::ears;
    }
    for (const dsp::Samples& ear : response.ears.channels)
        if (dsp::peakOf(ear) == 0)
            throw InputError("One of the dummy head's channels is silent.");
}

} // namespace

void RoomResponse::combineSevenPlaces(Metres spacing, Celsius temperature) {
    sharper = dsp::ambixFromDifferences(sound, spacing, speedOfSound(temperature));
    sound = dsp::ambixFromSevenPositions(sound, spacing, speedOfSound(temperature));
    content = ResponseContent::sevenPlaces;
}

dsp::RoomArrivals RoomResponse::arrivals(std::optional<Band> band) const {
    return dsp::findArrivals(sharper && (!band || band->high < dsp::highestOfDifferences) ? *sharper : sound,
                             band);
}

RoomResponse readResponse(const ResponseFile& request) {
    AudioReader reader(request.files);
    const Path name = reader.name();
    const RecordingFacts facts = factsOf(reader);
    RoomResponse response{.sound = readAudio(reader),
                          .covered = {Hertz{20}, reader.rate() / 2},
                          .file = name.filename().string(),
                          .simulated = marksSimulated(reader.tags())};
    aboutFile(name, [&] { chooseChannels(request, response); });
    const std::size_t channels = response.sound.channels.size();
    const bool isOneChosen = channels == 1 && !(request.channels.empty() && request.ears.empty());
    if (request.spacing) {
        requireRange("The temperature", request.airTemperature().value, -40, 60, " °C");
        aboutFile(name, [&] { response.combineSevenPlaces(*request.spacing, request.airTemperature()); });
    } else if (!isOneChosen &&
               (request.source.filters || request.source.format || dsp::orderWith(channels) > 0 ||
                reader.tags().adaptor || !request.channels.empty())) {
        turnIntoAmbix(request.source, facts, response);
    } else if (channels > 1) {
        response.findings.push_back(warning(
            codes::unusedChannels,
            "Its {} channels are no B-format, so only the first is used. Choose the channels.", channels));
        response.sound.channels.resize(1);
    }
    if (dsp::peakOf(response.sound.channels.front()) == 0)
        throw InputError("{}: The response is silent.", name.string());
    return response;
}

std::vector<std::size_t> parseChannelList(std::string_view text) {
    const auto channelIn = [text](const std::string& word) {
        const double number = parseNumber(trimmed(word)).value_or(0);
        if (number < 1 || number > real(mostChannels) || number != std::floor(number))
            throw InputError("\"{}\" is no list of channels. They count from 1, as in 7, 1-4 or 1,3,5-6.",
                             text);
        return static_cast<std::size_t>(number) - 1;
    };
    std::vector<std::size_t> channels;
    if (trimmed(text).empty())
        return channels;
    for (const std::string& part : split(text, ",;")) {
        const std::size_t dash = part.find('-');
        const std::size_t first = channelIn(part.substr(0, dash));
        const std::size_t last = dash == std::string::npos ? first : channelIn(part.substr(dash + 1));
        if (last < first)
            throw InputError("The channels \"{}\" run backwards. List them one by one.", part);
        for (std::size_t channel = first; channel <= last; ++channel)
            channels.push_back(channel);
    }
    if (std::set(channels.begin(), channels.end()).size() < channels.size())
        throw InputError("\"{}\" names a channel twice.", text);
    return channels;
}

Findings writeResponse(const Path& file, const dsp::Signal& response, SampleFormat format, bool simulated) {
    const std::optional<int> order = dsp::orderWith(response.channels.size());
    const AudioTags marks = simulated ? simulatedTags() : AudioTags{};
    return clippedOutput(file,
                         writeAudio(file, response, format,
                                    order > 0 ? bFormatTags(marks, BFormat::ambix, *order, file) : marks));
}

} // namespace ambilab::lab
