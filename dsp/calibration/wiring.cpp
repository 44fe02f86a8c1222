#include "dsp/calibration/wiring.hpp"

#include "dsp/calibration/signature.hpp"
#include "dsp/core/statistics.hpp"

#include <algorithm>

namespace ambilab::dsp {
namespace {

/// Here real capsules keep their pattern, and a radius that is somewhat wrong does little.
constexpr Band comparedBand{Hertz{400}, Hertz{2000}};
constexpr std::size_t comparedBins = 16;
/// Up to this kr, any body leaves the capsules' signals much as the geometry has them.
constexpr double krOfSmallBody = 1.1;
/// Uncalibrated microphones point up to 30° wrong; the steps of a calibration are 55° apart or more.
constexpr Degrees aimTolerance{42};

// The limits on misfit(), which is the share of a take's energy that a model leaves unexplained.

/// Capsules that differ by 1.5 dB leave about 0.01, so below this mean no cable is worth suspecting.
constexpr double soundSessionMisfit = 0.02;
/// One take of sound capsules, aimed some degrees off, stays below this.
constexpr double soundTakeMisfit = 0.05;
/// Above this no direction explains a take well, so a cable may be the better explanation.
constexpr double doubtfulMisfit = 0.1;
/// Above this no direction explains it at all: capsules 5 dB apart still leave less.
constexpr double hopelessMisfit = 0.25;

/// Fewer takes may all be heard from their labels by chance.
constexpr std::size_t fewestTakesToBlameModel = 4;

/// Two swaps and two inversions. More than that is the wrong microphone, and no slip of the hand.
constexpr std::size_t mostWiringFaults = 4;
/// Undoing one of several faults must leave at most this share of the misfit; chance gains less.
constexpr double shareLeftByOneFault = 0.9;
/// Undoing them all must leave at most this share. What remains is then the capsules' own.
constexpr double shareLeftByAllFaults = 0.45;
/// A correction helps a take if it leaves at most this share of its misfit.
constexpr double shareLeftByHelp = 0.5;

/// The ideal array's signature for any direction.
Signature signatureFrom(const ArrayTakes& takes, Direction source, std::span<const std::size_t> bins) {
    Signature signature(comparedBins);
    const Vector towards = source.unitVector();
    for (std::size_t n = 0; n < comparedBins; ++n)
        for (std::size_t c = 0; c < takes.microphone.size(); ++c)
            signature[n].push_back(takes.idealCapsules.response(c, towards, bins[n]));
    std::ranges::transform(signature, signature.begin(), normalised);
    return signature;
}

Samples misfits(const std::vector<Signature>& measured, const std::vector<Signature>& model) {
    Samples each(measured.size());
    std::ranges::transform(measured, model, each.begin(), misfit);
    return each;
}

/// Applies a fault, which also undoes it.
void toggle(std::vector<Signature>& takes, const WiringFault& fault) {
    for (Signature& take : takes)
        for (Spectrum& vector : take) {
            if (fault.kind == WiringFault::Kind::swapped)
                std::swap(vector[fault.capsule], vector[fault.other]);
            else
                vector[fault.capsule] *= -1;
        }
}

std::vector<WiringFault> possibleFaults(std::size_t capsules) {
    std::vector<WiringFault> faults;
    for (std::size_t a = 0; a < capsules; ++a) {
        faults.push_back({WiringFault::Kind::inverted, a, a});
        for (std::size_t b = a + 1; b < capsules; ++b)
            faults.push_back({WiringFault::Kind::swapped, a, b});
    }
    return faults;
}

/// Undoes faults one by one while that helps, and keeps the result only if it explains the takes far better.
std::vector<WiringFault> undoWiringFaults(std::vector<Signature>& measured,
                                          const std::vector<Signature>& model) {
    const Samples before = misfits(measured, model);
    if (mean(before) < soundSessionMisfit)
        return {};
    const std::vector<WiringFault> candidates = possibleFaults(measured.front().front().size());
    std::vector<Signature> mended = measured;
    std::vector<WiringFault> undone;
    for (double current = mean(before); undone.size() < mostWiringFaults;) {
        Samples scores;
        for (const WiringFault& fault : candidates) {
            toggle(mended, fault);
            scores.push_back(mean(misfits(mended, model)));
            toggle(mended, fault);
        }
        const auto best = std::ranges::min_element(scores);
        if (*best > shareLeftByOneFault * current)
            break;
        current = *best;
        undone.push_back(candidates[static_cast<std::size_t>(best - scores.begin())]);
        toggle(mended, undone.back());
    }
    // A swap that helps one take alone is that take aimed at the other capsule.
    const Samples after = misfits(mended, model);
    std::size_t helped = 0;
    for (std::size_t take = 0; take < after.size(); ++take)
        helped += after[take] < shareLeftByHelp * before[take] ? 1 : 0;
    const bool swaps = std::ranges::count(undone, WiringFault::Kind::swapped, &WiringFault::kind) > 0;
    if (mean(after) > shareLeftByAllFaults * mean(before) || helped < (swaps ? 2 : 1))
        return {};
    measured = std::move(mended);
    return undone;
}

/// The one fault, if any, without which this take is as labelled.
std::optional<WiringFault> faultOfOneTake(const Signature& measured, const Signature& model) {
    const auto misfitWithout = [&](const WiringFault& fault) {
        std::vector<Signature> mended{measured};
        toggle(mended, fault);
        return misfit(mended.front(), model);
    };
    const WiringFault best = std::ranges::min(possibleFaults(measured.front().size()), {}, misfitWithout);
    return misfitWithout(best) < soundTakeMisfit ? std::optional(best) : std::nullopt;
}

Direction heardFrom(const ArrayTakes& takes, const Signature& measured, std::span<const std::size_t> bins) {
    return bestDirection(
        [&](Direction source) { return misfit(measured, signatureFrom(takes, source, bins)); },
        takes.microphone.isPlanar());
}

double usualMisfit(const ArrayTakes& takes, std::span<const std::size_t> bins) {
    Samples each;
    for (std::size_t take = 0; take < takes.size(); ++take)
        each.push_back(misfit(signatureOf(takes.measured, take, bins), signatureOf(takes.model, take, bins)));
    return median(each);
}

/// Those of `comparedBand`, unless the array is large and has a body that its description lacks. Such an
/// array fits far better lower down, which no fault of wiring does to this degree.
std::vector<std::size_t> binsToCompare(const ArrayTakes& takes) {
    std::vector<std::size_t> usual = evenBins(takes.grid(), comparedBand, comparedBins);
    const Hertz highest = limitingFrequency(takes.microphone, takes.propagation.speed) * (krOfSmallBody / 2);
    if (highest >= comparedBand.high)
        return usual;
    const std::vector<std::size_t> lower =
        evenBins(takes.grid(), {std::min(comparedBand.low, highest / 2), highest}, comparedBins);
    const double misfitAsUsual = usualMisfit(takes, usual);
    return misfitAsUsual > soundTakeMisfit && usualMisfit(takes, lower) < shareLeftByHelp * misfitAsUsual
               ? lower
               : usual;
}

} // namespace

std::vector<std::size_t> WiringDiagnosis::doubtedTakes() const {
    std::vector<std::size_t> takes = unexplained;
    for (const AimFault& fault : aim)
        takes.push_back(fault.take);
    for (const PassingFault& fault : passing)
        takes.push_back(fault.take);
    return takes;
}

WiringDiagnosis diagnoseWiring(const ArrayTakes& takes) {
    const std::vector<std::size_t> bins = binsToCompare(takes);
    std::vector<Signature> measured;
    std::vector<Signature> model;
    for (std::size_t take = 0; take < takes.size(); ++take) {
        measured.push_back(signatureOf(takes.measured, take, bins));
        model.push_back(signatureOf(takes.model, take, bins));
    }
    WiringDiagnosis diagnosis{undoWiringFaults(measured, model)};
    std::vector<std::size_t> bodily;
    for (std::size_t take = 0; take < takes.size(); ++take) {
        const double asLabelled = misfit(measured[take], model[take]);
        if (asLabelled < soundTakeMisfit)
            continue;
        const Direction heard = heardFrom(takes, measured[take], bins);
        const double asHeard = misfit(measured[take], signatureFrom(takes, heard, bins));
        const bool elsewhere = angleBetween(heard, takes.directions[take]) > aimTolerance;
        // Many a swap looks just like another direction, and wrong aim is the likelier then.
        if (const auto fault =
                asHeard > doubtfulMisfit ? faultOfOneTake(measured[take], model[take]) : std::nullopt)
            diagnosis.passing.push_back({take, *fault});
        else if (asHeard > hopelessMisfit)
            (elsewhere ? diagnosis.unexplained : bodily).push_back(take);
        else if (elsewhere && asHeard < shareLeftByHelp * asLabelled)
            diagnosis.aim.push_back({take, heard});
    }

    // Takes that all fit badly, yet best from where they were made, show a poor description and no fault.
    if (!diagnosis.unexplained.empty() || !diagnosis.aim.empty() || takes.size() < fewestTakesToBlameModel ||
        median(misfits(measured, model)) < doubtfulMisfit) {
        diagnosis.unexplained.insert(diagnosis.unexplained.end(), bodily.begin(), bodily.end());
        std::ranges::sort(diagnosis.unexplained);
    }
    return diagnosis;
}

Direction bestFittingDirection(const ArrayTakes& takes, std::size_t take) {
    const std::vector<std::size_t> bins = evenBins(takes.grid(), comparedBand, comparedBins);
    return heardFrom(takes, signatureOf(takes.measured, take, bins), bins);
}

std::optional<std::size_t> partnerAfterHalfTurn(const Microphone& microphone, std::size_t capsule) {
    Direction turned = microphone.capsules[capsule].direction;
    turned.azimuth = turned.azimuth + Degrees{180};
    for (std::size_t other = 0; other < microphone.size(); ++other)
        if (angleBetween(turned, microphone.capsules[other].direction) < Degrees{2})
            return other;
    return std::nullopt;
}

} // namespace ambilab::dsp
