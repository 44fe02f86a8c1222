#include "measurement/absorption/evaluate.hpp"

#include "dsp/core/parallel.hpp"
#include "measurement/absorption/codes.hpp"
#include "measurement/absorption/evaluate_sample.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/take_kinds.hpp"
#include "measurement/filters/filter_set.hpp"

#include <algorithm>
#include <set>

namespace ambilab::lab {
namespace {

/// `takes` are those over the samples.
void noteWhatItCosts(const AbsorptionInputs& evaluation, std::span<const Take* const> takes,
                     Findings& findings) {
    const Session& session = evaluation.session;
    const AbsorptionSettings& settings = absorptionSettings(session);
    if (session.isSimulated())
        findings.push_back(warning(codes::simulated, "These takes were simulated in the virtual lab."));
    if (takes.front()->isNoise)
        findings.push_back(warning(codes::noWindow,
                                   "Noise recordings cannot be time-windowed, so the result includes room "
                                   "reflections. Their ripple increases the uncertainty."));
    if (settings.probe == Probe::pp && !settings.spacing) {
        const TakeReader reader(session, evaluation.analyses, referenceFor(session, *takes.front()),
                                windowFor(session, evaluation.analyses, takes.first(1)), {});
        findings.push_back(warning(
            codes::estimatedSpacing,
            "The microphones' spacing, {:.1f} mm, was estimated from the free field. Give it if you know it.",
            std::abs(reader.spacing().value) * 1000));
    }
    if (settings.probe != Probe::tetra)
        return;
    const std::string cost = evaluation.filters
                                 ? tr("The filter set corrects the capsules' mismatch. It does not correct "
                                      "that of the preamplifiers unless you enter their gains.")
                                 : tr("The capsules' mismatch stays in the result: 1 dB can change α by 0.3 "
                                      "on a surface that absorbs little.");
    const auto lacking = std::ranges::find_if(
        takes, [&](const Take* take) { return referenceFor(session, *take).turned == nullptr; });
    if (settings.method != AbsorptionMethod::exact)
        findings.push_back(warning(
            codes::simplerMethod,
            "This method assumes a simplified sound field, and uses only the W and X signals. {}", cost));
    else if (lacking != takes.end() && referenceFor(session, **lacking).second() != nullptr)
        findings.push_back(
            warning(codes::noTurnedTake,
                    "The turned free-field take is missing, so the take over the hard plate replaces it. The "
                    "plate then cannot check the rig, and whatever it absorbs is missing from the result."));
    else if (lacking != takes.end())
        findings.push_back(warning(codes::noTurnedTake,
                                   "The turned free-field take is missing, so the result comes from the W "
                                   "and X signals. {} Measure the turned take.",
                                   cost));
}

} // namespace

std::optional<dsp::FilterMatrix> sessionFilters(const Path& folder, const Session& session) {
    if (session.filters.empty())
        return std::nullopt;
    return readFilterMatrix(folder / session.filters);
}

AbsorptionResult evaluateAbsorption(const Session& session, const Analyses& analyses, const Findings& checked,
                                    const std::optional<dsp::FilterMatrix>& filters, Progress& progress,
                                    std::optional<std::size_t> only) {
    const std::vector<Sample>& samples = absorptionSettings(session).samples;
    std::vector<std::size_t> measured;
    std::vector<const Take*> takes;
    for (std::size_t sample = 0; sample < samples.size(); ++sample) {
        const std::vector<const Take*> own = takesOfSample(session, sample);
        if (own.empty() || only.value_or(sample) != sample)
            continue;
        measured.push_back(sample);
        takes.insert(takes.end(), own.begin(), own.end());
    }
    const Take* freeField = currentReference(session).freeField;
    if (freeField == nullptr || takes.empty())
        throw InputError("A result needs the free field and at least one sample. Measure {} first.",
                         freeField == nullptr ? tr("the free field") : tr("a sample"));

    AbsorptionResult result{{}, {}, checked};
    const std::vector<const Take*> involved = withReferences(session, takes);
    for (const Take* take : involved)
        if (take->isNoise != involved.front()->isNoise)
            throw InputError(
                "\"{}\" and the free field must both be measured with sweeps, or both with noise.",
                take->name);
    for (const Take* take : involved)
        if (take->placement.kind == plateTake)
            if (std::optional<PlateCheck> plate = checkPlate(session, analyses, *take, filters))
                result.plates.push_back(std::move(*plate));
    const AbsorptionInputs evaluation{session, analyses, filters, result.plates};
    noteWhatItCosts(evaluation, takes, result.findings);
    for (const PlateCheck& plate : result.plates)
        append(result.findings, plate.findings);

    // A small sample takes all cores, and is evaluated while its equations are at hand. The others are quick.
    result.samples.resize(measured.size());
    const auto isSmall = [&](std::size_t n) { return samples[measured[n]].description.edges().has_value(); };
    for (std::size_t n = 0; n < measured.size(); ++n)
        if (isSmall(n)) {
            prepareSample(evaluation, measured[n], progress, real(n) / real(measured.size()),
                          (real(n) + 0.9) / real(measured.size()));
            result.samples[n] = evaluateSample(evaluation, measured[n], progress);
        }
    dsp::parallelFor(measured.size(), [&](std::size_t n) {
        progress.report(std::max(progress.fraction(), real(n) / real(measured.size())));
        if (!isSmall(n))
            result.samples[n] = evaluateSample(evaluation, measured[n], progress);
    });
    for (const SampleResult& sample : result.samples)
        append(result.findings, sample.findings);
    return result;
}

} // namespace ambilab::lab
