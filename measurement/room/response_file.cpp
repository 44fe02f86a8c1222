#include "measurement/room/response_file.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/filter/convolver.hpp"
#include "dsp/room/channel_balance.hpp"
#include "dsp/room/recording.hpp"
#include "dsp/room/seven_positions.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/room/codes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>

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

bool holdsDecay(const dsp::Samples& channel, Hertz rate) {
    return !dsp::examineRecording(channel, rate).events.empty();
}

/// The convention of a file that names none, if its sound shows that it is not AmbiX.
std::optional<BFormat> conventionHeard(const dsp::Signal& sound) {
    constexpr int highestOrderOfFuma = 3;
    const int order = dsp::orderWith(sound.channels.size()).value_or(0);
    if (order == 0 || !holdsDecay(sound.channels.front(), sound.rate))
        return std::nullopt;
    const dsp::ChannelBalance balance = dsp::channelBalanceOf(sound);
    return order <= highestOrderOfFuma && balance.fitsFuma() ? std::optional(BFormat::fuma)
           : balance.fitsN3d()                               ? std::optional(BFormat::n3d)
                                                             : std::nullopt;
}

void turnIntoAmbix(SoundSource source, RecordingFacts facts, RoomResponse& response) {
    facts.channels = response.sound.channels.size();
    if (const FormatMarks& marks = facts.marks; !source.filters && !source.format &&
                                                source.inputGains.empty() && !marks.format &&
                                                !marks.adaptor && !marks.aFormat && !marks.bFormat)
        if (source.format = conventionHeard(response.sound); source.format)
            response.findings.push_back(warning(codes::assumedFormat,
                                                "Nothing in the file names its convention. The balance of "
                                                "its channels is that of {}, so it is read as that.",
                                                titleOf(*source.format)));
    const dsp::FilterMatrix matrix = matrixToAmbix(source, facts, response.findings);
    response.content = contentOf(source, facts.marks);
    if (matrix.packed().channels !=
        dsp::passThrough(matrix.rate(), matrix.inputs(), matrix.inputs()).packed().channels)
        response.sound = dsp::filtered(response.sound, matrix);
}

/// The first channel that holds a decay, if the one that would be analysed holds none or is a loopback.
std::optional<std::size_t> channelWithResponse(const dsp::Signal& all, const ResponseFile& request) {
    const std::size_t used = request.channels.empty() ? 0 : request.channels.front();
    if (all.channels.size() == 1 || used >= all.channels.size())
        return std::nullopt;
    const dsp::Samples& next = all.channels[(used + 1) % all.channels.size()];
    if (holdsDecay(all.channels[used], all.rate) &&
        !dsp::isLoopbackBeside(all.channels[used], next, all.rate))
        return std::nullopt;
    for (std::size_t channel = 0; channel < all.channels.size(); ++channel)
        if (channel != used && holdsDecay(all.channels[channel], all.rate))
            return channel;
    return std::nullopt;
}

bool isLossy(const Path& file) {
    constexpr std::array endings{".m4a", ".mp4", ".mov", ".mp3", ".ogg", ".opus"};
    return std::ranges::count(endings, lowerCase(file.extension().string())) > 0;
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

void RoomResponse::mend() {
    // Every converter has some offset. One that is 60 dB below the peak is not worth a word.
    constexpr double notableOffset = 1e-3;
    double offset = 0;
    for (dsp::Samples& channel : sound.channels)
        offset = std::max(offset, std::abs(dsp::removeOffset(channel, sound.rate)));
    if (offset > notableOffset * dsp::peakOf(sound.channels.front()))
        findings.push_back(warning(codes::mendedRecording,
                                   "A constant offset of {:.0f} dB re full scale has been taken out.",
                                   amplitudeLevel(offset).value));
    const std::size_t wrapped = marks ? 0 : dsp::wrappedFrames(sound.channels.front(), sound.rate);
    if (wrapped == 0)
        return;
    for (dsp::Signal* signal : {&sound, &ears})
        for (dsp::Samples& channel : signal->channels)
            std::ranges::rotate(channel, channel.end() -
                                             static_cast<std::ptrdiff_t>(std::min(wrapped, channel.size())));
    findings.push_back(warning(codes::mendedRecording,
                               "The response begins at the end of the file and goes on at its start. The "
                               "last {:.3f} s have been moved to the front.",
                               durationOf(wrapped, sound.rate).value));
}

void RoomResponse::cut(std::size_t first, std::size_t end) {
    for (dsp::Signal* signal : {&sound, &ears, sharper ? &*sharper : nullptr})
        if (signal != nullptr && (first > 0 || end < signal->frames()))
            *signal = excerpt(*signal, static_cast<std::ptrdiff_t>(first), end - first);
    if (marks)
        marks->recorded = marks->recorded - durationOf(first, sound.rate);
}

RoomResponse readResponse(const ResponseFile& request) {
    AudioReader reader(request.files);
    RoomResponse response{.sound = readAudio(reader),
                          .simulated = marksSimulated(reader.tags()),
                          .marks = responseMarksIn(reader.tags())};
    if (!response.marks)
        response.clippedAt = dsp::clippedTimes(
            request.channels.empty()
                ? response.sound
                : aboutFile(reader.name(), [&] { return chosenChannels(response.sound, request.channels); }),
            isLossy(reader.name()));
    return interpretResponse(std::move(response), factsOf(reader), request);
}

RoomResponse interpretResponse(RoomResponse response, RecordingFacts facts, const ResponseFile& request) {
    const Path name = facts.name;
    response.file = name.filename().string();
    response.covered = response.marks ? response.marks->band : Band{Hertz{20}, response.sound.rate / 2};
    std::string hint;
    if (const std::optional<std::size_t> other = channelWithResponse(response.sound, request)) {
        if (request.channels.empty() && request.ears.empty() && !request.spacing && !request.source.filters &&
            !request.source.format) {
            response.sound = selectChannels(response.sound, std::array{*other});
            response.findings.push_back(
                warning(codes::unusedChannels,
                        "Its first channel holds no response, so channel {} is used alone.", *other + 1));
            return response;
        }
        hint = tr("Channel {} holds a response. Choose that one.", *other + 1);
        response.findings.push_back(warning(codes::unusedChannels, "{}", hint));
    }
    aboutFile(name, [&] { chooseChannels(request, response); });
    // Filters would hide an offset's edges and a wrapped start from the evaluation.
    response.mend();
    const std::size_t channels = response.sound.channels.size();
    const bool isOneChosen = channels == 1 && !(request.channels.empty() && request.ears.empty());
    if (request.spacing) {
        requireRange("The temperature", request.airTemperature().value, -40, 60, " °C");
        aboutFile(name, [&] { response.combineSevenPlaces(*request.spacing, request.airTemperature()); });
    } else if (!isOneChosen &&
               (request.source.filters || request.source.format || dsp::orderWith(channels) > 0 ||
                facts.marks.adaptor || !request.channels.empty())) {
        turnIntoAmbix(request.source, std::move(facts), response);
    } else if (channels > 1) {
        response.findings.push_back(warning(
            codes::unusedChannels,
            "Its {} channels are not B-format, so only the first is used. Choose the channels.", channels));
        response.sound.channels.resize(1);
    }
    if (dsp::peakOf(response.sound.channels.front()) == 0)
        throw InputError("{}: The response is silent.{}", name.string(), hint.empty() ? "" : " " + hint);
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
