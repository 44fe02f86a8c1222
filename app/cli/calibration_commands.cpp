#include "commands.hpp"
#include "measurement/calibration/summary.hpp"
#include "measurement/jobs/import.hpp"
#include "measurement/session/session_checks.hpp"

#include <algorithm>

namespace ambilab::cli {
namespace {

lab::Findings check(const lab::Path& folder) {
    Progress progress;
    const lab::Session session = lab::readSession(folder);
    return lab::checkSession(session, lab::analyseSession(lab::sessionFolderOf(folder), session, progress));
}

void addImport(const Command& command) {
    struct Arguments {
        lab::ImportRequest request;
        MicrophoneOptions microphone;
        std::optional<std::size_t> referenceChannel;
    };
    auto& a = command.arguments<Arguments>();
    command
        .option("takes", a.request.takeList,
                "A CSV file with the columns file,step,capsule,azimuth,elevation")
        .required();
    command.option("--sweep", a.request.sweep,
                   "The sweep that was played; without it the files are impulse responses");
    a.microphone.addTo(command);
    command.option("--reference-channel", a.referenceChannel, "The reference microphone's channel, from 1");
    command.option("--reference-cal", a.request.referenceCalibration,
                   "The reference microphone's calibration file");
    command.option("--distance", a.request.distance, "Metres from the loudspeaker to the array [far away]");
    command.option("--temperature", a.request.temperature, "Of the air, in °C [20]");
    command.option("--serial", a.request.serial, "The microphone's serial number");
    command.option("--operator", a.request.operatorName, "Who measured");
    command.option("-o,--output", a.request.destination, "The session's folder, which must be new")
        .required();
    command.run([&a] {
        if (a.referenceChannel == 0U)
            throw UsageError("--reference-channel: Channels count from 1.");
        if (a.referenceChannel)
            a.request.referenceChannel = *a.referenceChannel - 1;
        a.request.microphone = a.microphone.microphone();
        Progress progress;
        lab::importTakes(a.request, progress);
        printFindings(check(a.request.destination));
        return exitDone;
    });
}

void addCheck(const Command& command) {
    struct Arguments {
        lab::Path session;
        bool json = false;
    };
    auto& a = command.arguments<Arguments>();
    command.option("session", a.session, "The session's folder").required();
    command.flag("--json", a.json, "Print the findings as JSON");
    command.run([&a] {
        const lab::Findings findings = check(a.session);
        if (a.json)
            fmt::print("{}", lab::findingsAsJson(findings));
        else if (findings.empty())
            fmt::print("No findings.\n");
        else
            for (const lab::Finding& finding : findings)
                fmt::print("{}\n", lab::oneLine(finding));
        return std::ranges::count(findings, lab::Severity::error, &lab::Finding::severity) > 0 ? exitFailed
                                                                                               : exitDone;
    });
}

void addSettingsOptions(const Command& command, lab::CalibrationSettings& settings) {
    command.option("--method", settings.method, "The method [matrix]");
    command.option("--order", settings.order, "The Ambisonic order [1]");
    command.option("--taps", settings.taps, "The filters' length [512; more above 48 kHz]");
    command.option("--eq", settings.equalisation, "Where the result is flat [on-axis]");
    command.option("--from", settings.passBand.low, "Lower end of the band-pass in Hz [100]");
    command.option("--to", settings.passBand.high, "Upper end of the band-pass in Hz [19000]");
    command.option("--max-boost", settings.largestBoost, "Limit on the encoder's noise gain in dB [30]");
}

void printSummary(const lab::Calibration& calibration) {
    const lab::CalibrationSummary summary = lab::summarise(calibration);
    const dsp::FilterMatrix& matrix = calibration.set.matrix;
    fmt::print("{}: {} x {} filters of {} taps at {:g} Hz, delay {} samples; window {:.1f} ms.\n",
               lab::titleOf(calibration.set.settings.method), matrix.outputs(), matrix.inputs(),
               matrix.taps(), matrix.rate().value, matrix.delay(),
               calibration.prepared.window.after.value * 1000);
    if (!calibration.set.silentOutputs.empty())
        fmt::print("Silent, because the array cannot see them: {}.\n",
                   lab::listed(calibration.set.silentOutputs));
    fmt::print("{:<28}{:>15}{:>17}\n",
               fmt::format("{:.0f} to {:.0f} Hz", summary.judged.low.value, summary.judged.high.value),
               "pattern error", "direction error");
    const auto row = [](std::string_view name, const lab::Score& score) {
        fmt::print("{:<28}{:>12.1f} dB{:>16.1f}°\n", name, score.patternError.value,
                   score.directionError.value);
    };
    row("before", summary.before);
    row("after, on takes left out", summary.leftOut);
    row("after, on the fitted takes", summary.fitted);
    row("flawless capsules", summary.flawless);
    fmt::print("{}\n", summary.basis);
}

void addCalibrate(const Command& command) {
    struct Arguments {
        lab::Path session;
        lab::Path output;
        lab::CalibrationSettings settings;
        std::optional<double> windowMs;
        std::vector<lab::Code> accept;
        bool repair = false;
        bool stored = false;
    };
    auto& a = command.arguments<Arguments>();
    command.option("session", a.session, "The session's folder").required();
    addSettingsOptions(command, a.settings);
    command.option("--window-ms", a.windowMs,
                   "The time window's end after the direct sound [before the first reflection]");
    command.flag("--capsule-calibration", a.settings.matchCapsules,
                 "For the axis method: first equalise each capsule on its axis");
    command.flag("--keep-preamp-gains", a.settings.keepPreampGains,
                 "Make the set for recordings through the same preamplifiers and gains");
    command.flag("--stored-settings", a.stored,
                 "Use the settings that the session holds, in place of the options above");
    command.flag("--repair", a.repair, "Correct swapped, inverted and wrongly aimed takes in the session");
    addAcceptOption(command, a.accept);
    command.option("-o,--output", a.output, "The filter set's folder").required();
    command.run([&a] {
        lab::SessionFolder folder = lab::SessionFolder::open(a.session);
        lab::Session session = folder.session();
        if (a.windowMs)
            a.settings.window = dsp::TimeWindow{.after = milliseconds(*a.windowMs)};
        if (a.settings.passBand.high == dsp::defaultPassBand.high)
            a.settings.passBand.high = lab::defaultPassBandAt(session.rate).high;
        if (!a.stored)
            session.calibration = a.settings;
        Progress progress;
        const lab::Analyses analyses = lab::analyseSession(folder.path(), session, progress);
        if (a.repair)
            for (const lab::Finding& mended : lab::repairAll(session, analyses))
                fmt::print(stderr, "repaired {}\n", lab::oneLine(mended));
        const lab::Calibration calibration = lab::aboutFile(a.session, [&] {
            const lab::Findings findings = checkAndAccept(session, analyses, a.accept);
            return lab::calibrate(session, analyses, findings, progress);
        });
        folder.save(session);
        lab::issueFilterSet(folder, calibration.set, a.output);
        printFindings(calibration.set.origin.findings);
        printSummary(calibration);
        return exitDone;
    });
}

} // namespace

void addCalibrationCommands(const Command& program) {
    addImport(program.add("import", "Make a session from recordings or impulse responses"));
    addCheck(program.add("check", "Look for faults in a session's takes"));
    addCalibrate(program.add("calibrate", "Design a filter set from a session"));
}

} // namespace ambilab::cli
