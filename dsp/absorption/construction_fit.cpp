#include "dsp/absorption/construction_fit.hpp"

#include "dsp/absorption/construction_fitter.hpp"
#include "dsp/core/parallel.hpp"

#include <algorithm>
#include <array>

namespace ambilab::dsp {
namespace {

// Each further part must lower the cost by this factor, since more unknowns always fit somewhat better.
constexpr double poresPenalty = 2;
constexpr double gapPenalty = 2;
constexpr double facingPenalty = 3;
/// A cost below this is that of a perfect fit, and says nothing about which of two is right.
constexpr double leastCost = 0.5;
/// Constructions whose scores lie within this factor fit alike.
constexpr double alikeScores = 1.5;
constexpr std::size_t mostAlike = 3;
/// What the exact field and the richer material can still take off the cost of a rough fit.
constexpr double mostGainFromFinishing = 4;
/// A height that is a centimetre wrong costs more than this, whatever construction makes up for it.
constexpr double costOfWrongHeight = 100;

// The extended reaction's score over the local one's. They were set on simulated layers of both kinds under
// sources at 0.4 to 1.5 m, with errors of height and level.
constexpr double localRuledOutBelow = 0.7;
constexpr double localLikelierAbove = 1.8;
constexpr double extendedRuledOutAbove = 3;
/// A facing hides much of what tells the two apart, and few have cells behind them.
constexpr double facedLocalPenalty = 2;

class ConstructionSearch {
public:
    ConstructionSearch(const ConstructionFitter& of, const ConstructionHints& known, bool withEdges)
        : fitter(of), hints(known), hasEdges(withEdges) {}

    /// One for each make that was worth finishing, best first.
    std::vector<Candidate> run() {
        const double given = hints.airGap.value_or(Metres{}).value;
        add(fitter.roughly(fitter.plainStarts({given}, given > 0).front()));
        if (!hints.airGap && canWin(0, gapPenalty))
            tryStarts(fitter.plainStarts(gapsUpTo(0.4, 0.035), true), 4, fitter.targetsFor(found.front()));
        if (hints.isFaced.value_or(true) && canWin(0, hints.isFaced ? 1 : facingPenalty)) {
            // The cheap model knows no edges. Without them it needs no help from a layer that may be far off.
            const Spectrum targets = hasEdges ? fitter.targetsFor(found.front()) : fitter.measuredTargets();
            const bool mayHaveGap = hints.airGap != Metres{};
            if (mayHaveGap)
                tryStarts(fitter.facedStarts(gapsUpTo(0.06, 0.015), false), 2, targets);
            if (canWin(0, hints.isFaced ? 1 : facingPenalty))
                tryStarts(fitter.facedStarts({0}, true), 3, targets);
            for (const bool gapIsInFront : {false, true})
                if (mayHaveGap &&
                    canWin(0, (hints.isFaced ? 1 : facingPenalty) * (hints.airGap ? 1 : gapPenalty)))
                    tryStarts(fitter.facedStarts(given > 0 ? Samples{given} : gapsUpTo(0.4, 0.035), true,
                                                 gapIsInFront),
                              3, targets);
        }
        if (!hasEdges && found.front().cost > costOfWrongHeight)
            tryOtherHeights();
        return found;
    }

    [[nodiscard]] double scoreOf(const Candidate& candidate) const {
        return (candidate.cost + leastCost) * penaltyOf(candidate);
    }

private:
    /// From 15 mm to a deep plenum, in steps of a share of the depth that are at most `longest` metres.
    static Samples gapsUpTo(double share, double longest) {
        Samples gaps{0.015};
        while (gaps.back() < 0.8)
            gaps.push_back(gaps.back() + std::min(share * gaps.back(), longest));
        return gaps;
    }

