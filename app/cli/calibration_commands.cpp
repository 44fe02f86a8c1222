#include "changes.hpp"
#include "commands.hpp"
#include "measurement/calibration/design/summary.hpp"
#include "measurement/calibration/design/wiring.hpp"
#include "measurement/calibration/import/import.hpp"
#include "measurement/calibration/import/sofa_import.hpp"
#include "measurement/calibration/import/take_list.hpp"
#include "measurement/calibration/methods.hpp"
#include "measurement/calibration/presentation/array_design.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/present/table.hpp"
#include "measurement/procedure/session_checks.hpp"

#include <algorithm>

namespace ambilab::cli {
namespace {

void addImport(const Command& command) {
    struct Arguments {
        lab::ImportRequest request;
        MicrophoneOptions microphone;
        std::optional<std::size_t> referenceChannel;
        std::optional<std::size_t> loopbackChannel;
    };
    auto& a = command.arguments<Arguments>();
    command
        .option("takes", a.request.takeList,
                "A CSV file with the columns file,step,capsule,azimuth,elevation; or a SOFA file, which also "
                "gives the microphone unless --mic does")
        .required();
    command.option("--sweep", a.request.sweep,
                   "The sweep that was played; without it the files are impulse responses");
    a.microphone.presetOrFile.clear();
    a.microphone.addTo(command);
    command.option("--reference-channel", a.referenceChannel, "The reference microphone's channel, from 1");
    command.option("--reference-cal", a.request.referenceCalibration,
                   "The reference microphone's calibration file");
    command.option("--reference-sensitivity", a.request.referenceSensitivity,
                   "In mV/Pa, if its calibration file does not say");
    command.option("--reference-gain", a.request.referenceGain,
                   "Of its input in dB, against the mean of the capsules'; for sensitivities in mV/Pa");
    command.option("--loopback-channel", a.loopbackChannel,
                   "A channel that holds the sweep itself, as a timing reference");
    command.option("--distance", a.request.distance, "Metres from the loudspeaker to the array [far away]");
    command.option("--temperature", a.request.temperature, "Of the air, in °C [20]");
    command.option("--serial", a.request.serial, "The microphone's serial number");
    command.option("--operator", a.request.operatorName, "Who measured");
    command.option("-o,--output", a.request.destination, "The session's folder, which must be new")
        .required();
    command.run([&a] {
        a.request.referenceChannel = channelFromOne(a.referenceChannel);
        a.request.loopbackChannel = channelFromOne(a.loopbackChannel);
        const bool described = !a.microphone.presetOrFile.empty() || a.microphone.radiusMm;
        if (a.microphone.presetOrFile.empty())
            a.microphone.presetOrFile = MicrophoneOptions().presetOrFile;
        a.request.microphone = a.microphone.microphone();
        Progress progress;
        printFindings(lab::isSofa(a.request.takeList)
                          ? lab::importSofa(a.request,
                                            described ? lab::GeometryFrom::request : lab::GeometryFrom::file,
                                            progress)
                          : lab::importTakes(a.request, progress));
        printFindings(lab::loadAndCheck(a.request.destination, progress).findings);
        return exitDone;
    });
}

/// What `calibrate` and `design` share. Another purpose brings its pass band and its taps, unless they are
/// given.
struct DesignOptions {
    using Settings = lab::DesignSettings;

    void addTo(const Command& command) {
        changes.add(command, "--order", "The Ambisonic order [1]", &Settings::order);
        command.option(
            "--purpose", purpose,
            "recording passes 20 Hz to 20 kHz; measurement gives 512 taps from 100 Hz [recording]");
        changes.add(command, "--taps", "The filters' length [8192, for measurement 512; more above 48 kHz]",
                    &Settings::taps);
        changes.add(command, "--phase",
                    "Of the band-pass and the equalisation [minimum, for measurement linear]",
                    &Settings::phase);
        changes.add(command, "--from", "Lower end of the band-pass in Hz [20, for measurement 100]",
                    [](Settings& s) -> auto& { return s.passBand.low; });
        changes.add(command, "--to",
                    "Upper end of the band-pass in Hz [20000, for measurement 19000; less below 44.1 kHz]",
                    [](Settings& s) -> auto& { return s.passBand.high; });
        changes.add(command, "--max-boost", "Limit on the white noise gain in dB [30]",
                    &Settings::largestBoost);
    }

    [[nodiscard]] Settings over(Settings settings, Hertz rate) const {
        if (purpose && purpose != settings.purpose)
            settings = lab::forPurpose(settings, *purpose, rate);
        changes.applyTo(settings);
        return settings;
    }

