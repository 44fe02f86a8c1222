#include "measurement/absorption/bands.hpp"

#include "dsp/absorption/materials.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace ambilab::lab {
namespace {

constexpr double noisyAbove = 0.05;
/// What the method itself leaves on simulated takes with nothing wrong.
constexpr double methodError = 0.002;
/// With capsules within ±1.5 dB, the 95 % limit of the error in the reflection factor, as a share of it and
/// outright.
constexpr double mismatchShare = 0.3;
constexpr double mismatchLeak = 0.08;

/// An interval that echoes alone make wider than this says too little.
constexpr double rippledAbove = 0.1;
/// Likewise for the spread of the positions.
constexpr double spreadAbove = 0.1;
/// What the make of the fitted material leaves in α for random incidence, on simulated takes with nothing
/// wrong.
constexpr double randomMethodError = 0.01;

struct Share {
    std::size_t observation;
    double weight;
};

/// Each observation stands for the frequencies nearest to it, and counts by how much of the band those fill.
std::vector<Share> sharesIn(const SurfaceCurve& curve, Band band) {
    const std::vector<dsp::Observation>& all = curve.observations;
    std::vector<Share> shares;
    for (std::size_t n = 0; n < all.size(); ++n) {
        const Hertz from = n == 0 ? Hertz{} : (all[n - 1].frequency + all[n].frequency) / 2;
        const Hertz to = n + 1 == all.size() ? Hertz{1e9} : (all[n].frequency + all[n + 1].frequency) / 2;
        if (from <= band.high && to > band.low)
            shares.push_back({n, band.high > band.low ? (std::min(to, band.high) - std::max(from, band.low)) /
                                                            (band.high - band.low)
                                                      : 1});
    }
    return shares;
}

double meanIn(const std::vector<Share>& shares, const dsp::Samples& values) {
    double sum = 0;
    for (const auto [n, weight] : shares)
        sum += weight * values[n];
    return sum;
}

void flagLimits(const SurfaceCurve& curve, AbsorptionBand& band) {
    const Hertz centre = band.frequency;
    for (const auto& [flag, raised] :
         {std::pair{Flag::stimulus,
                    band.edges.low < curve.stimulus.low || band.edges.high > curve.stimulus.high},
          {Flag::window, centre < curve.windowLimit},
          {Flag::sampleSize, centre > curve.spoiltByEdges.low && centre < curve.spoiltByEdges.high},
          {Flag::probe, centre > curve.probeLimit}})
        if (raised)
            band.flags.insert(flag);
}

/// A material's own curve bends too, so the echoes are at most what a construction that fits leaves.
double rippleIn(const SurfaceCurve& curve, const AbsorptionBand& band) {
    dsp::Spectrum around;
    dsp::Spectrum beyondModel;
    for (const Share share : sharesIn(curve, {band.frequency / 1.7, band.frequency * 1.7})) {
        around.push_back(curve.estimates[share.observation].reflection);
        beyondModel.push_back(around.back() -
                              (curve.modelled.empty() ? 0 : curve.modelled[share.observation]));
    }
    const std::size_t width = sharesIn(curve, band.edges).size();
    return std::min(dsp::echoRipple(around, width, band.reflection),
                    dsp::echoRipple(beyondModel, width, band.reflection));
}

/// Uncertainty components that add in quadrature, and alternatives that add outright.
struct Budget {
    double squares = 0;
    std::map<Flag, double> alternatives;

