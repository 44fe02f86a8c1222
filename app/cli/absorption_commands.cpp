#include "commands.hpp"
#include "measurement/absorption/evaluate.hpp"
#include "measurement/absorption/import.hpp"
#include "measurement/absorption/job.hpp"
#include "measurement/absorption/materials_table.hpp"
#include "measurement/absorption/report.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/simulation.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/present/chart_files.hpp"
#include "measurement/procedure/session_checks.hpp"

#include <filesystem>
#include <fmt/ranges.h>

namespace ambilab::cli {
namespace {

struct AbsorptionArguments {
    lab::AbsorptionFiles files;
    lab::Session session = lab::newAbsorption();
    MicrophoneOptions microphone;
    std::optional<double> spacingMm;
    std::optional<double> bodyMm;
    std::optional<double> windowMs;
    double microphoneToleranceMm = lab::absorptionSettings(session).microphoneTolerance.value * 1000;
    double sourceToleranceMm = lab::absorptionSettings(session).sourceTolerance.value * 1000;
    std::vector<std::string> positions;
    std::optional<lab::Path> sampleList;
    lab::SampleDescription description;
    std::optional<lab::SampleMounting> mounting;
    std::optional<double> thicknessMm;
    std::optional<double> airGapMm;
    std::optional<std::string> secondHeight;
    std::optional<lab::Path> materials;
    std::optional<std::string> name;
    std::string requirement;
    lab::Resolution resolution = lab::Resolution::third;
    std::vector<lab::Code> accept;
    lab::Path csv;
    std::optional<lab::Path> destination;
};

void addOptions(const Command& command, AbsorptionArguments& a) {
    lab::AbsorptionSettings& settings = lab::absorptionSettings(a.session);
    command.option("--sweep", a.files.sweep,
                   "The sweep that was played; without it the files are recordings of noise");
    command.flag("--impulse-responses", a.files.impulseResponses, "The files are impulse responses");
    command.option("--free-field", a.files.freeField, "The take away from all surfaces").required();
    command.option("--turned", a.files.turned, "The same with the microphone turned by 180°");
    command.option("--free-field-again", a.files.freeFieldAgain,
                   "The free field after turning back, which shows a gain or level that has moved");
    command.option("--plate", a.files.plate,
                   "A take over a hard plate, to check the rig, fit the microphone's height and a gain, and "
                   "take out its scattering");
    command.option("--sample", a.positions,
                   "The take over the sample; several are positions, and are averaged");
    command.option("--samples", a.sampleList,
                   "In place of --sample: a CSV file that names and describes any number of samples");
    command.option("--source-height", settings.geometry.sourceHeight, "Metres from the sample's surface")
        .required();
    command
        .option("--mic-height", settings.geometry.microphoneHeight,
                "Metres from the surface to the probe's centre")
        .required();
    command.option("--offset", settings.geometry.offset,
                   "Metres by which the source stands to one side, for oblique incidence [0]");
    command.option("--surface-azimuth", settings.surfaceDirection.azimuth,
                   "Where the array sees the sample; only for oblique incidence with no turned take [0]");
    command.option("--surface-elevation", settings.surfaceDirection.elevation, "Likewise [0]");
    command.option("--sample-size", a.description.size, "One side of the sample in metres [infinite]");
    command.option("--sample-length", a.description.length, "Its other side [square]");
    command.option("--sample-mounting", a.mounting,
                   "flush: in a hard surface; raised: lying on one. Only with these are its edges modelled");
    command.option("--thickness-mm", a.thicknessMm, "Of the sample; a raised one needs it [fitted]");
    command.option("--nearest-surface", settings.geometry.nearestSurface,
                   "Metres to the nearest other surface [found from echoes]");
    command.option("--mic-tolerance-mm", a.microphoneToleranceMm, "Of the microphone's height, at 95 % [2]");
    command.option("--source-tolerance-mm", a.sourceToleranceMm, "Of the source's height, at 95 % [5]");
    command.option("--temperature", a.session.givenTemperature, "Of the air, in °C [20]");
    command.option("--probe", settings.probe,
                   "tetra: an Ambisonic microphone; pu: pressure, then velocity; pp: two pressures; "
                   "p: one microphone, by subtraction [tetra]");
    command.option("--spacing-mm", a.spacingMm, "Of a pp probe [estimated from the free field]");
    command.option(
        "--body-mm", a.bodyMm,
        "The diameter of the microphone's head or handle, to refuse a height at which it would touch");
    a.microphone.addTo(command);
    command.option("--method", settings.method, "The method [exact]");
    command.option("--filters", a.files.filters, "A filter set, for the methods that work on W and X");
    command
        .option("--gains", a.session.typedGains,
                "The preamplifiers' gains in dB, as 0,0.5,-1,0, for those same methods")
        .commaSeparated();
    command.option("--window-ms", a.windowMs,
                   "The time window's end after the direct sound [before the first echo]");
    command.option(
        "--reaction", a.description.reaction,
        "extended for wool and foam, local for dense or partitioned samples [found from the takes]");
    command.option("--facing", a.description.facing,
                   "faced: perforated, or covered by a foil or a fabric; none: bare [found from the takes]");
    command.option("--air-gap-mm", a.airGapMm, "Behind the sample [fitted]");
    command.option("--second-sample", a.secondHeight,
                   "A take over the sample with the source at another height, which tells the reaction");
    command.option("--second-source-height", a.description.secondSourceHeight, "That height, in metres");
    command.option("--name", a.name, "The sample's name [its file's]");
    command.option("--require", a.requirement,
                   "What the sample must reach, as \"class B\", \"NRC 0.7\" or \"250: 0.4\"");
    command.option("--rated-area", settings.ratedArea, "The square metres for which αs is estimated [10.8]");
    command.option("--bands", a.resolution, "The bands of the CSV file [third]");
    addAcceptOption(command, a.accept);
    command.option("--csv", a.csv, "The table to write").required();
    command.option("--materials", a.materials,
                   "Also write a table for room-acoustics programs: random incidence, 63 Hz to 8 kHz");
    command.option("-o,--output", a.destination,
                   "Also keep the measurement as a session, in this new folder");
}

std::vector<lab::SampleFiles> samplesFrom(const AbsorptionArguments& a) {
    lab::SampleDescription description = a.description;
    description.mounting =
        a.mounting.value_or(description.size ? lab::SampleMounting::unknown : lab::SampleMounting::infinite);
    if (a.thicknessMm)
        description.thickness = millimetres(*a.thicknessMm);
    if (a.airGapMm)
        description.airGap = millimetres(*a.airGapMm);
    if (a.positions.empty() == !a.sampleList)
        throw UsageError(a.sampleList ? "--sample and --samples exclude each other."
                                      : "--sample is required.");
    if (a.sampleList &&
        (description != lab::SampleDescription{} || a.name || a.secondHeight || !a.requirement.empty()))
        throw UsageError("With --samples, each sample is named and described in that file.");
    if (a.sampleList)
        return lab::readSampleList(*a.sampleList);
    if (a.secondHeight.has_value() != description.secondSourceHeight.has_value())
        throw UsageError("--second-sample and --second-source-height go together.");
    return {{a.name.value_or(lab::splitJoinedFiles(a.positions.front()).front().stem().string()), description,
             a.positions, a.secondHeight, !a.name, a.requirement}};
}

lab::Session setUpFrom(const AbsorptionArguments& a) {
    if (a.files.sweep && a.files.impulseResponses)
        throw UsageError("--sweep and --impulse-responses exclude each other.");
    if (a.spacingMm && lab::absorptionSettings(a.session).probe != lab::Probe::pp)
        throw UsageError("--spacing-mm goes with --probe pp.");
    lab::Session session = lab::withProbe(
        a.session, lab::absorptionSettings(a.session).probe,
        a.spacingMm ? std::optional(millimetres(*a.spacingMm)) : std::nullopt, a.microphone.microphone());
    lab::AbsorptionSettings& settings = lab::absorptionSettings(session);
    settings.microphoneTolerance = millimetres(a.microphoneToleranceMm);
    settings.sourceTolerance = millimetres(a.sourceToleranceMm);
    if (a.bodyMm)
        settings.bodyDiameter = millimetres(*a.bodyMm);
    if (a.windowMs)
        settings.window = dsp::TimeWindow{.after = milliseconds(*a.windowMs)};
    return session;
}

void printSummary(const lab::AbsorptionResult& result) {
    for (const lab::SampleResult& sample : result.samples) {
        if (result.samples.size() > 1)
            fmt::print("{}:\n", lab::onOneLine(sample.name));
        fmt::print("Trusted: {}. {}\n", lab::trustedText(sample.thirds), lab::untrustedText(sample.thirds));
        if (sample.window)
            fmt::print("Time window: {:.1f} ms.\n", sample.window->after.value * 1000);
        fmt::print("Fitted construction: {}.\n", lab::fitText(sample.fit));
        fmt::print("Estimated ratings{}: {}.\n",
                   sample.rating.isTrusted ? "" : ", partly from untrusted bands",
                   lab::ratingsText(sample.rating));
        fmt::print("Estimated class: {}; αp from 250 Hz to 4 kHz: {:.2f}.\n", lab::classText(sample.rating),
                   fmt::join(sample.rating.value.practical, ", "));
        fmt::print("The table's alpha is at {}. {}\n", lab::incidenceText(sample.geometry),
                   lab::reactionText(sample));
    }
    fmt::print("{}\n", lab::ratingsNote);
}

void addAbsorption(const Command& command) {
    auto& a = command.arguments<AbsorptionArguments>();
    addOptions(command, a);
    command.run([&a] {
        a.files.samples = samplesFrom(a);
        if (a.destination)
            lab::requireRoomForSession(*a.destination);
        Progress progress;
        lab::LoadedAbsorption loaded = lab::loadAbsorption(setUpFrom(a), a.files, progress);
        const lab::Findings findings = checkAndAccept(loaded.session, loaded.analyses, a.accept);
        const lab::AbsorptionResult result =
            lab::evaluateAbsorption(loaded.session, loaded.analyses, findings, loaded.filters, progress);
        lab::writeText(a.csv, lab::absorptionAsCsv(result, a.resolution, false));
        if (a.materials)
            lab::writeText(*a.materials,
                           lab::materialsAsCsv(result, speedOfSound(loaded.session.temperature()),
                                               loaded.session.isSimulated()));
        if (a.destination)
            lab::storeAbsorption(loaded.session, a.files, *a.destination);
        printFindings(result.findings);
        printSummary(result);
        if (std::ranges::any_of(a.files.samples,
                                [](const lab::SampleFiles& each) { return !each.requirement.empty(); }))
            printRequirements(lab::evaluationOf(loaded.session, result, {}));
        return exitDone;
    });
}

void addSimulation(const Command& command) {
    struct Options {
        lab::AbsorptionSimulation simulation;
        double real = simulation.reflection.real();
        double imaginary = simulation.reflection.imag();
        MicrophoneOptions microphone;
        lab::Path csv;
    };
    auto& a = command.arguments<Options>();
    command.option("--reflection-re", a.real, "The reflection factor's real part [0.3]");
    command.option("--reflection-im", a.imaginary, "Its imaginary part [-0.3]");
    command.option("--source-height", a.simulation.geometry.sourceHeight, "In metres [1]");
    command.option("--mic-height", a.simulation.geometry.microphoneHeight, "In metres [0.1]");
    command.option("--offset", a.simulation.geometry.offset, "Of the source to one side, in metres [0]");
    command.option("--gains", a.simulation.capsuleGains, "The capsules' gains in dB, as 0,0.5,-1,0 [matched]")
        .commaSeparated();
    a.microphone.addTo(command);
    command.option("--csv", a.csv, "The table to write: α by each method").required();
    command.run([&a] {
        a.simulation.reflection = {a.real, a.imaginary};
        a.simulation.microphone = a.microphone.microphone();
        lab::writeText(a.csv, lab::chartAsCsv(lab::simulateAbsorption(a.simulation).front()));
        return exitDone;
    });
}

} // namespace

void addAbsorptionCommands(const Command& program) {
    addAbsorption(program.add("absorption", "Find a surface's absorption from recordings"));
    addSimulation(
        program.add("simulate-absorption", "Show what geometry and unequal capsules do to each method"));
}

} // namespace ambilab::cli
