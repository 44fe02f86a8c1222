#include "measurement/absorption/mix_ups.hpp"

#include "dsp/core/statistics.hpp"
#include "measurement/absorption/codes.hpp"
#include "measurement/absorption/take_kinds.hpp"
#include "measurement/absorption/take_reader.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <utility>

namespace ambilab::lab {
namespace {

constexpr Band tellingBand{Hertz{200}, Hertz{4000}};
/// Whatever is denser than air reflects in phase on average. Exchanging the takes inverts the reflection, and
/// the thickest wool then reads about twice this.
constexpr double invertedBelow = -0.1;
/// No error of heights or gains makes a surface reflect so much more than arrives.
constexpr double overUnityAbove = 1.6;
/// Swapping two channels back must explain a take to this, and so much better than before.
constexpr Decibels explainedBelow{-22};
constexpr Decibels clearImprovement{8};

/// A pair that is read upside down turns the reflection's phase by twice its height, which costs more than
/// this.
constexpr double clearlyMoreInPhase = 0.15;
/// Unequal capsules make a free field and its turned take differ by up to half of this, rms over frequency.
constexpr Decibels rippledFreeField{0.8};

double varianceOf(const dsp::Samples& values) {
    return dsp::meanSquare(values) - std::pow(dsp::mean(values), 2);
}

bool isSameRecording(const TakeAnalysis& a, const TakeAnalysis& b) {
    if (a.steady || b.steady)
        return a.steady && b.steady && a.steady->values == b.steady->values;
    return a.inputs->around.channels == b.inputs->around.channels;
}

Findings findRepeatedRecordings(const std::vector<const Take*>& takes, const Analyses& analyses) {
    Findings findings;
    for (auto later = takes.begin(); later != takes.end(); ++later) {
        const auto earlier = std::find_if(takes.begin(), later, [&](const Take* take) {
            return isSameRecording(*analyses.at(take->number), *analyses.at((*later)->number));
        });
        if (earlier == later)
            continue;
        const TakeKind& kind = (*later)->placement.kind;
        Finding finding =
            error(codes::sameTake, "\"{}\" ({}) and \"{}\" ({}) are one and the same recording.",
                  (*earlier)->name, titleOf((*earlier)->placement.kind), (*later)->name, titleOf(kind));
        // A position or a check that is given twice adds nothing, but spoils no α.
        if (kind == (*earlier)->placement.kind || kind == freeFieldAgainTake)
            finding.severity = Severity::warning;
        findings.push_back(about(**later, finding));
    }
    return findings;
}

/// What the mirror source makes of a take, over the frequencies that tell.
struct RoughReading {
    double inPhase = 0;       ///< The mean real part of the reflection factor, by octaves.
    double inPhaseLinear = 0; ///< The same by hertz, which is the reflection of the very surface.
    double size = 0;          ///< The median magnitude.

    RoughReading(const std::vector<dsp::Observation>& observations, const dsp::SurfaceGeometry& geometry,
                 Band band) {
        dsp::Samples sizes;
        double octaves = 1e-9;
        for (std::size_t n = 1; n < observations.size(); ++n) {
            const Complex reflection =
                dsp::invert(observations[n], geometry, dsp::FieldModel::mirrorSource).reflection;
            if (!band.contains(observations[n].frequency) || !std::isfinite(std::norm(reflection)))
                continue;
            const double step = std::log2(observations[n].frequency / observations[n - 1].frequency);
            const double bounded = reflection.real() / std::max(std::abs(reflection), 1.0);
            inPhase += step * bounded;
            inPhaseLinear += step * bounded * observations[n].frequency.value;
            octaves += step;
            sizes.push_back(std::abs(reflection));
        }
        inPhase /= octaves;
        size = dsp::median(sizes);
    }

