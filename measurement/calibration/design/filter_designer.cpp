#include "measurement/calibration/design/filter_designer.hpp"

#include "dsp/calibration/direct_method.hpp"
#include "dsp/calibration/equalisation.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/scope.hpp"
#include "measurement/calibration/methods.hpp"

#include <algorithm>
#include <mutex>
#include <numeric>

namespace ambilab::lab {

namespace {

dsp::PatternScore emptyScore(const dsp::SpectrumMatrix& encoder, const dsp::ArrayTakes& takes) {
    return {takes.grid(), dsp::visibleHarmonics(takes.microphone, dsp::orderOf(encoder.rows() - 1))};
}

/// Those within reach of the front or, with none there, all.
dsp::ArrayTakes takesNearFront(const dsp::ArrayTakes& takes) {
    std::vector<std::size_t> near;
    for (std::size_t take = 0; take < takes.size(); ++take)
        if (angleBetween(takes.directions[take], dsp::front) <= dsp::reachOfTake)
            near.push_back(take);
    return near.empty() ? takes : takes.select(near);
}

} // namespace

dsp::FilterMatrix filtersWith(const DesignSettings& settings, const dsp::SpectrumMatrix& wanted) {
    const Hertz rate = wanted.grid().rate;
    const std::size_t taps = tapsAt(settings, rate);
    const dsp::FrequencyGrid needed = gridFor(rate, {}, taps);
    const bool isTooCoarse = needed.fftSize > wanted.grid().fftSize && settings.purpose == Purpose::recording;
    return dsp::designFilters(wanted, taps, cornersAt(settings, rate), settings.phase,
                              isTooCoarse ? std::optional(needed) : std::nullopt);
}

dsp::SpectrumMatrix responseWith(const DesignSettings& settings, dsp::SpectrumMatrix wanted) {
    const dsp::FrequencyGrid grid = wanted.grid();
    if (tapsAt(settings, grid.rate) < grid.fftSize)
        return filtersWith(settings, wanted).response(grid.fftSize);
    // Such taps give all that the grid can show.
    dsp::Samples gains(grid.bins());
    for (std::size_t bin = 0; bin < gains.size(); ++bin)
        gains[bin] = dsp::butterworthBandPass(grid.frequency(bin), cornersAt(settings, grid.rate), grid.rate);
    wanted.scale([&](std::size_t bin, std::size_t, std::size_t) { return gains[bin]; });
    return wanted;
}

FilterDesigner::FilterDesigner(const DesignSettings& chosen, const PreparedTakes& preparedTakes,
                               const dsp::FittedArray& array)
    : settings(chosen), prepared(preparedTakes), colour(prepared.capsuleColour) {
    const bool diffuse = settings.equalisation == Equalisation::diffuse;
    // The axis method's own filters make a mean capsule flat from the front.
    if (!isEqualised(settings.method) || (!diffuse && settings.method == Method::axis))
        return;
    const dsp::ArrayTakes& takes = prepared.takes;
    const dsp::SpectrumMatrix encoder = encoderOf(takes);
    const bool allRound = scopeOf(prepared) == Scope::allRound;
    const dsp::Samples encoded = [&] {
        if (settings.method == Method::direct && !(diffuse && allRound))
            return dsp::colourAtTakes(encoder, diffuse ? takes : takesNearFront(takes));
        return dsp::encodedColour(encoder, array,
                                  diffuse
                                      ? dsp::designDirections(takes.microphone, 1, takes.propagation.speed)
                                      : dsp::Quadrature{{dsp::front}, {1}});
    }();
    std::ranges::transform(colour, encoded, colour.begin(), std::multiplies{});
    if (diffuse && allRound && settings.method != Method::axis)
        trebleGains = dsp::diffuseTrebleGains(encoder, encoded, prepared.estimate, takes.propagation.speed);
}

dsp::SpectrumMatrix FilterDesigner::encoderOf(const dsp::ArrayTakes& takes) const {
    return encoderFor(
        {settings, prepared.theory, prepared.capsuleColour, extrapolatedBelow(prepared, settings)}, takes);
}

dsp::SpectrumMatrix FilterDesigner::wanted(const dsp::ArrayTakes& takes, Findings& findings) const {
    const Band band = designBand(prepared, settings);
    dsp::SpectrumMatrix encoder = encoderOf(takes);
    const bool holdsItsBass = settings.method == Method::matrix && extrapolatedBelow(prepared, settings);
    if (!isFromTheory(settings.method))
        dsp::holdOutside(encoder, {holdsItsBass ? Hertz{} : band.low, band.high});
    if (!isEqualised(settings.method))
        return encoder;
    if (!trebleGains.empty())
        encoder.scale([&](std::size_t bin, std::size_t h, std::size_t) { return trebleGains[h][bin]; });

    // Far above its limiting frequency any array has notches, in directions that no equaliser can choose.
    const auto limited = dsp::removeColour(encoder, colour, band, settings.phase);
    if (limited && (*limited < dsp::limitingFrequency(takes.microphone, takes.propagation.speed) * 2 ||
                    powerLevel(prepared.capsuleColour[takes.grid().nearestBin(*limited)]) <
                        -dsp::largestEqualisation / 2))
        findings.push_back(warning(codes::limitedBoost,
                                   "At {:.0f} Hz the microphone would need more than {:.0f} dB of boost. It "
                                   "gets no more than that, so it is not flat there.",
                                   limited->value, dsp::largestEqualisation.value));
    return encoder;
}

dsp::FilterMatrix FilterDesigner::filtersFor(const dsp::SpectrumMatrix& response) const {
    return filtersWith(settings, response);
}

FilterDesigner::LeaveOneOutScore FilterDesigner::judgeByLeaveOneOut(const dsp::SpectrumMatrix& fitted,
                                                                    Progress& progress) const {
    const dsp::ArrayTakes& takes = prepared.takes;
    if (isFromTheory(settings.method))
        return {scoreOnAllTakes(fitted, takes.measured, takes)};

    // With many takes, leaving out a third costs the fit next to nothing.
    const std::size_t folds = takes.size() > 40 ? 3 : std::min<std::size_t>(takes.size(), 10);
    LeaveOneOutScore result{emptyScore(fitted, takes)};
    std::mutex adding;
    const auto judge = [&](std::size_t fold) {
        progress.report(real(fold) / real(folds));
        std::vector<std::size_t> kept;
        std::vector<std::size_t> out;
        for (std::size_t take = 0; take < takes.size(); ++take)
            (take % folds == fold ? out : kept).push_back(take);
        std::optional<dsp::SpectrumMatrix> without;
        try {
            Findings unused;
            without = responseWith(settings, wanted(takes.select(kept), unused));
        } catch (const InputError&) {
            // Counted below.
        }
        const std::scoped_lock lock(adding);
        result.score.add(without ? *without : fitted, takes.measured, takes, out);
        result.takesNotLeftOut += without ? 0 : out.size();
    };
    // Each fold holds a copy of its takes, so large ones go one at a time.
    if (takes.size() * takes.microphone.size() < 2000)
        dsp::parallelFor(folds, judge);
    else
        for (std::size_t fold = 0; fold < folds; ++fold)
            judge(fold);
    return result;
}

std::optional<Hertz> extrapolatedBelow(const PreparedTakes& prepared, const DesignSettings& settings) {
    // A sweep fades in, so its first tenth is weak.
    const Hertz lowest = std::max(prepared.covered.low * 1.1, usableBand(prepared).low);
    if (settings.purpose != Purpose::recording || isFromTheory(settings.method) ||
        lowest <= settings.passBand.low)
        return std::nullopt;
    return lowest;
}

Band designBand(const PreparedTakes& prepared, const DesignSettings& settings) {
    return {extrapolatedBelow(prepared, settings)
                .value_or(std::max(prepared.covered.low, settings.passBand.low * 0.7)),
            std::min(prepared.covered.high * 0.97, settings.passBand.high)};
}

Band trustedBand(const PreparedTakes& prepared, const DesignSettings& settings) {
    const Band band = designBand(prepared, settings);
    const Hertz rate = prepared.takes.grid().rate;
    return {std::max({band.low, settings.passBand.low, prepared.window.lowestFrequency(),
                      rate * (1.5 / real(tapsAt(settings, rate)))}),
            band.high};
}

dsp::PatternScore scoreOnAllTakes(const dsp::SpectrumMatrix& encoder, const dsp::SpectrumMatrix& responses,
                                  const dsp::ArrayTakes& takes) {
    std::vector<std::size_t> all(takes.size());
    std::iota(all.begin(), all.end(), 0);
    dsp::PatternScore score = emptyScore(encoder, takes);
    score.add(encoder, responses, takes, all);
    return score;
}

} // namespace ambilab::lab
