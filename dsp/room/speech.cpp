#include "dsp/room/speech.hpp"

#include "dsp/core/statistics.hpp"

#include <algorithm>
#include <numeric>

namespace ambilab::dsp {

namespace {

constexpr std::array octaveWeights{0.085, 0.127, 0.230, 0.233, 0.309, 0.224, 0.173};
constexpr std::array redundancies{0.085, 0.078, 0.065, 0.011, 0.047, 0.095};
constexpr std::array receptionThresholds{46.0, 27.0, 12.0, 6.5, 7.5, 8.0, 12.0};
constexpr std::array maleSpectrum{-2.5, 0.5, 0.0, -6.0, -12.0, -18.0, -24.0};
constexpr Decibels widestApparentRatio{15};

/// An eightieth of the fastest modulation's period.
constexpr Seconds modulationStep = milliseconds(1);
/// With less of the energy in its floor than this, a response is taken as it is. So it need not be a decay: a
/// direct sound and one echo have an STI too.
constexpr double harmlessFloorShare = 1e-3;
constexpr Seconds shortestFloor = milliseconds(100);
/// With less, more than a tenth of the energy would be extrapolated.
constexpr Decibels leastRangeForModulation{10};
/// Against the noise's power. An echo that stands this far out of it counts, though the decay has ended.
constexpr double echoOverNoise = 30;

double intensityOf(Decibels level) {
    return std::pow(10.0, level.value / 10);
}

/// The share of an octave's intensity that masks the next.
double maskingShare(Decibels level) {
    const double l = level.value;
    return intensityOf(Decibels{l < 63    ? 0.5 * l - 65
                                : l < 67  ? 1.8 * l - 146.9
                                : l < 100 ? 0.5 * l - 59.8
                                          : -10});
}

double shareOfSpeech(const SpeechLevels& levels, std::size_t octave) {
    const auto total = [&](std::size_t k) {
        return intensityOf(levels.speech[k]) + (levels.noise ? intensityOf((*levels.noise)[k]) : 0);
    };
    const double masking = octave == 0 ? 0 : total(octave - 1) * maskingShare(powerLevel(total(octave - 1)));
    return intensityOf(levels.speech[octave]) /
           (total(octave) + masking + intensityOf(Decibels{receptionThresholds[octave]}));
}

/// Of energies in blocks, and an exponential tail that starts at block `tailFrom`.
Modulation transferOf(const Samples& blocks, Seconds step, double tail = 0, std::size_t tailFrom = 0,
                      Seconds timeConstant = {}) {
    Modulation transfer{};
    const double total = std::reduce(blocks.begin(), blocks.end()) + tail;
    for (std::size_t f = 0; f < transfer.size(); ++f) {
        const double omega = 2 * pi * modulationFrequencies[f];
        const Complex turn = std::polar(1.0, -omega * step.value);
        Complex phase = std::polar(1.0, -omega * step.value / 2);
        Complex sum =
            std::polar(tail, -omega * step.value * real(tailFrom)) / Complex{1, omega * timeConstant.value};
        for (const double block : blocks) {
            sum += block * phase;
            phase *= turn;
        }
        transfer[f] = std::min(std::abs(sum) / total, 1.0);
    }
    return transfer;
}

} // namespace

std::optional<Modulation> modulationTransfer(std::span<const double> energy, std::size_t frames, Hertz rate,
                                             const std::optional<Decay>& decay) {
    const std::size_t block = framesIn(modulationStep, rate);
    const Seconds step = durationOf(block, rate);
    Samples blocks;
    for (std::size_t start = 0; start + block <= energy.size(); start += block)
        blocks.push_back(mean(energy.subspan(start, block)) * real(block));
    const std::size_t measured =
        std::min(std::max(frames, framesIn(shortestFloor, rate)) / block, blocks.size());
    if (median({blocks.begin(), blocks.begin() + static_cast<std::ptrdiff_t>(measured)}) * real(measured) <
        harmlessFloorShare * std::reduce(blocks.begin(), blocks.end()))
        return transferOf(blocks, step);
    if (!decay || decay->range() < leastRangeForModulation)
        return std::nullopt;

    const std::size_t last = (decay->remaining.size() - 1) / block;
    const double tail = decay->remaining[last * block];
    const double floor = std::max(decay->noise * real(block), tail * (step / decay->lateTimeConstant));
    for (std::size_t n = 0; n < blocks.size(); ++n)
        if (n < last)
            blocks[n] = decay->remaining[n * block] - decay->remaining[(n + 1) * block];
        else if (blocks[n] < echoOverNoise * floor)
            blocks[n] = 0;
    return transferOf(blocks, step, tail, last, decay->lateTimeConstant);
}

SpeechSpectrum maleSpeech(Decibels weighted) {
    SpeechSpectrum levels;
    std::ranges::transform(maleSpectrum, levels.begin(),
                           [weighted](double offset) { return weighted + Decibels{offset}; });
    return levels;
}

double speechTransmissionIndex(const std::array<Modulation, speechOctaves>& octaves,
                               const std::optional<SpeechLevels>& levels) {
    std::array<double, speechOctaves> indices{};
    double index = 0;
    for (std::size_t k = 0; k < speechOctaves; ++k) {
        const double share = levels ? shareOfSpeech(*levels, k) : 1;
        for (const double transfer : octaves[k]) {
            const double m = transfer * share;
            const Decibels apparent =
                std::clamp(powerLevel(m) - powerLevel(1 - m), -widestApparentRatio, widestApparentRatio);
            indices[k] += (apparent / widestApparentRatio + 1) / 2 / real(modulationFrequencies.size());
        }
        index += octaveWeights[k] * indices[k] -
                 (k == 0 ? 0 : redundancies[k - 1] * std::sqrt(indices[k - 1] * indices[k]));
    }
    return std::clamp(index, 0.0, 1.0);
}

} // namespace ambilab::dsp
