#include "measurement/materials/rating.hpp"

#include "dsp/signal/frequency_grid.hpp"

namespace ambilab::lab {
namespace {

/// "0.60 (MH) [0.55 to 0.65]"
std::string withSpan(const Rating& rating, double dsp::Ratings::* number, const std::string& shape = {}) {
    const std::string span = spanText(rating, number);
    return fmt::format("{:.2f}{}{}", rating.value.*number, shape.empty() ? "" : " (" + shape + ")",
                       span.empty() ? "" : " [" + span + "]");
}

} // namespace

std::optional<Rating> ratingOf(const MaterialCurve& curve) {
    dsp::RatingBands alphas{};
    dsp::RatingBands uncertainties{};
    bool isMeasured = true;
    const std::vector<dsp::OctaveBand> thirds = dsp::octaveBands({Hertz{200}, Hertz{5000}}, 3);
    for (std::size_t n = 0; n < alphas.size(); ++n) {
        const MaterialBand* band = curve.at(thirds[curve.inOctaves ? n / 3 * 3 + 1 : n].centre);
        if (band == nullptr)
            return std::nullopt;
        alphas[n] = std::max(band->alpha, 0.0);
        uncertainties[n] = band->uncertainty;
        isMeasured = isMeasured && !band->isModelled;
    }
    return Rating{dsp::rate(alphas), dsp::rateRange(alphas, uncertainties), isMeasured};
}

std::string spanText(const Rating& rating, double dsp::Ratings::* number) {
    const double lowest = rating.range.lowest.*number;
    const double highest = rating.range.highest.*number;
    return lowest < highest ? tr("{:.2f} to {:.2f}", lowest, highest) : std::string();
}

std::string ratingsText(const Rating& rating) {
    const std::string others =
        tr("NRC {}, SAA {}", withSpan(rating, &dsp::Ratings::nrc), withSpan(rating, &dsp::Ratings::saa));
    if (!rating.range.highest.absorberClass)
        return tr("αw below 0.15, {}", others);
    // Below the lowest class, a shape would describe next to nothing.
    return tr("αw {}, {}",
              withSpan(rating, &dsp::Ratings::weighted, rating.value.absorberClass ? rating.value.shape : ""),
              others);
}

std::string classText(const Rating& rating) {
    const char best = rating.range.highest.absorberClass.value_or('F');
    const char worst = rating.range.lowest.absorberClass.value_or('F');
    const auto nameOf = [](char letter) { return letter == 'F' ? tr("none") : std::string(1, letter); };
    if (best == worst)
        return nameOf(best);
    return worst == best + 1 ? tr("{} or {}", nameOf(best), nameOf(worst))
                             : tr("{} to {}", nameOf(best), nameOf(worst));
}

std::string likeliestClass(const Rating& rating) {
    return rating.value.absorberClass ? std::string(1, *rating.value.absorberClass) : std::string();
}

std::vector<Figure> ratingFigures(const std::optional<Rating>& rating) {
    std::vector<Figure> figures;
    const std::string why = tr("It needs all third octaves from 200 Hz to 5 kHz.");
    for (const auto& [key, number] :
         {std::pair<std::string, double dsp::Ratings::*>{"alpha_w", &dsp::Ratings::weighted},
          {"nrc", &dsp::Ratings::nrc},
          {"saa", &dsp::Ratings::saa}}) {
        figures.push_back({key, rating ? rating->value.*number : NAN, why});
        figures.push_back({key + "_low", rating ? rating->range.lowest.*number : NAN, why});
        figures.push_back({key + "_high", rating ? rating->range.highest.*number : NAN, why});
    }
    figures.push_back({"absorber_class", rating ? likeliestClass(*rating) : ""});
    figures.push_back({"absorber_classes", rating ? classText(*rating) : ""});
    figures.push_back({"ratings_trusted", rating && rating->isTrusted});
    return figures;
}

} // namespace ambilab::lab
