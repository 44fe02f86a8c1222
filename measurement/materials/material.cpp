#include "measurement/materials/material.hpp"

#include "dsp/signal/frequency_grid.hpp"
#include "measurement/core/text.hpp"

#include <QRegularExpression>
#include <algorithm>

namespace ambilab::lab {

const MaterialBand* MaterialCurve::at(Hertz frequency) const {
    const auto band = std::ranges::find(bands, dsp::nominal(frequency), &MaterialBand::frequency);
    return band == bands.end() ? nullptr : &*band;
}

std::string MaterialCurve::title() const {
    return titleOf(source) + (origin.empty() ? "" : ", " + origin) + (simulated ? tr(" (simulated)") : "");
}

MaterialCurve inOctaves(const MaterialCurve& curve) {
    if (curve.inOctaves)
        return curve;
    MaterialCurve octaves{curve.source, curve.kind, curve.origin, true, curve.simulated};
    for (const dsp::OctaveBand& octave : dsp::octaveBands({Hertz{63}, Hertz{8000}}, 1)) {
        MaterialBand mean{dsp::nominal(octave.centre)};
        int count = 0;
        for (const MaterialBand& third : curve.bands)
            if (octave.edges.contains(third.frequency)) {
                ++count;
                mean.alpha += third.alpha / 3;
                mean.uncertainty += third.uncertainty / 3;
                mean.isModelled = mean.isModelled || third.isModelled;
            }
        if (count == 3)
            octaves.bands.push_back(mean);
    }
    return octaves;
}

const MaterialCurve* bestCurveOf(const Material& material, AlphaKind kind) {
    const auto rank = [](const MaterialCurve& curve) {
        const auto measured = std::ranges::count(curve.bands, false, &MaterialBand::isModelled);
        return std::tuple(!curve.simulated, !curve.isEstimate(), measured * (curve.inOctaves ? 3 : 1));
    };
    const MaterialCurve* best = nullptr;
    for (const MaterialCurve& curve : material.curves)
        if (curve.kind == kind && (best == nullptr || rank(curve) >= rank(*best)))
            best = &curve;
    return best;
}

Hertz thirdOctaveNamed(double hertz) {
    // A nominal centre lies within 1 % of the exact one, and an exact one of base two within 2 %.
    constexpr double furthest = 0.025;
    for (const dsp::OctaveBand& third : dsp::octaveBands({Hertz{25}, Hertz{20000}}, 3))
        if (std::abs(hertz / third.centre.value - 1) < furthest)
            return dsp::nominal(third.centre);
    throw InputError("{:g} Hz is not the centre of a third octave from 25 Hz to 20 kHz.", hertz);
}

std::optional<Hertz> thirdOctaveIn(std::string_view text) {
    static const QRegularExpression form(R"(^(\d[\d.,\s_]*(?:e[+-]?\d+)?)[\s_]?(k?)[\s_]?(?:hz)?$)",
                                         QRegularExpression::UseUnicodePropertiesOption);
    static const QRegularExpression gaps(R"([\s_])", QRegularExpression::UseUnicodePropertiesOption);
    // No band lies below 25 Hz, so this mark groups thousands.
    static const QRegularExpression thousands(R"(^(\d\d?)[.,](\d{3})$)");
    const QRegularExpressionMatch match = form.match(QString::fromStdString(lowerCase(text)));
    QString digits = match.captured(1).remove(gaps);
    const bool inKilohertz = !match.captured(2).isEmpty();
    const auto number =
        parseNumber((inKilohertz ? digits : digits.replace(thousands, "\\1\\2")).toStdString());
    return number ? std::optional(thirdOctaveNamed(*number * (inKilohertz ? 1000 : 1))) : std::nullopt;
}

} // namespace ambilab::lab
