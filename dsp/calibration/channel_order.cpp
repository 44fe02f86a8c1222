#include "dsp/calibration/channel_order.hpp"

#include "dsp/calibration/capsule_fit.hpp"
#include "dsp/calibration/signature.hpp"
#include "dsp/core/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <set>
#include <tuple>

namespace ambilab::dsp {
namespace {

/// Low, so that a body does not hide the capsules' marks.
constexpr Band markedBand{Hertz{300}, Hertz{1200}};
constexpr std::size_t markedBins = 6;

/// So many takes fix a first-order capsule.
constexpr std::size_t fewestWitnesses = 4;
/// The first takes of a session may share a fault that was then put right.
constexpr std::size_t mostEarlyTakes = 4;
/// Of the takes that fit their labels, only the least fitting few are looked into.
constexpr std::size_t mostSuspects = 3;

/// Below this misfit the order does the filters no harm: it is that of two capsules 0.3 dB apart.
constexpr double harmlessMisfit = 2e-4;
/// A take must fit this many times worse than the witnesses do. Errors of aim in all takes spread less
/// widely.
constexpr double timesUsualMisfit = 8;
/// The other order must leave at most this share of the misfit.
constexpr double shareLeftByOrder = 0.15;
/// Another direction has two unknowns and an order none, so near the label the order may leave this many
/// times more than the best direction does...
constexpr double marginNearLabel = 2;
/// ...but where both are whole mistakes, it must be clearly the better.
constexpr double marginFarFromLabel = 0.5;
constexpr Degrees nearLabel{25};
/// Near the label, a chance error of aim can mimic an order. The take must then stand out this much further.
constexpr double timesUsualNearLabel = 30;
/// An error of aim up to this is ordinary, and an order that looks like one does no more harm than it.
constexpr Degrees ordinaryAim{4};

/// This unit's own capsules, as some of the takes show them.
class Witnesses {
public:
    Witnesses(const ArrayTakes& all, const std::set<std::size_t>& leftOut)
        : takes(all), bins(evenBins(takes.grid(), markedBand, markedBins)) {
        std::vector<std::size_t> used;
        std::vector<Vector> sources;
        for (std::size_t take = 0; take < takes.size(); ++take)
            if (!leftOut.contains(take)) {
                used.push_back(take);
                sources.push_back(takes.directions[take].unitVector());
            }
        double freedom = 0;
        for (const std::size_t bin : bins)
            for (std::size_t c = 0; c < takes.microphone.size(); ++c) {
                Eigen::VectorXcd responses(std::ssize(used));
                for (Eigen::Index n = 0; n < responses.size(); ++n)
                    responses[n] = takes.measured(bin, c, used[n]);
                const CapsuleFit fit(takes.idealCapsules, c, bin, sources, 1e-5);
                weights.push_back(fit.weightsFor(responses));
                freedom += fit.freedom() / real(bins.size() * takes.microphone.size());
            }
        misfits.resize(takes.size());
        for (const std::size_t take : used) {
            misfits[take] = misfit(measured(take), expected(takes.directions[take]));
            usual += misfits[take] / std::max(freedom, 1.0);
        }
    }

    [[nodiscard]] Signature measured(std::size_t take) const {
        return signatureOf(takes.measured, take, bins);
    }

    [[nodiscard]] Signature expected(Direction source) const {
        const Vector towards = source.unitVector();
        Signature signature;
        auto weight = weights.begin();
        for (const std::size_t bin : bins) {
            Spectrum responses;
            for (std::size_t c = 0; c < takes.microphone.size(); ++c)
                responses.push_back(
                    CapsuleFit::termsAt(takes.idealCapsules, c, bin, towards).cwiseProduct(*weight++).sum());
            signature.push_back(normalised(std::move(responses)));
        }
        return signature;
    }

