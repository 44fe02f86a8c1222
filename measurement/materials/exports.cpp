#include "measurement/materials/exports.hpp"

#include "measurement/core/notices.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/csv.hpp"

#include <QRegularExpression>
#include <algorithm>
#include <fmt/ranges.h>
#include <set>

namespace ambilab::lab {
namespace {

constexpr std::array exportedOctaves{63.0, 125.0, 250.0, 500.0, 1000.0, 2000.0, 4000.0, 8000.0};
/// ODEON's own library stays below this number.
constexpr std::size_t firstOdeonNumber = 20001;
constexpr qsizetype longestCattName = 15;

struct Exported {
    const Material* material = nullptr;
    const MaterialCurve* curve = nullptr;
    std::array<double, exportedOctaves.size()> alphas{};

    [[nodiscard]] std::string description() const {
        return onOneLine(material->name) + (curve->simulated ? " (simulated)" : "");
    }
};

/// None unless the octaves from 125 Hz to 4 kHz are there. The outermost may repeat their neighbours.
std::optional<Exported> octavesOf(const Material& material, AlphaKind kind) {
    Exported exported{&material, bestCurveOf(material, kind)};
    if (exported.curve == nullptr)
        return std::nullopt;
    const MaterialCurve octaves = inOctaves(*exported.curve);
    for (std::size_t n = 0; n < exportedOctaves.size(); ++n) {
        const MaterialBand* band = octaves.at(Hertz{exportedOctaves[n]});
        if (band == nullptr)
            band = octaves.at(Hertz{std::clamp(exportedOctaves[n], 125.0, 4000.0)});
        if (band == nullptr)
            return std::nullopt;
        exported.alphas[n] = std::max(band->alpha, 0.0);
    }
    return exported;
}

std::optional<Exported> exportedAs(const Material& material, MaterialFormat format) {
    if (format == MaterialFormat::impedance) {
        const MaterialCurve* curve = bestCurveOf(material, AlphaKind::normal);
        return curve ? std::optional(Exported{&material, curve}) : std::nullopt;
    }
    std::optional<Exported> measured = octavesOf(material, AlphaKind::sabine);
    if (format == MaterialFormat::octaves)
        return measured;
    std::optional<Exported> chosen = octavesOf(material, AlphaKind::random);
    if (!chosen || (chosen->curve->simulated && measured && !measured->curve->simulated))
        chosen = measured;
    if (chosen)
        for (double& alpha : chosen->alphas)
            alpha = std::min(alpha, 1.0);
    return chosen;
}

/// These programs read Windows' own code page.
std::string inLatin1(const std::string& text) {
    return QString::fromStdString(text).toLatin1().toStdString();
}

std::string asOdeonLibrary(const std::vector<Exported>& all) {
    std::string text;
    for (std::size_t n = 0; n < all.size(); ++n)
        text += fmt::format("{}\t{}\r\n{:.5f}\r\n", firstOdeonNumber + n, all[n].description(),
                            fmt::join(all[n].alphas, "\t"));
    return inLatin1(text);
}

std::string asCattDefinitions(const std::vector<Exported>& all) {
    std::string text;
    std::set<QString> used;
    for (const Exported& each : all) {
        QString stem = QString::fromStdString(each.material->name).normalized(QString::NormalizationForm_KD);
        stem = stem.remove(QRegularExpression("\\p{M}")).replace(QRegularExpression("[^A-Za-z0-9]+"), "_");
        if (!stem.contains(QRegularExpression("^[A-Za-z]")))
            stem.prepend('m');
        QString name = stem.left(longestCattName);
        for (int n = 2; !used.insert(name.toLower()).second; ++n)
            name = stem.left(longestCattName - QString::number(n).size()) + QString::number(n);
        std::vector<double> percents;
        // CATT takes neither a perfect mirror nor a perfect absorber.
        for (const double alpha : std::span(each.alphas).subspan(1, 6))
            percents.push_back(std::clamp(100 * alpha, 0.1, 99.9));
        text += fmt::format("; {}\r\nABS {} = <{:.1f}>\r\n", each.description(), name.toStdString(),
                            fmt::join(percents, " "));
    }
    return inLatin1(text);
}

std::string asOctaveTable(const std::vector<Exported>& all) {
    std::string text =
        fmt::format("material,{:g},incidence,method,price,simulated\n", fmt::join(exportedOctaves, ","));
    for (const auto& [material, curve, alphas] : all)
        text += csvLine({csvText(material->name), fmt::format("{:.3f}", fmt::join(alphas, ",")),
                         spellingOf(curve->kind), spellingOf(curve->source),
                         csvNumber(material->price.value_or(NAN)), curve->simulated ? "1" : "0"});
    return text;
}

std::string asImpedanceTable(const std::vector<Exported>& all) {
    std::string text =
        "frequency_hz,impedance_re,impedance_im,reflection_re,reflection_im,alpha_normal,uncertainty,"
        "from_model,material,method,simulated\n";
    for (const Exported& each : all)
        for (const MaterialBand& band : each.curve->bands)
            if (const std::optional<Complex> z = band.impedance) {
                const Complex reflection = (*z - 1.0) / (*z + 1.0);
                text += csvLine({csvNumber(band.frequency.value), csvNumber(z->real()), csvNumber(z->imag()),
                                 csvNumber(reflection.real()), csvNumber(reflection.imag()),
                                 csvNumber(band.alpha), csvNumber(band.uncertainty),
                                 band.isModelled ? "1" : "0", csvText(each.material->name),
                                 spellingOf(each.curve->source), each.curve->simulated ? "1" : "0"});
            }
    return text;
}

} // namespace

std::string endingOf(MaterialFormat format) {
    return format == MaterialFormat::odeon || format == MaterialFormat::iSimpa ? ".li8"
           : format == MaterialFormat::catt                                    ? ".geo"
                                                                               : ".csv";
}

std::string exportMaterials(std::span<const Material> materials, MaterialFormat format) {
    const std::string needed = format == MaterialFormat::impedance ? tr("a result from a tube or in situ")
                                                                   : tr("all octaves from 125 Hz to 4 kHz");
    std::vector<Exported> all;
    for (const Material& material : materials)
        if (const std::optional<Exported> exported = exportedAs(material, format))
            all.push_back(*exported);
        else
            notify(warning(codes::unusedText, "\"{}\" is left out, since this format needs {}.",
                           material.name, needed));
    if (all.empty())
        throw InputError("There is no material to export: this format needs {}.", needed);
    switch (format) {
    case MaterialFormat::odeon:
    case MaterialFormat::iSimpa:
        return asOdeonLibrary(all);
    case MaterialFormat::catt:
        return asCattDefinitions(all);
    case MaterialFormat::octaves:
        return asOctaveTable(all);
    case MaterialFormat::impedance:
        return asImpedanceTable(all);
    }
    throw std::logic_error("a format of materials has no writer");
}

} // namespace ambilab::lab
