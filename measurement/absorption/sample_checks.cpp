#include "measurement/absorption/sample_checks.hpp"

#include "dsp/core/statistics.hpp"
#include "measurement/absorption/checks.hpp"
#include "measurement/absorption/codes.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/absorption/uncertainty_budget.hpp"
#include "measurement/core/text.hpp"
#include "measurement/core/version.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>
#include <set>

namespace ambilab::lab {
namespace {

// Two readings that differ by less in every third octave, at the rig's and at random incidence, give the same
// result.
constexpr double noticeableAlpha = 0.03;
constexpr double noticeableRandomAlpha = 0.05;
/// Waves from edges are named once they reach this share of what would flag a band, in so many third octaves.
constexpr double noticeableStray = 0.7;
constexpr std::ptrdiff_t strayBands = 3;

Findings checkResidual(const BoundTake& bound, Probe probe) {
    const std::optional<Decibels> residual = highResidualOf(bound);
    if (!residual)
        return {};
    if (probe == Probe::p)
        return {warning(codes::highResidual,
                        "Subtracting the free field reduces this take's direct sound only to {:.0f} dB. The "
                        "loudspeaker and the microphone must not move relative to each other.",
                        residual->value)};
    return {warning(
        codes::highResidual,
        "This take matches the free-field takes only to a residual of {:.0f} dB. The microphone may be aimed "
        "some degrees wrong, a gain may have changed, or sound may come from the sample's edges or the room.",
        residual->value)};
}

Findings checkAgeOfFreeField(const BoundTake& bound) {
    const double age = std::abs(minutesBetween(bound.reader->reference().freeField->time, bound.take->time));
    if (!(age > freeFieldLifeInMinutes))
        return {};
    return {warning(codes::oldFreeField,
                    "The free-field reference and this take were measured {} apart. Capsules drift with "
                    "temperature and humidity: measure the free field again, and then this take.",
                    durationText(Seconds{60 * age}))};
}

Findings checkStrayWaves(const SampleDescription& description, const SurfaceCurve& local,
                         const SurfaceCurve& exact) {
    const auto stray = std::ranges::find(exact.components, Flag::edges, &UncertaintyComponent::flag);
    if (stray == exact.components.end())
        return {};
    const std::vector<AbsorptionBand> thirds = bandsOf(std::span(&local, 1), Resolution::third);
    const dsp::Samples shifts = inThirds(exact, stray->shift);
    std::vector<Hertz> hit;
    for (std::size_t n = 0; n < thirds.size(); ++n)
        if (isWellMeasured(thirds[n]) && shifts[n] > noticeableStray * stray->limit)
            hit.push_back(thirds[n].frequency);
    if (std::ssize(hit) < strayBands)
        return {};
    return {warning(
        codes::edgeWaves, "From {}, there are reflections that the sample's description does not explain. {}",
        rangeText({hit.front(), hit.back()}),
        description.edges() ? tr("Check its size and its mounting, and that the probe is over its middle.")
                            : tr("If it has edges within a metre or two, give its size and its mounting. "
                                 "Otherwise look for something that reflects nearby."))};
}

Findings checkNegativeBands(const SampleResult& sample) {
    const auto negative = std::ranges::find_if(sample.thirds, [](const AbsorptionBand& band) {
        return band.flags.contains(Flag::impossible) &&
               std::ranges::includes(std::set{Flag::negative, Flag::impossible, Flag::edges, Flag::reaction},
                                     band.flags);
    });
    if (negative == sample.thirds.end())
        return {};
    return {warning(codes::negativeAbsorption,
                    "\"{}\" shows α = {:.2f} at {:.0f} Hz, which no surface can have. Check the heights and "
                    "the sample's size, and that no gain has changed.",
                    sample.name, negative->alpha, negative->frequency.value)};
}

bool hasFlag(const SampleResult& sample, Flag flag) {
    return std::ranges::any_of(sample.thirds,
                               [&](const AbsorptionBand& band) { return band.flags.contains(flag); });
}

/// Names the highest and the lowest position in the band where they differ most.
Findings checkSpread(const SampleTakes& takes, const SampleResult& sample) {
    if (!hasFlag(sample, Flag::positions))
        return {};
    const auto worst = std::ranges::max_element(sample.thirds, {}, [](const AbsorptionBand& band) {
        return band.flags.contains(Flag::positions) ? band.spread : 0;
    });
    dsp::Samples alphas;
    for (const SurfaceCurve& position : sample.positions)
        alphas.push_back(inThirds(position, dsp::alphasOf(position.estimates))
                             .at(static_cast<std::size_t>(worst - sample.thirds.begin())));
    const auto [lowest, highest] = std::ranges::minmax_element(alphas);
    const auto nameOf = [&](auto position) {
        return takes.all[static_cast<std::size_t>(position - alphas.begin())].take->name;
    };
    return {warning(codes::positionsDiffer,
                    "The positions of \"{}\" differ: at {}, \"{}\" gives α = {:.2f} and \"{}\" gives {:.2f}. "
                    "Their spread is in the uncertainty. Check that all are takes of this sample, and "
                    "measure more positions if it is uneven.",
                    sample.name, rangeText({worst->frequency, worst->frequency}), nameOf(highest), *highest,
                    nameOf(lowest), *lowest)};
}

Findings checkHeightAndLevel(const AbsorptionInputs& inputs, const SampleTakes& takes,
                             const Readings& readings) {
    const BoundTake& first = takes.all.front();
    const std::optional<dsp::ConstructionFit>& fit = readings.best().fit;
    // A construction of the wrong make also takes a wrong height or level to fit better.
    if (!fit || !(fit->bassMisfit < 2 * dsp::goodBassMisfit))
        return {};
    if (const std::optional<Metres> error = heightErrorOf(inputs, first, readings)) {
        const Metres height = first.rigPosition.geometry.microphoneHeight;
        return {warning(codes::heightOrLevel,
                        "The reflection from \"{}\" puts the microphone at about {:.0f} mm, not at {:.0f} "
                        "mm. Check that height.",
                        takes.name, (height + *error).value * 1000, height.value * 1000)};
    }
    const std::optional<Decibels> level = levelErrorOf(inputs, first, readings);
    // The repeated free field has named a gain that moved.
    const std::optional<GainDrift> drift =
        driftOf(inputs.session, inputs.analyses, first.reader->reference());
    if (!level || (drift && 2 * std::abs(drift->worst.value) > std::abs(level->value)))
        return {};
    return {warning(codes::heightOrLevel,
                    "The reflection from \"{}\" is about {:.1f} dB too {} for any construction. A height is "
                    "wrong, or a gain or the level has changed between the free-field takes. Check the "
                    "heights, and measure the hard plate.",
                    takes.name, std::abs(level->value), *level > Decibels{} ? tr("strong") : tr("weak"))};
}

Findings checkConstruction(const SampleTakes& takes, const SampleResult& sample) {
    // Nothing fits a take that has another fault, and that fault is named.
    const bool isExplained = !sample.findings.empty() || hasFlag(sample, Flag::positions) ||
                             hasFlag(sample, Flag::body) || sample.positions.front().capsulesUnknown ||
                             !sample.window;
    if (!takes.findConstruction || isExplained || !sample.fit)
        return {};
    const bool costsTrust = hasFlag(sample, Flag::reaction) || hasFlag(sample, Flag::gain);
    if (costsTrust ? sample.fit->bassMisfit < 2 * dsp::goodBassMisfit
                   : sample.fit->misfit < dsp::poorMisfit || sample.reaction == dsp::Reaction::local)
        return {};
    return {
        warning(codes::noConstruction,
                "No combination of facing, porous layer and air gap fits \"{}\", so its dependence on the "
                "angle of incidence is not known. This increases the uncertainty, most of all for random "
                "incidence. Check the heights. With a higher source, the construction matters less.",
                sample.name)};
}

bool differNoticeably(const SurfaceCurve& one, const SurfaceCurve& other) {
    const std::vector<AbsorptionBand> a = bandsOf(std::span(&one, 1), Resolution::third);
    const std::vector<AbsorptionBand> b = bandsOf(std::span(&other, 1), Resolution::third);
    for (std::size_t n = 0; n < a.size(); ++n)
        if (isWellMeasured(a[n]) && (std::abs(a[n].alpha - b[n].alpha) > noticeableAlpha ||
                                     std::abs(a[n].randomAlpha - b[n].randomAlpha) > noticeableRandomAlpha))
            return true;
    return false;
}

} // namespace

Findings checkPosition(const AbsorptionInputs& inputs, const SampleTakes& takes, const Readings& readings,
                       std::size_t position, const SurfaceCurve& curve) {
    const BoundTake& bound = takes.all[position];
    Findings findings = checkResidual(bound, absorptionSettings(inputs.session).probe);
    append(findings, checkAgeOfFreeField(bound));
    append(findings, checkStrayWaves(takes.description, readings.local().curves[position], curve));
    for (Finding& finding : findings)
        finding = about(*bound.take, std::move(finding));
    return findings;
}

Findings checkSample(const AbsorptionInputs& inputs, const SampleTakes& takes, const Readings& readings,
                     const SampleResult& sample) {
    Findings findings = checkNegativeBands(sample);
    append(findings, checkSpread(takes, sample));
    append(findings, checkHeightAndLevel(inputs, takes, readings));
    append(findings, checkConstruction(takes, sample));
    if (hasFlag(sample, Flag::body) && sample.findings.empty())
        findings.push_back(warning(
            codes::bodyScatters,
            "Over \"{}\", the microphone's body scatters too much sound for some bands. {}", sample.name,
            takes.all.front().rigPosition.scattering
                ? tr("Raise the microphone, and measure the free field, the hard plate and the sample again.")
                : tr("Measure the hard plate at the same height, so that the scattering can be removed.")));
    return findings;
}

std::string questionAbout(const SampleTakes& takes, const Readings& readings) {
    const Reading& best = readings.best();
    std::vector<std::string> questions;
    const auto ask = [&](bool isOpen, const std::string& question) {
        if (isOpen && std::ranges::count(questions, question) == 0)
            questions.push_back(question);
    };
    for (const std::size_t n : readings.rivals) {
        const Reading& rival = readings.all[n];
        if (!differNoticeably(best.curves.front(), rival.curves.front()))
            continue;
        if (rival.reaction != best.reaction) {
            ask(!takes.description.reaction, tr("Is it divided into cells?"));
        } else if (best.fit && rival.fit) {
            const dsp::Construction& one = best.fit->construction;
            const dsp::Construction& other = rival.fit->construction;
            ask(!takes.description.airGap && (one.airGap > Metres{}) != (other.airGap > Metres{}),
                tr("Is there air behind it?"));
            ask(!takes.description.facing && one.facing.has_value() != other.facing.has_value(),
                tr("Is it perforated, or covered by a foil or a fabric?"));
        }
    }
    std::string text;
    for (const std::string& question : questions)
        text += (text.empty() ? "" : " ") + question;
    return text;
}

} // namespace ambilab::lab