    void add(const UncertaintyComponent& component, double shift) {
        if (component.isAlternative)
            alternatives[component.flag] = std::max(shift, alternatives[component.flag]);
        else
            squares += shift * shift;
    }
    [[nodiscard]] double total() const {
        double sum = std::sqrt(squares);
        for (const auto& alternative : alternatives)
            sum += alternative.second;
        return sum;
    }
};

/// Gives a band its two uncertainties, from the `squares` of all other components and those of the curve.
void addUncertainties(const SurfaceCurve& curve, const std::vector<Share>& shares, double squares,
                      bool isMeasured, AbsorptionBand& band) {
    Budget all{squares};
    Budget ofReflection{squares};
    Budget atRandom{randomMethodError * randomMethodError};
    for (const UncertaintyComponent& component : curve.components) {
        const double shift = std::abs(meanIn(shares, component.shift));
        all.add(component, shift);
        if (component.randomShift.empty())
            ofReflection.add(component, shift);
        else
            atRandom.add(component, std::abs(meanIn(shares, component.randomShift)));
        if (isMeasured && !(shift <= component.limit))
            band.flags.insert(component.flag);
    }
    band.uncertainty = all.total();
    const double uncertainty = ofReflection.total();
    double propagated = 0;
    for (const auto [n, weight] : shares)
        propagated += weight * dsp::uncertaintyAtRandom(
                                   curve.estimates[n].reflection, curve.randomGradients[n], uncertainty,
                                   2 * curve.observations[n].k * curve.cosine * curve.heightTolerance.value);
    atRandom.squares += propagated * propagated;
    band.randomUncertainty = atRandom.total();
}

AbsorptionBand bandOf(const SurfaceCurve& curve, const dsp::OctaveBand& limits) {
    // An octave is the mean of its thirds, as in ISO 11654.
    const std::vector<dsp::OctaveBand> parts =
        limits.edges.high > limits.edges.low * 1.5
            ? dsp::octaveBands({limits.centre / 1.26, limits.centre * 1.26}, 3)
            : std::vector{limits};
    std::vector<Share> shares;
    for (const dsp::OctaveBand& part : parts)
        for (const auto [n, weight] : sharesIn(curve, part.edges))
            shares.push_back({n, weight / real(parts.size())});
    dsp::Samples shifts(curve.shifts.size());
    AbsorptionBand band{limits.centre, limits.edges};
    double noiseVariance = 0;
    double failed = 0;
    for (const auto [n, weight] : shares) {
        for (std::size_t source = 0; source < shifts.size(); ++source)
            shifts[source] += weight * curve.shifts[source][n];
        const dsp::SurfaceEstimate& estimate = curve.estimates[n];
        const Complex admittance = dsp::admittanceFor(estimate.reflection, curve.cosine);
        band.alpha += weight * dsp::absorptionOf(estimate.reflection);
        band.reflection += weight * estimate.reflection;
        band.admittance += weight * admittance;
        band.normalAlpha += weight * curve.normalAlphas[n];
        band.randomAlpha += weight * curve.randomAlphas[n];
        band.sabineAlpha += weight * curve.sabineAlphas[n];
        const double variance = std::norm(estimate.sensitivity) * curve.observations[n].variance;
        noiseVariance += weight * variance * (2 * std::norm(estimate.reflection) + variance);
        failed += estimate.converged ? 0 : weight;
    }
    const double independent =
        std::clamp((limits.edges.high - limits.edges.low) / curve.resolution, 1.0, real(shares.size()));
    const double noise = dsp::coverageFactor * std::sqrt(noiseVariance / independent);
    const double size = std::sqrt(std::abs(1 - band.alpha));
    const double mismatch = curve.capsulesUnknown ? 2 * size * (mismatchShare * size + mismatchLeak) : 0;
    double squares = noise * noise + mismatch * mismatch + methodError * methodError;
    for (const double shift : shifts)
        squares += shift * shift;
    flagLimits(curve, band);
    // Where the takes hold too little, all else looks doubtful too, and naming it would mislead.
    const bool isMeasured = !band.flags.contains(Flag::stimulus) && !band.flags.contains(Flag::window);
    const double ripple = curve.hasEchoes ? rippleIn(curve, band) : 0;
    squares += ripple * ripple;
    if (isMeasured && !(ripple <= rippledAbove))
        band.flags.insert(Flag::echoes);
    addUncertainties(curve, shares, squares, isMeasured, band);

    if (!(noise < noisyAbove))
        band.flags.insert(Flag::noise);
    if (mismatch > 0.15)
        band.flags.insert(Flag::mismatch);
    if (failed > 0.1 || !std::isfinite(band.alpha + band.uncertainty))
        band.flags.insert(Flag::notConverged);
    return band;
}

double deviationOf(const dsp::Samples& values, double mean) {
    double variance = 0;
    for (const double value : values)
        variance += std::pow(value - mean, 2) / std::max(real(values.size() - 1), 1.0);
    return std::sqrt(variance);
}

} // namespace