    Changes<Settings> changes;
    std::optional<lab::Purpose> purpose;
};

void printFilters(const lab::FilterSet& set) {
    const dsp::FilterMatrix& matrix = set.matrix;
    printFindings(set.origin.findings);
    fmt::print("{}: {} x {} filters of {} taps at {:g} Hz, delay {} samples.\n",
               lab::titleOf(set.settings.method), matrix.outputs(), matrix.inputs(), matrix.taps(),
               matrix.rate().value, matrix.delay());
    if (!set.silentOutputs.empty())
        fmt::print("Silent, because the array cannot see them: {}.\n", lab::listed(set.silentOutputs));
}

void printErrorRow(std::string_view name, const lab::Score& score) {
    fmt::print("{:<28}{:>12.1f} dB{:>16.1f}°\n", name, score.patternError.value, score.directionError.value);
}

void printErrorHeader(const std::string& title) {
    fmt::print("{:<28}{:>15}{:>17}\n", title, "pattern error", "direction error");
}

void printAllRound(const lab::Calibration& calibration, const lab::CalibrationSummary& summary) {
    fmt::print("\n");
    if (const auto& sphere = summary.sphere) {
        printErrorHeader(lab::allRoundText(calibration.set.microphone) + ", same band");
        printErrorRow("uncalibrated", sphere->before);
        printErrorRow("calibrated", {sphere->patternError.value, sphere->directionError.value});
        printErrorRow("uncertainty, ±",
                      {sphere->patternError.uncertainty, sphere->directionError.uncertainty});
        printErrorRow("unavoidable at this size", sphere->unavoidable);
    }
    fmt::print("{}\n", summary.scope);
    if (const auto& added = summary.added)
        fmt::print("From {} this unit adds {:.1f}° and {:.1f} dB to what ideal capsules give.\n",
                   lab::bandText(added->band), added->direction.value.value, added->pattern.value);
    if (summary.sphere)
        fmt::print("Angles are rms over third octaves. Pattern errors are the level of their mean, and at "
                   "the takes the mean of their levels.\n");
    for (const std::string& line : lab::reachOfFilters(calibration, summary))
        fmt::print("{}\n", line);
}

void printSummary(const lab::Calibration& calibration) {
    const lab::CalibrationSummary summary = lab::summarise(calibration);
    printFilters(calibration.set);
    fmt::print("Time window: {:.1f} ms.\n", calibration.prepared.window.after.value * 1000);
    if (calibration.prepared.mounting)
        fmt::print("The takes are heard turned by {} from their labels.\n",
                   lab::rotationText(*calibration.prepared.mounting));

    fmt::print("At the takes' own directions:\n");
    printErrorHeader(fmt::format("{:.0f} to {:.0f} Hz", summary.band.low.value, summary.band.high.value));
    printErrorRow("before", summary.before);
    if (calibration.verification.takesNotLeftOut < calibration.prepared.takes.size())
        printErrorRow("after, leave-one-out", summary.leftOut);
    else
        fmt::print("{:<28}{:>15}{:>17}\n", "after, leave-one-out", "none", "none");
    printErrorRow("after, on the fitted takes", summary.fitted);
    printErrorRow("ideal capsules", summary.idealCapsules);
    fmt::print("{}\n", summary.basis);
    printAllRound(calibration, summary);
}

void addCalibrate(const Command& command) {
    struct Arguments {
        lab::Path session;
        lab::Path output;
        DesignOptions design;
        std::optional<double> windowMs;
        std::vector<lab::Code> accept;
        bool repair = false;
        std::optional<std::string> rigFault;
        bool fromDefaults = false;
        std::optional<bool> trustAim;
        std::optional<std::size_t> modelCapsule;
    };
    auto& a = command.arguments<Arguments>();
    command.option("session", a.session, "The session's folder").required();
    using Settings = lab::DesignSettings;
    Changes<Settings>& changes = a.design.changes;
    command.flag("--default-settings", a.fromDefaults,
                 "Start from the defaults in brackets, and not from the session's settings");
    changes.add(command, "--method",
                fmt::format("{} [matrix]", lab::listed(lab::allSpellings<lab::Method>(), "or")),
                &Settings::method);
    a.design.addTo(command);
    changes.add(command, "--eq",
                "For the matrix, direct and axis methods: where the result is flat [on-axis]",
                &Settings::equalisation);
    changes.add(command, "--single-measurement",
                "For the axis method: limit W above 7 kHz, as Faller and Kolundžija do",
                &Settings::singleMeasurement);
    command.option("--match-capsule", a.modelCapsule,
                   "For capsule-match: the capsule to match the others to, from 1 [1]");
    changes.add(command, "--match-from", "For gain-match: the first third octave in Hz [200]",
                [](Settings& s) -> auto& { return s.matchedBand.low; });
    changes.add(command, "--match-to", "... and the last [4000]",
                [](Settings& s) -> auto& { return s.matchedBand.high; });
    command.flag("--trust-aim", a.trustAim, "Never replace a take's direction by its estimate");
    changes.add(command, "--find-mounting",
                "All takes' directions are off by one rotation: find it, and correct them",
                &Settings::findMounting);
    command.option("--window-ms", a.windowMs,
                   "The time window's end after the direct sound [before the first reflection]");
    changes.add(command, "--capsule-calibration",
                "For the axis method: first equalise each capsule on its axis", &Settings::matchCapsules);
    changes.add(command, "--keep-preamp-gains",
                "Make the set for recordings through the same preamplifiers and gains",
                &Settings::keepPreampGains);
    command.flag("--repair", a.repair, "Correct swapped, inverted and wrongly aimed takes in the session");
    command.option("--rig-fault", a.rigFault,
                   "For imported takes: why a repaired wiring was the rig's fault, and not the unit's");
    addAcceptOption(command, a.accept);
    command.option("-o,--output", a.output, "The filter set's folder").required();
    command.run([&a] {
        lab::SessionFolder folder = lab::openSession(a.session);
        lab::Session session = folder.session();
        Settings& design = lab::calibrationSettings(session).design;
        design = a.design.over(a.fromDefaults ? lab::defaultDesignAt(session.rate) : design, session.rate);
        if (a.windowMs)
            design.window = dsp::TimeWindow{.after = milliseconds(*a.windowMs)};
        design.correctAim = !a.trustAim.value_or(!design.correctAim);
        design.modelCapsule = channelFromOne(a.modelCapsule).value_or(design.modelCapsule);
        Progress progress;
        const lab::Analyses analyses = lab::analyseSession(folder.path(), session, progress);
        if (a.repair)
            for (const lab::Finding& mended : lab::repairAll(session, analyses))
                fmt::print(stderr, "repaired {}\n", lab::oneLine(mended));
        if (a.rigFault)
            session = lab::withRigBlamed(std::move(session), *a.rigFault);
        const lab::Calibration calibration = lab::aboutFile(a.session, [&] {
            const lab::Findings findings = checkAndAccept(session, analyses, a.accept);
            return lab::calibrate(session, analyses, findings, progress);
        });
        lab::issueFilterSet(folder, calibration.set, a.output);
        folder.save(session);
        printSummary(calibration);
        return exitDone;
    });
}

void addDesign(const Command& command) {
    struct Arguments {
        MicrophoneOptions microphone;
        DesignOptions design;
        lab::Method method = lab::Method::lms;
        Hertz rate{48000};
        Celsius temperature = roomTemperature;
        lab::Path output;
    };
    auto& a = command.arguments<Arguments>();
    a.microphone.addTo(command);
    command.option("--method", a.method, "plain, gerzon, lms or radial [lms]");
    a.design.addTo(command);
    command.option("--rate", a.rate, "Sample rate in Hz [48000]");
    command.option("--temperature", a.temperature, "Of the air, in °C [20]");
    command.option("-o,--output", a.output, "The filter set's folder").required();
    command.run([&a] {
        if (!lab::isFromTheory(a.method))
            throw UsageError("--method: From theory alone there are plain, gerzon, lms and radial.");
        lab::DesignSettings settings = a.design.over(lab::defaultDesignAt(a.rate), a.rate);
        settings.method = a.method;
        const lab::FilterSet set =
            lab::designFromTheory(a.microphone.microphone(), settings, a.rate, a.temperature);
        lab::writeFilterSet(a.output, set);
        printFilters(set);
        return exitDone;
    });
}

void addSimulate(const Command& command) {
    struct Arguments {
        MicrophoneOptions microphone;
        lab::Path directions;
        Hertz rate{48000};
        std::size_t length = 512;
        Celsius temperature = roomTemperature;
        lab::Path output;
        lab::SampleFormat format = lab::SampleFormat::usual;
    };
    auto& a = command.arguments<Arguments>();
    a.microphone.addTo(command);
    command.option("--directions", a.directions, "A CSV file with the columns azimuth,elevation").required();
    command.option("--rate", a.rate, "Sample rate in Hz [48000]");
    command.option("--length", a.length,
                   "Samples per direction; the wave reaches the centre after a quarter [512]");
    command.option("--temperature", a.temperature, "Of the air, in °C [20]");
    command.option("-o,--output", a.output, "The file to write").required();
    addBitsOption(command, a.format);
    command.run([&a] {
        const dsp::Signal responses = lab::simulatePlaneWaves(
            a.microphone.microphone(), lab::readDirectionList(a.directions), a.rate, a.length, a.temperature);
        printFindings(lab::clippedOutput(a.output, lab::writeAudio(a.output, responses, a.format)));
        return exitDone;
    });
}

} // namespace

void addCalibrationCommands(const Command& program) {
    addImport(program.add("import", "Make a session from recordings or impulse responses"));

    addCalibrate(program.add("calibrate", "Design a filter set from a session"));
    addDesign(program.add("design", "Design a filter set from theory alone"));
    addSimulate(program.add("simulate", "Write ideal capsules' responses to plane waves"));
}

} // namespace ambilab::cli
