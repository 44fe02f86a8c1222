#include "commands.hpp"
#include "measurement/jobs/convert.hpp"
#include "measurement/jobs/sweep_files.hpp"

namespace ambilab::cli {
namespace {

void addSweep(const Command& command) {
    struct Arguments {
        dsp::SweepSettings sweep;
        Hertz rate{48000};
        lab::Path output;
        lab::SampleFormat format = lab::SampleFormat::float32;
    };
    auto& a = command.arguments<Arguments>();
    command.option("--rate", a.rate, "Sample rate in Hz [48000]");
    command.option("--seconds", a.sweep.duration, "Duration without the tail [5]");
    command.option("--from", a.sweep.band.low, "First frequency in Hz [100]");
    command.option("--to", a.sweep.band.high, "Last frequency in Hz [21000]");
    command.option("--amplitude", a.sweep.amplitude, "Peak, of full scale [0.6]");
    command.option("--tail", a.sweep.tail, "Seconds of silence after the sweep [0.5]");
    command.option("-o,--output", a.output, "The file to write").required();
    addBitsOption(command, a.format);
    command.run([&a] {
        lab::writeSweepFile(a.sweep, a.rate, a.output, a.format);
        return exitDone;
    });
}

void addDeconvolve(const Command& command) {
    struct Arguments {
        std::string recording;
        lab::Path sweep;
        lab::Path output;
        lab::SampleFormat format = lab::SampleFormat::float32;
    };
    auto& a = command.arguments<Arguments>();
    command.option("recording", a.recording, "The recording; join its mono files with |").required();
    command.option("--sweep", a.sweep, "The sweep that was played").required();
    command.option("-o,--output", a.output, "The impulse responses to write").required();
    addBitsOption(command, a.format);
    command.run([&a] {
        printFindings(lab::deconvolveFile(lab::splitJoinedFiles(a.recording), a.sweep, a.output, a.format));
        return exitDone;
    });
}

int convertAll(const lab::Converter& converter, const std::vector<lab::Conversion>& plan) {
    int status = exitDone;
    Progress progress;
    for (const lab::ConversionOutcome& outcome : converter.convertAll(plan, progress)) {
        printFindings(outcome.warnings);
        if (!outcome.failure.empty()) {
            fmt::print(stderr, "ambilab-cli: {}\n", outcome.failure);
            status = exitFailed;
        }
    }
    return status;
}

void addConvert(const Command& command) {
    struct Arguments {
        std::vector<std::string> inputs;
        lab::ConversionSettings settings;
        lab::Path output;
    };
    auto& a = command.arguments<Arguments>();
    command.option("recordings", a.inputs, "Recordings; join one recording's mono files with |").required();
    command.option("--filters", a.settings.filters, "A filter set's folder, or a packed matrix as WAV")
        .required();
    command.option("--inputs", a.settings.packedInputs, "The inputs of a packed matrix that is not square");
    command
        .option("--gains", a.settings.inputGains,
                "The recorder's gain per input in dB, as 0,0.5,-1,0; it is taken out")
        .commaSeparated();
    command.option("--format", a.settings.format, "The output's convention [ambix]");
    command.option("-o,--output", a.output, "The file to write; a folder for several recordings").required();
    addBitsOption(command, a.settings.samples);
    command.run([&a] {
        std::vector<std::vector<lab::Path>> recordings;
        for (const std::string& input : a.inputs)
            recordings.push_back(lab::splitJoinedFiles(input));
        const lab::Converter converter(a.settings);
        if (recordings.size() == 1 && a.output.has_filename() && !is_directory(a.output))
            return convertAll(converter, {{recordings.front(), a.output}});
        const std::vector<lab::Conversion> plan = lab::planConversions(recordings, a.output);
        lab::makeFolder(a.output);
        return convertAll(converter, plan);
    });
}

} // namespace

void addAudioCommands(const Command& program) {
    addSweep(program.add("sweep", "Write a logarithmic sweep"));
    addDeconvolve(program.add("deconvolve", "Turn a recording of a sweep into impulse responses"));
    addConvert(program.add("convert", "Turn recordings into B-format"));
}

} // namespace ambilab::cli
