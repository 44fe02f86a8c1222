#include "measurement/tube/evaluate.hpp"

#include "dsp/absorption/surface.hpp"
#include "dsp/absorption/uncertainty.hpp"
#include "dsp/core/parallel.hpp"
#include "measurement/absorption/as_material.hpp"
#include "measurement/tube/codes.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// Below this a band is not trusted, and below the second it is noise.
constexpr double trustedCoherence = 0.9;
constexpr double leastCoherence = 0.5;
/// One specimen's uncertainty that is larger than this says too little about α.
constexpr double tooUncertain = 0.1;
/// What the make of the fitted material leaves in α for random incidence.
constexpr double angleModelError = 0.01;
/// The construction is fitted in bands of this many to the octave, and needs so many of them.
constexpr int fittedPerOctave = 8;
constexpr std::size_t fewestFitted = 8;
/// A tube's specimens are cut anew for another width, so two tubes may differ by this beyond their
/// uncertainties.
constexpr double differenceOfCuts = 0.03;

/// What a fitted construction makes of a measured admittance at other angles.
void addEstimates(AbsorptionBand& band, const TubeSampleResult& sample, const Session& session) {
    const auto estimated = [&](std::optional<dsp::Construction> layer) {
        const dsp::Surface surface({layer}, (band.edges.low + band.edges.high) / 2,
                                   speedOfSound(session.temperature()), {});
        return std::pair(surface.randomIncidence(band.admittance),
                         surface.inReverberationRoom(band.admittance, tubeSettings(session).ratedArea));
    };
    const auto local = estimated({});
    const bool isExtended = sample.fit && sample.reaction != dsp::Reaction::local;
    const auto [random, sabine] = isExtended ? estimated(sample.fit->construction) : local;
    band.randomAlpha = random.alpha;
    band.sabineAlpha = sabine;
    band.randomUncertainty =
        std::hypot(std::abs(random.gradient) * band.reflectionUncertainty, angleModelError);
    if (sample.reaction != dsp::Reaction::local)
        band.randomUncertainty =
            std::hypot(band.randomUncertainty,
                       dsp::unknownAngleShiftAtRandom({random.alpha}, dsp::distrustOf(sample.fit)).front());
    if (!sample.reaction)
        band.randomUncertainty += std::abs(random.alpha - local.first.alpha);
}

/// None if it is noise.
std::optional<AbsorptionBand> meanOfSpecimens(const SampleInTube& tube, Band edges,
                                              const TubeSampleResult& sample, const Session& session) {
    std::vector<AbsorptionBand> specimens;
    for (const dsp::TubeReading& reading : tube.specimens) {
        // A single cell cannot show its coherence where a microphone stands in a node.
        const Hertz centre = (edges.low + edges.high) / 2;
        const double coherence = dsp::coherenceIn(
            reading.transfer, {std::min(edges.low, centre / 1.12), std::max(edges.high, centre * 1.12)});
        const dsp::TubeBand mean = dsp::meanInBand(reading, edges);
        if (!(coherence >= leastCoherence) || !std::isfinite(mean.alpha + mean.uncertainty))
            return std::nullopt;
        AbsorptionBand& band =
            specimens.emplace_back(AbsorptionBand{.edges = edges,
                                                  .alpha = mean.alpha,
                                                  .uncertainty = mean.uncertainty,
                                                  .reflection = mean.reflection,
                                                  .admittance = mean.admittance,
                                                  .normalAlpha = mean.alpha,
                                                  .reflectionUncertainty = mean.reflectionUncertainty});
        if (coherence < trustedCoherence)
            band.flags.insert(Flag::noise);
        if (band.uncertainty > tooUncertain)
            band.flags.insert(tube.isCalibrated ? Flag::noise : Flag::mismatch);
        addEstimates(band, sample, session);
    }
    return meanOfBands(specimens);
}

const SampleInTube* bestTubeFor(Hertz frequency, const TubeSampleResult& sample, MetresPerSecond speed) {
    const SampleInTube* best = nullptr;
    const auto merit = [&](const SampleInTube& tube) {
        return std::sin(wavenumber(frequency, speed) * tube.geometry.spacing.value);
    };
    for (const SampleInTube& tube : sample.tubes)
        if (tube.range.contains(frequency) && (best == nullptr || merit(tube) > merit(*best)))
            best = &tube;
    return best;
}

/// A wide band is the mean of parts, over each of which the admittance is nearly the same.
std::optional<AbsorptionBand> joinedBand(const dsp::OctaveBand& limits, const TubeSampleResult& sample,
                                         const Session& session) {
    const MetresPerSecond speed = speedOfSound(session.temperature());
    const auto [low, high] = limits.edges;
    // Where one tube covers the band, no other has a share in it.
    const SampleInTube* whole = bestTubeFor(limits.centre, sample, speed);
    if (whole != nullptr && !(whole->range.contains(low) && whole->range.contains(high)))
        whole = nullptr;
    const int parts = std::max(static_cast<int>(std::lround(12 * std::log2(high / low))), 1);
    AbsorptionBand band{.frequency = limits.centre, .edges = limits.edges, .reflectionUncertainty = 0};
    for (int n = 0; n < parts; ++n) {
        const Band edges{low + (high - low) * (1.0 * n / parts), low + (high - low) * ((n + 1.0) / parts)};
        const SampleInTube* tube = whole ? whole : bestTubeFor((edges.low + edges.high) / 2, sample, speed);
        const auto part = tube ? meanOfSpecimens(*tube, edges, sample, session) : std::nullopt;
        if (!part)
            return std::nullopt;
        for (const auto member :
             {&AbsorptionBand::alpha, &AbsorptionBand::uncertainty, &AbsorptionBand::spread,
              &AbsorptionBand::normalAlpha, &AbsorptionBand::randomAlpha, &AbsorptionBand::randomUncertainty,
              &AbsorptionBand::sabineAlpha, &AbsorptionBand::reflectionUncertainty})
            band.*member += (*part).*member / parts;
        band.reflection += part->reflection / (1.0 * parts);
        band.admittance += part->admittance / (1.0 * parts);
        band.flags.insert(part->flags.begin(), part->flags.end());
    }
    // The noise of the parts averages out, which the mean of their uncertainties does not show.
    if (const auto atOnce = whole ? meanOfSpecimens(*whole, limits.edges, sample, session) : std::nullopt) {
        band.uncertainty = atOnce->uncertainty;
        band.reflectionUncertainty = atOnce->reflectionUncertainty;
        band.flags = atOnce->flags;
    }
    return band;
}

