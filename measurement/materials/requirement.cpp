#include "measurement/materials/requirement.hpp"

#include "measurement/core/text.hpp"

#include <QRegularExpression>

namespace ambilab::lab {
namespace {

struct Demand {
    enum class Of { absorberClass, weighted, nrc, saa, band };
    Of of = Of::weighted;
    double least = 0;
    Hertz frequency;    ///< Of a band.
    std::string letter; ///< Of a class.
};

Demand demandIn(const std::string& part) {
    static const QRegularExpression ofClass("^(?:class *)?([a-e])$");
    static const QRegularExpression ofNumber(
        "^(αw|aw|alpha_?w|nrc|saa|([0-9.,]+) *(k?)(?:hz)? *[:=]) *(?:>=|≥|=)? *([0-9.,]+)$");
    const QString text = QString::fromStdString(lowerCase(part));
    if (const QRegularExpressionMatch match = ofClass.match(text); match.hasMatch()) {
        constexpr std::array leastWeighted{0.9, 0.8, 0.6, 0.3, 0.15};
        return {Demand::Of::absorberClass,
                leastWeighted.at(match.captured(1)[0].toLatin1() - 'a'),
                {},
                match.captured(1).toUpper().toStdString()};
    }
    const QRegularExpressionMatch match = ofNumber.match(text);
    const std::optional<double> least = parseNumber(match.captured(4).toStdString());
    if (!least)
        throw InputError(
            "\"{}\" is no requirement. Write \"class B\", \"αw 0.8\", \"NRC 0.75\", or a curve such as "
            "\"250: 0.4; 500: 0.7\".",
            part);
    requireRange("A required absorption coefficient", *least, 0, 1.2);
    if (const std::optional<double> frequency = parseNumber(match.captured(2).toStdString()))
        return {Demand::Of::band, *least,
                thirdOctaveNamed(*frequency * (match.captured(3).isEmpty() ? 1 : 1000))};
    return {text.startsWith("nrc")   ? Demand::Of::nrc
            : text.startsWith("saa") ? Demand::Of::saa
                                     : Demand::Of::weighted,
            *least};
}

std::vector<Demand> demandsIn(const std::string& requirement) {
    std::vector<Demand> demands;
    for (const std::string& part : split(requirement, ";"))
        if (!trimmed(part).empty())
            demands.push_back(demandIn(trimmed(part)));
    return demands;
}

Criterion openForLackOfBands(Criterion criterion) {
    criterion.state = CriterionState::open;
    criterion.measured = tr("relies on bands that were not measured");
    return criterion;
}

/// A frequency that is an octave's centre means that octave.
Criterion bandCriterion(const std::string& title, const Demand& demand, const MaterialCurve& curve) {
    const MaterialCurve judged = isOctaveCentre(demand.frequency) ? inOctaves(curve) : curve;
    const MaterialBand* band = judged.at(demand.frequency);
    const Criterion criterion = atLeast(
        "least_alpha_s", tr("{} αs at {:g} Hz", title, demand.frequency.value), band ? band->alpha : NAN,
        demand.least, {.decimals = 2, .remark = band ? tr(" ± {:.2f}", band->uncertainty) : ""});
    return band != nullptr && !band->isModelled ? criterion : openForLackOfBands(criterion);
}

Criterion ratingCriterion(const std::string& title, const Demand& demand, const MaterialCurve& curve) {
    const auto [key, name, number] =
        demand.of == Demand::Of::nrc   ? std::tuple("least_nrc", "NRC", &dsp::Ratings::nrc)
        : demand.of == Demand::Of::saa ? std::tuple("least_saa", "SAA", &dsp::Ratings::saa)
                                       : std::tuple("least_alpha_w", "αw", &dsp::Ratings::weighted);
    const std::optional<Rating> rating = ratingOf(curve);
    const std::string span = rating ? spanText(*rating, number) : "";
    Criterion criterion = atLeast(key, title + " " + name, rating ? rating->value.*number : NAN, demand.least,
                                  {.decimals = 2, .remark = span.empty() ? "" : " (" + span + ")"});
    if (demand.of == Demand::Of::absorberClass)
        criterion.required = tr("class {}: {}", demand.letter, criterion.required);
    return rating && rating->isTrusted ? criterion : openForLackOfBands(criterion);
}

} // namespace

void validateRequirement(const std::string& requirement) {
    demandsIn(requirement);
}

std::vector<Criterion> requirementCriteria(const std::string& sample, const std::string& requirement,
                                           const MaterialCurve& curve) {
    const std::string title = curve.isEstimate() ? tr("{}: estimated", sample) : sample + ":";
    std::vector<Criterion> criteria;
    for (const Demand& demand : demandsIn(requirement)) {
        criteria.push_back(demand.of == Demand::Of::band ? bandCriterion(title, demand, curve)
                                                         : ratingCriterion(title, demand, curve));
        criteria.back().isRequirement = true;
    }
    return criteria;
}

} // namespace ambilab::lab