    [[nodiscard]] bool isInverted() const {
        return inPhase < invertedBelow && inPhaseLinear < 0 && !isOverUnity();
    }
    [[nodiscard]] bool isOverUnity() const { return size > overUnityAbove; }
    [[nodiscard]] bool isPlausible() const { return inPhase > 0 && size < 1.1; }
};

/// Both mistakes invert a pressure-velocity probe's ratio. With swapped channels, the first channel's level
/// still follows the reflection that the ratio shows; with exchanged takes its reciprocal follows the true
/// one.
bool channelsRatherThanTakes(const std::vector<dsp::Observation>& observations) {
    std::array<dsp::Samples, 2> misses;
    for (const dsp::Observation& o : observations)
        if (tellingBand.contains(o.frequency)) {
            const Complex reflected = (1.0 - o.ratio) / (1.0 + o.ratio);
            misses[0].push_back(std::log(std::abs(o.level / (1.0 + reflected))));
            misses[1].push_back(std::log(std::abs(o.level * (1.0 - reflected))));
        }
    return varianceOf(misses[0]) < varianceOf(misses[1]);
}

/// The analyses, with two channels of one take swapped.
Analyses withSwapped(Analyses analyses, const Take& take, std::size_t a, std::size_t b) {
    TakeAnalysis changed = *analyses.at(take.number);
    if (changed.steady) {
        std::swap(changed.steady->values[a], changed.steady->values[b]);
    } else {
        std::swap(changed.inputs->around.channels[a], changed.inputs->around.channels[b]);
        changed.inputs->noise = excerpt(changed.inputs->noise, 0, 0);
    }
    analyses[take.number] = std::make_shared<const TakeAnalysis>(std::move(changed));
    return analyses;
}

class MixUpFinder {
public:
    MixUpFinder(const Session& of, const Analyses& analysed, const Take& over)
        : session(of), analyses(analysed), take(over), settings(absorptionSettings(session)),
          reference(referenceFor(session, take)), window(windowFor(session, analyses, std::array{&take})),
          rigPosition{geometryFor(settings, take.placement), settings.geometry} {}

    [[nodiscard]] std::optional<Finding> find() const {
        const TakeReader reader(session, analyses, reference, window, {});
        const SurfaceCurve curve = reader.begin(take, AbsorptionMethod::exact, rigPosition);
        const Band band{std::max({tellingBand.low, curve.windowLimit, curve.stimulus.low}),
                        std::min({tellingBand.high, curve.probeLimit, curve.stimulus.high})};
        if (band.high < band.low * 3)
            return std::nullopt;
        const RoughReading reading(curve.observations, rigPosition.geometry, band);
        if (settings.probe == Probe::tetra)
            if (std::optional<Finding> swapped = findSwappedCapsules(reader))
                return swapped;
        if ((settings.probe == Probe::pp || (settings.probe == Probe::pu && !reading.isPlausible())) &&
            isSwappedInThisTake(reading, band))
            return error(
                codes::probeSwapped,
                "The probe's two channels are the other way round in this take than in \"{}\". Check the "
                "cables or the files' channels, and measure again.",
                reference.freeField->name);
        if (reading.isInverted() && settings.probe == Probe::pu &&
            channelsRatherThanTakes(curve.observations))
            return error(
                codes::probeSwapped,
                "The first channel behaves as the velocity and the second as the pressure. Swap them: the "
                "pressure comes first.");
        if ((reading.isInverted() && !curve.capsulesUnknown) || isFreeFieldOverSurface(band))
            return error(
                codes::takesExchanged,
                "The reflection is in the wrong take, as it is when the free field and the take over the "
                "surface are exchanged. Is \"{}\" the one over the surface, and \"{}\" the free field?",
                reference.freeField->name, take.name);
        if (reading.isOverUnity() && reference.turned != nullptr)
            return error(
                codes::takesExchanged,
                "More sound comes from the surface than from the loudspeaker. Either \"{}\" and \"{}\" are "
                "exchanged, or the microphone was not turned back.",
                reference.freeField->name, reference.turned->name);
        return std::nullopt;
    }

private:
    /// A hard surface so spoils a supposed free field that no reflection factor comes of it. But turning an
    /// array leaves its summed power alone, so the true free field is the take that follows the turned one
    /// more closely.
    [[nodiscard]] bool isFreeFieldOverSurface(Band band) const {
        if (reference.turned == nullptr || reference.freeFieldOfSecond != nullptr)
            return false;
        const auto levelsOf = [&](const Take* of) {
            const dsp::ChannelSpectra spectra =
                spectraOf(*analyses.at(of->number), window, gridFor(session.rate, window));
            dsp::Samples levels;
            for (const dsp::OctaveBand& third : dsp::octaveBands(band, 3)) {
                double power = 0;
                for (const dsp::Spectrum& channel : spectra.values)
                    power += dsp::bandMean(dsp::powerOf(channel), spectra.grid, third.edges);
                levels.push_back(powerLevel(power).value);
            }
            return levels;
        };
        const auto rippleOf = [&, turned = levelsOf(reference.turned)](const Take* of) {
            dsp::Samples levels = levelsOf(of);
            std::ranges::transform(levels, turned, levels.begin(), std::minus{});
            return Decibels{std::sqrt(varianceOf(levels))};
        };
        const Decibels ofFreeField = rippleOf(reference.freeField);
        return ofFreeField > rippledFreeField && rippleOf(&take) < ofFreeField / 3;
    }