std::vector<AbsorptionBand> bandsPerOctave(int perOctave, const TubeSampleResult& sample,
                                           const Session& session) {
    std::vector<Tube> tubes;
    for (const SampleInTube& tube : sample.tubes)
        tubes.push_back({tube.geometry});
    std::vector<AbsorptionBand> bands;
    for (const dsp::OctaveBand& limits : bandsWithin(tubes, speedOfSound(session.temperature()), perOctave))
        if (const std::optional<AbsorptionBand> band = joinedBand(limits, sample, session))
            bands.push_back(*band);
    return bands;
}

std::optional<dsp::ConstructionFit> fitOf(const TubeSampleResult& sample, const Session& session) {
    std::vector<dsp::PlaneReflection> reflections;
    for (const AbsorptionBand& band : bandsPerOctave(3 * fittedPerOctave, sample, session))
        if (band.isTrusted() &&
            (reflections.empty() ||
             band.frequency > reflections.back().frequency * std::exp2(0.9 / fittedPerOctave)))
            reflections.push_back({band.frequency, band.reflection,
                                   std::pow(band.reflectionUncertainty / dsp::coverageFactor, 2)});
    if (reflections.size() < fewestFitted)
        return std::nullopt;
    dsp::ConstructionFit fit =
        dsp::fitAtNormalIncidence(reflections, speedOfSound(session.temperature()), {});
    fit.reaction = sample.reaction.value_or(dsp::Reaction::extended);
    return fit;
}

Findings compareTubes(const TubeSampleResult& sample, const Session& session) {
    for (const AbsorptionBand& third : sample.thirds) {
        std::vector<AbsorptionBand> each;
        for (const SampleInTube& tube : sample.tubes)
            if (tube.range.contains(third.edges.low) && tube.range.contains(third.edges.high))
                if (const auto band = meanOfSpecimens(tube, third.edges, sample, session);
                    band && band->isTrusted())
                    each.push_back(*band);
        if (each.size() < 2)
            continue;
        const auto [low, high] = std::ranges::minmax(each, {}, &AbsorptionBand::alpha);
        if (high.alpha - low.alpha > std::hypot(low.uncertainty, high.uncertainty) + differenceOfCuts)
            return {
                warning(codes::tubesDiffer,
                        "At {:g} Hz, \"{}\" reads {:.2f} in one tube and {:.2f} in another. Check how its "
                        "specimens fit, and each tube's spacing. More specimens would show their spread.",
                        dsp::nominal(third.frequency).value, sample.name, low.alpha, high.alpha)};
    }
    return {};
}

} // namespace

std::vector<AbsorptionBand> tubeBands(const TubeSampleResult& sample, Resolution resolution,
                                      const Session& session) {
    constexpr int narrowPerOctave = 48;
    return bandsPerOctave(resolution == Resolution::octave  ? 1
                          : resolution == Resolution::third ? 3
                                                            : narrowPerOctave,
                          sample, session);
}

TubeResult evaluateTube(const CheckedSession& checked, Progress& progress, std::optional<std::size_t> only) {
    const Session& session = checked.session;
    const TubeSettings& settings = tubeSettings(session);
    std::vector<TubeReader> readers;
    for (std::size_t tube = 0; tube < settings.tubes.size(); ++tube)
        readers.emplace_back(session, checked.analyses, tube);

    TubeResult result{std::vector<TubeSampleResult>(settings.samples.size()), checked.findings};
    dsp::parallelFor(settings.samples.size(), [&](std::size_t s) {
        progress.report(real(s) / real(settings.samples.size()));
        TubeSampleResult& sample = result.samples[s];
        sample = {.index = s, .name = settings.samples[s].name, .reaction = settings.samples[s].reaction};
        for (const TubeReader& reader : readers) {
            SampleInTube tube{reader.geometry, reader.range, reader.isCalibrated()};
            for (std::size_t n = 0; n < settings.samples[s].specimens && only.value_or(s) == s; ++n)
                if (std::optional<dsp::Transfer> transfer = reader.transferOf(specimenTake, {0, s, n}))
                    tube.specimens.push_back(reader.read(std::move(*transfer)));
            if (!tube.specimens.empty())
                sample.tubes.push_back(std::move(tube));
        }
        if (!only)
            sample.fit = fitOf(sample, session);
        sample.thirds = tubeBands(sample, Resolution::third, session);
        sample.material = asMaterial(
            sample.name, {MaterialSource::tube, sample.thirds, sample.fit, settings.ratedArea}, session);
        sample.rating = ratingOf(sample.material.curves.back());
    });
    std::erase_if(result.samples, [](const TubeSampleResult& sample) { return sample.tubes.empty(); });
    if (result.samples.empty())
        throw InputError("No specimen has been measured yet.");
    for (const TubeSampleResult& sample : result.samples)
        append(result.findings, compareTubes(sample, session));
    return result;
}

} // namespace ambilab::lab
