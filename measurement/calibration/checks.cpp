#include "measurement/calibration/checks.hpp"

#include "dsp/calibration/channel_order.hpp"
#include "dsp/calibration/wiring.hpp"
#include "dsp/core/statistics.hpp"
#include "measurement/calibration/batch.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/gain_checks.hpp"
#include "measurement/calibration/gathering.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/takes/preamp_gains.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

constexpr Decibels preampTolerance{0.5};
constexpr Decibels oppositeSidesTolerance{2};

Code codeOf(const dsp::WiringFault& fault) {
    return fault.kind == dsp::WiringFault::Kind::swapped ? codes::swappedChannels : codes::invertedPolarity;
}

std::string faultText(const Session& session, const dsp::WiringFault& fault) {
    const auto number = [&](std::size_t c) { return session.rig.capsuleInputs[c] + 1; };
    const auto name = [&](std::size_t c) { return session.microphone.capsules[c].name; };
    if (fault.kind == dsp::WiringFault::Kind::swapped)
        return tr("Inputs {} and {} ({} and {}) look swapped.", number(fault.capsule), number(fault.other),
                  name(fault.capsule), name(fault.other));
    return tr("Input {} ({}) looks inverted in polarity.", number(fault.capsule), name(fault.capsule));
}

/// Mistakes are made in whole steps: if a direction that the procedure knows lies near, that was it.
dsp::Direction likelyDirection(const Session& session, dsp::Direction heard) {
    std::vector<dsp::Direction> usual = posesOf(calibrationSettings(session).plan, session.microphone);
    usual.insert(usual.end(), {dsp::front, dsp::back, dsp::left, dsp::right, dsp::above, dsp::below});
    const auto angle = [&](dsp::Direction direction) { return angleBetween(direction, heard); };
    const dsp::Direction nearest = std::ranges::min(usual, {}, angle);
    return angle(nearest) < Degrees{15} ? nearest : heard;
}

Repair rewiring(const std::vector<dsp::WiringFault>& faults) {
    const auto apply = [faults](Session& session) {
        std::vector<Connection>& wiring = calibrationSettings(session).wiring;
        for (std::size_t c = wiring.size(); c < session.microphone.size(); ++c)
            wiring.push_back({c, false});
        for (const dsp::WiringFault& fault : faults) {
            if (fault.kind == dsp::WiringFault::Kind::swapped)
                std::swap(wiring[fault.capsule], wiring[fault.other]);
            else
                wiring[fault.capsule].inverted = !wiring[fault.capsule].inverted;
        }
    };
    return {tr("Repair"), apply,
            tr("The session is repaired: the wiring fault is now compensated in software. Leave the cables "
               "as they are until a step asks you to correct them. The unit passes only if that step shows "
               "that the fault was in the rig, and not in the microphone.")};
}

Repair relabelling(const Take& take, dsp::Direction heard) {
    return {tr("Use the measured direction"), [number = take.number, heard](Session& session) {
                session.takes.at(number - 1).placement = {directionTake, {}, heard};
            }};
}

Finding otherOrder(const Session& session, const std::vector<std::size_t>& channels) {
    std::vector<std::size_t> moved;
    std::vector<std::string> order(channels.size());
    for (std::size_t c = 0; c < channels.size(); ++c) {
        order[channels[c]] = session.microphone.capsules[c].name;
        if (channels[c] != c)
            moved.push_back(c);
    }
    return error(
        codes::swappedChannels,
        "{} The other takes do not show this. Check the cables or the file, and measure this take again.",
        moved.size() == 2 ? faultText(session, {dsp::WiringFault::Kind::swapped, moved[0], moved[1]})
                          : tr("The channels are in another order: {}.", fmt::join(order, " ")));
}

/// Capsules may have changed places before the preamplifiers, or a file's channels after them.
std::vector<dsp::ReorderedTake> reorderedTakes(const Session& session, const Analyses& analyses,
                                               dsp::ArrayTakes& array,
                                               const std::vector<std::size_t>& doubted) {
    std::vector<dsp::ReorderedTake> found = dsp::findReorderedTakes(array, doubted);
    const PreampGains gains = preampGains(session, analyses);
    if (!found.empty() || gains.unknown.size() == gains.factors.size() ||
        !calibrationSettings(session).wiring.empty())
        return found;
    array.measured.scale([&](std::size_t, std::size_t c, std::size_t) { return gains.factors[c]; });
    found = dsp::findReorderedTakes(array, doubted);
    array.measured.scale([&](std::size_t, std::size_t c, std::size_t) { return 1 / gains.factors[c]; });
    return found;
}

/// With fewer, a capsule's level cannot be told from a take's aim.
constexpr std::size_t fewestTakesForLevels = 4;

