#include "commands.hpp"
#include "measure_dialogue.hpp"
#include "measurement/calibration/batch.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/production/next_unit.hpp"
#include "measurement/calibration/production/recipe.hpp"
#include "measurement/catalogue/devices.hpp"
#include "measurement/catalogue/jobs.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/output_run.hpp"
#include "measurement/filters/session_filters.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/session/lab_profile.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"
#include "rig_options.hpp"

namespace ambilab::cli {
namespace {

struct MeasureArguments {
    std::optional<lab::Path> session;
    std::optional<lab::Path> output;
    std::optional<std::string> job;
    std::optional<lab::Path> recipe;
    std::optional<lab::Path> like;
    std::optional<lab::Path> after;
    std::optional<std::string> serial;
    std::optional<std::string> operatorName;
    RigOptions rig;
    std::optional<lab::ReferenceMode> referenceMode;
    std::optional<lab::Path> referenceCalibration;
    std::optional<lab::Path> filters;
    std::optional<double> amplitude;
    std::optional<Metres> distance;
    std::optional<Celsius> temperature;
    bool unattended = false;
};

lab::Session setUpOf(const MeasureArguments& a) {
    lab::Session session = a.like ? lab::freshLike(lab::readSession(*a.like))
                                  : lab::jobSpelled(a.job.value_or("calibration")).fresh();
    const bool isCalibration = session.job == &lab::calibrationJob();
    if (isCalibration ? a.filters.has_value()
                      : a.recipe || a.referenceCalibration || a.referenceMode || a.distance)
        throw UsageError("--recipe, --reference, --reference-cal and --distance are for a calibration, and "
                         "--filters for the other jobs.");
    const bool wasVirtual = session.rig.isVirtual();
    lab::giveSerial(session, a.serial.value_or(""));
    if (a.recipe)
        session = lab::firstUnit(lab::readRecipe(*a.recipe), session.serial, session);
    session.referenceMode = a.referenceMode.value_or(session.referenceMode);
    a.rig.applyTo(session);
    // The virtual lab's reference microphone has a curve that no real one shares.
    if (isCalibration && (a.referenceCalibration || (wasVirtual && !session.rig.isVirtual())))
        calibrationSettings(session).referenceCalibration =
            a.referenceCalibration ? lab::readReferenceCalibration(*a.referenceCalibration)
                                   : lab::ReferenceCalibration{};
    session.operatorName = a.operatorName.value_or(session.operatorName);
    session.sweep.amplitude = a.amplitude.value_or(session.sweep.amplitude);
    session.distance = a.distance ? a.distance : session.distance;
    session.givenTemperature = a.temperature;
    return lab::withLab(std::move(session), lab::labProfileFor(*a.output));
}

void createSessionFor(const MeasureArguments& a) {
    if (Progress progress; a.after)
        return lab::createNextCalibration(lab::loadAndCheck(*a.after, lab::onlyCalibration(), progress),
                                          a.serial.value_or(""), *a.output);
    const lab::Session session = setUpOf(a);
    lab::createFilledSession(*a.output, session, [&](lab::SessionFolder& folder) {
        if (a.filters)
            folder.save(lab::withFiltersStored(folder, *a.filters));
    });
}

int measure(const MeasureArguments& a) {
    if (a.output)
        createSessionFor(a);
    lab::Runner runner(lab::openSession(a.output ? *a.output : *a.session));
    if (runner.session().imported)
        throw InputError("{}: This session was imported, so it has nothing to measure.",
                         runner.folder().path().string());
    const std::unique_ptr<lab::AudioDevice> device = lab::openDevice(runner.session());
    lab::requireFitForMeasuring(*device, runner.session());
    if (auto* simulated = dynamic_cast<lab::VirtualLab*>(device.get()))
        simulated->skipWaiting(true);
    // From here on the session stays, however the run ends.
    lab::OutputRun::together([](lab::OutputRun& run) { run.keepWithOuterRuns(); });
    return converse(runner, *device, a.unattended) == lab::Verdict::pass ? exitDone : exitFailed;
}

} // namespace

void addMeasureCommand(const Command& program) {
    const Command command =
        program.add("measure", "Run or resume a session, with a JSON line for each prompt, take and verdict");
    auto& a = command.arguments<MeasureArguments>();
    command.option("session", a.session, "A session to resume");
    command.option("-o,--output", a.output, "The folder of a new session");
    command.flag("--unattended", a.unattended, "Measure every open step without waiting for a command");
    command.option("--serial", a.serial, "The microphone's serial number");
    command.option("--after", a.after, "Go on with this unit's batch, on its rig and with its gains");
    command.option("--job", a.job, "calibration, absorption, tube, room or loudspeakers [calibration]");
    command.option("--recipe", a.recipe, "Begin a batch by this recipe");
    command.option("--like", a.like, "Take the job, the interface and the set-up from this session");
    a.rig.addTo(command);
    command.option("--reference", a.referenceMode, "Where the reference microphone is [spare-input]");
    command.option("--reference-cal", a.referenceCalibration, "The reference microphone's calibration file");
    command.option("--filters", a.filters, "The microphone's filter set");
    command.option("--amplitude", a.amplitude, "Of the sweep, up to 1 [the recipe's, or the job's]");
    command.option("--distance", a.distance, "Metres from the loudspeaker to the array [2]");
    command.option("--temperature", a.temperature, "Of the air, in °C [20, assumed]");
    command.option("--operator", a.operatorName, "Who measures");
    for (const char* ofSetUp :
         {"--job", "--recipe", "--like", "--system", "--device", "--playback-device", "--output-channel",
          "--input-channels", "--reference-input", "--reference", "--reference-cal", "--filters",
          "--amplitude", "--distance", "--temperature", "--operator"})
        for (const char* whole : {"session", "--after"})
            command.exclude(ofSetUp, whole);
    for (const char* ofNew : {"--output", "--serial", "--after"})
        command.exclude(ofNew, "session");
    command.exclude("--job", "--like");
    command.run([&a] {
        if (!a.output && !a.session)
            throw UsageError("Name a new session with -o, or give one to resume.");
        return withEventLoops([&a] { return measure(a); });
    });
}

} // namespace ambilab::cli
