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
    const TakeReader reader(session, analyses, reference, windowFor(session, analyses, std::array{&plate}),
                            filters);
    const auto read = [&](const Stance& stance, bool quickly) {
        SurfaceCurve curve = reader.readPlainly(plate, settings.method, stance, quickly);
        curve.hasEchoes = plate.isNoise;
        return curve;
    };
    const auto say = [&](Finding finding) { check.findings.push_back(about(plate, std::move(finding))); };

    const Stance entered{settings.geometry, settings.geometry};
    Stance fitted = entered;
    for (int pass = 0; pass < 3; ++pass) {
        const SurfaceCurve curve = read(fitted, true);
        const Stance next =
            fitted.moved(&dsp::SurfaceGeometry::microphoneHeight,
                         dsp::plateHeightError(curve.solved(), fittedBandOf(curve), curve.cosine,
                                               speedOfSound(session.temperature())));
        if (next.geometry.microphoneHeight > Metres{} &&
            next.geometry.microphoneHeight < next.geometry.sourceHeight)
            fitted = next;
        // While the phase is wrong, so is the gain.
        if (pass > 0)
            fitted.gain *= dsp::plateGain(curve.solved(), fittedBandOf(curve));
    }
    const Decibels gain = amplitudeLevel(fitted.gain);
    const Metres error = fitted.geometry.microphoneHeight - entered.geometry.microphoneHeight;
    Stance used = settings.heightFromPlate ? fitted : entered;
    used.gain = std::abs(gain.value) > leastPlateGain.value ? fitted.gain : 1;
    check.curve = read(used, false);
    std::optional<AbsorptionBand> worst = worstBandOf(check.curve);

    if (!isHard(worst) || std::abs(gain.value) > mostPlateGain.value) {
        // No gain is taken from a plate that fails, and a height only if the gain alone was at fault.
        used = isHard(worst) ? used : entered;
        used.gain = 1;
        check.curve = read(used, false);
        worst = worstBandOf(check.curve);
        check.passes = isHard(worst);
    }
    check.heightCorrection = used.geometry.microphoneHeight - entered.geometry.microphoneHeight;
    check.gain = used.gain;
    check.worstAlpha = worst ? worst->alpha : NAN;

    if (std::abs(error.value) > std::max(settings.microphoneTolerance.value, 0.001))
        say(warning(
            codes::plateCheck, "The plate puts the microphone at {:.1f} mm, not at {:.1f} mm. {}",
            fitted.geometry.microphoneHeight.value * 1000, entered.geometry.microphoneHeight.value * 1000,
            check.heightCorrection != Metres{}
                ? tr("That height is used; it holds only if each sample's surface is where the plate's was.")
                : tr("The entered height is used.")));
    if (check.gain != 1)
        say(warning(
            codes::plateCheck,
            "The plate's reflection reads {:.2f} dB too {}, so a gain, the level or a distance has changed "
            "between the takes. The samples are corrected by that much.",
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

void addPlateDoubt(const PlateCheck& plate, bool gainWasUsed, SurfaceCurve& curve) {
    // A plate that has passed widens the interval, and takes no trust away.
    curve.doubts.push_back({Flag::plate, dsp::plateShift(plate.curve.solved(), curve.solved()),
                            plate.passes ? INFINITY : plateTolerance, !plate.passes});
    if (gainWasUsed)
        curve.shifts.push_back(dsp::plateAbsorptionShift(curve.estimates));
}

} // namespace ambilab::lab
