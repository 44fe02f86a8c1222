#include "measurement/absorption/plate.hpp"

#include "dsp/absorption/hard_plate.hpp"
#include "measurement/absorption/codes.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>
#include <array>

namespace ambilab::lab {
namespace {

constexpr Band plateFitBand{Hertz{500}, Hertz{5000}};
/// A real plate absorbs up to 0.02 itself, which looks just like a gain. So a smaller gain than this, which
/// is an α of 0.034, only widens the interval.
constexpr Decibels leastPlateGain{0.15};
/// More than this is no slip of a knob or of the stand: the plate or the rig is not what it should be.
constexpr Decibels mostPlateGain{1.5};

/// A probe whose body changes the plate's reflection factor by more than this, rms, is corrected for it.
/// Below that, what a real plate absorbs would spoil as much as the correction mends.
constexpr double noticeableScattering = 0.02;
/// The gain of such a probe is fitted here, below its scattering.
constexpr Band belowScattering{Hertz{250}, Hertz{700}};
/// A box's acoustic centre lies some centimetres before it in the bass, which gives up to this gain.
constexpr Decibels gainOfBuiltRig{0.3};

/// A body delays the plate's reflection as if the microphone stood up to this much higher.
constexpr Metres heightOfBody = millimetres(3);

Band fittedBandOf(const SurfaceCurve& plate) {
    return {std::max(plateFitBand.low, plate.windowLimit), std::min(plateFitBand.high, plate.probeLimit)};
}

/// The trusted third octave that exceeds its interval by most.
std::optional<AbsorptionBand> worstBandOf(const SurfaceCurve& plate) {
    std::vector<AbsorptionBand> bands = bandsOf(std::span(&plate, 1), Resolution::third);
    std::erase_if(bands, [](const AbsorptionBand& band) {
        return band.flags.size() > band.flags.count(Flag::negative) + band.flags.count(Flag::impossible);
    });
    if (bands.empty())
        return std::nullopt;
    return std::ranges::max(bands, {},
                            [](const AbsorptionBand& b) { return std::abs(b.alpha) - b.uncertainty; });
}

std::size_t gainTakeOf(const Reference& reference) {
    return (reference.turned != nullptr ? reference.turned : reference.freeField)->number;
}

bool isHard(const std::optional<AbsorptionBand>& worst) {
    return worst && std::abs(worst->alpha) < plateTolerance + worst->uncertainty;
}

/// Reads one plate's take under various stances.
struct PlateReader {
    const Session& session;
    const Take& plate;
    TakeReader reader;

    [[nodiscard]] SurfaceCurve read(const RigPosition& rigPosition, bool quickly) const {
        SurfaceCurve curve =
            reader.readPlainly(plate, absorptionSettings(session).method, rigPosition, quickly);
        curve.hasEchoes = plate.isNoise;
        return curve;
    }

    /// With the height and the gain at which it reads most nearly as hard.
    [[nodiscard]] RigPosition fitted(RigPosition rigPosition) const {
        for (int pass = 0; pass < 3; ++pass) {
            const SurfaceCurve curve = read(rigPosition, true);
            const RigPosition next =
                rigPosition.moved(&dsp::SurfaceGeometry::microphoneHeight,
                                  dsp::plateHeightError(curve.solved(), fittedBandOf(curve), curve.cosine,
                                                        speedOfSound(session.temperature())));
            if (next.geometry.microphoneHeight > Metres{} &&
                next.geometry.microphoneHeight < next.geometry.sourceHeight)
                rigPosition = next;
            // While the phase is wrong, so is the gain.
            if (pass > 0)
                rigPosition.gain *= dsp::plateGain(curve.solved(), fittedBandOf(curve));
        }
        return rigPosition;
    }

