#include "measurement/absorption/checks.hpp"

#include "dsp/core/statistics.hpp"
#include "measurement/absorption/codes.hpp"
#include "measurement/absorption/mix_ups.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/take_kinds.hpp"
#include "measurement/absorption/take_reader.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace ambilab::lab {
namespace {

constexpr Decibels wantedSignalToNoise{45};

/// For the takes to come.
Repair averaging(std::size_t sweeps) {
    return {tr("Average {} sweeps", sweeps), [sweeps](Session& session) { session.repeats = sweeps; }};
}

/// 0.25 dB moves a hard surface's α by 0.06. Putting the microphone back 5 mm wrong at 0.3 m is 0.15 dB.
constexpr Decibels noticeableDrift{0.25};
/// Capsules whose patterns differ make the turned take up to 2 dB louder or softer by themselves.
constexpr Decibels largestTurnedLevel{3};
constexpr dsp::TimeWindow directSoundWindow{milliseconds(2), milliseconds(4)};

/// Each capsule's level in the middle of the range.
dsp::Samples capsuleLevels(const Session& session, const Take& take, const Analyses& analyses) {
    const dsp::ChannelSpectra spectra = spectraOf(*analyses.at(take.number), directSoundWindow,
                                                  gridFor(session.rate, directSoundWindow), false);
    dsp::Samples levels;
    for (const dsp::Spectrum& channel : spectra.values)
        levels.push_back(
            powerLevel(dsp::bandMean(dsp::powerOf(channel), spectra.grid, {Hertz{500}, Hertz{3000}})).value);
    return levels;
}

bool hasErrors(const Session& session, const Take& take, const Analyses& analyses) {
    return std::ranges::count(checkTake(session, take, *analyses.at(take.number)), Severity::error,
                              &Finding::severity) > 0;
}

/// The errors of a take that a retake has replaced, while earlier takes are still measured against it.
Findings checkReplaced(const Session& session, const Take& take, const Analyses& analyses) {
    Findings findings = checkTake(session, take, *analyses.at(take.number));
    std::erase_if(findings, [](const Finding& finding) { return finding.severity != Severity::error; });
    for (Finding& finding : findings) {
        finding.message += " " + tr("This take has been repeated, but the samples that were measured before "
                                    "the repeat still use it.");
        finding.repair =
            Repair{tr("Use the repeat for those samples too"),
                   [number = take.number](Session& mended) { mended.takes.at(number - 1).excluded = true; },
                   tr("The results hold only if no gain was changed for the repeat.")};
    }
    return findings;
}

Findings checkDriftOf(const Session& session, const Reference& reference, const Analyses& analyses) {
    const std::optional<GainDrift> drift = driftOf(session, analyses, reference);
    if (!drift || std::abs(drift->worst.value) < noticeableDrift.value)
        return {};
    const Take& later = *std::max(reference.freeField, reference.again);
    return {about(
        later, warning(codes::freeFieldMoved,
                       "The free field has changed by {:.2f} dB {} since before the turned take: a gain, the "
                       "level or the distance has moved. Measure the free field and the turned take again.",
                       std::abs(drift->worst.value),
                       std::abs(drift->uneven.value) > noticeableDrift.value ? tr("at one input")
                                                                             : tr("at all inputs")))};
}

Findings checkTurnedBack(const Session& session, const Reference& reference, const Analyses& analyses) {
    const auto heard = [&](const Take* take) {
        return heardFrom(session, spectraOf(*analyses.at(take->number), directSoundWindow,
                                            gridFor(session.rate, directSoundWindow), false));
    };
    const Degrees off = angleBetween(heard(reference.freeField), heard(reference.again));
    if (reference.again->placement.kind != freeFieldAgainTake || off < Degrees{45})
        return {};
    return {about(*reference.again,
                  error(codes::wrongDirection,
                        "The microphone is still turned by about {:.0f}° from the first free-field "
                        "take. Turn it back as drawn and measure again.",
                        off.value))};
}

Findings checkTurn(const Session& session, const Take& freeField, const Take& turned,
                   const Analyses& analyses) {
    const auto heard = [&](const Take& take) {
        return heardFrom(session, spectraOf(*analyses.at(take.number), directSoundWindow,
                                            gridFor(session.rate, directSoundWindow), false));
    };
    const dsp::SurfaceGeometry& geometry = absorptionSettings(session).geometry;
    const Degrees wanted = Degrees{180} - geometry.directAngle() - geometry.incidence();
    const Degrees found = angleBetween(heard(freeField), heard(turned));
    const double louder = dsp::mean(capsuleLevels(session, turned, analyses)) -
                          dsp::mean(capsuleLevels(session, freeField, analyses));
    const bool isTurned = std::abs((found - wanted).value) < 45;
    // Only a half turn of a tetrahedron about one of its axes is sure to leave the mean level as it was.
    const bool keepsLevel = !geometry.isOblique() && session.microphone.size() == 4 &&
                            std::ranges::any_of(std::array{dsp::front, dsp::back}, [&](dsp::Direction axis) {
                                return angleBetween(axis, heard(freeField)) < Degrees{12};
                            });
    if (isTurned && keepsLevel && std::abs(louder) > largestTurnedLevel.value)
        return {about(turned,
                      error(codes::freeFieldMoved,
                            "This take is {:.1f} dB {} than \"{}\": a gain or the level has moved. Measure "
                            "both again.",
                            std::abs(louder), louder > 0 ? tr("louder") : tr("softer"), freeField.name))};
    if (isTurned)
        return {};
    return {
        about(turned, error(codes::wrongDirection,
                            "The microphone is turned by about {:.0f}° from the first free-field take, where "
                            "{:.0f}° are needed. Turn it as drawn and measure again.",
                            found.value, wanted.value))};
}

} // namespace

