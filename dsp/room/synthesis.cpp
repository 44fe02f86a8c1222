#include "dsp/room/synthesis.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <random>
#include <utility>

namespace ambilab::dsp {

namespace {

constexpr std::size_t octaveCount = OctaveValues().size();

/// An octave that rings long must stay 60 dB down in the middle of its neighbour, or it sets that one's
/// decay.
constexpr double crossoverOrder = 36;

/// The share of a frequency that lies below the upper edge of an octave.
double shareBelow(std::size_t octave, Hertz frequency) {
    return octave + 1 == octaveCount
               ? 1
               : 1 / (1 + std::pow(frequency / (octaveCentre(octave) * std::numbers::sqrt2), crossoverOrder));
}

/// Along one axis: each image's offset from the listener, and how often it is reflected.
std::vector<std::pair<double, int>> imagesAlong(double size, double source, double listener, double reach) {
    requireRange("Each side of the room", size, 1, 500, " m");
    if (!(source > 0 && source < size && listener > 0 && listener < size))
        throw InputError("The source and the listener must be inside the room.");
    std::vector<std::pair<double, int>> images;
    const int most = static_cast<int>(reach / size) + 1;
    for (int n = -most; n <= most; ++n)
        images.emplace_back(n * size + (n % 2 == 0 ? source : size - source) - listener, std::abs(n));
    return images;
}

} // namespace

Hertz octaveCentre(std::size_t index) {
    return Hertz{1000 * std::pow(10.0, 0.3 * (real(index) - 5))};
}

Echogram::Echogram(Hertz rate, Seconds duration, int order) : sampleRate(rate), ambisonicOrder(order) {
    requireRange("The order", order, 1, highestOrder);
    requireRange("At this order and rate, the response's duration", duration.value, 0,
                 std::floor(2e7 / rate.value / real(harmonicCount(order))), " s");
    frames = framesIn(duration, rate) + 1;
    amplitudes.assign(harmonicCount(order), std::vector<float>(frames * octaveCount));
}

void Echogram::add(const SoundRay& ray) {
    const std::size_t frame = framesIn(ray.time, sampleRate);
    if (frame >= frames)
        return;
    const std::vector<double> pattern = harmonics(ray.direction, ambisonicOrder);
    for (std::size_t octave = 0; octave < octaveCount; ++octave) {
        const double amplitude = (ray.inverted ? -1 : 1) * std::sqrt(ray.energies[octave]);
        for (std::size_t h = 0; h < pattern.size(); ++h)
            amplitudes[h][frame * octaveCount + octave] += static_cast<float>(amplitude * pattern[h]);
    }
}

Signal Echogram::response() const {
    const std::size_t ringing = framesIn(Seconds{0.1}, sampleRate);
    const FrequencyGrid grid{sampleRate, fastFftSize(frames + 4 * ringing)};
    Signal result = silence(sampleRate, amplitudes.size(), 0);
    parallelFor(amplitudes.size(), [&](std::size_t h) {
        Spectrum sum(grid.bins());
        Samples lower(grid.bins());
        Samples echogram(frames);
        for (std::size_t octave = 0; octave < octaveCount; ++octave) {
            for (std::size_t n = 0; n < frames; ++n)
                echogram[n] = amplitudes[h][n * octaveCount + octave];
            const Spectrum spectrum = fft(echogram, grid.fftSize);
            for (std::size_t bin = 0; bin < sum.size(); ++bin) {
                const double share = shareBelow(octave, grid.frequency(bin));
                sum[bin] += spectrum[bin] * (share - std::exchange(lower[bin], share));
            }
        }
        result.channels[h] = inverseFft(sum);
        result.channels[h].resize(frames + ringing);
    });
    return result;
}

Samples withShorterDecay(const Samples& response, Hertz rate, std::size_t start,
                         const PerOctave<Seconds>& before, const PerOctave<Seconds>& after) {
    constexpr std::size_t lowestOctave = 2;
    const FrequencyGrid grid{rate, fastFftSize(response.size() + framesIn(Seconds{0.2}, rate))};
    const Spectrum spectrum = fft(response, grid.fftSize);
    Samples lower(grid.bins());
    Samples changed(response.size());
    for (std::size_t k = 0; k < before.size(); ++k) {
        Spectrum part = spectrum;
        for (std::size_t bin = 0; bin < part.size(); ++bin) {
            const double share =
                k + 1 == before.size() ? 1 : shareBelow(lowestOctave + k, grid.frequency(bin));
            part[bin] *= share - std::exchange(lower[bin], share);
        }
        const Samples band = inverseFft(part);
        const double added = 1 / after[k].value - 1 / before[k].value;
        const double perFrame = added > 0 ? std::pow(1e-3, added / rate.value) : 1;
        // Well before the numbers turn subnormal, and slow.
        constexpr double inaudible = 1e-30;
        double gain = 1;
        for (std::size_t n = 0; n < changed.size() && gain > inaudible; ++n) {
            changed[n] += band[n] * gain;
            gain *= n < start ? 1 : perFrame;
        }
    }
    return changed;
}

Seconds reverberationTimeOf(const Shoebox& room, MetresPerSecond speed) {
    const auto [x, y, z] = room.size;
    return Seconds{
        24 * std::numbers::ln10 * x * y * z /
        (speed.value * 2 * (x * y + y * z + z * x) * -std::log1p(-std::ranges::min(room.absorption)))};
}

void forEachImage(const Shoebox& room, Seconds duration, MetresPerSecond speed,
                  const std::function<void(const SoundRay&)>& visit) {
    for (const double alpha : room.absorption)
        requireRange("The absorption", alpha, 0.01, 1);
    const double reach = duration.value * speed.value;
    const double direct = (room.source - room.listener).length();
    const auto xs = imagesAlong(room.size.x, room.source.x, room.listener.x, reach);
    const auto ys = imagesAlong(room.size.y, room.source.y, room.listener.y, reach);
    const auto zs = imagesAlong(room.size.z, room.source.z, room.listener.z, reach);
    requireRange("The distance from the source to the listener", direct, 0.1, 1000, " m");
    if (real(xs.size()) * real(ys.size()) * real(zs.size()) > 2e8)
        throw InputError("A response of {:.1f} s in this room needs too many image sources. Shorten the "
                         "response, or raise the absorption.",
                         duration.value);

    std::vector<OctaveValues> kept(1);
    kept.front().fill(1);
    while (kept.size() < xs.size() + ys.size() + zs.size()) {
        OctaveValues next = kept.back();
        std::ranges::transform(next, room.absorption, next.begin(),
                               [](double energy, double alpha) { return energy * (1 - alpha); });
        kept.push_back(next);
    }
    std::mt19937 signs(static_cast<unsigned>(xs.size()));
    for (const auto& [x, alongX] : xs)
        for (const auto& [y, alongY] : ys)
            for (const auto& [z, alongZ] : zs) {
                const double distance = Vector{x, y, z}.length();
                if (distance > reach)
                    continue;
                SoundRay ray{Seconds{distance / speed.value}, directionOf({x, y, z}),
                             kept[alongX + alongY + alongZ],
                             distance - direct > 0.05 * speed.value && signs() % 2 == 0};
                for (double& energy : ray.energies)
                    energy /= distance * distance;
                visit(ray);
            }
}

} // namespace ambilab::dsp
