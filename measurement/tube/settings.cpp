#include "measurement/tube/settings.hpp"

#include "measurement/core/text.hpp"
#include "measurement/files/json.hpp"
#include "measurement/materials/requirement.hpp"
#include "measurement/tube/take_kinds.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace ambilab::lab {

static void describe(JsonFields& json, Tube& tube) {
    json("shape", tube.geometry.shape);
    json("width_m", tube.geometry.width);
    json("spacing_m", tube.geometry.spacing);
    json("distance_m", tube.geometry.distance);
    json.withDefault("matched", tube.isMatched);
}

static void describe(JsonFields& json, TubeSample& sample) {
    json("name", sample.name);
    json("specimens", sample.specimens);
    json.withDefault("virtual_material", sample.material);
    json("reaction", sample.reaction);
    json.withDefault("requirement", sample.requirement);
}

static void describe(JsonFields& json, TubeSettings& settings) {
    json("tubes", settings.tubes);
    json("samples", settings.samples);
    json.withDefault("use_noise", settings.useNoise);
    json.withDefault("rated_area_m2", settings.ratedArea);
}

void describeTubeSettings(JsonFields& json, Session& session) {
    if (json.reading())
        session.settings = TubeSettings{};
    json("tube", tubeSettings(session));
}

void validateTubeSession(const Session& session) {
    const TubeSettings& settings = tubeSettings(session);
    requireRange("The number of microphones", real(session.microphone.size()), 1, 2);
    if (movesOneMicrophone(session) && !session.imported && !session.rig.loopback)
        throw InputError("One microphone needs a loopback, which gives its two positions a common phase "
                         "reference. Choose the loopback's input.");
    requireRange("The number of tubes", real(settings.tubes.size()), 1, real(mostTubes));
    for (const Tube& tube : settings.tubes)
        dsp::validate(tube.geometry);
    requireRange("The area for which αs is estimated", settings.ratedArea.value, 1, 100, " m²");
    requireRange("The number of samples", real(settings.samples.size()), 1, 100);
    std::set<std::string> names;
    for (const TubeSample& sample : settings.samples) {
        if (trimmed(sample.name).empty() || !names.insert(lowerCase(trimmed(sample.name))).second)
            throw InputError("Every sample needs a name of its own.");
        requireRange("The number of specimens", real(sample.specimens), 1, real(mostSpecimens));
        validateRequirement(sample.requirement);
    }
    for (const Take& take : session.takes) {
        const InTube place = inTubeOf(take.placement);
        if (place.tube >= settings.tubes.size() || place.sample >= settings.samples.size() ||
            place.specimen >= settings.samples[place.sample].specimens)
            throw InputError("The take \"{}\" is of a tube or a specimen that the session does not list.",
                             take.name);
        if (take.channels.size() + (movesOneMicrophone(session) && take.loopbackChannel ? 1 : 0) != 2)
            throw InputError("The take \"{}\" does not have two channels.", take.name);
    }
}

dsp::Microphone tubeMicrophones(bool isMoved) {
    dsp::Microphone microphones = simpleProbe(isMoved ? Probe::p : Probe::pp, {});
    microphones.name = isMoved ? tr("One microphone, moved") : tr("Two microphones");
    if (!isMoved) {
        microphones.capsules[0].name = tr("far");
        microphones.capsules[1].name = tr("near");
    }
    return microphones;
}

Session withTubeMicrophones(Session session, bool isMoved) {
    session.microphone = tubeMicrophones(isMoved);
    if (session.rig.capsuleInputs.size() != session.microphone.size()) {
        session.rig.capsuleInputs.resize(session.microphone.size());
        std::iota(session.rig.capsuleInputs.begin(), session.rig.capsuleInputs.end(), 0);
    }
    if (isMoved && !session.rig.loopback && session.rig.isVirtual())
        session.rig.loopback = {1, 2};
    return session;
}

std::string tubeName(const dsp::TubeGeometry& tube) {
    return tr("{:g} mm {}, spacing {:g} mm", tube.width.value * 1000, lowerCase(titleOf(tube.shape)),
              tube.spacing.value * 1000);
}

std::vector<dsp::OctaveBand> bandsWithin(std::span<const Tube> tubes, MetresPerSecond speed, int perOctave) {
    std::vector<Band> ranges;
    for (const Tube& tube : tubes)
        ranges.push_back(dsp::workingRange(tube.geometry, speed));
    std::ranges::sort(ranges, {}, &Band::low);
    std::vector<dsp::OctaveBand> bands = dsp::octaveBands({Hertz{50}, Hertz{16000}}, perOctave);
    std::erase_if(bands, [&](const dsp::OctaveBand& band) {
        Hertz coveredTo = band.edges.low;
        for (const Band range : ranges)
            coveredTo = range.contains(coveredTo) ? range.high : coveredTo;
        return coveredTo < band.edges.high;
    });
    return bands;
}

} // namespace ambilab::lab