    /// If what the fit leaves looks like a body's scattering: the same stance with its gain from the bass.
    [[nodiscard]] std::optional<RigPosition> withBody(RigPosition rigPosition) const {
        const AbsorptionSettings& settings = absorptionSettings(session);
        if (!settings.allowForRig || settings.probe == Probe::p ||
            settings.method != AbsorptionMethod::exact || plate.isNoise)
            return std::nullopt;
        const SurfaceCurve curve = read(rigPosition, true);
        if (!(dsp::BodyScattering(curve.observations, rigPosition.geometry, curve.windowLimit)
                  .strength(curve.probeLimit) > noticeableScattering))
            return std::nullopt;
        const Hertz low = std::max({belowScattering.low, curve.windowLimit, curve.stimulus.low});
        rigPosition.gain *= dsp::plateGain(curve.solved(), {low, std::max(belowScattering.high, low * 1.5)});
        const SurfaceCurve levelled = read(rigPosition, true);
        return std::abs(dsp::meanAlphaInTreble(levelled.solved(), levelled.probeLimit)) < 2 * plateTolerance
                   ? std::optional(rigPosition)
                   : std::nullopt;
    }
};

} // namespace

bool PlateCheck::sharesGainWith(const Reference& other) const {
    return gainTake == gainTakeOf(other);
}

std::optional<PlateCheck> checkPlate(const Session& session, const Analyses& analyses, const Take& plate,
                                     const std::optional<dsp::FilterMatrix>& filters) {
    const AbsorptionSettings& settings = absorptionSettings(session);
    const Reference reference = referenceFor(session, plate);
    if (reference.freeField == nullptr || (settings.probe == Probe::tetra && reference.turned == nullptr))
        return std::nullopt;
    PlateCheck check{plate.number, gainTakeOf(reference)};
    const PlateReader reader{
        session,
        plate,
        {session, analyses, reference, windowFor(session, analyses, std::array{&plate}), filters}};
    const auto say = [&](Finding finding) { check.findings.push_back(about(plate, std::move(finding))); };

    const RigPosition entered{settings.geometry, settings.geometry};
    RigPosition fitted = reader.fitted(entered);
    const std::optional<RigPosition> withBody = reader.withBody(fitted);
    fitted = withBody.value_or(fitted);
    const auto read = [&](const RigPosition& rigPosition) {
        SurfaceCurve curve = reader.read(rigPosition, false);
        if (withBody)
            curve.shifts.push_back(dsp::mostBodyShift(curve.observations));
        return curve;
    };
    const Decibels gain = amplitudeLevel(fitted.gain);
    const Metres error = fitted.geometry.microphoneHeight - entered.geometry.microphoneHeight;
    RigPosition used = settings.heightFromPlate ? fitted : entered;
    used.gain = withBody || std::abs(gain.value) > leastPlateGain.value ? fitted.gain : 1;
    check.curve = read(used);
    std::optional<AbsorptionBand> worst = worstBandOf(check.curve);

    if (!isHard(worst) || std::abs(gain.value) > mostPlateGain.value) {
        // No gain is taken from a plate that fails, and a height only if the gain alone was at fault.
        used = isHard(worst) ? used : entered;
        used.gain = 1;
        check.curve = read(used);
        worst = worstBandOf(check.curve);
        check.passes = isHard(worst);
    } else if (withBody) {
        check.scattering = std::make_shared<const dsp::BodyScattering>(
            reader.reader.observe(plate, settings.method, fitted), fitted.geometry,
            std::max(check.curve.windowLimit, check.curve.stimulus.low));
    }
    check.heightCorrection = used.geometry.microphoneHeight - entered.geometry.microphoneHeight;
    check.gain = used.gain;
    check.worstAlpha = worst ? worst->alpha : NAN;

    const Metres tolerance = std::max(settings.microphoneTolerance, millimetres(1));
    if (error < -tolerance || error > tolerance + (withBody ? heightOfBody : Metres{}))
        say(warning(
            codes::plateCheck, "The plate puts the microphone at {:.1f} mm, not at {:.1f} mm. {}",
            fitted.geometry.microphoneHeight.value * 1000, entered.geometry.microphoneHeight.value * 1000,
            check.heightCorrection != Metres{}
                ? tr("That height is used; it holds only if each sample's surface is where the plate's was.")
                : tr("The entered height is used.")));
    if (check.gain != 1 && (!withBody || std::abs(gain.value) > gainOfBuiltRig.value))
        say(warning(codes::plateCheck,
                    "The plate's reflection is {:.2f} dB too {}, so a gain, the level or a distance has "
                    "changed between the takes. The samples are corrected by that amount.",
                    std::abs(gain.value), gain > Decibels{} ? tr("weak") : tr("strong")));
    if (!worst)
        say(warning(codes::plateCheck, "No band of the hard plate can be trusted, so it checks nothing."));
    else if (!check.passes)
        say(warning(
            codes::plateCheck,
            "The hard plate shows α = {:.2f} at {:.0f} Hz, where it should show none, so the samples may be "
            "as far off. Check the heights, the turn and that no gain has changed.",
            worst->alpha, worst->frequency.value));
    return check;
}

} // namespace ambilab::lab