    [[nodiscard]] bool isSwappedInThisTake(const RoughReading& asGiven, Band band) const {
        const Analyses swapped = withSwapped(analyses, take, 0, 1);
        const RoughReading other(TakeReader(session, swapped, reference, window, {})
                                     .observe(take, AbsorptionMethod::exact, rigPosition),
                                 rigPosition.geometry, band);
        if (settings.probe == Probe::pp)
            return other.isPlausible() && !asGiven.isInverted() &&
                   (asGiven.isOverUnity() || other.inPhase > asGiven.inPhase + clearlyMoreInPhase);
        // Pressure and velocity have scales of their own, which are then in the ratio. At high frequencies an
        // absorber's ratio averages to 1, and a hard surface's does so geometrically.
        const auto offScale = [&](const Analyses& from) {
            dsp::Samples levels;
            for (const dsp::Observation& o : TakeReader(session, from, reference, window, {})
                                                 .observe(take, AbsorptionMethod::exact, rigPosition))
                if (o.frequency > tellingBand.high / 2)
                    levels.push_back(amplitudeLevel(std::abs(o.ratio)).value);
            return Decibels{std::abs(dsp::mean(levels))};
        };
        return other.isPlausible() && offScale(analyses) > offScale(swapped) + Decibels{3};
    }

    [[nodiscard]] std::optional<Finding> findSwappedCapsules(const TakeReader& reader) const {
        const std::optional<Decibels> asGiven = reader.residual(take);
        constexpr std::size_t mostCapsulesTried = 6;
        if (!asGiven || *asGiven < explainedBelow || session.microphone.size() > mostCapsulesTried)
            return std::nullopt;
        const dsp::FrequencyGrid grid = gridFor(session.rate, window);
        const FreeFieldTakes free = freeFieldTakesOf(reference, analyses, window, grid);
        const std::array<dsp::ChannelSpectra, 3> given{free.freeField, *free.second,
                                                       spectraOf(*analyses.at(take.number), window, grid)};
        const std::array takes{reference.freeField, reference.second(), &take};
        dsp::Site site{rigPosition.geometry, speedOfSound(session.temperature())};
        for (double hertz = 500; hertz < 4000; hertz *= 1.1)
            site.bins.push_back(given[0].grid.nearestBin(Hertz{hertz}));
        Decibels best = std::min(explainedBelow, *asGiven - clearImprovement);
        std::optional<Finding> finding;
        for (std::size_t n = 0; n < given.size(); ++n)
            for (std::size_t a = 0; a < session.microphone.size(); ++a)
                for (std::size_t b = 0; b < a; ++b) {
                    std::array<dsp::ChannelSpectra, 3> tried = given;
                    std::swap(tried[n].values[a], tried[n].values[b]);
                    const Decibels residual =
                        dsp::observeWithSecondTake(tried[0], tried[1], free.secondKind, tried[2],
                                                   session.microphone, {}, site)
                            .residual;
                    if (residual < best) {
                        best = residual;
                        finding =
                            error(codes::probeSwapped,
                                  "In \"{}\", {} and {} are the other way round than in the other takes. "
                                  "Check the cables or the files' channels, and measure again.",
                                  takes[n]->name, session.inputName(b), session.inputName(a));
                    }
                }
        return finding;
    }

    const Session& session;
    const Analyses& analyses;
    const Take& take;
    const AbsorptionSettings& settings;
    Reference reference;
    dsp::TimeWindow window;
    RigPosition rigPosition;
};

} // namespace

Findings findMixUps(const Session& session, const std::vector<const Take*>& takes, const Analyses& analyses) {
    Findings findings = findRepeatedRecordings(takes, analyses);
    if (std::ranges::any_of(findings, &Finding::blocks))
        return findings;
    for (const Take* take : takes) {
        const Reference reference = referenceFor(session, *take);
        const auto isSound = [&](const Take* source) {
            return (source->replaced || std::ranges::count(takes, source) > 0) &&
                   source->isNoise == take->isNoise;
        };
        if (!isOverSurface(take->placement) || reference.freeField == nullptr || reference.second() == take ||
            !std::ranges::all_of(reference.sources(), isSound))
            continue;
        try {
            if (const std::optional<Finding> finding = MixUpFinder(session, analyses, *take).find())
                findings.push_back(about(*take, *finding));
        } catch (const InputError&) {
            // The probe cannot be set up from this free field. The result says so, and checking must go on.
            continue;
        }
    }
    return findings;
}

} // namespace ambilab::lab
