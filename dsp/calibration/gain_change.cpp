#include "dsp/calibration/gain_change.hpp"

#include "dsp/calibration/capsule_fit.hpp"

namespace ambilab::dsp {

namespace {

/// The evidence for one set of takes having been scaled: how it goes with the residual, and how much of it
/// could show.
struct Evidence {
    double along = 0;
    double visible = 0;
};

/// Per take: for that take alone, then for it and all that follow.
using Hypotheses = std::vector<std::array<Evidence, 2>>;

/// Adds one capsule at one bin. Returns the energy of its residual.
double addEvidence(const CapsuleFit& fit, const Eigen::VectorXcd& responses, Hypotheses& hypotheses) {
    const Eigen::VectorXcd residual = fit.unexplained(responses);
    CapsuleFit::Terms projectionOfRest = CapsuleFit::Terms::Zero();
    Evidence rest;
    for (Eigen::Index take = responses.size(); take-- > 0;) {
        const CapsuleFit::Terms projection = fit.termsOf(take).conjugate() * responses[take];
        const Evidence alone{(std::conj(responses[take]) * residual[take]).real(),
                             std::norm(responses[take])};
        projectionOfRest += projection;
        rest = {rest.along + alone.along, rest.visible + alone.visible};
        auto& [single, lasting] = hypotheses[take];
        single = {single.along + alone.along,
                  single.visible + alone.visible - fit.explainedEnergy(projection)};
        lasting = {lasting.along + rest.along,
                   lasting.visible + rest.visible - fit.explainedEnergy(projectionOfRest)};
    }
    return residual.squaredNorm();
}

} // namespace

std::optional<GainChange> findGainChange(const ArrayTakes& takes) {
    if (takes.size() < CapsuleFit::fewestTakes)
        return std::nullopt;
    const std::size_t capsules = takes.microphone.size();
    const std::vector<Vector> sources = unitVectors(takes.directions);

    // The last entry is for all capsules together.
    std::vector<Hypotheses> hypotheses(capsules + 1, Hypotheses(takes.size()));
    double unexplained = 0;
    for (const std::size_t bin : probedBins(takes, {Hertz{500}, Hertz{2500}}))
        for (std::size_t c = 0; c < capsules; ++c) {
            const CapsuleFit fit(takes.idealCapsules, c, bin, sources, 1e-5);
            Eigen::VectorXcd responses(std::ssize(sources));
            for (Eigen::Index take = 0; take < responses.size(); ++take)
                responses[take] = takes.measured(bin, c, take);
            unexplained += addEvidence(fit, responses, hypotheses[c]);
            addEvidence(fit, responses, hypotheses.back());
        }

    // One take that is aimed wrong can look like one capsule's gain by up to 75 %.
    double mostExplained = 0.85 * unexplained;
    std::optional<GainChange> best;
    for (std::size_t c = 0; c <= capsules; ++c)
        for (std::size_t take = 0; take < takes.size(); ++take)
            for (const bool lasting : {false, true}) {
                const Evidence evidence = hypotheses[c][take][lasting ? 1 : 0];
                const double share = evidence.along / evidence.visible;
                if ((lasting && take < 2) || evidence.visible <= 0 ||
                    share * evidence.along <= mostExplained * (1 + 1e-6))
                    continue;
                mostExplained = share * evidence.along;
                best = GainChange{c < capsules ? std::optional(c) : std::nullopt, take, lasting,
                                  -amplitudeLevel(1 - share), share > 1};
            }
    return best;
}

} // namespace ambilab::dsp
