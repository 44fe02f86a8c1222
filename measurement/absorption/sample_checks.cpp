#include "measurement/absorption/sample_checks.hpp"

#include "measurement/absorption/codes.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/core/text.hpp"
#include "measurement/core/version.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>
#include <set>

namespace ambilab::lab {
namespace {

/// Sound takes of a simulated rig leave -35 dB and less. An aim that is 10° wrong leaves about this.
constexpr Decibels highestResidual{-26};
/// Waves from edges are named once they reach this share of what would flag a band, in so many third octaves.
constexpr double noticeableStray = 0.7;
constexpr std::ptrdiff_t strayBands = 3;

Findings checkResidual(const BoundTake& bound, Probe probe) {
    const std::optional<Decibels> residual = bound.reader->residual(*bound.take);
    if (!residual || !(*residual > highestResidual))
        return {};
    if (probe == Probe::p)
        return {warning(codes::highResidual,
                        "The free field cancels this take's direct sound only to {:.0f} dB. The loudspeaker "
                        "and the microphone must not move against each other.",
                        residual->value)};
    return {warning(
        codes::highResidual,
        "The free-field takes explain this one only to {:.0f} dB. The microphone may be turned or aimed some "
        "degrees wrong, a gain may have changed, or sound may come from the sample's edges or the room.",
        residual->value)};
}

Findings checkAgeOfFreeField(const BoundTake& bound) {
    const double age = std::abs(minutesBetween(bound.reader->reference().freeField->time, bound.take->time));
    if (!(age > freeFieldLifeInMinutes))
        return {};
    return {warning(codes::oldFreeField,
                    "The free field was measured {} away from this take. Capsules drift with temperature and "
                    "humidity: measure the free field again, and then this take.",
                    durationText(Seconds{60 * age}))};
}

Findings checkStrayWaves(const SampleDescription& description, const SurfaceCurve& local,
                         const SurfaceCurve& exact) {
    const auto stray = std::ranges::find(exact.doubts, Flag::edges, &Doubt::flag);
    if (stray == exact.doubts.end())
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
        codes::edgeWaves, "From {}, waves arrive that the sample's description does not explain. {}",
        rangeText({hit.front(), hit.back()}),
        description.edges() ? tr("Check its size and its mounting, and that the probe is over its middle.")
                            : tr("If it has edges within a metre or two, give its size and its mounting. "
                                 "Otherwise look for something that reflects nearby."))};
}

} // namespace

Findings checkPosition(const AbsorptionInputs& inputs, const SampleTakes& takes, const Readings& readings,
                       std::size_t position, const SurfaceCurve& exact) {
    const BoundTake& bound = takes.all[position];
    Findings findings = checkResidual(bound, absorptionSettings(inputs.session).probe);
    append(findings, checkAgeOfFreeField(bound));
    append(findings, checkStrayWaves(takes.description, readings.local().curves[position], exact));
    for (Finding& finding : findings)
        finding = about(*bound.take, std::move(finding));
    return findings;
}

Findings checkSample(const SampleResult& sample) {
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

} // namespace ambilab::lab
