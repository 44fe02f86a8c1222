#include "dsp/signal/magnitude_curve.hpp"

#include <algorithm>

namespace ambilab::dsp {

Decibels MagnitudeCurve::at(Hertz frequency) const {
    if (points.empty())
        return {};
    const auto above = std::ranges::upper_bound(points, frequency, {}, &Point::frequency);
    if (above == points.begin())
        return points.front().level;
    if (above == points.end())
        return points.back().level;
    const Point& below = *(above - 1);
    const double share = std::log(frequency / below.frequency) / std::log(above->frequency / below.frequency);
    return below.level + (above->level - below.level) * share;
}

} // namespace ambilab::dsp
