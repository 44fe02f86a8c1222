#include "measurement/room/encode.hpp"

#include "dsp/filter/track_mixer.hpp"
#include "dsp/signal/time_window.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/audio_reader.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/sound_source.hpp"

#include <algorithm>
#include <map>

namespace ambilab::lab {

namespace {

/// In AmbiX.
dsp::Signal responseFor(const DryTrack& track, const EncodingRequest& request, Hertz rate,
                        Findings& warnings) {
    dsp::Signal response{rate, {}};
    if (const auto* direction = std::get_if<dsp::Direction>(&track.place)) {
        for (const double gain : dsp::harmonics(*direction, request.order))
            response.channels.push_back({gain});
        return response;
    }
    const Path& file = std::get<Path>(track.place);
    AudioReader reader(std::span(&file, 1));
    requireSameRate(file, reader.rate(), track.file, rate);
    response = readAsAmbix(reader, {}, warnings);
    if (!request.fadeFrom)
        return response;
    const std::size_t fade = framesIn(*request.fadeFrom, rate);
    const std::size_t end = dsp::findDirectSound(response) + 2 * fade;
    for (dsp::Samples& channel : response.channels) {
        const std::size_t frames = std::min(channel.size(), end);
        channel.resize(end);
        dsp::fade(channel, 0, fade);
        channel.resize(frames);
    }
    return response;
}

/// The order of the mix, and the frames of its longest response at most. Only the files' headers are read.
std::pair<int, std::size_t> extentOf(const EncodingRequest& request) {
    int order = 1;
    std::size_t longest = 1;
    for (const DryTrack& track : request.tracks) {
        const auto* file = std::get_if<Path>(&track.place);
        if (file == nullptr) {
            order = std::max(order, request.order);
            continue;
        }
        const AudioReader reader(std::span(file, 1));
        const std::optional<Adaptor>& adaptor = reader.tags().adaptor;
        order = std::max(order, aboutFile(*file, [&] {
                             return orderOfChannels(adaptor ? adaptor->rows : reader.channels());
                         }));
        longest = std::max(longest, reader.frames());
    }
    return {order, longest};
}

/// An AmbiX response as the mix needs it: times the track's gain, and in the output's convention.
dsp::Signal forTheMix(dsp::Signal response, Decibels gain, BFormat format) {
    dsp::Signal mixed{response.rate, {}};
    const double factor = amplitudeRatio(gain);
    for (const dsp::FumaChannel& channel : channelsOf(format, orderOfChannels(response.channels.size())))
        for (double& tap : mixed.channels.emplace_back(std::move(response.channels[channel.acn])))
            tap *= channel.gain * factor;
    return mixed;
}

/// Goes on for `tail` frames after the reader has ended.
void mixInto(AudioWriter& writer, std::size_t outputs, dsp::TrackMixer& mixer, AudioReader& reader,
             std::size_t tail, const std::function<void(double)>& report) {
    const std::size_t block = mixer.blockFrames();
    std::vector<float> input(block * reader.channels());
    std::vector<float> output(block * outputs);
    std::optional<std::size_t> end;
    for (std::size_t start = 0; !end || start < *end; start += block) {
        report(real(start) / real(reader.frames() + tail));
        if (const std::size_t got = reader.read(input); got < block && !end)
            end = start + got + tail;
        mixer.process(input, output);
        writer.write(std::span(output).first(outputs * std::min(block, end.value_or(start + block) - start)));
    }
}

} // namespace

std::vector<DryTrack> parseTrackList(std::string_view text, const Path& folder) {
    std::vector<DryTrack> tracks;
    for (const CsvRow& row :
         parseCsv(text, {"file"}, {"response", "azimuth", "elevation", "gain_db", "channel"})) {
        if (row.text("file").empty() || row.text("response").empty() == row.text("azimuth").empty())
            throw InputError(
                "Line {}: A track needs a file, and either a response or an azimuth and an elevation.",
                row.line);
        DryTrack& track = tracks.emplace_back(
            DryTrack{namedFile(row.text("file"), folder), {}, namedFile(row.text("response"), folder)});
        if (row.text("response").empty())
            track.place = directionIn(row);
        if (!row.text("gain_db").empty())
            requireRange(tr("Line {}: The gain", row.line), track.gain.value = row.number("gain_db", "dB"),
                         -100, 100, " dB");
        if (row.text("channel").empty())
            continue;
        const double channel = row.number("channel");
        if (channel < 1 || channel > mostChannels || channel != std::floor(channel))
            throw InputError("Line {}: There is no channel {:g}. Channels count from 1.", row.line, channel);
        track.channel = static_cast<std::size_t>(channel) - 1;
    }
    return tracks;
}

std::vector<DryTrack> readTrackList(const Path& file) {
    const std::string text = readText(file);
    return aboutFile(file, [&] { return parseTrackList(text, file.parent_path()); });
}

Findings encodeTracks(const EncodingRequest& request, const std::function<void(double)>& report) {
    requireRange("The number of tracks", real(request.tracks.size()), 1, 64);
    requireRange("The order", request.order, 1, dsp::highestOrder);
    if (request.fadeFrom)
        requireRange("The start of the fade", request.fadeFrom->value, 0.001, 60, " s");
    // Several tracks may be channels of one file, which is read once.
    std::vector<Path> files;
    std::map<Path, std::size_t> firstChannels;
    std::size_t inputs = 0;
    for (const DryTrack& track : request.tracks)
        if (firstChannels.emplace(track.file, inputs).second) {
            files.push_back(track.file);
            inputs += AudioReader(std::span(&track.file, 1)).channels();
        }
    AudioReader reader(files, AudioReader::Lengths::padded);

    const auto [order, longest] = extentOf(request);
    const std::size_t outputs = dsp::harmonicCount(order);
    requireRoomInMemory(longest, outputs * request.tracks.size());
    dsp::TrackMixer mixer(reader.channels(), outputs, longest);
    Findings warnings;
    std::size_t tail = 0;
    // One response at a time is held in double precision.
    for (const DryTrack& track : request.tracks) {
        const std::size_t channels = AudioReader(std::span(&track.file, 1)).channels();
        if (track.channel ? *track.channel >= channels : channels > 1)
            throw InputError("{}: It has {} channels. Say which one of them is the track.",
                             track.file.string(), channels);
        const dsp::Signal response =
            forTheMix(responseFor(track, request, reader.rate(), warnings), track.gain, request.format);
        mixer.addTrack(firstChannels.at(track.file) + track.channel.value_or(0), response);
        tail = std::max(tail, response.frames() - 1);
        if (response.channels.size() < outputs)
            warnings.push_back(warning(codes::lowerOrder, "{} is placed at a lower order than the mix has.",
                                       track.file.string()));
    }

    AudioWriter writer(request.output, reader.rate(), outputs,
                       reader.knowsLength() ? std::optional(reader.frames() + tail) : std::nullopt,
                       request.samples, bFormatTags({}, request.format, order, request.output));
    mixInto(writer, outputs, mixer, reader, tail, report);
    writer.finish(PendingOutput::Flush::whenever);
    append(warnings, clippedOutput(request.output, writer.clippedSamples()));
    return warnings;
}

} // namespace ambilab::lab
