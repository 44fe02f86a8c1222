#include "measurement/materials/comparison.hpp"

#include "measurement/materials/rating.hpp"

#include <algorithm>
#include <set>

namespace ambilab::lab {
namespace {

/// None unless two of them were measured.
std::optional<bool> bandsAgree(const std::vector<const MaterialBand*>& bands) {
    std::optional<bool> agree;
    for (std::size_t one = 0; one < bands.size(); ++one)
        for (std::size_t other = 0; other < one; ++other)
            if (const MaterialBand *a = bands[one], *b = bands[other];
                a && b && !a->isModelled && !b->isModelled)
                agree = agree.value_or(true) &&
                        std::abs(a->alpha - b->alpha) <= std::hypot(a->uncertainty, b->uncertainty);
    return agree;
}

std::string conclusionOf(const MaterialComparison& comparison, std::size_t curves) {
    if (comparison.compared == 0)
        return curves == 0   ? tr("The library has no result of this kind for this material.")
               : curves == 1 ? tr("There is only one result of this kind, and so nothing to compare.")
                             : tr("The results have measured no band in common.");
    if (comparison.differing.empty())
        return tr("The results agree within their uncertainties in all {} bands that they share.",
                  comparison.compared);
    std::vector<std::string> names;
    for (const Hertz centre : comparison.differing)
        names.push_back(fmt::format("{:g}", centre.value));
    return tr("The results agree within their uncertainties in {} of {} bands. They differ at {} Hz.",
              comparison.compared - names.size(), comparison.compared, listed(names));
}

} // namespace

Chart materialChart(std::string title, AlphaKind kind) {
    constexpr Band shown{Hertz{89}, Hertz{11300}};
    return bandChart(std::move(title), {titleOf(kind), "", 0, kind == AlphaKind::sabine ? 1.25 : 1.05},
                     shown);
}

void addCurve(Chart& chart, const MaterialCurve& curve, const std::string& name, Ink ink) {
    Series measured{name, ink};
    Series modelled{tr("{}, modelled", name), ink, Stroke::dashed};
    modelled.inLegend = false;
    for (std::size_t n = 0; n < curve.bands.size(); ++n) {
        const MaterialBand& band = curve.bands[n];
        const bool joinsModel = band.isModelled || (n > 0 && curve.bands[n - 1].isModelled) ||
                                (n + 1 < curve.bands.size() && curve.bands[n + 1].isModelled);
        measured.x.push_back(band.frequency.value);
        measured.y.push_back(band.isModelled ? NAN : band.alpha);
        measured.spread.push_back(band.isModelled ? NAN : band.uncertainty);
        modelled.y.push_back(joinsModel ? band.alpha : NAN);
        chart.y.high = std::max(chart.y.high, band.alpha + 0.05);
        chart.y.low = std::min(chart.y.low, band.alpha);
    }
    modelled.x = measured.x;
    chart.series.push_back(std::move(measured));
    if (std::ranges::any_of(curve.bands, &MaterialBand::isModelled))
        chart.series.push_back(std::move(modelled));
    chart.simulated = chart.simulated || curve.simulated;
}

MaterialComparison compareCurves(const Material& material, AlphaKind kind) {
    std::vector<MaterialCurve> curves;
    std::ranges::copy_if(material.curves, std::back_inserter(curves),
                         [kind](const MaterialCurve& curve) { return curve.kind == kind; });
    if (std::ranges::any_of(curves, &MaterialCurve::inOctaves))
        std::ranges::transform(curves, curves.begin(), inOctaves);

    MaterialComparison comparison{materialChart(material.name, kind),
                                  {tr("{}: {}", material.name, titleOf(kind)), {tr("f (Hz)")}}};
    std::set<Hertz> centres;
    for (const MaterialCurve& curve : curves) {
        const std::size_t number = comparison.table.header.size();
        addCurve(comparison.chart, curve,
                 tr("{}: {}{}", number, curve.title(), curve.isEstimate() ? tr(", estimated") : ""),
                 Ink::plain(number - 1));
        comparison.table.header.push_back(tr("{}: {}", number, titleOf(curve.source)));
        for (const MaterialBand& band : curve.bands)
            centres.insert(band.frequency);
    }
    comparison.table.header.push_back(tr("Agreement"));
    for (const Hertz centre : centres) {
        std::vector<Cell>& row = comparison.table.rows.emplace_back(1, Cell{centre.value, 0});
        std::vector<const MaterialBand*> bands;
        for (const MaterialCurve& curve : curves) {
            const MaterialBand* band = bands.emplace_back(curve.at(centre));
            row.emplace_back(band == nullptr ? ""
                             : band->isModelled
                                 ? fmt::format("{:.2f}*", band->alpha)
                                 : fmt::format("{0:.{2}f} ± {1:.{2}f}", band->alpha, band->uncertainty,
                                               kind == AlphaKind::normal ? 3 : 2));
        }
        if (std::ranges::any_of(bands, [](const MaterialBand* band) { return band && band->isModelled; }))
            comparison.table.note = tr("Values with * are modelled, and are not compared.");
        const std::optional<bool> agree = bandsAgree(bands);
        row.emplace_back(!agree ? "" : *agree ? tr("agree") : tr("DIFFER"));
        comparison.compared += agree ? 1 : 0;
        if (agree == false)
            comparison.differing.push_back(centre);
    }
    comparison.conclusion = conclusionOf(comparison, curves.size());
    return comparison;
}

Table libraryTable(std::span<const Material> materials) {
    Table table{tr("Materials"), {tr("Material"), tr("Methods"), "αw", tr("Class"), tr("Rated from")}};
    for (const Material& material : materials) {
        std::vector<std::string> methods;
        for (const MaterialCurve& curve : material.curves)
            if (std::ranges::count(methods, titleOf(curve.source)) == 0)
                methods.push_back(titleOf(curve.source));
        const MaterialCurve* best = bestCurveOf(material, AlphaKind::sabine);
        const std::optional<Rating> rating = best ? ratingOf(*best) : std::nullopt;
        table.rows.push_back({material.name,
                              listed(methods),
                              {rating ? rating->value.weighted : NAN, 2},
                              rating ? likeliestClass(*rating) : "",
                              !rating              ? ""
                              : best->isEstimate() ? tr("{}, estimated", best->title())
                                                   : best->title()});
    }
    return table;
}

} // namespace ambilab::lab
