#include "dsp/room/early_field.hpp"

#include "dsp/room/envelope.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace ambilab::dsp {

namespace {

/// Later than this, first reflections drown in the reverberation.
constexpr Seconds earlyField = milliseconds(200);
/// The field is kept at steps of about this. A pulse is some 10 cm long.
constexpr Seconds stepOfField = milliseconds(0.07);
/// How far a wave may come from its time, by the errors of the places. The evidence falls to zero there.
constexpr Metres toleratedLength{0.2};
/// Nearer to the direct sound, a wave cannot be told from it.
constexpr Metres besideDirectSound{0.2};
/// A reflection factor from which on a wave counts in full.
constexpr double fullReflection = 0.75;

/// With less of its pattern left, a wave cannot be told from those that were taken out.
constexpr double leastNewShare = 0.12;
/// Of four dimensions, two must stay for purity to mean anything.
constexpr std::size_t mostRemoved = 2;

template <class Value>
Value productOf(const std::array<Value, 4>& one, const std::array<double, 4>& other) {
    return std::inner_product(one.begin(), one.end(), other.begin(), Value{});
}

template <class Value>
void takeOut(std::array<Value, 4>& from, const std::array<double, 4>& unit) {
    const Value part = productOf(from, unit);
    for (std::size_t n = 0; n < from.size(); ++n)
        from[n] -= part * unit[n];
}

} // namespace

EarlyField::EarlyField(const Signal& response, const RoomArrivals& arrivals, const RoomPaths& paths,
                       Vector ofSource, Vector ofReceiver)
    : source(ofSource), receiver(ofReceiver), direct(paths.each.front().length) {
    const std::size_t stride = std::max<std::size_t>(framesIn(stepOfField, response.rate), 1);
    step = Metres{durationOf(stride, response.rate).value * paths.speed.value};
    const BandEnvelope envelope(response, arrivals.band, static_cast<std::ptrdiff_t>(arrivals.direct),
                                framesIn(earlyField, response.rate));
    const double scale = 0.5 / (std::sqrt(envelope.power().front()) * direct.value);
    const Vector ahead = Direction{paths.heading, {}}.unitVector();
    for (std::size_t n = 0; n < envelope.power().size(); n += stride) {
        const auto velocity = [&](std::size_t channel) {
            return envelope.part(channel)[n] * (scale * std::numbers::sqrt3);
        };
        waves.push_back({envelope.part(acn::w)[n] * scale,
                         velocity(acn::x) * ahead.x - velocity(acn::y) * ahead.y,
                         velocity(acn::x) * ahead.y + velocity(acn::y) * ahead.x, velocity(acn::z)});
    }
    removed.resize(waves.size());
}

EarlyField::Pattern EarlyField::patternAt(std::size_t frame, Vector bearing) const {
    const Vector velocity = bearing * (std::numbers::sqrt3 / 2);
    Pattern pattern{0.5, velocity.x, velocity.y, velocity.z};
    for (const Pattern& gone : removed[frame])
        takeOut(pattern, gone);
    return pattern;
}

EarlyField::Heard EarlyField::listenFor(Vector image) const {
    const Metres length{(image - receiver).length()};
    const Vector bearing = (image - receiver) * (1 / length.value);
    Heard best{.length = length};
    const auto first =
        static_cast<std::size_t>(std::max(length - direct - toleratedLength, besideDirectSound) / step);
    for (std::size_t n = first; n < waves.size() && direct + step * real(n) < length + toleratedLength; ++n) {
        const Waves& here = waves[n];
        const Pattern pattern = patternAt(n, bearing);
        const double newShare = productOf(pattern, pattern);
        if (newShare < leastNewShare)
            continue;
        const double power = std::norm(productOf(here, pattern)) / (newShare * newShare);
        const double purity =
            power * newShare /
            (std::norm(here[0]) + std::norm(here[1]) + std::norm(here[2]) + std::norm(here[3]) + 1e-30);
        const double off = (direct + step * real(n) - length) / toleratedLength;
        const double strength = std::sqrt(power) * length.value / fullReflection;
        // Beyond full strength the peak is still to win over its flanks.
        if (const double evidence = std::min(strength, 0.9 + 0.1 * std::min(strength / 2, 1.0)) * purity *
                                    purity * (1 - off * off);
            evidence > best.evidence)
            best = {evidence, removed[n].empty() ? purity : 0, direct + step * real(n)};
    }
    return best;
}

Vector EarlyField::bearingAt(Metres length) const {
    const Waves& here = waves.at(static_cast<std::size_t>(std::lround((length - direct) / step)));
    const auto along = [&](std::size_t axis) { return std::real(std::conj(here[0]) * here[axis]); };
    return Vector{along(1), along(2), along(3)}.normalised();
}

void EarlyField::remove(Vector image) {
    constexpr Metres halfPulse{0.12};
    const Heard heard = listenFor(image);
    const Vector bearing = (image - receiver).normalised();
    const auto first = static_cast<std::size_t>(std::max((heard.length - direct - halfPulse) / step, 0.0));
    for (std::size_t n = first; n < waves.size() && direct + step * real(n) < heard.length + halfPulse; ++n) {
        Pattern pattern = patternAt(n, bearing);
        const double newShare = productOf(pattern, pattern);
        if (newShare < leastNewShare || removed[n].size() == mostRemoved)
            continue;
        for (double& part : pattern)
            part /= std::sqrt(newShare);
        takeOut(waves[n], removed[n].emplace_back(pattern));
    }
}

} // namespace ambilab::dsp