AbsorptionBand meanOfBands(std::span<const AbsorptionBand> positions) {
    AbsorptionBand mean{.frequency = positions.front().frequency,
                        .edges = positions.front().edges,
                        .reflectionUncertainty = 0};
    dsp::Samples alphas;
    dsp::Samples randomAlphas;
    const double weight = 1 / real(positions.size());
    for (const AbsorptionBand& band : positions) {
        alphas.push_back(band.alpha);
        randomAlphas.push_back(band.randomAlpha);
        mean.alpha += weight * band.alpha;
        // The positions share one free field and one rig, so their errors do not average out.
        mean.uncertainty += weight * band.uncertainty;
        mean.randomUncertainty += weight * band.randomUncertainty;
        mean.reflection += weight * band.reflection;
        mean.admittance += weight * band.admittance;
        mean.normalAlpha += weight * band.normalAlpha;
        mean.randomAlpha += weight * band.randomAlpha;
        mean.sabineAlpha += weight * band.sabineAlpha;
        mean.reflectionUncertainty += weight * band.reflectionUncertainty;
        mean.flags.insert(band.flags.begin(), band.flags.end());
    }
    double scatter = 0;
    for (const AbsorptionBand& band : positions)
        scatter += std::norm(band.reflection - mean.reflection) / std::max(real(positions.size() - 1), 1.0);
    mean.reflectionUncertainty =
        std::hypot(mean.reflectionUncertainty, dsp::uncertaintyOfMean(std::sqrt(scatter), positions.size()));
    mean.spread = deviationOf(alphas, mean.alpha);
    const double ofSpread = dsp::uncertaintyOfMean(mean.spread, positions.size());
    mean.uncertainty = std::hypot(mean.uncertainty, ofSpread);
    mean.randomUncertainty =
        std::hypot(mean.randomUncertainty,
                   dsp::uncertaintyOfMean(deviationOf(randomAlphas, mean.randomAlpha), positions.size()));
    if (ofSpread > spreadAbove && isWellMeasured(mean))
        mean.flags.insert(Flag::positions);
    if (mean.alpha < 0)
        mean.flags.insert(Flag::negative);
    if (mean.alpha + 2 * mean.uncertainty < 0)
        mean.flags.insert(Flag::impossible);
    return mean;
}

std::vector<AbsorptionBand> bandsOf(std::span<const SurfaceCurve> positions, Resolution resolution) {
    std::vector<dsp::OctaveBand> limits;
    if (resolution == Resolution::narrow) {
        for (const dsp::Observation& observation : positions.front().observations)
            limits.push_back({observation.frequency, {observation.frequency, observation.frequency}});
    } else {
        limits = dsp::octaveBands(absorptionRange, resolution == Resolution::third ? 3 : 1);
    }
    std::vector<AbsorptionBand> bands;
    bands.reserve(limits.size());
    for (const dsp::OctaveBand& band : limits) {
        std::vector<AbsorptionBand> each;
        for (const SurfaceCurve& position : positions)
            each.push_back(bandOf(position, band));
        bands.push_back(meanOfBands(each));
    }
    if (resolution == Resolution::third)
        return bands;
    const std::vector<AbsorptionBand> thirds = bandsOf(positions, Resolution::third);
    for (AbsorptionBand& band : bands) {
        const auto distance = [&](const AbsorptionBand& third) {
            return std::abs(std::log(third.frequency / band.frequency));
        };
        band.flags = std::ranges::min_element(thirds, {}, distance)->flags;
        for (const AbsorptionBand& third : thirds)
            if (band.edges.contains(third.frequency))
                band.flags.insert(third.flags.begin(), third.flags.end());
        band.flags.erase(Flag::negative);
        if (band.alpha < 0)
            band.flags.insert(Flag::negative);
    }
    return bands;
}

double possibleRandomAlpha(const AbsorptionBand& band) {
    return std::isfinite(band.randomAlpha) ? std::clamp(band.randomAlpha, 0.0, 1.0) : 0;
}

bool isWellMeasured(const AbsorptionBand& band) {
    return std::ranges::all_of(band.flags, [](Flag flag) {
        return flag == Flag::negative || flag == Flag::reaction || flag == Flag::echoes ||
               flag == Flag::positions;
    });
}

std::vector<Band> runsOf(std::span<const AbsorptionBand> bands,
                         const std::function<bool(const AbsorptionBand&)>& holds) {
    std::vector<Band> runs;
    bool inRun = false;
    for (const AbsorptionBand& band : bands) {
        const bool continues = std::exchange(inRun, holds(band));
        if (inRun && continues)
            runs.back().high = band.frequency;
        else if (inRun)
            runs.push_back({band.frequency, band.frequency});
    }
    return runs;
}

dsp::Samples inThirds(const SurfaceCurve& curve, const dsp::Samples& perObservation) {
    dsp::Samples means;
    for (const dsp::OctaveBand& band : dsp::octaveBands(absorptionRange, 3))
        means.push_back(meanIn(sharesIn(curve, band.edges), perObservation));
    return means;
}

} // namespace ambilab::lab
