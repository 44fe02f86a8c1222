#include "dsp/calibration/capsule_methods.hpp"

#include "dsp/core/error.hpp"

#include <algorithm>

namespace ambilab::dsp {

namespace {

SpectrumMatrix coloured(SpectrumMatrix responses, std::span<const double> colour) {
    responses.scale([&](std::size_t bin, std::size_t, std::size_t) { return std::sqrt(colour[bin]); });
    return responses;
}

SpectrumMatrix invertEach(SpectrumMatrix responses, const Spectrum& target,
                          const Regularisation& regularisation) {
    for (std::size_t c = 0; c < responses.rows(); ++c)
        responses.setSpectrum(
            c, 0, kirkebyInverse(responses.spectrum(c, 0), target, regularisation, responses.grid()));
    return responses;
}

} // namespace

SpectrumMatrix capsulesOnAxis(const ArrayTakes& takes) {
    SpectrumMatrix responses(takes.grid(), takes.microphone.size(), 1);
    for (std::size_t c = 0; c < responses.rows(); ++c) {
        const Capsule& capsule = takes.microphone.capsules[c];
        const auto take = takes.find(capsule.direction, Degrees{10});
        if (!take)
            throw InputError("This method needs a take on the axis of capsule {}. Measure it, or use the "
                             "method \"Measured matrix\".",
                             capsule.name);
        for (std::size_t bin = 0; bin < responses.bins(); ++bin)
            responses(bin, c, 0) = takes.measured(bin, c, *take) / takes.model(bin, c, *take);
    }
    return responses;
}

SpectrumMatrix matchGains(const ArrayTakes& takes, std::span<const double> colour, Band range) {
    const SpectrumMatrix responses = coloured(capsulesOnAxis(takes), colour);
    const std::vector<OctaveBand> thirds = octaveBands(range, 3);
    if (thirds.empty())
        throw InputError("There is no third octave from {:g} to {:g} Hz to match the gains in.",
                         range.low.value, range.high.value);
    Samples levels(responses.rows());
    for (std::size_t c = 0; c < levels.size(); ++c) {
        Samples magnitudes(responses.bins());
        std::ranges::transform(responses.spectrum(c, 0), magnitudes.begin(),
                               [](Complex bin) { return std::abs(bin); });
        for (const OctaveBand& band : thirds)
            levels[c] += bandMean(magnitudes, takes.grid(), band.edges);
    }
    const double weakest = std::ranges::min(levels);
    for (double& level : levels)
        level = weakest / level;
    return constantMatrix(takes.grid(), levels.size(), levels);
}

SpectrumMatrix matchOnAxis(const ArrayTakes& takes, std::span<const double> colour,
                           std::optional<std::size_t> model, const Regularisation& regularisation) {
    if (model)
        requireRange("The capsule to match the others to", real(*model + 1), 1,
                     real(takes.microphone.size()));
    const SpectrumMatrix responses = coloured(capsulesOnAxis(takes), colour);
    return invertEach(responses, model ? responses.spectrum(*model, 0) : Spectrum(responses.bins(), 1.0),
                      regularisation);
}

SpectrumMatrix matchDiffuseField(const ArrayTakes& takes, std::span<const double> colour,
                                 const Regularisation& regularisation) {
    if (takes.size() < 5)
        throw InputError("Diffuse-field matching needs takes from at least five directions.");
    // Against the ideal capsule in the same directions, so that these need not cover the sphere evenly.
    SpectrumMatrix responses(takes.grid(), takes.microphone.size(), 1);
    for (std::size_t bin = 0; bin < responses.bins(); ++bin)
        for (std::size_t c = 0; c < responses.rows(); ++c) {
            double measured = 0;
            double idealCapsules = 0;
            for (std::size_t take = 0; take < takes.size(); ++take) {
                measured += std::norm(takes.measured(bin, c, take));
                idealCapsules += std::norm(takes.model(bin, c, take));
            }
            responses(bin, c, 0) = std::sqrt(measured / idealCapsules);
        }
    return invertEach(coloured(std::move(responses), colour), Spectrum(colour.size(), 1.0), regularisation);
}

SpectrumMatrix afterCapsuleFilters(SpectrumMatrix encoder, const SpectrumMatrix& capsuleFilters) {
    encoder.scale([&](std::size_t bin, std::size_t, std::size_t c) { return capsuleFilters(bin, c, 0); });
    return encoder;
}

} // namespace ambilab::dsp
