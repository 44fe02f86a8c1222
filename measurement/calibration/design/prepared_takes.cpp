#include "measurement/calibration/design/prepared_takes.hpp"

#include "dsp/calibration/equalisation.hpp"
#include "dsp/calibration/matrix_method.hpp"
#include "dsp/calibration/rig_errors.hpp"
#include "dsp/core/statistics.hpp"
#include "measurement/calibration/calibrator.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/bass.hpp"
#include "measurement/calibration/gathering.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/takes/preamp_gains.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace ambilab::lab {

namespace {

/// In the bass. Errors of aim of about 2.5° leave this.
constexpr Decibels highResidual{-30};
/// Below this, in the bass, no take's level is off by enough to matter.
constexpr Decibels unevenResidual{-38};
/// A smaller offset of the source is removed without a word.
constexpr Degrees notedSourceOffset{1};
constexpr Band estimatedBand{Hertz{100}, Hertz{16000}};
constexpr double mostSpectralValues = 100e6;

std::vector<std::string> uncoveredAxes(const dsp::ArrayTakes& takes) {
    std::vector<std::string> uncovered;
    const auto check = [&](dsp::Direction axis, const std::string& sides) {
        if (!spansAxis(takes, axis))
            uncovered.emplace_back(sides);
    };
    check(dsp::front, tr("the front or the back (X)"));
    check(dsp::left, tr("the left or the right (Y)"));
    if (!takes.microphone.isPlanar())
        check(dsp::above, tr("above or below (Z)"));
    return uncovered;
}

void noteWhatIsMissing(const Session& session, const PreampGains& gains, PreparedTakes& prepared) {
    Findings& findings = prepared.findings;
    if (session.isSimulated())
        findings.push_back(
            warning(codes::simulated,
                    "These takes were simulated in the virtual lab. The filters fit no real microphone."));
    if (!gains.unknown.empty()) {
        std::vector<std::string> inputs;
        for (const std::size_t input : gains.unknown)
            inputs.push_back(session.inputName(input));
        findings.push_back(warning(codes::noPreampGains,
                                   "The preamplifier gain is not known for {}. Any difference "
                                   "between the gains is now part of the filter set.",
                                   inputs.size() == gains.factors.size() ? tr("any input") : listed(inputs)));
    }
    if (!prepared.referenceUsed)
        findings.push_back(
            warning(codes::noReference,
                    "There is no reference microphone, so the mean capsule is assumed to be flat. The polar "
                    "patterns are corrected, but the frequency response is not equalised."));
    if (const auto uncovered = uncoveredAxes(prepared.takes); !uncovered.empty())
        findings.push_back(warning(codes::fewDirections,
                                   "There is no take from {}. That channel relies partly on theory, which "
                                   "increases the uncertainty. Add such a take.",
                                   listed(uncovered, tr("nor from"))));
}

void noteRepairedWiring(const Session& session, Findings& findings) {
    std::vector<std::string> changes;
    std::vector<std::string> order;
    for (std::size_t c = 0; c < calibrationSettings(session).wiring.size(); ++c) {
        const Connection connection = calibrationSettings(session).wiring[c];
        const std::string& name = order.emplace_back(session.microphone.capsules[c].name);
        const std::size_t input = session.rig.capsuleInputs[connection.input] + 1;
        if (connection.inverted)
            changes.push_back(tr("{} was on input {}, inverted", name, input));
        else if (connection.input != c)
            changes.push_back(tr("{} was on input {}", name, input));
    }
    if (!changes.empty())
        findings.push_back(warning(codes::rewired,
                                   "The session was repaired: {}. The filters assume correct wiring, in the "
                                   "order {}. Correct the cables before you record with them.",
                                   listed(changes), fmt::join(order, " ")));
}

void evenOut(std::span<const Take* const> takes, PreparedTakes& prepared) {
    const Band bass = dsp::bassBand(usableBand(prepared));
    prepared.residual = dsp::residualIn(prepared.takes, bass);
    if (!prepared.residual || *prepared.residual < unevenResidual)
        return;
    const std::vector<Decibels> excess = dsp::evenOutLevels(prepared.takes);
    prepared.residual = dsp::residualIn(prepared.takes, bass);
    const auto [lowest, highest] = std::ranges::minmax_element(excess);
    if (*highest - *lowest > Decibels{1.5})
        prepared.findings.push_back(warning(
            codes::gainChanged,
            "\"{}\" is {:.1f} dB louder than \"{}\". The levels of the "
            "takes were evened out, which costs some accuracy. Was a gain or the distance changed?",
            takes[static_cast<std::size_t>(highest - excess.begin())]->name, (*highest - *lowest).value,
            takes[static_cast<std::size_t>(lowest - excess.begin())]->name));
    if (prepared.residual > highResidual && !misdescribedCapsule(prepared.capsules))
        prepared.findings.push_back(
            warning(codes::highResidual,
                    "In the bass, where the microphone's body has no effect, the takes leave a residual of "
                    "{:.0f} dB. A good rig reaches -40 dB. Aim, reflections or noise limit this calibration.",
                    prepared.residual->value));
}

Degrees worstAxisOf(const std::vector<CapsuleCondition>& capsules) {
    Degrees worst;
    for (const CapsuleCondition& capsule : capsules)
        worst = std::max(worst, capsule.pattern ? capsule.pattern->axisDeviation : Degrees{});
    return worst;
}

void removeOffset(PreparedTakes& prepared) {
    const std::optional<Degrees> offset = dsp::removeSourceOffset(prepared.takes, usableBand(prepared));
    prepared.sourceOffset = offset;
    if (offset > notedSourceOffset)
        prepared.findings.push_back(warning(
            codes::sourceOffset,
            "The bass comes from {:.1f}° above or below the loudspeaker's axis, as from a separate woofer. "
            "This was fitted and removed. A single driver, or a greater distance, would be more accurate.",
            offset->value));
}

/// Replaces the takes' directions by better ones, as far as the settings ask for that. Returns the mean
/// response anew. `judgeCapsules` is called whenever the directions have changed.
dsp::Spectrum findDirections(const DesignSettings& settings, dsp::Spectrum meanResponse,
                             const std::function<void()>& judgeCapsules, PreparedTakes& prepared) {
    dsp::ArrayTakes& takes = prepared.takes;
    const auto redirect = [&](std::vector<dsp::Direction> directions) {
        takes.redirect(std::move(directions));
        std::ranges::transform(meanResponse, dsp::alignToModel(takes), meanResponse.begin(),
                               std::multiplies{});
    };

    const std::vector<dsp::Direction> labels = takes.labelled;
    prepared.mounting = dsp::estimateMounting(takes, prepared.theory.leastSquares());
    if (settings.findMounting) {
        if (!prepared.mounting)
            throw InputError("Correcting a crooked mounting needs takes from all round the microphone, such "
                             "as eight at steps of 45°.");
        std::vector<dsp::Direction> turned;
        for (const dsp::Direction& direction : takes.directions)
            turned.push_back(*prepared.mounting * direction);
        takes.labelled = turned;
        redirect(turned);
    }

    if (settings.correctAim)
        removeOffset(prepared);
    prepared.residualAsLabelled = dsp::residualIn(takes, dsp::bassBand(usableBand(prepared)));
    judgeCapsules();

    // A turn of all takes looks like a turn of the capsules' places, so the mounting is found by trusting
    // those.
    prepared.aim =
        dsp::estimateAim(takes, usableBand(prepared), settings.findMounting ? Metres{} : millimetres(0.4));
    // Batke's method takes the labels for the truth.
    const bool trustsLabels = settings.method == Method::batke;
    // A capsule that is not where its description has it would pass for bad aim in every take.
    prepared.aimCorrected = settings.correctAim && !trustsLabels && prepared.aim &&
                            prepared.aim->convincing && !misdescribedCapsule(prepared.capsules);
    if (prepared.mounting && prepared.mounting->angle() > Degrees{10} && !settings.findMounting &&
        !trustsLabels)
        prepared.findings.push_back(
            warning(codes::misaligned,
                    "All takes are rotated by {} from their nominal directions. If the microphone stood "
                    "crooked in the rig, switch on \"Correct a crooked mounting\". Otherwise the filters "
                    "rotate its outputs to match the nominal directions.",
                    rotationText(*prepared.mounting)));
    if (!prepared.aimCorrected)
        return meanResponse;
    redirect(prepared.aim->directions);
    judgeCapsules();
    // Unlike the intensity, these directions are free of the capsules' flaws.
    if (prepared.mounting)
        prepared.mounting = dsp::bestRotation(dsp::unitVectors(labels), dsp::unitVectors(takes.directions));
    dsp::Samples errors;
    for (std::size_t take = 0; take < takes.size(); ++take)
        errors.push_back(angleBetween(takes.labelled[take], takes.directions[take]).value);
    if (dsp::peakOf(errors) > 2)
        prepared.findings.push_back(
            warning(codes::aimCorrected,
                    "The takes were aimed up to {:.1f}° wrong (\"{}\"). Their estimated directions are used. "
                    "Careful aiming would still be more accurate.{}",
                    dsp::peakOf(errors), prepared.names[dsp::indexOfMaximum(errors)],
                    takes.size() < 8 ? tr(" With so few takes the estimates are rough: add more.") : ""));
    return meanResponse;
}

/// The reference's own sensitivity must be known, and the gain of its input against the capsules'.
std::optional<double> meanSensitivity(const Session& session, const Analyses& analyses,
                                      const PreampGains& gains, const MiddleResponses& responses) {
    std::optional<Decibels> referenceGain = calibratedReferenceGain(session, analyses, gains);
    if (!referenceGain)
        referenceGain = calibrationSettings(session).referenceGain;
    const std::vector<std::size_t>& inputs = session.rig.capsuleInputs;
    if (const auto shared = std::ranges::find(inputs, session.rig.referenceInput);
        !referenceGain && !session.imported && shared != inputs.end() && gains.unknown.empty())
        referenceGain = amplitudeLevel(gains.factors[static_cast<std::size_t>(shared - inputs.begin())]);
    if (!referenceGain || !calibrationSettings(session).referenceCalibration.sensitivity)
        return std::nullopt;

    return *calibrationSettings(session).referenceCalibration.sensitivity * amplitudeRatio(*referenceGain) *
           responses.meanCapsule / responses.reference;
}

} // namespace

