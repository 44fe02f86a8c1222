#include "dsp/signal/magnitude_curve.hpp"

#include <algorithm>

namespace ambilab::dsp {

Decibels MagnitudeCurve::at(Hertz frequency) const {
    if (points.empty())
        return {};
    const auto next = std::ranges::upper_bound(points, frequency, {}, &Point::frequency);
    if (next == points.begin())
        return points.front().level;
    if (next == points.end())
        return points.back().level;
    const Point& previous = *(next - 1);
    const double share =
        std::log(frequency / previous.frequency) / std::log(next->frequency / previous.frequency);
    return previous.level + (next->level - previous.level) * share;
}

} // namespace ambilab::dsp