/// Each capsule's amplitude over all takes, relative to what the model gives it.
dsp::Samples capsuleGains(const dsp::ArrayTakes& array) {
    dsp::Samples measured(array.microphone.size());
    dsp::Samples expected(measured.size());
    const dsp::BinRange bins = array.grid().binsIn({Hertz{400}, Hertz{2000}});
    for (std::size_t bin = bins.first; bin < bins.end; ++bin)
        for (std::size_t c = 0; c < measured.size(); ++c)
            for (std::size_t take = 0; take < array.size(); ++take) {
                measured[c] += std::norm(array.measured(bin, c, take));
                expected[c] += std::norm(array.model(bin, c, take));
            }
    for (std::size_t c = 0; c < measured.size(); ++c)
        measured[c] = std::sqrt(measured[c] / expected[c]);
    return measured;
}

dsp::ArrayTakes withEvenCapsules(dsp::ArrayTakes array) {
    const dsp::Samples gains = capsuleGains(array);
    array.measured.scale([&](std::size_t, std::size_t c, std::size_t) { return 1 / gains[c]; });
    return array;
}

/// The verdict judges this too, but only after the last pose.
Findings checkCapsuleLevels(const Session& session, const dsp::ArrayTakes& array) {
    // Good capsules lie within 3 dB of their mean. The rest allows for the body, in so few takes.
    constexpr Decibels clearlyWeak{-4.5};
    const dsp::Samples gains = capsuleGains(array);
    Findings findings;
    for (std::size_t c = 0; c < gains.size() && array.size() >= fewestTakesForLevels; ++c)
        if (amplitudeLevel(gains[c] / dsp::median(gains)) < clearlyWeak)
            findings.push_back(
                warning(codes::weakCapsule,
                        "Capsule {} is much weaker than the others. Check its cable, its power "
                        "and its input's gain. If those are right, the capsule is faulty.",
                        session.microphone.capsules[c].name));
    return findings;
}

bool isClean(const dsp::WiringDiagnosis& diagnosis) {
    return diagnosis.wiring.empty() && diagnosis.doubtedTakes().empty();
}

/// On the horizon, mirrored labels look like two swapped pairs of cables, and are far likelier.
std::optional<Finding> clockwiseAngles(const Session& session, const dsp::ArrayTakes& array) {
    std::vector<dsp::Direction> mirrored;
    for (const dsp::Direction& label : array.labelled)
        mirrored.push_back({-label.azimuth, label.elevation});
    if (!session.currentTakes(capsuleTake).empty() || !session.imported ||
        !isClean(dsp::diagnoseWiring(
            dsp::makeArrayTakes(array.microphone, array.propagation, mirrored, array.measured))))
        return std::nullopt;
    Finding finding =
        error(codes::wrongDirection,
              "The takes' angles seem to run clockwise, where azimuth counts anticlockwise from above. "
              "Reverse them. If they are right, left and right are exchanged in the cables.");
    finding.repair = {tr("Reverse the angles"), [](Session& reversed) {
                          for (Take& take : reversed.takes)
                              take.placement.direction.azimuth = -take.placement.direction.azimuth;
                      }};
    return finding;
}

/// `array` is aligned, and is left as it was.
Findings checkGeometry(const Session& session, const Analyses& analyses, std::span<const Take* const> takes,
                       dsp::ArrayTakes& array) {
    dsp::WiringDiagnosis diagnosis = dsp::diagnoseWiring(array);
    if (!isClean(diagnosis) && array.size() >= fewestTakesForLevels) {
        // A weak capsule turns every take a little.
        if (diagnosis.wiring.empty() && diagnosis.passing.empty() &&
            isClean(dsp::diagnoseWiring(withEvenCapsules(array))))
            diagnosis = {};
        else if (const std::optional<Finding> clockwise = clockwiseAngles(session, array))
            return {*clockwise};
    }
    Findings findings;
    if (diagnosis.wiring.empty())
        for (const dsp::ReorderedTake& found :
             reorderedTakes(session, analyses, array, diagnosis.doubtedTakes())) {
            findings.push_back(about(*takes[found.take], otherOrder(session, found.channels)));
            const auto isThis = [&](const auto& fault) { return fault.take == found.take; };
            std::erase_if(diagnosis.aim, isThis);
            std::erase_if(diagnosis.passing, isThis);
            std::erase(diagnosis.unexplained, found.take);
        }
    for (const dsp::WiringFault& fault : diagnosis.wiring) {
        findings.push_back(
            error(codeOf(fault),
                  "{} Either press Repair to compensate for this in software, and leave the cables as they "
                  "are until the session ends, or correct the cables and measure again.",
                  faultText(session, fault)));
        findings.back().repair = rewiring(diagnosis.wiring);
    }
    for (const auto& [take, fault] : diagnosis.passing)
        findings.push_back(
            about(*takes[take],
                  error(codeOf(fault),
                        "{} The other takes do not show this. Check the cables, and measure this take again.",
                        faultText(session, fault))));
    for (const dsp::AimFault& fault : diagnosis.aim) {
        const Take& take = *takes[fault.take];
        const dsp::Direction heard = likelyDirection(session, fault.heardFrom);
        const dsp::Direction meant = take.placement.direction;
        findings.push_back(about(
            take,
            error(
                codes::wrongDirection,
                "The sound came from azimuth {:.0f}°, elevation {:.0f}°, not from {:.0f}°, {:.0f}°. Aim "
                "the microphone as "
                "drawn and measure again.{}",
                heard.azimuth.value, heard.elevation.value, meant.azimuth.value, meant.elevation.value,
                takes.size() < 4
                    ? tr(" If it is aimed right, two cables may be swapped; the next takes will tell which.")
                    : "")));
        findings.back().repair = relabelling(take, heard);
    }
    for (const std::size_t index : diagnosis.unexplained)
        findings.push_back(
            about(*takes[index], error(codes::unexplainedTake,
                                       "The capsules' signals do not match \"{}\" for any direction. Check "
                                       "the cables, the order of the inputs and the choice of microphone.",
                                       session.microphone.name)));
    return findings;
}

