#include "dsp/loudspeakers/decoder.hpp"

#include "dsp/core/error.hpp"
#include "dsp/filter/fir_design.hpp"
#include "dsp/spatial/array_response.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace ambilab::dsp {

namespace {

Samples gainsFor(const Feeds& feeds, std::span<const double> ambix) {
    Samples gains;
    for (const Samples& row : feeds)
        gains.push_back(std::inner_product(row.begin(), row.end(), ambix.begin(), 0.0));
    return gains;
}

Localisation localisationOf(const Samples& gains, const std::vector<Vector>& places) {
    Localisation result;
    double pressure = 0;
    for (std::size_t n = 0; n < gains.size(); ++n) {
        pressure += gains[n];
        result.power += gains[n] * gains[n];
        result.velocity = result.velocity + places[n] * gains[n];
        result.energy = result.energy + places[n] * (gains[n] * gains[n]);
    }
    return {result.velocity * (1 / pressure), result.energy * (1 / result.power), result.power};
}

/// Moves the weights of equation 3 downhill on a cost over all directions that the layout surrounds.
class WeightSearch {
public:
    WeightSearch(const Layout& layout, Feeds paper)
        : places(unitVectors(layout.directions())), start(std::move(paper)),
          dimensions(layout.isFlat() ? 2 : 3) {
        const Degrees lowest = std::ranges::min(layout.directions(), {}, &Direction::elevation).elevation;
        for (const Direction& direction :
             layout.isFlat() ? horizonQuadrature(72).directions : spiralDirections(160)) {
            if (lowest > Degrees{-20} && direction.elevation < lowest - Degrees{10})
                continue;
            sources.push_back(direction.unitVector());
            // With the Γ that makes the energy vector longest.
            Samples& ambix = encoded.emplace_back(harmonics(direction, 1));
            for (const std::size_t h : {acn::x, acn::y, acn::z})
                ambix[h] *= std::sqrt(dimensions);
        }
    }

    /// On a regular layout every direction already has the best that first order can give.
    [[nodiscard]] Feeds run() const {
        Feeds weights = start;
        Feeds slope;
        double cost = costOf(weights, slope);
        double step = 1;
        for (int pass = 0; pass < 400 && cost > 1e-5; ++pass) {
            Feeds tried = weights;
            for (std::size_t n = 0; n < tried.size(); ++n)
                for (std::size_t h = 0; h < tried[n].size(); ++h)
                    tried[n][h] -= step * slope[n][h];
            Feeds slopeThere;
            const double costThere = costOf(tried, slopeThere);
            step *= costThere < cost ? 1.3 : 0.4;
            if (costThere < cost)
                std::tie(weights, slope, cost) = std::tie(tried, slopeThere, costThere);
        }
        return weights;
    }

private:
    double costOf(const Feeds& weights, Feeds& slope) const {
        constexpr double sideways = 8; ///< How much more an direction error counts than one of length.
        const double towardsStart = 0.002 / real(places.size());
        const double usualPower = 2 * real(places.size());
        double cost = 0;
        slope = weights;
        for (std::size_t n = 0; n < weights.size(); ++n)
            for (std::size_t h = 0; h < weights[n].size(); ++h) {
                cost += towardsStart * std::pow(weights[n][h] - start[n][h], 2);
                slope[n][h] = 2 * towardsStart * (weights[n][h] - start[n][h]);
            }
        const double share = 1 / real(sources.size());
        for (std::size_t s = 0; s < sources.size(); ++s) {
            const Samples gains = gainsFor(weights, encoded[s]);
            const Localisation heard = localisationOf(gains, places);
            const double along = heard.energy.dot(sources[s]);
            const Vector across = heard.energy - sources[s] * along;
            const double lack = along - 1 / std::sqrt(dimensions);
            const double excess = heard.power / usualPower - 1;
            cost += share * (lack * lack + sideways * across.dot(across) + excess * excess / 2);
            const Vector pull = (sources[s] * lack + across * sideways) * 2;
            for (std::size_t n = 0; n < gains.size(); ++n) {
                const double byGain =
                    2 * gains[n] * (pull.dot(places[n] - heard.energy) / heard.power + excess / usualPower);
                for (std::size_t h = 0; h < slope[n].size(); ++h)
                    slope[n][h] += h == acn::z && dimensions == 2 ? 0 : share * byGain * encoded[s][h];
            }
        }
        return cost;
    }

    std::vector<Vector> places;
    Feeds start;
    double dimensions;
    std::vector<Vector> sources;
    std::vector<Samples> encoded;
};

} // namespace

