#include "dsp/signal/waveform_faults.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/core/vectorised.hpp"
#include "dsp/signal/toeplitz.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace ambilab::dsp {

namespace {

/// No converter's or preamplifier's limit lies 40 dB below full scale.
constexpr double lowestClippingLevel = 0.01;
/// Samples within this share of the peak count as equal: a third of a step of 16 bits.
constexpr double flatness = 1e-5;
/// Converters stop a step or a few short of 1.
constexpr double fullScaleTolerance = 1e-3;
constexpr std::size_t shortestPlateau = 3;
/// A smooth crest that is flat for that long is also nearly flat just before. A clipped one arrives by a step
/// of at least this share of the peak.
constexpr double smallestStepToPlateau = 3e-4;

/// Quiet passages of an integer file hold zeros too. Beside a gap there must be sound within 50 dB of the
/// peak, and 16 steps of 16 bits high.
constexpr double audibleShare = 0.003;
constexpr double audibleLevel = 5e-4;

/// A prediction error weaker than this against the sound around it changes no response.
constexpr Decibels faintestClick{-60};
/// Against the median squared error beside it. In Gaussian noise that is 7.4 standard deviations, which
/// chance reaches in fewer than one sample of 10¹².
constexpr double clickProminence = 120;

/// The error of a linear predictor, squared. It stays 0 for the first samples, which have too few before
/// them.
void predictionErrorLoop(std::span<const double> samples, std::span<const double> predictor,
                         std::span<double> error) {
    const std::size_t order = predictor.size();
    std::ranges::copy(samples.subspan(order), error.begin() + std::ssize(predictor));
    for (std::size_t lag = 0; lag < order; ++lag)
        for (std::size_t n = order; n < error.size(); ++n)
            error[n] -= predictor[lag] * samples[n - 1 - lag];
    for (double& value : error.subspan(order))
        value *= value;
}

} // namespace

std::size_t countClippedSamples(std::span<const double> samples) {
    const double peak = peakOf(samples);
    if (peak < lowestClippingLevel)
        return 0;
    const double top = peak * (1 - flatness);
    const bool atFullScale = std::abs(peak - 1) < fullScaleTolerance;
    std::size_t clipped = 0;
    for (std::size_t n = 1; n < samples.size(); ++n) {
        if (std::abs(samples[n]) < top)
            continue;
        const std::size_t first = n;
        while (n + 1 < samples.size() && std::abs(samples[n + 1] - samples[first]) < flatness * peak)
            ++n;
        const std::size_t length = n + 1 - first;
        const bool abrupt = peak - std::abs(samples[first - 1]) > smallestStepToPlateau * peak;
        if (atFullScale || (length >= shortestPlateau && abrupt))
            clipped += length;
    }
    return clipped;
}

std::optional<std::size_t> findRunOfZeros(std::span<const double> samples, std::size_t length) {
    const double peak = peakOf(samples);
    const auto isAudible = [&](std::size_t first) {
        return peakOf(samples.subspan(first, length)) > std::max(audibleShare * peak, audibleLevel);
    };
    // A run that is long enough covers one of these places.
    for (std::size_t n = length; n < samples.size(); n += length) {
        if (samples[n] != 0)
            continue;
        std::size_t first = n;
        while (first > length && samples[first - 1] == 0)
            --first;
        while (n < samples.size() && samples[n] == 0)
            ++n;
        if (n - first >= length && n + length <= samples.size() && isAudible(first - length) && isAudible(n))
            return first;
    }
    return std::nullopt;
}

std::optional<Click> findClick(std::span<const double> samples, std::size_t first, std::size_t end) {
    constexpr std::size_t order = 12;
    constexpr std::size_t block = 512;
    constexpr std::size_t side = 96;
    constexpr std::size_t margin = 128;
    Samples window(block + 2 * margin, 1.0);
    fade(window, window.size() / 2, window.size() / 2);
    Samples windowed(window.size());
    Samples error(window.size());
    Samples correlation(order + 1);

    std::optional<Click> strongest;
    for (std::size_t start = std::max(first, margin); start + block + margin <= std::min(end, samples.size());
         start += block) {
        const auto stretch = samples.subspan(start - margin, window.size());
        std::ranges::transform(stretch, window, windowed.begin(), std::multiplies{});
        for (std::size_t lag = 0; lag <= order; ++lag)
            correlation[lag] = std::transform_reduce(windowed.begin() + static_cast<std::ptrdiff_t>(lag),
                                                     windowed.end(), windowed.begin(), 0.0);
        if (correlation[0] == 0)
            continue;
        correlation[0] *= 1 + 1e-8;
        const Samples predictor = solveToeplitz(correlation, std::span(correlation).subspan(1));
        vectorised<predictionErrorLoop>(stretch, std::span(predictor), std::span(error));

        const std::size_t at = margin + indexOfMaximum(std::span(error).subspan(margin, block));
        const Decibels level = powerLevel(error[at] / meanSquare(stretch));
        const auto usual = [&](std::size_t from) { return median({&error[from], &error[from + side]}); };
        if (level > (strongest ? strongest->level : faintestClick) &&
            error[at] > clickProminence * std::max(usual(at - side), usual(at)))
            strongest = Click{start - margin + at, level};
    }
    return strongest;
}

} // namespace ambilab::dsp