/// Schulze-Forster's front/back check, on every axis. Turning the array round brings other capsules into the
/// same places, so their total stays the same unless the rig has a fault, or their gains are far apart.
Findings checkOppositeSides(std::span<const Take* const> takes, const dsp::ArrayTakes& array) {
    const auto level = [&](std::size_t take, Band band) {
        const dsp::BinRange bins = array.grid().binsIn(band);
        double measured = 0;
        double expected = 0;
        for (std::size_t bin = bins.first; bin < bins.end; ++bin) {
            measured += dsp::energy(array.measured.column(bin, take));
            expected += dsp::energy(array.model.column(bin, take));
        }
        return powerLevel(measured / expected);
    };
    Findings findings;
    for (const dsp::Direction axis : {dsp::front, dsp::left, dsp::above}) {
        const auto one = array.find(axis);
        const auto other = array.find(axis.opposite());
        if (!one || !other)
            continue;
        const auto difference = [&](const dsp::OctaveBand& band) {
            return std::abs((level(*one, band.edges) - level(*other, band.edges)).value);
        };
        const dsp::OctaveBand worst =
            std::ranges::max(dsp::octaveBands({Hertz{315}, Hertz{2000}}, 3), {}, difference);
        if (difference(worst) > oppositeSidesTolerance.value)
            findings.push_back(
                about(*takes[std::max(*one, *other)],
                      warning(codes::frontBack,
                              "This take and \"{}\", from the opposite side, differ by {:.1f} dB at {:.0f} "
                              "Hz. Look for a reflection from the stand or a cable, a changed distance or "
                              "a changed level.",
                              takes[std::min(*one, *other)]->name, difference(worst), worst.centre.value)));
    }
    return findings;
}

/// Only a gain is removed per input, so a low-cut filter on one of them would end up in the filter set.
Findings checkPreampResponses(const Session& session, const std::vector<const Take*>& takes,
                              const Analyses& analyses) {
    const dsp::TimeWindow window{milliseconds(10), milliseconds(40)};
    const dsp::FrequencyGrid grid = gridFor(session.rate, window);
    Findings findings;
    for (const Take* take : takes) {
        if (!take->placement.isElectrical())
            continue;
        const TakeAnalysis& analysis = *analyses.at(take->number);
        const dsp::Samples power = dsp::powerOf(analysis.main().spectra(window, grid).front());
        const Decibels gain = amplitudeLevel(measuredGain(analysis));
        for (const dsp::OctaveBand& band :
             dsp::octaveBands({std::max(analysis.band.low * 1.5, Hertz{160}),
                               std::min(analysis.band.high / 1.5, Hertz{10000})},
                              3)) {
            const Decibels deviation = powerLevel(dsp::bandMean(power, grid, band.edges)) - gain;
            if (std::abs(deviation.value) <= preampTolerance.value)
                continue;
            findings.push_back(about(*take, warning(codes::preampResponse,
                                                    "The preamplifier of {} is {:+.1f} dB from flat at "
                                                    "{:.0f} Hz. Switch its filters off and measure again.",
                                                    session.inputName(*take->placement.capsule),
                                                    deviation.value, band.centre.value)));
            break;
        }
    }
    return findings;
}

} // namespace

Findings checkCalibrationTakes(const Session& session, const std::vector<const Take*>& takes,
                               const Analyses& analyses) {
    Findings findings = checkPreampResponses(session, takes, analyses);
    append(findings, checkRepeatedPreamps(session, takes, analyses));
    append(findings, checkBatch(session));
    const std::vector<const Take*> acoustic = arrayTakesAmong(takes);
    if (acoustic.empty())
        return findings;
    const dsp::TimeWindow window = automaticWindow(acoustic, analyses);
    dsp::ArrayTakes array = gatherTakes(session, acoustic, analyses, window, gridFor(session.rate, window));
    dsp::alignToModel(array);

    // Each of these would only echo a fault that the one before has found.
    Findings between = checkGeometry(session, analyses, acoustic, array);
    if (between.empty()) {
        Findings opposite = checkOppositeSides(acoustic, array);
        if (!opposite.empty() && array.size() >= fewestTakesForLevels)
            opposite = checkOppositeSides(acoustic, withEvenCapsules(array));
        between = checkGainsBetweenTakes(session, acoustic, array);
        if (between.empty())
            between = opposite;
        append(between, checkCapsuleLevels(session, array));
    }
    append(findings, between);
    return findings;
}

} // namespace ambilab::lab
