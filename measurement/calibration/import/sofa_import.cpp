#include "measurement/calibration/import/sofa_import.hpp"

#include "dsp/calibration/signature.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/time_window.hpp"
#include "dsp/spatial/array_response.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/presentation/sofa_export.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/microphone_file.hpp"
#include "measurement/files/sofa_responses.hpp"
#include "measurement/files/text_file.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ambilab::lab {
namespace {

/// Measurements whose distances differ by less than this share were made with one source.
constexpr double sameDistance = 0.05;
constexpr std::size_t mostProbedMeasurements = 24;

/// A session has one distance, and the farthest is the nearest to plane waves. Returns that.
Metres keepFarthest(SofaResponses& sofa, Findings& warnings) {
    const Metres farthest =
        std::ranges::max_element(sofa.measurements, {}, &SofaResponses::Measurement::distance)->distance;
    const std::size_t dropped =
        std::erase_if(sofa.measurements, [&](const SofaResponses::Measurement& measurement) {
            return measurement.distance < farthest * (1 - sameDistance);
        });
    if (dropped > 0)
        warnings.push_back(
            warning(codes::unusedTakes,
                    "The file has several distances. The {} measurements from {:.3g} m are imported, and "
                    "{} nearer ones are not.",
                    sofa.measurements.size(), farthest.value, dropped));
    return farthest;
}

/// The capsules where the file has its receivers, facing outwards. A tetrahedron's keep their usual names.
dsp::Microphone placedAsIn(const SofaResponses& sofa) {
    dsp::Microphone microphone{onOneLine(sofa.title), {}};
    for (const dsp::Vector& place : sofa.receivers)
        microphone.capsules.push_back(
            {std::to_string(microphone.size() + 1), dsp::directionOf(place), Metres{place.length()}});
    if (microphone.capsules.empty() ||
        std::ranges::min(microphone.capsules, {}, &dsp::Capsule::radius).radius < millimetres(1))
        throw InputError(
            "It does not give each receiver a place away from the centre. Choose the microphone yourself.");
    const std::vector<dsp::Capsule> usual = dsp::tetrahedron().capsules;
    if (std::ranges::equal(microphone.capsules, usual, [](const dsp::Capsule& a, const dsp::Capsule& b) {
            return angleBetween(a.direction, b.direction) < Degrees{2};
        }))
        for (std::size_t c = 0; c < usual.size(); ++c)
            microphone.capsules[c].name = usual[c].name;
    if (microphone.name.empty())
        microphone.name = nameByShape(microphone);
    return microphone;
}

/// Of all pattern coefficients in free air, and omnis on a rigid sphere, what fits some of the measurements
/// best.
dsp::Microphone withLikeliestPattern(dsp::Microphone microphone, const SofaResponses& sofa,
                                     dsp::Propagation propagation) {
    const dsp::TimeWindow window{milliseconds(2), milliseconds(6)};
    const Hertz rate = sofa.measurements.front().responses.rate;
    const dsp::FrequencyGrid grid{rate, 2 * framesIn(milliseconds(5), rate)};
    const std::vector<std::size_t> bins = dsp::evenBins(grid, {Hertz{400}, Hertz{1800}}, 8);
    std::vector<dsp::Direction> directions;
    std::vector<dsp::Signature> measured;
    for (std::size_t m = 0; m < sofa.measurements.size();
         m += 1 + sofa.measurements.size() / mostProbedMeasurements) {
        const dsp::Signal& responses = sofa.measurements[m].responses;
        dsp::SpectrumMatrix spectra(grid, microphone.size(), 1);
        std::size_t c = 0;
        for (const dsp::Spectrum& spectrum :
             dsp::windowedSpectra(responses, dsp::findDirectSound(responses), window, grid))
            spectra.setSpectrum(c++, 0, spectrum);
        directions.push_back(sofa.measurements[m].direction);
        measured.push_back(dsp::signatureOf(spectra, 0, bins));
    }

    std::vector<dsp::Microphone> candidates;
    for (int twentieths = 5; twentieths <= 20; ++twentieths) {
        for (dsp::Capsule& capsule : microphone.capsules)
            capsule.patternCoefficient = twentieths / 20.0;
        candidates.push_back(microphone);
    }
    if (std::ranges::min(microphone.capsules, {}, &dsp::Capsule::radius).radius >
        microphone.radius() * (1 - sameDistance))
        candidates.emplace_back(withRadius(microphone, microphone.radius())).baffle =
            dsp::Baffle::rigidSphere;

    dsp::Samples fits;
    for (const dsp::Microphone& candidate : candidates) {
        const dsp::SpectrumMatrix model = dsp::arrayResponse(candidate, directions, propagation, grid);
        double& fit = fits.emplace_back();
        for (std::size_t m = 0; m < measured.size(); ++m)
            fit -= dsp::misfit(measured[m], dsp::signatureOf(model, m, bins));
    }
    return candidates[dsp::indexOfMaximum(fits)];
}

dsp::Microphone microphoneIn(const SofaResponses& sofa, const ImportRequest& request, Findings& warnings) {
    if (!sofa.microphone.empty())
        return parseMicrophone(sofa.microphone);
    dsp::Microphone microphone = placedAsIn(sofa);
    dsp::validate(microphone);
    microphone =
        withLikeliestPattern(std::move(microphone), sofa,
                             {speedOfSound(request.temperature.value_or(roomTemperature)), request.distance});
    warnings.push_back(
        warning(codes::guessedPattern,
                "SOFA does not hold the capsules' pattern. What fits best is used: a pattern coefficient of "
                "{:.2f}, {}. If you know better, choose the microphone yourself.",
                microphone.capsules.front().patternCoefficient, lowerCase(titleOf(microphone.baffle))));
    return microphone;
}

/// The responses that ambilab exports are free of the loudspeaker, as if beside an ideal reference.
void addFlatReference(dsp::Signal& responses) {
    const std::size_t direct = dsp::findDirectSound(responses);
    responses.channels.emplace_back(responses.frames())[direct] = 1;
}

} // namespace

