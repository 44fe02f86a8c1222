#include "measurement/absorption/as_material.hpp"

#include "measurement/absorption/sample_result.hpp"
#include "measurement/absorption/settings.hpp"

#include <fmt/ranges.h>

namespace ambilab::lab {
namespace {

// The uncertainty of a band that is only modelled, as a share of α and outright. Miki's model, fitted to two
// octaves of a foam that does not follow it, stays within this.
constexpr double modelledShare = 0.15;
constexpr double modelledLeast = 0.05;

/// The band as the construction has it.
AbsorptionBand modelledBand(const dsp::ConstructionFit& fit, const dsp::OctaveBand& third, SquareMetres area,
                            MetresPerSecond speed) {
    constexpr int points = 5;
    AbsorptionBand band{third.centre, third.edges};
    for (int n = 0; n < points; ++n) {
        const Hertz frequency = third.edges.low + (third.edges.high - third.edges.low) * ((n + 0.5) / points);
        const dsp::ConstructionAtFrequency layer(fit.construction, frequency, speed);
        const auto admittanceAt = [&](double cosine) {
            return layer.admittance(fit.reaction == dsp::Reaction::local ? 1 : cosine);
        };
        band.admittance += layer.admittance() / double{points};
        band.normalAlpha += dsp::absorptionOf(dsp::reflectionFactor(layer.admittance())) / points;
        band.randomAlpha += dsp::randomIncidenceAbsorption(admittanceAt) / points;
        band.sabineAlpha +=
            dsp::FiniteSample(area, wavenumber(frequency, speed)).absorption(admittanceAt) / points;
    }
    return band;
}

} // namespace

Material asMaterial(const std::string& name, const MeasuredImpedance& measured, const Session& session) {
    const std::optional<dsp::ConstructionFit>& fit = measured.fit;
    // One construction cannot stand for positions that differ, nor for takes whose level is off.
    const bool modelFits = fit && fit->misfit <= dsp::poorMisfit &&
                           std::ranges::none_of(measured.thirds, [](const AbsorptionBand& band) {
                               return band.flags.contains(Flag::positions) ||
                                      band.flags.contains(Flag::gain) || band.flags.contains(Flag::plate);
                           });
    Material material{name, modelFits ? fitText(fit) : ""};
    for (const AlphaKind kind : {AlphaKind::normal, AlphaKind::random, AlphaKind::sabine})
        material.curves.push_back({measured.source, kind, originOf(session), false, session.isSimulated()});

    for (const dsp::OctaveBand& third : dsp::octaveBands({Hertz{50}, Hertz{10000}}, 3)) {
        const auto own = std::ranges::find_if(measured.thirds, [&](const AbsorptionBand& band) {
            return third.edges.contains(band.frequency);
        });
        const bool isModelled = own == measured.thirds.end() || !own->isTrusted();
        if (isModelled && !modelFits)
            continue;
        const AbsorptionBand band =
            isModelled ? modelledBand(*fit, third, measured.ratedArea, speedOfSound(session.temperature()))
                       : *own;
        const auto bandWith = [&](double alpha, double uncertainty) {
            alpha = std::max(alpha, 0.0);
            return MaterialBand{dsp::nominal(third.centre), alpha,
                                isModelled ? modelledLeast + modelledShare * alpha : uncertainty, isModelled};
        };
        material.curves[0].bands.push_back(bandWith(band.normalAlpha, band.uncertainty));
        material.curves[0].bands.back().impedance = 1.0 / band.admittance;
        material.curves[1].bands.push_back(bandWith(possibleRandomAlpha(band), band.randomUncertainty));
        material.curves[2].bands.push_back(bandWith(band.sabineAlpha, band.sabineUncertainty()));
    }
    return material;
}

Material asMaterial(const SampleResult& sample, const Session& session) {
    return asMaterial(
        sample.name,
        {MaterialSource::inSitu, sample.thirds, sample.fit, absorptionSettings(session).ratedArea}, session);
}

std::string originOf(const Session& session) {
    std::string time = session.created.substr(0, 19);
    std::ranges::replace(time, 'T', ' ');
    return time;
}

std::string fitText(const std::optional<dsp::ConstructionFit>& fit) {
    if (!fit)
        return tr("too few trusted bands");
    const dsp::Construction& found = fit->construction;
    std::vector<std::string> parts;
    if (found.facing)
        parts.push_back(tr("a facing of {:.2f} kg/m² and {:.0f} Pa·s/m", found.facing->mass.value,
                           found.facing->resistance.value));
    if (found.thickness > Metres{})
        parts.push_back(fmt::format("{:.1f} kPa·s/m², {:.0f} mm", found.resistivity.value / 1000,
                                    found.thickness.value * 1000));
    if (found.airGap > Metres{})
        parts.insert(found.gapIsInFront ? parts.end() - 1 : parts.end(),
                     tr("air gap {:.0f} mm", found.airGap.value * 1000));
    return fmt::format("{}{}", fmt::join(parts, ", "),
                       fit->misfit > dsp::poorMisfit ? tr(" (fits poorly)") : "");
}

} // namespace ambilab::lab