    [[nodiscard]] double penaltyOf(const Candidate& c) const {
        return (c.hasPores ? poresPenalty : 1) * (c.hasGap && c.hasLayer && !hints.airGap ? gapPenalty : 1) *
               (c.hasFacing != hints.isFaced.value_or(false) ? facingPenalty : 1);
    }

    [[nodiscard]] bool canWin(double cost, double penalty) const {
        return (cost + leastCost) * penalty < alikeScores * scoreOf(found.front());
    }

    void tryStarts(std::vector<Candidate> starts, std::size_t count, const Spectrum& targets) {
        starts.resize(std::min(starts.size(), count));
        for (Candidate& start : starts)
            start = fitter.towards(start, targets);
        Candidate best = std::ranges::min(starts, {}, &Candidate::cost);
        if (best.hasFacing && best.hasGap)
            best = fitter.withGapScanned(best, targets);
        if (canWin(best.cost / mostGainFromFinishing, penaltyOf(best)))
            add(best);
    }

    void tryOtherHeights() {
        std::vector<Candidate> starts = fitter.startsAtOtherHeights(found.front());
        starts.resize(std::min<std::size_t>(starts.size(), 4));
        for (Candidate& start : starts)
            start = fitter.roughly(start);
        // One that has come back to the entered height has been found already.
        std::erase_if(starts, [](const Candidate& c) { return !c.isAtOtherHeight(); });
        const auto best =
            std::ranges::min_element(starts, {}, [&](const Candidate& c) { return scoreOf(c); });
        if (best != starts.end() && canWin(best->cost / mostGainFromFinishing, penaltyOf(*best)))
            add(*best);
    }

    /// Finishes a rough fit by the exact field, with either material.
    void add(const Candidate& rough) {
        // With edges, the exact field's own derivatives do most of the work.
        const int passes = hasEdges ? 2 : 6;
        std::vector<Candidate> both{fitter.exactly(rough, passes)};
        if (rough.hasLayer && both.front().cost + leastCost > poresPenalty * leastCost)
            both.push_back(fitter.exactly(fitter.withPores(both.front()), passes));
        const auto score = [&](const Candidate& c) { return scoreOf(c); };
        if ((hasEdges || rough.hasFacing) &&
            (!rough.hasFacing || canWin(both.back().cost / mostGainFromFinishing, penaltyOf(rough))))
            parallelFor(both.size(), [&](std::size_t n) { both[n] = fitter.polished(both[n]); });
        found.push_back(std::ranges::min(both, {}, score));
        if (found.size() > 1 && !(score(found.back()) >= 0))
            found.pop_back();
        std::ranges::stable_sort(found, {}, score);
    }

    const ConstructionFitter& fitter;
    ConstructionHints hints;
    bool hasEdges;
    std::vector<Candidate> found;
};

} // namespace

std::vector<ConstructionFit> fitConstructions(std::span<const Observation> observations,
                                              const SurfaceGeometry& geometry, MetresPerSecond speed,
                                              const SurfaceModel& model, const ConstructionHints& hints,
                                              Reaction reaction) {
    const ConstructionFitter fitter(observations, geometry, speed, model, hints, reaction);
    ConstructionSearch search(fitter, hints, model.edges != nullptr);
    std::vector<ConstructionFit> fits;
    for (const Candidate& candidate : search.run())
        if (const double score = search.scoreOf(candidate);
            fits.empty() || (fits.size() < mostAlike && score < alikeScores * fits.front().score))
            fits.push_back(fitter.resultOf(candidate, score));
    return fits;
}

ReactionShown reactionShownBy(const ConstructionFit& local, const ConstructionFit& extended) {
    const double ratio =
        extended.score / (local.score * (extended.construction.facing ? facedLocalPenalty : 1));
    if (ratio > localLikelierAbove && local.misfit < poorMisfit)
        return {Reaction::local, ratio > extendedRuledOutAbove};
    return {Reaction::extended, ratio < localRuledOutBelow};
}

} // namespace ambilab::dsp