Decoder::Decoder(Layout placed, std::optional<FilterMatrix> equalisers)
    : loudspeakers(std::move(placed)), inverses(std::move(equalisers)) {
    validate(loudspeakers);
    if (inverses && inverses->inputs() != loudspeakers.size())
        throw InputError("There are {} inverse filters for {} loudspeakers.", inverses->inputs(),
                         loudspeakers.size());
    for (const Direction& direction : loudspeakers.directions())
        weights.emplace_back(harmonics(direction, 1))[acn::z] *= loudspeakers.isFlat() ? 0 : 1;
    weights = WeightSearch(loudspeakers, weights).run();
}

Decoder::Decoder(Layout placed, GivenMatrices matrices)
    : loudspeakers(std::move(placed)), preset(std::move(matrices)) {
    validate(loudspeakers);
}

int Decoder::order() const {
    return preset ? orderOf(preset->low.front().size() - 1) : 1;
}

Decoder Decoder::routed(Routing routing) const {
    Decoder copy = *this;
    copy.wired = std::move(routing);
    return copy;
}

std::size_t Decoder::outputs() const {
    const std::size_t last =
        wired.outputs.empty() ? loudspeakers.size() - 1 : std::ranges::max(wired.outputs);
    return std::max(last, wired.subwoofer.value_or(0)) + 1;
}

Feeds Decoder::feedsAt(Hertz frequency, const Shelf& shelf) const {
    const double overall = amplitudeRatio(shelf.levelAt(frequency));
    const double ratio = shelf.ratioAt(frequency);
    // AmbDec's crossover: two second-order filters that are in phase with each other.
    const double lowShare = preset ? 1 / (1 + std::pow(frequency / preset->crossover, 2)) : 0;
    const double half = pressureGain(ratio, loudspeakers) / 2;
    Feeds feeds = preset ? preset->high : weights;
    for (std::size_t n = 0; n < feeds.size(); ++n)
        for (std::size_t h = 0; h < feeds[n].size(); ++h)
            feeds[n][h] = overall * (preset ? std::lerp(feeds[n][h], preset->low[n][h], lowShare)
                                            : feeds[n][h] * half * (h == acn::w ? 1 : ratio));
    return feeds;
}

FilterMatrix Decoder::alignment(Hertz rate) const {
    if (inverses)
        return resampled(*inverses, rate);
    const auto [nearest, farthest] =
        std::ranges::minmax(loudspeakers.loudspeakers, {}, &Loudspeaker::distance);
    const auto wait = [&, far = farthest.distance](Metres distance) {
        return !preset || preset->alignsDelays
                   ? framesIn(Seconds{(far - distance).value / speedOfSound(roomTemperature).value}, rate)
                   : 0;
    };
    FilterMatrix matrix(rate, outputs(), loudspeakers.size() + (wired.subwoofer ? 1 : 0),
                        wait(nearest.distance) + 1, 0);
    if (wired.subwoofer)
        matrix.filter(*wired.subwoofer, loudspeakers.size())[0] = 1;
    for (std::size_t n = 0; n < loudspeakers.size(); ++n) {
        const Metres distance = loudspeakers.loudspeakers[n].distance;
        matrix.filter(wired.outputOf(n), n)[wait(distance)] =
            wired.gainOf(n) * (!preset || preset->alignsLevels ? distance / farthest.distance : 1);
    }
    return matrix;
}

FilterMatrix Decoder::filters(const Shelf& shelf, Hertz rate, Options options) const {
    const bool gainsSuffice = shelf.isConstant() && (!preset || preset->low == preset->high) &&
                              !options.nearField && !options.steadyDelay && !wired.subwoofer;
    const std::size_t taps = gainsSuffice ? 1 : 4 * defaultTaps(rate);
    const FrequencyGrid grid{rate, 2 * taps};
    SpectrumMatrix wanted(grid, loudspeakers.size() + (wired.subwoofer ? 1 : 0), harmonicCount(order()));
    for (std::size_t bin = 0; bin < grid.bins(); ++bin) {
        if (wired.subwoofer)
            wanted(bin, loudspeakers.size(), acn::w) =
                1 / (1 + std::pow(grid.frequency(bin) / subwooferCrossover, 4));
        const Feeds feeds = feedsAt(grid.frequency(bin), shelf);
        for (std::size_t n = 0; n < feeds.size(); ++n)
            for (std::size_t h = 0; h < feeds[n].size(); ++h)
                wanted(bin, n, h) =
                    feeds[n][h] /
                    (options.nearField
                         ? Propagation{.distance = loudspeakers.loudspeakers[n].distance}.nearField(
                               orderOf(h), grid, bin)
                         : 1.0);
    }
    return chained(taperedFilters(wanted, taps, taps / 2), alignment(rate));
}

Localisation localise(const Feeds& feeds, const Layout& layout, Direction source) {
    return localisationOf(gainsFor(feeds, harmonics(source, highestOrder)), unitVectors(layout.directions()));
}

} // namespace ambilab::dsp