Band usableBand(const PreparedTakes& prepared) {
    return {std::max(prepared.covered.low, prepared.window.lowestFrequency() * 1.5),
            std::min(prepared.covered.high * 0.9, prepared.takes.grid().rate * 0.4)};
}

bool spansAxis(const dsp::ArrayTakes& takes, dsp::Direction axis) {
    constexpr Degrees nearAxis{30};
    constexpr double wellApart = 0.7; // As cones at ±20° are.
    dsp::Samples along;
    for (const dsp::Direction& direction : takes.labelled)
        along.push_back(direction.unitVector().dot(axis.unitVector()));
    const auto [lowest, highest] = std::ranges::minmax(along);
    return dsp::peakOf(along) >= std::cos(radians(nearAxis)) - 1e-9 || highest - lowest >= wellApart;
}

PreparedTakes prepareTakes(const Session& session, const Analyses& analyses) {
    const DesignSettings& settings = calibrationSettings(session).design;
    validate(settings, session.rate);
    const std::vector<const Take*> takes = arrayTakesAmong(session.currentTakes());
    if (takes.empty())
        throw InputError(
            "There is no take of the microphone yet. Measure at least one direction or capsule.");

    PreparedTakes prepared;
    std::vector<const Take*> acoustic = session.currentTakes(referenceTake);
    acoustic.insert(acoustic.end(), takes.begin(), takes.end());
    prepared.window = settings.window.value_or(automaticWindow(acoustic, analyses));
    prepared.covered = commonBand(acoustic, analyses);
    if (prepared.covered.low > Hertz{800} || prepared.covered.high < Hertz{2500})
        throw InputError(
            "The sweep covers only {:.0f} to {:.0f} Hz. A calibration needs at least 800 to 2500 Hz.",
            prepared.covered.low.value, prepared.covered.high.value);

    const dsp::TimeWindow usual = prepared.window;
    if (settings.purpose == Purpose::recording && !settings.window)
        prepared.window = lengthenedForBass(prepared.window, acoustic, analyses, prepared.covered);
    // Filters for recording are long for their band-pass alone, which needs no finer view of the takes.
    const dsp::FrequencyGrid grid =
        gridFor(session.rate, prepared.window,
                settings.purpose == Purpose::recording ? 0 : tapsAt(settings, session.rate));
    const std::size_t capsules = session.microphone.size();
    if (real(grid.bins() * capsules * (takes.size() + 2 * capsules)) > mostSpectralValues)
        throw InputError(
            "{} takes of {} capsules need too much memory with {} taps. Use fewer taps or fewer takes.",
            takes.size(), capsules, tapsAt(settings, session.rate));
    if (prepared.window != usual)
        prepared.covered.low = lowestHeard(takes, analyses, prepared.window, grid, prepared.covered);
    prepared.theory = {session.microphone, settings.order, settings.largestBoost, session.propagation().speed,
                       grid};
    prepared.takes = gatherTakes(session, takes, analyses, prepared.window, grid);
    for (const Take* take : takes)
        prepared.names.push_back(take->name);
    const auto judgeCapsules = [&] {
        // Labels and estimated directions each have their errors, so an axis is off only as far as both say
        // so.
        std::vector<CapsuleCondition> found =
            capsuleConditions(session, takes, analyses, prepared.takes, usableBand(prepared));
        if (prepared.capsules.empty() || worstAxisOf(found) < worstAxisOf(prepared.capsules))
            prepared.capsules = std::move(found);
    };
    const dsp::Spectrum meanCapsule =
        findDirections(settings, dsp::alignToModel(prepared.takes), judgeCapsules, prepared);
    prepared.bassJudgedFrom = judgeBassInRoom(
        session, takes, analyses, std::max(capsuleBassBand.low, usableBand(prepared).low), prepared.capsules);
    append(prepared.findings, checkCapsules(session.microphone, prepared.capsules));

    const PreampGains gains = preampGains(session, analyses);
    for (std::size_t c = 0; c < capsules; ++c)
        prepared.preampGains.push_back(gains.factors[calibrationSettings(session).wiring.empty()
                                                         ? c
                                                         : calibrationSettings(session).wiring[c].input]);
    prepared.capsuleColour.assign(grid.bins(), 1.0);
    if (const std::optional<dsp::Samples> reference =
            referencePower(session, analyses, prepared.window, grid)) {
        prepared.referenceUsed = true;
        prepared.phaseOff = phaseAgainstReference(session, analyses, prepared.window, grid);
        prepared.capsuleColour = dsp::capsuleColour(
            meanCapsule, *reference, calibrationSettings(session).referenceCalibration.response, grid);
        prepared.atMiddle = {std::sqrt(dsp::bandMean(dsp::powerOf(meanCapsule), grid, sensitivityBand)),
                             std::sqrt(dsp::bandMean(*reference, grid, sensitivityBand))};
        prepared.sensitivity = meanSensitivity(session, analyses, gains, *prepared.atMiddle);
    }

    noteWhatIsMissing(session, gains, prepared);
    noteRepairedWiring(session, prepared.findings);
    evenOut(takes, prepared);
    prepared.estimate = dsp::estimateArray(
        prepared.takes,
        {std::max({estimatedBand.low, prepared.covered.low, prepared.window.lowestFrequency()}),
         std::min(estimatedBand.high, usableBand(prepared).high)},
        prepared.aimCorrected ? prepared.residualAsLabelled : std::nullopt);
    return prepared;
}

std::string rotationText(const dsp::Rotation& rotation) {
    const dsp::Attitude attitude = rotation.attitude();
    return tr("{:.1f}° (yaw {:.1f}°, pitch {:.1f}°, roll {:.1f}°)", rotation.angle().value,
              attitude.yaw.value, attitude.pitch.value, attitude.roll.value);
}

} // namespace ambilab::lab