bool isSofa(const Path& file) {
    return lowerCase(file.extension().string()) == ".sofa";
}

Findings importSofa(ImportRequest request, GeometryFrom geometry, Progress& progress) {
    const Path file = request.takeList;
    if (request.sweep)
        throw InputError("{}: A SOFA file holds impulse responses, so it needs no sweep.", file.string());
    requireRoomForSession(request.destination);
    SofaResponses sofa = readSofaResponses(file);

    Findings warnings;
    if (const Metres distance = keepFarthest(sofa, warnings);
        !request.distance && distance < farAwayInSofa * (1 - sameDistance))
        request.distance = distance;
    const std::size_t receivers = sofa.measurements.front().responses.channels.size();
    aboutFile(file, [&] {
        if (geometry == GeometryFrom::file && (request.referenceChannel || request.loopbackChannel))
            throw InputError(
                "With a reference or a loopback among its receivers, choose the microphone yourself.");
        if (geometry == GeometryFrom::file)
            request.microphone = microphoneIn(sofa, request, warnings);
        if (receivers < request.microphone.size())
            throw InputError("It has {} receivers, too few for the {} capsules of \"{}\".", receivers,
                             request.microphone.size(), request.microphone.name);
    });

    const bool own = sofa.writer == "ambilab";
    const bool withReference =
        own && !request.referenceChannel && !sofa.comment.ends_with(withoutReferenceInSofa);
    if (withReference)
        request.referenceChannel = receivers;
    request.gainsRemoved = own;

    // It is never committed, and so is removed again.
    const PendingOutput scratch(std::filesystem::temp_directory_path() / "ambilab-sofa");
    makeFolder(scratch.temporary());
    for (SofaResponses::Measurement& measurement : sofa.measurements) {
        progress.report(0);
        if (withReference)
            addFlatReference(measurement.responses);
        const Path wav = scratch.temporary() / fmt::format("measurement-{}.wav", request.takes.size() + 1);
        writeAudio(wav, std::exchange(measurement.responses, {}), SampleFormat::float32,
                   own && sofa.comment.starts_with(simulatedInSofa) ? simulatedTags() : AudioTags{});
        request.takes.push_back({.name = tr("Measurement {}", request.takes.size() + 1),
                                 .files = {wav},
                                 .direction = measurement.direction});
    }
    append(warnings, importTakes(request, progress));
    return warnings;
}

} // namespace ambilab::lab
