#include "dsp/calibration/quality.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>

namespace ambilab::dsp {

PatternScore::PatternScore(const FrequencyGrid& grid, std::vector<bool> visibleOutputs)
    : frequencies(grid), visible(std::move(visibleOutputs)),
      sums(grid.bins(), std::vector<Sums>(visible.size())),
      thirds(octaveBands({Hertz{50}, std::min(Hertz{20000}, grid.rate * 0.45)}, 3)),
      squaredAngles(thirds.size()) {}

void PatternScore::add(const SpectrumMatrix& got, const SpectrumMatrix& ideal,
                       std::span<const Direction> sources) {
    parallelIfMany(sums.size() * sources.size() * visible.size(), sums.size(), [&](std::size_t bin) {
        for (std::size_t d = 0; d < sources.size(); ++d)
            for (std::size_t h = 0; h < visible.size(); ++h) {
                sums[bin][h].cross += std::conj(got(bin, h, d)) * ideal(bin, h, d);
                sums[bin][h].got += std::norm(got(bin, h, d));
                sums[bin][h].ideal += std::norm(ideal(bin, h, d));
            }
    });
    for (std::size_t band = 0; band < thirds.size(); ++band)
        for (std::size_t d = 0; d < sources.size(); ++d)
            squaredAngles[band] += std::pow(
                angleBetween(directionOf(intensityIn(got, d, thirds[band].edges)),
                             {sources[d].azimuth, visible[acn::z] ? sources[d].elevation : Degrees{}})
                    .value,
                2);
    sourceCount += sources.size();
}

void PatternScore::add(const SpectrumMatrix& encoder, const SpectrumMatrix& responses,
                       const ArrayTakes& takes, std::span<const std::size_t> chosen) {
    constexpr std::size_t mostAtOnce = 16;
    for (std::size_t first = 0; first < chosen.size(); first += mostAtOnce) {
        const auto part = chosen.subspan(first, std::min(mostAtOnce, chosen.size() - first));
        std::vector<Direction> sources;
        for (const std::size_t take : part)
            sources.push_back(takes.directions[take]);
        add(encoder * responses.selectColumns(part),
            idealResponse(orderOf(visible.size() - 1), sources, takes.propagation, frequencies), sources);
    }
}

bool PatternScore::counts(std::size_t bin, std::size_t output) const {
    return visible[output] && sums[bin][output].ideal >= 0.01 * real(sourceCount);
}

Samples PatternScore::patternError() const {
    Samples error(sums.size());
    for (std::size_t bin = 0; bin < error.size(); ++bin) {
        Sums all;
        for (std::size_t h = 0; h < visible.size(); ++h)
            if (const Sums& output = sums[bin][h]; counts(bin, h))
                all = {all.cross + output.cross / output.ideal, all.got + output.got / output.ideal,
                       all.ideal + 1};
        error[bin] = all.got > 0 ? std::max(0.0, 1 - std::norm(all.cross) / (all.got * all.ideal)) : 1;
    }
    return error;
}

Samples PatternScore::meanOverOrder(int order, double (*figure)(const Sums&)) const {
    Samples means(sums.size());
    for (std::size_t bin = 0; bin < means.size(); ++bin) {
        Samples each;
        for (std::size_t h = harmonicCount(order - 1); h < harmonicCount(order); ++h)
            if (counts(bin, h))
                each.push_back(figure(sums[bin][h]));
        means[bin] = each.empty() ? NAN : mean(each);
    }
    return means;
}

Samples PatternScore::spatialCorrelation(int order) const {
    return meanOverOrder(
        order, [](const Sums& s) { return std::abs(s.cross) / std::sqrt(s.got * s.ideal + 1e-300); });
}

Samples PatternScore::relativePower(int order) const {
    return meanOverOrder(order, [](const Sums& s) { return s.got / s.ideal; });
}

Degrees PatternScore::directionError(Band range) const {
    Samples squares;
    for (std::size_t band = 0; band < thirds.size(); ++band)
        if (Band{range.low * 0.98, range.high * 1.02}.contains(thirds[band].centre))
            squares.push_back(squaredAngles[band] / real(sourceCount));
    return Degrees{std::sqrt(mean(squares))};
}

Vector intensityIn(const SpectrumMatrix& ambix, std::size_t column, Band band) {
    const BinRange bins = ambix.grid().binsIn(band);
    Vector intensity;
    for (std::size_t bin = bins.first; bin < bins.end; ++bin) {
        const auto part = [&](std::size_t h) {
            return (std::conj(ambix(bin, acn::w, column)) * ambix(bin, h, column)).real();
        };
        intensity = intensity + Vector{part(acn::x), part(acn::y), part(acn::z)};
    }
    return intensity;
}

Samples whiteNoiseGain(const SpectrumMatrix& encoder, std::size_t output) {
    Samples gain(encoder.bins());
    for (std::size_t bin = 0; bin < gain.size(); ++bin)
        for (std::size_t c = 0; c < encoder.columns(); ++c)
            gain[bin] += std::norm(encoder(bin, output, c));
    return gain;
}

} // namespace ambilab::dsp