    Samples misfits;  ///< Per take; 0 for one that is left out.
    double usual = 0; ///< The misfit to expect of a sound take.

private:
    const ArrayTakes& takes;
    std::vector<std::size_t> bins;
    std::vector<CapsuleFit::Terms> weights; ///< Per bin and capsule.
};

/// Pairs capsules with channels, the nearest first. The sum of all channels is the same in any order, and so
/// gives the factor between the two signatures.
std::vector<std::size_t> likeliestOrder(const Signature& measured, const Signature& expected) {
    const std::size_t count = measured.front().size();
    Spectrum factors;
    for (std::size_t n = 0; n < measured.size(); ++n)
        factors.push_back(std::polar(1.0, std::arg(std::reduce(expected[n].begin(), expected[n].end())) -
                                              std::arg(std::reduce(measured[n].begin(), measured[n].end()))));
    std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
    for (std::size_t capsule = 0; capsule < count; ++capsule)
        for (std::size_t channel = 0; channel < count; ++channel) {
            double distance = 0;
            for (std::size_t n = 0; n < measured.size(); ++n)
                distance += std::norm(measured[n][channel] * factors[n] - expected[n][capsule]);
            // In doubt, a channel is where it should be.
            pairs.emplace_back(capsule == channel ? distance / 2 : distance, capsule, channel);
        }
    std::ranges::sort(pairs);
    std::vector<std::size_t> channels(count, count);
    for (const auto& [distance, capsule, channel] : pairs)
        if (channels[capsule] == count && std::ranges::count(channels, channel) == 0)
            channels[capsule] = channel;
    return channels;
}

std::optional<ReorderedTake> otherOrderOf(const ArrayTakes& takes, const Witnesses& witnesses,
                                          std::size_t take) {
    const Signature measured = witnesses.measured(take);
    const Signature expected = witnesses.expected(takes.directions[take]);
    const double asLabelled = misfit(measured, expected);
    if (asLabelled < std::max(harmlessMisfit, timesUsualMisfit * witnesses.usual))
        return std::nullopt;

    const std::vector<std::size_t> channels = likeliestOrder(measured, expected);
    Signature reordered = measured;
    for (std::size_t n = 0; n < measured.size(); ++n)
        for (std::size_t c = 0; c < channels.size(); ++c)
            reordered[n][c] = measured[n][channels[c]];
    const double asReordered = misfit(reordered, expected);
    if (asReordered > shareLeftByOrder * asLabelled)
        return std::nullopt;

    const auto misfitFrom = [&](Direction source) { return misfit(measured, witnesses.expected(source)); };
    const Direction heard = bestDirection(misfitFrom, takes.microphone.isPlanar());
    const bool near = angleBetween(heard, takes.directions[take]) < nearLabel;
    if (near && asLabelled < timesUsualNearLabel * witnesses.usual)
        return std::nullopt;
    if (angleBetween(heard, takes.directions[take]) < ordinaryAim && misfitFrom(heard) < asLabelled / 2)
        return std::nullopt;
    const double rival = near ? marginNearLabel * (misfitFrom(heard) + witnesses.usual)
                              : marginFarFromLabel * misfitFrom(heard);
    return asReordered < rival ? std::optional(ReorderedTake{take, channels}) : std::nullopt;
}

} // namespace

std::vector<ReorderedTake> findReorderedTakes(const ArrayTakes& takes, std::span<const std::size_t> doubted) {
    const std::set<std::size_t> known(doubted.begin(), doubted.end());
    if (takes.size() < known.size() + fewestWitnesses)
        return {};

    // A take that is fitted hides its own fault and blames others, so each set of suspects is left out in
    // turn.
    std::vector<std::set<std::size_t>> suspects{known};
    Samples misfits = Witnesses(takes, known).misfits;
    for (std::size_t n = 0; n < mostSuspects; ++n) {
        const std::size_t worst = indexOfMaximum(misfits);
        if (misfits[worst] < harmlessMisfit / 10)
            break;
        suspects.emplace_back(known).insert(worst);
        misfits[worst] = 0;
    }
    std::set<std::size_t> early = known;
    for (std::size_t take = 0; take < std::min(mostEarlyTakes, takes.size()) && suspects.size() > 1; ++take)
        if (early.insert(take).second)
            suspects.push_back(early);

    std::vector<ReorderedTake> found;
    double leastUsual = HUGE_VAL;
    for (const std::set<std::size_t>& leftOut : suspects) {
        // With no take to spare, the witnesses cannot show how well they agree: only gross faults count then.
        const std::size_t needed = fewestWitnesses + (leftOut.size() > known.size() ? 1 : 0);
        if (leftOut.empty() || takes.size() < leftOut.size() + needed)
            continue;
        const Witnesses witnesses(takes, leftOut);
        std::vector<ReorderedTake> reordered;
        for (const std::size_t take : leftOut)
            if (const std::optional<ReorderedTake> one = otherOrderOf(takes, witnesses, take))
                reordered.push_back(*one);
        if (!reordered.empty() && witnesses.usual < leastUsual / 2) {
            leastUsual = witnesses.usual;
            found = std::move(reordered);
        }
    }
    return found;
}

} // namespace ambilab::dsp
