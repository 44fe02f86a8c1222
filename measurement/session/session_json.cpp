#include "measurement/session/session_json.hpp"

#include "measurement/files/json_forms.hpp"
#include "measurement/session/details_json.hpp"
#include "measurement/session/migrations.hpp"

#include <algorithm>
#include <utility>

namespace ambilab::lab {

static void describe(JsonFields& json, Loopback& loopback) {
    json("output", loopback.output);
    json("input", loopback.input);
}

static void describe(JsonFields& json, Rig& rig) {
    json("host_api", rig.hostApi);
    json("device", rig.device);
    json("output", rig.output);
    json("capsule_inputs", rig.capsuleInputs);
    json("reference_input", rig.referenceInput);
    json("output_device", rig.outputDevice);
    json("loopback", rig.loopback);
    json.withDefault("buffer_s", rig.buffer);
    json.withDefault("mixing_allowed", rig.mixingAllowed);
}

static void describe(JsonFields& json, LabSettings& lab) {
    json("rig_seed", lab.rigSeed);
    json("microphone_seed", lab.microphoneSeed);
    json("room", lab.room);
}

static void describe(JsonFields& json, AcceptanceReason& reason) {
    json("take", reason.take);
    json("code", reason.code);
    json("text", reason.text);
}

namespace {

/// A take whose kind has not yet been looked up among those of the session's job.
struct StoredTake {
    const JobFormat* job = nullptr;
    Take take;
    std::string kind = spellingOf(take.placement.kind);
};

void describe(JsonFields& json, StoredTake& stored) {
    Take& take = stored.take;
    json("number", take.number);
    json("step", take.step);
    json("name", take.name);
    json("kind", stored.kind);
    json("capsule", take.placement.capsule);
    json("azimuth", take.placement.direction.azimuth);
    json("elevation", take.placement.direction.elevation);
    stored.job->describeOwn(json, take.placement.own);
    json.withDefault("repeat", take.placement.isRepeat);
    json("noise", take.isNoise);
    json("files", take.files);
    json("stimulus", take.stimulus);
    json("repeats", take.repeats);
    json("channels", take.channels);
    json("reference_channel", take.referenceChannel);
    json("loopback_channel", take.loopbackChannel);
    json("timing_marks", take.timingMarks);
    json("mls", take.isMls);
    json.withDefault("through_mixer", take.throughMixer);
    json("time", take.time);
    json("driver_dropouts", take.driverDropouts);
    json("simulated", take.simulated);
    json("replaced", take.replaced);
    json.withDefault("set_aside", take.excluded);
    json("accepted", take.accepted);
}

void describeTakes(JsonFields& json, Session& session) {
    std::vector<StoredTake> stored;
    for (Take& take : std::exchange(session.takes, {}))
        stored.push_back({session.job, std::move(take)});
    json("takes", stored, StoredTake{session.job});
    const std::span<const TakeKind> kinds = session.job->takeKinds();
    for (auto& [job, take, spelling] : stored) {
        const auto kind = std::ranges::find(kinds, spelling, &TakeKind::spelling);
        if (kind == kinds.end())
            throw InputError(
                "The take \"{}\" is of the kind \"{}\", which does not belong to this kind of session.",
                take.name, spelling);
        take.placement.kind = *kind;
        session.takes.push_back(std::move(take));
    }
}

const JobFormat* jobSpelled(const std::string& spelling, JobFormats jobs) {
    std::vector<std::string> known;
    for (const JobFormat* job : jobs) {
        if (job->spelling() == spelling)
            return job;
        known.emplace_back(job->spelling());
    }
    throw InputError("This is a session of {}, where one of {} is needed.", spelling,
                     listed(known, tr("or")));
}

void describeSession(JsonFields& json, Session& session, JobFormats jobs) {
    json.format("ambilab session", sessionVersion);
    std::string job(json.reading() ? "" : session.job->spelling());
    json("job", job);
    session.job = jobSpelled(job, jobs);
    json("created", session.created);
    json("imported", session.imported);
    json("serial", session.serial);
    json("operator", session.operatorName);
    describeTemperature(json, session.givenTemperature);
    json("distance_m", session.distance);
    json("microphone", session.microphone);
    json("reference_mode", session.referenceMode);
    json("rate", session.rate);
    json("rig", session.rig);
    json("virtual_lab", session.lab);
    json("sweep", session.sweep);
    json("repeats", session.repeats);
    json("preamp_sweep_db", session.preampSweepLevel);
    json("typed_gains_db", session.typedGains);
    json("filters", session.filters);
    describeTakes(json, session);
    json("confirmed_steps", session.confirmedSteps);
    json("skipped_steps", session.skippedSteps);
    json.withDefault("failed_steps", session.failedSteps);
    json("accepted", session.accepted);
    json.withDefault("reasons", session.reasons);
    json.withDefault("details", session.details);
    json.withDefault("limits", session.limits);
    json.withDefault("limits_reason", session.limitsReason);
    json.withDefault("delivery", session.delivery);
    json.withDefault("issues", session.issues);
    json.withDefault("history", session.history);
    session.job->describe(json, session);
}

} // namespace

Session parseSession(std::string_view json, JobFormats jobs) {
    Session session;
    JsonFields fields(migratedSession(detail::parseObject(json)));
    describeSession(fields, session, jobs);
    validate(session);
    return session;
}

std::string printSession(Session session) {
    JsonFields fields;
    describeSession(fields, session, std::array{session.job});
    return detail::print(fields.result());
}

} // namespace ambilab::lab
