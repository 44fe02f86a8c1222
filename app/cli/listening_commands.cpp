#include "commands.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/sofa_file.hpp"
#include "measurement/listening/headphones.hpp"
#include "measurement/loudspeakers/adjust.hpp"
#include "measurement/loudspeakers/decode.hpp"
#include "measurement/loudspeakers/import.hpp"
#include "measurement/loudspeakers/layout_file.hpp"
#include "measurement/loudspeakers/settings.hpp"
#include "measurement/procedure/session_checks.hpp"

#include <algorithm>

namespace ambilab::cli {

namespace {

struct ShelfOptions {
    std::optional<double> gamma;
    std::optional<std::string> shelf;

    void addTo(const Command& command) {
        command.option("--gamma", gamma, "The ratio Γ of the first order to W, at all frequencies [1]");
        command.option("--shelf", shelf,
                       fmt::format("A shelf file, or a preset: {}",
                                   lab::listed(lab::allSpellings<dsp::ShelfPreset>(), "or")));
    }

    [[nodiscard]] dsp::Shelf shelfFor(const dsp::Layout& layout) const {
        if (gamma && shelf)
            throw UsageError("--gamma and --shelf exclude each other.");
        if (!shelf) {
            requireRange("Γ", gamma.value_or(1), 0, dsp::Shelf::largestRatio);
            return dsp::Shelf(gamma.value_or(1));
        }
        return std::ranges::count(lab::allSpellings<dsp::ShelfPreset>(), *shelf) > 0
                   ? dsp::shelfOf(lab::fromSpelling<dsp::ShelfPreset>(*shelf), layout)
                   : lab::readShelf(*shelf, layout);
    }

    /// With Γ or a shelf, only the layout of a preset's file is used.
    [[nodiscard]] dsp::Decoder decoder(const std::string& layout) const {
        const dsp::Decoder found = lab::findDecoder(layout);
        return found.given() && (gamma || shelf) ? dsp::Decoder(found.layout()).routed(found.routing())
                                                 : found;
    }
};

constexpr auto layoutHelp =
    "square, 5.0, hexagon, cube or octagon; a CSV, AmbDec or IEM file; or an adjusted decoder's folder";

void addBinaural(const Command& command) {
    struct Arguments {
        std::string input;
        lab::BinauralRequest request;
    };
    auto& a = command.arguments<Arguments>();
    lab::HeadphoneSettings& ears = a.request.headphones;
    command.option("input", a.input, "B-format or, with --filters, capsules' signals").required();
    addRecordingOptions(command, a.request.source);
    command.option("--hrtf", ears.head, fmt::format("A SOFA file [{}]", lab::defaultHeadCredit));
    command.option("--method", ears.method, "The rendering [magls]");
    command.option("--speakers", ears.layout, "The virtual loudspeakers [thesis]");
    command.option("--headphones", ears.response, "The headphones' response in Hz and dB, to be equalised");
    command.option("--omni-share", ears.patternCoefficient,
                   "Of the virtual microphones, which look where the head does [0.5]");
    command.option("--spread", ears.spread, "Degrees between the two of a stereo pair [110]");
    command.option("--yaw", a.request.head.yaw, "Degrees by which the head is turned to the left [0]");
    command.option("--pitch", a.request.head.pitch, "... and then with its nose down [0]");
    command.option("--roll", a.request.head.roll, "... and then with its right ear down [0]");
    command.option("-o,--output", a.request.output, "The file to write").required();
    addBitsOption(command, a.request.samples);
    command.run([&a] {
        a.request.input = lab::splitJoinedFiles(a.input);
        printFindings(lab::renderBinaural(a.request, ignoreProgress));
        return exitDone;
    });
}

void addDecode(const Command& command) {
    struct Arguments {
        std::string input;
        std::string layout;
        ShelfOptions shelf;
        lab::DecodingRequest request;
    };
    auto& a = command.arguments<Arguments>();
    command.option("input", a.input, "B-format or, with --filters, capsules' signals").required();
    addRecordingOptions(command, a.request.source);
    command.option("--layout", a.layout, layoutHelp).required();
    a.shelf.addTo(command);
    command.flag("--near-field", a.request.nearField,
                 "Compensate the loudspeakers' near field [as an AmbDec file asks]");
    command.option("-o,--output", a.request.output, "The file to write").required();
    addBitsOption(command, a.request.samples);
    command.run([&a] {
        const dsp::Decoder decoder = a.shelf.decoder(a.layout);
        a.request.input = lab::splitJoinedFiles(a.input);
        a.request.shelf = a.shelf.shelfFor(decoder.layout());
        printFindings(lab::decodeFile(a.request, decoder, ignoreProgress));
        return exitDone;
    });
}

void addDecoder(const Command& command) {
    struct Arguments {
        std::string layout;
        ShelfOptions shelf;
        lab::Path output;
    };
    auto& a = command.arguments<Arguments>();
    command.option("--layout", a.layout, layoutHelp).required();
    a.shelf.addTo(command);
    command
        .option("-o,--output", a.output, "The file to write: .ambdec, .json for IEM, or .csv for the layout")
        .required();
    command.run([&a] {
        const dsp::Decoder decoder = a.shelf.decoder(a.layout);
        lab::writeDecoder(a.output, decoder, a.shelf.shelfFor(decoder.layout()));
        return exitDone;
    });
}

void addAdjust(const Command& command) {
    struct Arguments {
        std::vector<lab::Path> inputs;
        lab::SoundSource source;
        std::optional<dsp::Inversion> method;
        ShelfOptions shelf;
        lab::Path output;
    };
    auto& a = command.arguments<Arguments>();
    command
        .option("measurement", a.inputs,
                "A session of loudspeakers, or one B-format response for each, on one time base")
        .required();
    addSourceOptions(command, a.source);
    command.option("--method", a.method, "Of the inverse filters [the session's, or kirkeby]");
    a.shelf.addTo(command);
    command.option("-o,--output", a.output, "The decoder's folder").required();
    command.run([&a] {
        Progress progress;
        lab::CheckedSession checked = a.inputs.size() == 1 ? lab::loadAndCheck(a.inputs.front(), progress)
                                                           : lab::importLoudspeakers(a.inputs, a.source);
        dsp::Inversion& method = lab::loudspeakerSettings(checked.session).inversion;
        method = a.method.value_or(method);
        const lab::Adjustment adjustment = lab::adjustLoudspeakers(checked);
        lab::writeAdjustedDecoder(a.output, adjustment, a.shelf.shelfFor(adjustment.found));
        printFindings(adjustment.findings);
        printTable(lab::adjustmentTable(adjustment), {});
        return exitDone;
    });
}

} // namespace

void addListeningCommands(const Command& program) {
    addBinaural(program.add("binaural", "Render B-format for headphones"));
    addDecode(program.add("decode", "Decode B-format to loudspeakers"));
    addDecoder(program.add("decoder", "Write a decoder for AmbDec or the IEM plug-ins"));
    addAdjust(program.add("adjust", "Make a decoder that fits measured loudspeakers"));
}

} // namespace ambilab::cli
