#include "measurement/absorption/plate.hpp"

#include "dsp/absorption/materials.hpp"
#include "dsp/signal/delay.hpp"
#include "measurement/absorption/codes.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>
#include <array>

namespace ambilab::lab {
namespace {

constexpr Band plateFitBand{Hertz{500}, Hertz{5000}};
/// A real plate absorbs up to this much itself, which looks just like a gain.
constexpr double plateOwnAlpha = 0.02;
/// So a smaller gain than this, which is an α of 0.034, only widens the interval.
constexpr Decibels leastPlateGain{0.15};
/// More than this is no slip of a knob or of the stand: the plate or the rig is not what it should be.
constexpr Decibels mostPlateGain{1.5};

bool isFitted(const SurfaceCurve& plate, std::size_t n) {
    const Hertz frequency = plate.observations[n].frequency;
    return plateFitBand.contains(frequency) && frequency < plate.probeLimit &&
           frequency >= plate.windowLimit && plate.estimates[n].converged;
}

/// A hard plate reflects in phase, so any delay that is left in its reflection factor is an error in the
/// height.
Metres heightError(const SurfaceCurve& plate, MetresPerSecond speed) {
    const dsp::FrequencyGrid grid{Hertz{16000}, 1600};
    dsp::Spectrum phases(grid.bins());
    for (std::size_t n = 0; n < plate.estimates.size(); ++n)
        if (isFitted(plate, n))
            phases[grid.nearestBin(plate.observations[n].frequency)] =
                std::polar(1.0, std::arg(plate.estimates[n].reflection));
    return Metres{dsp::estimateDelay(phases, grid, plateFitBand, milliseconds(0.2)).value * speed.value /
                  (2 * plate.cosine)};
}

/// The factor on the ratios that brings the reflection factor nearest to 1, by one step of least squares.
double gainError(const SurfaceCurve& plate) {
    double wanted = 0;
    double got = 1e-12;
    for (std::size_t n = 0; n < plate.estimates.size(); ++n)
        if (isFitted(plate, n)) {
            const Complex slope = plate.estimates[n].sensitivity * plate.observations[n].ratio;
            wanted += (std::conj(slope) * (1.0 - plate.estimates[n].reflection)).real();
            got += std::norm(slope);
        }
    return std::clamp(1 + wanted / got, 0.5, 2.0);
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
        const Stance next = fitted.moved(&dsp::SurfaceGeometry::microphoneHeight,
                                         heightError(curve, speedOfSound(session.temperature())));
        if (next.geometry.microphoneHeight > Metres{} &&
            next.geometry.microphoneHeight < next.geometry.sourceHeight)
            fitted = next;
        // While the phase is wrong, so is the gain.
        if (pass > 0)
            fitted.gain *= gainError(curve);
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
    Doubt doubt{Flag::plate, {}, plateTolerance};
    dsp::Samples ofGain;
    const std::vector<dsp::Observation>& observed = plate.curve.observations;
    for (std::size_t n = 0; n < curve.estimates.size(); ++n) {
        const auto nearest =
            std::ranges::lower_bound(observed.begin(), observed.end() - 1, curve.observations[n].frequency,
                                     {}, &dsp::Observation::frequency);
        const Complex ofPlate =
            plate.curve.estimates[static_cast<std::size_t>(nearest - observed.begin())].reflection;
        // The sample's reflection is taken to be off by the same factor as the plate's.
        const double reflected = std::norm(curve.estimates[n].reflection);
        doubt.shift.push_back(reflected * (1 / std::max(std::norm(ofPlate), 0.01) - 1));
        ofGain.push_back(gainWasUsed ? reflected * plateOwnAlpha : 0);
    }
    // A plate that has passed widens the interval, and takes no trust away.
    doubt.isAlternative = !plate.passes;
    doubt.limit = plate.passes ? INFINITY : plateTolerance;
    curve.doubts.push_back(std::move(doubt));
    curve.shifts.push_back(std::move(ofGain));
}

} // namespace ambilab::lab
