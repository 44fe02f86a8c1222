#include "measurement/absorption/procedure.hpp"

#include "dsp/absorption/observation.hpp"
#include "measurement/absorption/take_kinds.hpp"
#include "measurement/core/text.hpp"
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
    return tr("The free-field reference is {} old. Capsules drift with temperature and humidity, so measure "
              "it again before you go on. Earlier samples keep their own reference.",
              durationText(Seconds{60 * age}));
}

} // namespace

std::vector<Step> absorptionSteps(const Session& session) {
    const AbsorptionSettings& settings = absorptionSettings(session);
    const dsp::SurfaceGeometry& geometry = settings.geometry;
    const dsp::Direction direct = dsp::directionOf(dsp::Mounting{}.direct(geometry));
    const dsp::Direction mirror = dsp::directionOf(dsp::Mounting{}.mirror(geometry));
    const bool isArray = settings.probe == Probe::tetra;
    const double pathInMillimetres = geometry.directPath().value * 1000;

    std::vector<Step> steps{{"set-up", StepKind::setUp, "", tr("Set-up")},
                            {"geometry", StepKind::form, "", tr("Geometry")},
                            {"sweep", StepKind::sweep, "", tr("Check the rig")}};
    // An imported session shows only the forms that come before the sweep.
    if (session.imported)
        steps.insert(steps.end() - 1, {"samples", StepKind::form, "", tr("List of samples")});
    if (!settings.useNoise)
        steps.push_back({"background",
                         StepKind::take,
                         tr("Free field"),
                         tr("Background noise"),
                         tr("Hold the rig away from all surfaces and keep quiet: the background noise is "
                            "recorded first, then one sweep."),
                         "",
                         {backgroundTake, {}, direct},
                         true});
    steps.push_back(
        {"free-field",
         StepKind::take,
         tr("Free field"),
         tr("Free field"),
         isArray ? tr("Hold the rig away from all surfaces, with the array's centre {:.0f} mm from the "
                      "loudspeaker and its front mark pointing away from it.",
                      pathInMillimetres)
                 : tr("Hold the rig away from all surfaces, with the probe {:.0f} mm from the loudspeaker.",
                      pathInMillimetres),
         tr("Leave all gains and the loudspeaker's level alone from here on: 1 dB moves α by up to 0.2."),
         {freeFieldTake, {}, direct}});
    if (isArray)
        steps.push_back(
            {"turned",
             StepKind::take,
             tr("Free field"),
             tr("Free field, turned"),
             tr("Turn the microphone by {:.0f}° about its handle, and keep its centre exactly in its place.",
                angleBetween(direct, mirror).value),
             "",
             {turnedTake, {}, mirror}});

    if (isArray)
        steps.push_back(
            {"free-field-again",
             StepKind::take,
             tr("Free field"),
             tr("Free field, turned back"),
             tr("Turn the microphone back, with its front mark pointing away from the loudspeaker. This "
                "take shows whether a gain or the level has moved."),
             "",
             {freeFieldAgainTake, {}, direct},
             true});

    const auto holdAbove = [&](const std::string& place, const Placement& placement) {
        const dsp::SurfaceGeometry own = geometryFor(settings, placement);
        const double height = own.microphoneHeight.value * 1000;
        const std::string hold =
            isArray
                ? tr("With the front mark towards the surface, hold the array's centre {:.0f} mm above {}.",
                     height, place)
                : tr("Hold the probe {:.0f} mm above {}.", height, place);
        return own.sourceHeight == geometry.sourceHeight && own.microphoneHeight == geometry.microphoneHeight
                   ? hold
                   : hold + " " + tr("Set the loudspeaker {:g} m above it.", own.sourceHeight.value);
    };
    const std::string age = ageOfFreeField(session);
    steps.push_back(
        {"plate",
         StepKind::take,
         tr("Samples"),
         tr("Hard plate"),
         holdAbove(tr("a large, hard plate"), {plateTake}) + " " +
             tr("This take checks the rig, and is used to remove the microphone's own scattering."),
         age,
         {plateTake, {}, direct},
         true});
    steps.push_back({"samples", StepKind::form, tr("Samples"), tr("List of samples")});
    for (std::size_t s = 0; s < settings.samples.size(); ++s) {
        const Sample& sample = settings.samples[s];
        const std::string middle = tr("the middle of \"{}\"", sample.name);
        const dsp::Direction own =
            dsp::directionOf(dsp::Mounting{}.direct(sample.description.under(geometry)));
        const Placement placement{sampleTake, {}, own, ofSample(s)};
        for (std::size_t position = 1; position <= sample.positions; ++position)
            steps.push_back(
                {sampleStep(s, position), StepKind::take, tr("Samples"),
                 sample.positions > 1 ? tr("{}, position {}", sample.name, position) : sample.name,
                 holdAbove(position == 1 ? middle
                           : sample.description.edges()
                               ? tr("another spot within 3 cm of the middle of \"{}\"", sample.name)
                               : tr("another spot near the middle of \"{}\"", sample.name),
                           placement),
                 age, placement});
        if (const Placement second{secondHeightTake, {}, own, ofSample(s)};
            sample.description.secondSourceHeight)
            steps.push_back({fmt::format("second-height-{}", s + 1), StepKind::take, tr("Samples"),
                             tr("{}, second height", sample.name), holdAbove(middle, second), age, second,
                             true});
    }
    steps.push_back({"results", StepKind::results, tr("Result"), tr("Results and export")});
    return steps;
}

Session withProbe(Session session, Probe probe, std::optional<Metres> spacing, const dsp::Microphone& array) {
    absorptionSettings(session).probe = probe;
    absorptionSettings(session).spacing = probe == Probe::pp ? spacing : std::nullopt;
    session.microphone = probe == Probe::tetra ? array : simpleProbe(probe, spacing);
    if (session.rig.capsuleInputs.size() != session.microphone.size()) {
        session.rig.capsuleInputs.resize(session.microphone.size());
        std::iota(session.rig.capsuleInputs.begin(), session.rig.capsuleInputs.end(), 0);
    }
    return session;
}

std::size_t positionsMeasured(const Session& session, std::size_t sample) {
    std::size_t position = sample < absorptionSettings(session).samples.size()
                               ? absorptionSettings(session).samples[sample].positions
                               : 0;
    while (position > 0 && std::ranges::count(session.takes, sampleStep(sample, position), &Take::step) == 0)
        --position;
    return position;
}

} // namespace ambilab::lab
