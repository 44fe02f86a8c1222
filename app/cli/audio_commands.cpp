#include "commands.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/filters/convert.hpp"
#include "measurement/takes/sweep_files.hpp"

#include <algorithm>

namespace ambilab::cli {
namespace {

void addSweep(const Command& command) {
    struct Arguments {
        dsp::SweepSettings sweep;
        std::optional<Hertz> last;
        Hertz rate{48000};
        lab::Path output;
        lab::SampleFormat format = lab::SampleFormat::usual;
    };
    auto& a = command.arguments<Arguments>();
    command.option("--rate", a.rate, "Sample rate in Hz [48000]");
    command.option("--seconds", a.sweep.duration, "Duration of the sweep itself [5]");
    command.option("--from", a.sweep.band.low, "First frequency in Hz [100]");
    command.option("--to", a.last, "Last frequency in Hz [21000; less below 44.1 kHz]");
    command.option("--amplitude", a.sweep.amplitude, "Peak, of full scale [0.6]");
    command.option("--tail", a.sweep.tail, "Capture length: seconds of silence after the sweep [0.5]");
    command.option("-o,--output", a.output, "The file to write").required();
    addBitsOption(command, a.format);
    command.run([&a] {
        a.sweep.band.high = a.last.value_or(std::min(a.sweep.band.high, a.rate * 0.48));
        lab::writeSweepFile(a.sweep, a.rate, a.output, a.format);
        return exitDone;
    });
}

void addDeconvolve(const Command& command) {
    struct Arguments {
        std::string recording;
        lab::Path sweep;
        lab::Path output;
        lab::SampleFormat format = lab::SampleFormat::usual;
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

int convertAndPrint(const std::vector<lab::Conversion>& plan, const lab::ConversionSettings& settings) {
    int status = exitDone;
    Progress progress;
    for (const lab::ConversionOutcome& outcome : lab::convertAll(plan, settings, progress)) {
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
        std::optional<lab::Container> container;
    };
    auto& a = command.arguments<Arguments>();
    command
        .option("recordings", a.inputs, "Recordings, or - for a pipe; join one recording's mono files with |")
        .required();
    lab::SoundSource& source = a.settings.source;
    addRecordingOptions(command, source);
    command.option("--yaw", source.turn.yaw, "Degrees by which the microphone was turned to the left [0]");
    command.option("--pitch", source.turn.pitch, "... and then with its front down [0]");
    command.option("--roll", source.turn.roll, "... and then with its right side down [0]");
    command.option("--format", a.settings.format, "The output's convention [ambix; fuma for .amb]");
    command.option("--container", a.container, "The kind of file to write into a folder [wav]");
    command
        .option("-o,--output", a.output,
                "The file to write, or - for a pipe; a folder for several recordings")
        .required();
    command.option("--bits", a.settings.samples,
                   "Sample format of the output; 32 is float [32; 24 for FLAC]");
    command.run([&a] {
        const auto isMarked = [](const std::string& input) {
            if (lab::isStandardStream(input))
                return false;
            const lab::FormatMarks marks = lab::marksOf(lab::AudioReader(lab::splitJoinedFiles(input)));
            return marks.format || marks.adaptor;
        };
        if (!a.settings.source.filters && !a.settings.source.format &&
            !std::ranges::all_of(a.inputs, isMarked))
            throw UsageError("Give either --filters, for capsules' signals, or --from, for B-format.");
        if (a.inputs.size() > 1 && lab::isStandardStream(a.output))
            throw UsageError("Only one recording can go into a pipe.");
        std::vector<std::vector<lab::Path>> recordings;
        for (const std::string& input : a.inputs)
            recordings.push_back(lab::splitJoinedFiles(input));

        if (recordings.size() == 1 && a.output.has_filename() && !is_directory(a.output)) {
            if (a.container && a.container != lab::containerOf(a.output))
                throw UsageError("--container contradicts the ending of the output's name.");
            return convertAndPrint({{recordings.front(), a.output}}, a.settings);
        }
        const std::vector<lab::Conversion> plan =
            lab::planConversions(recordings, a.output, a.container.value_or(lab::Container::wav));
        // Filters that cannot be read would fail every recording.
        if (const auto& filters = a.settings.source.filters)
            lab::readFilterMatrix(*filters, lab::isFilterSet(*filters)
                                                ? a.settings.source.packedInputs
                                                : a.settings.source.packedInputs.value_or(1));
        lab::makeFolder(a.output);
        return convertAndPrint(plan, a.settings);
    });
}

} // namespace

void addAudioCommands(const Command& program) {
    addSweep(program.add("sweep", "Write a logarithmic sweep"));
    addDeconvolve(program.add("deconvolve", "Turn a recording of a sweep into impulse responses"));
    addConvert(program.add("convert", "Turn recordings into B-format"));
}

} // namespace ambilab::cli
