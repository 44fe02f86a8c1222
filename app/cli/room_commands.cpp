#include "commands.hpp"
#include "dsp/room/synthesis.hpp"
#include "measurement/room/encode.hpp"
#include "measurement/room/response_file.hpp"
#include "measurement/room/synthesise.hpp"
#include "survey_command.hpp"
#include "treat_command.hpp"

namespace ambilab::cli {

namespace {

dsp::Vector pointFrom(const std::vector<double>& values, dsp::Vector usual) {
    if (values.empty())
        return usual;
    if (values.size() != 3)
        throw UsageError("A size or a place needs three numbers, as 9,7,3.5.");
    return {values[0], values[1], values[2]};
}

void addSynthesise(const Command& command) {
    struct Arguments {
        std::optional<lab::Path> arrivals;
        std::vector<double> size;
        std::vector<double> source;
        std::vector<double> listener;
        std::vector<double> absorption;
        std::optional<Seconds> duration;
        int order = 1;
        Hertz rate{48000};
        lab::Path output;
        lab::SampleFormat format = lab::SampleFormat::usual;
    };
    auto& a = command.arguments<Arguments>();
    command.option("--arrivals", a.arrivals,
                   "A CSV file with the columns time_ms,azimuth,elevation and energies; or else a shoebox:");
    command.option("--size", a.size, "Length, width and height in metres [9,7,3.5]").commaSeparated();
    command
        .option("--source", a.source,
                "Its place, from a corner of the floor [6.5,4.5,1.5, scaled with the size]")
        .commaSeparated();
    command.option("--listener", a.listener, "Likewise; the listener looks along the length [3,3,1.3]")
        .commaSeparated();
    command.option("--absorption", a.absorption, "One value, six from 125 Hz, or ten from 31.5 Hz [0.2]")
        .commaSeparated();
    command.option("--seconds", a.duration, "The shoebox response's length [its reverberation time]");
    command.option("--order", a.order, "The Ambisonic order [1]");
    command.option("--rate", a.rate, "Sample rate in Hz [48000]");
    command.option("-o,--output", a.output, "The AmbiX response to write").required();
    addBitsOption(command, a.format);
    command.run([&a] {
        if (a.arrivals &&
            (a.size.size() + a.source.size() + a.listener.size() + a.absorption.size() > 0 || a.duration))
            throw UsageError("--arrivals and the options of a shoebox exclude each other.");
        const dsp::Shoebox usual;
        const dsp::Vector size = pointFrom(a.size, usual.size);
        const auto scaled = [&](dsp::Vector place) {
            return dsp::Vector{place.x * (size.x / usual.size.x), place.y * (size.y / usual.size.y),
                               place.z * (size.z / usual.size.z)};
        };
        const dsp::Shoebox room{
            size, pointFrom(a.source, scaled(usual.source)), pointFrom(a.listener, scaled(usual.listener)),
            a.absorption.empty() ? usual.absorption : lab::absorptionInOctaves(a.absorption)};
        Progress progress;
        printFindings(lab::writeResponse(
            a.output,
            a.arrivals ? lab::responseOfArrivals(*a.arrivals, a.order, a.rate)
                       : lab::responseOfShoebox(room, a.duration, a.order, a.rate, progress),
            a.format));
        return exitDone;
    });
}

void addEncode(const Command& command) {
    struct Arguments {
        lab::Path tracks;
        std::optional<lab::BFormat> format;
        lab::EncodingRequest request;
    };
    auto& a = command.arguments<Arguments>();
    command
        .option("tracks", a.tracks,
                "A CSV file with the columns file,response,azimuth,elevation,gain_db,channel")
        .required();
    command.option("--order", a.request.order, "Of the panning [1]");
    command.option("--fade", a.request.fadeFrom,
                   "Fade the responses from this many seconds after their direct sound to twice that");
    command.option("--format", a.format, "The output's convention [ambix; fuma for .amb]");
    command.option("-o,--output", a.request.output, "The file to write").required();
    addBitsOption(command, a.request.samples);
    command.run([&a] {
        a.request.format = a.format.value_or(lab::usualFormatOf(a.request.output));
        a.request.tracks = lab::readTrackList(a.tracks);
        printFindings(lab::encodeTracks(a.request, ignoreProgress));
        return exitDone;
    });
}

} // namespace

void addRoomCommands(const Command& program) {
    addSurvey(program.add("room", "Find a room's parameters, STI and reflections in its recordings"));
    addTreat(program.add("treat", "Predict or propose a room's treatment with absorbers"));
    addSynthesise(program.add("synthesise", "Make a B-format response from arrivals or a shoebox room"));
    addEncode(program.add("encode", "Mix dry tracks into B-format, by convolution or panning"));
}

} // namespace ambilab::cli
