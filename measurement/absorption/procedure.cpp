#include "measurement/absorption/procedure.hpp"

#include "measurement/core/version.hpp"

#include <algorithm>
#include <numeric>

namespace ambilab::lab {
namespace {

std::string sampleStep(std::size_t sample, std::size_t position) {
    return fmt::format("sample-{}-{}", sample + 1, position);
}

std::string ageOfFreeField(const Session& session) {
    const Take* freeField = session.takeFor("free-field");
    const double age = freeField != nullptr ? minutesBetween(freeField->time, timestamp()) : 0;
    if (age <= freeFieldLifeInMinutes)
        return "";
    return fmt::format("The free field is {:.0f} minutes old. Capsules drift with temperature and humidity: "
                       "measure it again before you go on.",
                       age);
}

} // namespace

Session newAbsorption() {
    Session session{.job = Job::absorption, .created = timestamp(), .referenceMode = ReferenceMode::none};
    // Pressure doubles over a hard surface, hence the lower amplitude. Two sweeps show a disturbance in
    // either.
    session.sweep = {.band = {Hertz{60}, Hertz{21000}}, .duration = Seconds{2}, .amplitude = 0.3};
    session.repeats = 2;
    return session;
}

std::vector<Step> absorptionSteps(const Session& session) {
    const AbsorptionSettings& settings = session.absorption;
    const dsp::SurfaceGeometry& geometry = settings.geometry;
    const dsp::Direction direct = dsp::directionOf(dsp::Mounting{}.direct(geometry));
    const dsp::Direction mirror = dsp::directionOf(dsp::Mounting{}.mirror(geometry));
    const bool isArray = settings.probe == Probe::tetra;

    std::vector<Step> steps{{"set-up", StepKind::setUp, "", "Set-up"},
                            {"geometry", StepKind::geometry, "", "Geometry"},
                            {"sweep", StepKind::sweep, "", "Sweep and level"}};
    if (!settings.useNoise)
        steps.push_back({"background",
                         StepKind::take,
                         "Free field",
                         "Background noise",
                         "Hold the rig away from all surfaces and keep quiet: the room is recorded first, "
                         "then one sweep.",
                         "",
                         {TakeKind::background, {}, direct},
                         true});
    steps.push_back(
        {"free-field",
         StepKind::take,
         "Free field",
         "Free field",
         fmt::format("Hold the rig away from all surfaces, with the {} {:.0f} mm from the loudspeaker{}.",
                     isArray ? "array's centre" : "probe", geometry.directPath().value * 1000,
                     isArray ? " and its front mark pointing away from it" : ""),
         "Leave all gains and the loudspeaker's level alone from here on: a change cannot be detected, and 1 "
         "dB moves α by up to 0.2.",
         {TakeKind::freeField, {}, direct}});
    if (isArray)
        steps.push_back(
            {"turned",
             StepKind::take,
             "Free field",
             "Free field, turned",
             fmt::format(
                 "Turn the microphone by {:.0f}° about its handle, and keep its centre exactly in its place.",
                 angleBetween(direct, mirror).value),
             "",
             {TakeKind::turned, {}, mirror}});

    const std::string over = fmt::format(
        "{}old the {} {:.0f} mm above", isArray ? "With the front mark towards the surface again, h" : "H",
        isArray ? "array's centre" : "probe", geometry.microphoneHeight.value * 1000);
    const std::string age = ageOfFreeField(session);
    steps.push_back({"plate",
                     StepKind::take,
                     "Samples",
                     "Hard plate",
                     over + " a large, hard plate.",
                     age,
                     {TakeKind::plate, {}, direct},
                     true});
    steps.push_back({"samples", StepKind::samples, "Samples", "List of samples"});
    for (std::size_t s = 0; s < settings.samples.size(); ++s) {
        const Sample& sample = settings.samples[s];
        for (std::size_t position = 1; position <= sample.positions; ++position)
            steps.push_back(
                {sampleStep(s, position),
                 StepKind::take,
                 "Samples",
                 sample.positions > 1 ? fmt::format("{}, position {}", sample.name, position) : sample.name,
                 fmt::format("{} {} \"{}\".", over,
                             position == 1 ? "the middle of" : "another spot near the middle of",
                             sample.name),
                 age,
                 {TakeKind::sample, {}, direct, s}});
    }
    steps.push_back({"results", StepKind::results, "Result", "Results and export"});
    return steps;
}

Session withProbe(Session session, Probe probe, std::optional<Metres> spacing, const dsp::Microphone& array) {
    session.absorption.probe = probe;
    session.absorption.spacing = probe == Probe::pp ? spacing : std::nullopt;
    session.microphone = probe == Probe::tetra ? array : twoChannelProbe(probe, spacing);
    if (session.rig.capsuleInputs.size() != session.microphone.size()) {
        session.rig.capsuleInputs.resize(session.microphone.size());
        std::iota(session.rig.capsuleInputs.begin(), session.rig.capsuleInputs.end(), 0);
    }
    return session;
}

std::size_t positionsMeasured(const Session& session, std::size_t sample) {
    std::size_t position =
        sample < session.absorption.samples.size() ? session.absorption.samples[sample].positions : 0;
    while (position > 0 && std::ranges::count(session.takes, sampleStep(sample, position), &Take::step) == 0)
        --position;
    return position;
}

} // namespace ambilab::lab