std::optional<GainDrift> driftOf(const Session& session, const Analyses& analyses,
                                 const Reference& reference) {
    if (reference.again == nullptr || hasErrors(session, *reference.again, analyses))
        return std::nullopt;
    dsp::Samples changes = capsuleLevels(session, *reference.again, analyses);
    std::ranges::transform(changes, capsuleLevels(session, *reference.freeField, analyses), changes.begin(),
                           std::minus{});
    const auto farthestFrom = [&](double centre) {
        return Decibels{
            std::ranges::max(changes, {}, [&](double change) { return std::abs(change - centre); }) - centre};
    };
    return GainDrift{farthestFrom(0), farthestFrom(dsp::mean(changes))};
}

std::size_t sweepsNeeded(const TakeAnalysis& background) {
    const Decibels lack = wantedSignalToNoise - background.signalToNoise.value_or(wantedSignalToNoise);
    return static_cast<std::size_t>(std::ceil(std::pow(10.0, std::min(lack.value, 60.0) / 10)));
}

Findings checkAbsorptionTakes(const Session& session, const std::vector<const Take*>& takes,
                              const Analyses& analyses) {
    const auto find = [&](TakeKind kind) {
        const auto found =
            std::ranges::find(takes, kind, [](const Take* take) { return take->placement.kind; });
        return found == takes.end() ? nullptr : *found;
    };
    Findings findings;
    if (const Take* background = find(backgroundTake);
        background != nullptr && !absorptionSettings(session).useNoise) {
        if (const std::size_t needed = sweepsNeeded(*analyses.at(background->number));
            needed > session.repeats) {
            findings.push_back(about(
                *background,
                needed <= mostRepeats
                    ? warning(codes::lowSnr,
                              "The background noise calls for {} sweeps per take; the session averages {}.",
                              needed, session.repeats)
                    : warning(codes::lowSnr,
                              "The background noise is too loud even for {} sweeps per take. Raise the "
                              "level, bring the loudspeaker "
                              "closer, or quieten the room.",
                              mostRepeats)));
            if (session.repeats < mostRepeats)
                findings.back().repair = averaging(std::min(needed, mostRepeats));
        }
    }

    std::vector<Reference> references{currentReference(session)};
    for (const Take* take : session.currentTakes())
        if (const Reference own = referenceFor(session, *take);
            isOverSurface(take->placement) && std::ranges::count(references, own) == 0)
            references.push_back(own);
    const auto isSound = [&](const Take* take) {
        return take != nullptr &&
               (take->replaced ? !hasErrors(session, *take, analyses) : std::ranges::count(takes, take) > 0);
    };
    std::set<const Take*> replaced;
    std::set<std::pair<const Take*, const Take*>> compared;
    for (const Reference& reference : references) {
        for (const Take* source : reference.sources())
            if (source->replaced && replaced.insert(source).second)
                append(findings, checkReplaced(session, *source, analyses));
        const Take* own =
            reference.freeFieldOfSecond != nullptr ? reference.freeFieldOfSecond : reference.freeField;
        if (isSound(own) && isSound(reference.turned) && compared.emplace(own, reference.turned).second)
            append(findings, checkTurn(session, *own, *reference.turned, analyses));
        if (isSound(reference.freeField) && isSound(reference.again) &&
            compared.emplace(reference.freeField, reference.again).second) {
            const Findings notBack = checkTurnedBack(session, reference, analyses);
            append(findings, notBack.empty() ? checkDriftOf(session, reference, analyses) : notBack);
        }
    }
    // After a wrong turn, or a level that is far off, the takes over surfaces only look mixed up.
    const bool areComparable = std::ranges::count(findings, Severity::error, &Finding::severity) == 0;
    for (const Finding& finding : findMixUps(session, takes, analyses))
        if (areComparable || finding.code == codes::sameTake)
            findings.push_back(finding);
    return findings;
}

} // namespace ambilab::lab
