#include "dsp/absorption/loudspeaker_echo.hpp"

#include "dsp/absorption/materials.hpp"

#include <algorithm>
#include <vector>

namespace ambilab::dsp {
namespace {

/// An echo is timed by its onset, which comes up to this long before its peak.
constexpr Seconds onsetLead = milliseconds(0.45);
/// For each round trip: a source height that is 2 cm wrong, and the detour by the box's edges.
constexpr Seconds slackPerTrip = milliseconds(0.2);
/// After its surface's reflection, an echo has died down within this time.
constexpr Seconds echoRinging = milliseconds(0.9);
/// Here a box reflects, and a probe tells directions apart.
constexpr Band directionBand{Hertz{1500}, Hertz{8000}};
/// The squared cosine between two arrivals' channels. A wave from 30° aside has less than this at an array.
constexpr double sameDirectionAbove = 0.9;

/// The box's response is smoothed over this share of the period of its ripple. That follows an echo which
/// comes within a fifth of 2·hs/c of its time, and leaves the waves from a tile's edges.
constexpr double smoothingInPeriods = 0.8;
/// A box's response grows in proportion to frequency until it is a wavelength wide. Re its mean in the
/// treble, even one of 30 cm has no more than this at 1 kHz.
constexpr double mostResponseAtOneKilohertz = 0.9;

/// How alike the channels of the direct sound and of a later arrival are, each with its reflection: 1 if they
/// differ only by a factor at each frequency.
double likenessOf(const Signal& responses, std::size_t direct, Seconds delay, Seconds reflection) {
    const TimeWindow window{milliseconds(0.6), (reflection + echoRinging) * 1.3};
    const FrequencyGrid grid{responses.rate, 2 * framesIn(window.before + window.after, responses.rate)};
    const std::vector<Spectrum> first = windowedSpectra(responses, direct, window, grid);
    const std::vector<Spectrum> later =
        windowedSpectra(responses, direct + framesIn(delay, responses.rate), window, grid);
    // A velocity's channel has a scale of its own.
    Samples scales;
    for (const Spectrum& channel : first)
        scales.push_back(first.size() == 2 ? 1 / energy(channel) : 1);
    double alike = 0;
    double all = 0;
    const BinRange bins = grid.binsIn(directionBand);
    for (std::size_t bin = bins.first; bin < bins.end; ++bin) {
        Complex common;
        double ofFirst = 0;
        for (std::size_t c = 0; c < first.size(); ++c) {
            common += scales[c] * std::conj(first[c][bin]) * later[c][bin];
            ofFirst += scales[c] * std::norm(first[c][bin]);
            all += scales[c] * std::norm(later[c][bin]);
        }
        alike += std::norm(common) / ofFirst;
    }
    return alike / all;
}

} // namespace

std::optional<Reflection> findEchoOfRoom(const Signal& responses, std::size_t direct, Seconds earliest,
                                         Seconds latest, const SurfaceGeometry& geometry,
                                         MetresPerSecond speed) {
    const Seconds roundTrip{2 * geometry.sourceHeight.value / speed.value};
    const Seconds reflection = reflectionDelay(geometry, speed);
    while (earliest < latest) {
        const std::optional<Reflection> echo = findFirstReflection(responses, direct, earliest, latest);
        if (!echo)
            break;
        const double trips =
            std::round((echo->delay - (reflection + echoRinging - onsetLead) / 2) / roundTrip);
        const Seconds due = roundTrip * trips;
        const Seconds end = due + slackPerTrip * trips + reflection + echoRinging;
        // The search may have begun within the echo.
        const Seconds peak = std::min(echo->delay + onsetLead / 2, due + slackPerTrip * trips);
        if (trips < 1 || echo->delay < due - onsetLead - slackPerTrip * trips || echo->delay >= end ||
            !(likenessOf(responses, direct, peak, reflection) > sameDirectionAbove))
            return echo;
        earliest = std::max(peak + reflection + echoRinging, echo->delay + onsetLead);
    }
    return std::nullopt;
}

Spectrum fitLoudspeakerEcho(std::span<const Observation> observations, const Spectrum& levels,
                            const Spectrum& reflections, Metres sourceHeight, Band treble) {
    const std::size_t count = observations.size();
    Spectrum carriers(count);
    Spectrum projections(count);
    for (std::size_t n = 0; n < count; ++n)
        if (std::isfinite(std::norm(reflections[n] / levels[n]))) {
            carriers[n] = reflections[n] * std::polar(1.0, -2 * observations[n].k * sourceHeight.value);
            projections[n] = std::conj(carriers[n]) * (1.0 - 1.0 / levels[n]);
        }
    // A straight line through the box's response around each frequency, by weighted least squares.
    const double width = smoothingInPeriods * pi / sourceHeight.value;
    Spectrum box(count);
    double echoPower = 0;
    double carrierPower = 1e-9;
    for (std::size_t n = 0; n < count; ++n) {
        double w0 = 1e-9;
        double w1 = 0;
        double w2 = 1e-9;
        Complex y0;
        Complex y1;
        for (std::size_t m = 1; m < count; ++m) {
            const double x = (observations[m].k - observations[n].k) / width;
            if (std::abs(x) > 3)
                continue;
            const double kernel = std::exp(-x * x / 2) * (observations[m].k - observations[m - 1].k);
            const double weight = kernel * std::norm(carriers[m]);
            w0 += weight;
            w1 += weight * x;
            w2 += weight * x * x;
            y0 += kernel * projections[m];
            y1 += kernel * x * projections[m];
        }
        box[n] = (w2 * y0 - w1 * y1) / (w0 * w2 - w1 * w1);
        if (treble.contains(observations[n].frequency)) {
            echoPower += std::norm(box[n] * carriers[n]);
            carrierPower += std::norm(carriers[n]);
        }
    }
    Spectrum loop(count);
    for (std::size_t n = 0; n < count; ++n) {
        const double most = std::sqrt(echoPower / carrierPower) * mostResponseAtOneKilohertz *
                            (observations[n].frequency / Hertz{1000});
        if (std::abs(box[n]) > 0)
            loop[n] = box[n] * std::min(1.0, most / std::abs(box[n])) * carriers[n];
    }
    return loop;
}

} // namespace ambilab::dsp
