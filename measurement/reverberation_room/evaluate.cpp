#include "measurement/reverberation_room/evaluate.hpp"

#include "dsp/absorption/uncertainty.hpp"
#include "dsp/room/reverberation_room.hpp"
#include "measurement/absorption/as_material.hpp"
#include "measurement/materials/requirement.hpp"
#include "measurement/procedure/conclusion.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

// What open implementations of ISO 354 ask for.
constexpr CubicMetres leastRoomVolume{150};
constexpr SquareMetres leastSampleArea{10};
constexpr SquareMetres mostSampleArea{12};
/// A larger room may hold a larger sample, in proportion to its surface.
constexpr CubicMetres usualRoomVolume{200};
constexpr std::size_t fewestDecays = 12;
constexpr Band standardBands{Hertz{100}, Hertz{5000}};

Seconds meanTime(const std::vector<Seconds>& times) {
    Seconds sum;
    for (const Seconds time : times)
        sum = sum + time;
    return sum / real(times.size());
}

std::vector<Criterion> methodCriteria(const ReverberationRoomSettings& settings,
                                      const ReverberationResult& result) {
    std::vector<Criterion> criteria{atLeast("volume_m3", tr("The room's volume"), settings.volume.value,
                                            leastRoomVolume.value, {0, " m³"})};
    criteria.back().cause = tr("A smaller room has too few modes in the bass.");
    if (!settings.objects) {
        const double most = std::round(10 * mostSampleArea.value *
                                       std::max(1.0, std::pow(settings.volume / usualRoomVolume, 2.0 / 3))) /
                            10;
        const bool isSmall = settings.area.value < (leastSampleArea.value + most) / 2;
        Criterion& area = criteria.emplace_back(
            (isSmall ? atLeast : atMost)("area_m2", tr("The sample's area"), settings.area.value,
                                         isSmall ? leastSampleArea.value : most, {1, " m²"}));
        area.required = tr("{:g} to {:g} m²", leastSampleArea.value, most);
        area.cause = tr("αs depends on the area, so this result cannot be compared with a data sheet.");
    }
    std::size_t bands = 0;
    std::optional<std::size_t> decays;
    for (const ReverberationBand& band : result.bands)
        if (standardBands.contains(band.frequency)) {
            ++bands;
            decays = std::min(band.decays, decays.value_or(band.decays));
        }
    criteria.push_back(atLeast("decays", tr("Decays per band, empty and with the sample"),
                               real(decays.value_or(0)), real(fewestDecays), {.decimals = 0}));
    criteria.back().cause = tr("Measure more pairs of source and microphone positions.");
    criteria.push_back(atLeast("bands", tr("Third octaves from 100 Hz to 5 kHz"), real(bands),
                               real(dsp::octaveBands(standardBands, 3).size()), {.decimals = 0}));
    criteria.back().cause = tr("Each needs a reverberation time both with and without the sample.");
    return criteria;
}

} // namespace

ReverberationResult evaluateReverberationRoom(const Session& session) {
    const ReverberationRoomSettings& settings = reverberationRoomSettings(session);
    const double divisor = settings.objects ? real(*settings.objects) : settings.area.value;
    ReverberationResult result{.curve = {MaterialSource::reverberationRoom, AlphaKind::sabine,
                                         originOf(session), true, session.isSimulated()}};
    MaterialCurve& curve = result.curve;
    double sum = 0;
    double squares = 0;
    for (const auto& [frequency, times] : settings.empty.bands) {
        const auto other = std::ranges::find(settings.withSample.bands, frequency, &DecaysInBand::frequency);
        if (other == settings.withSample.bands.end())
            continue;
        const dsp::AbsorptionArea before =
            dsp::areaWithoutAir(times, frequency, settings.volume, climateOf(settings.empty, session));
        const dsp::AbsorptionArea after = dsp::areaWithoutAir(other->times, frequency, settings.volume,
                                                              climateOf(settings.withSample, session));
        const SquareMetres added = after.value - before.value;
        const ReverberationBand& band = result.bands.emplace_back(
            ReverberationBand{frequency, meanTime(times), meanTime(other->times),
                              std::min(times.size(), other->times.size()), added, added.value / divisor,
                              std::hypot(before.uncertainty.value, after.uncertainty.value) / divisor});
        sum += band.value;
        squares += band.uncertainty * band.uncertainty;
        if (!settings.objects)
            curve.bands.push_back({frequency, band.value, band.uncertainty});
        curve.inOctaves = curve.inOctaves && isOctaveCentre(frequency);
    }
    if (result.bands.empty())
        throw InputError("The empty room and the room with the sample have no band in common.");
    if (sum < -std::sqrt(squares))
        throw InputError("The reverberation time is longer with the sample than without it. Are the two "
                         "measurements exchanged?");
    // No surface reads so much.
    constexpr double impossibleAlpha = 2;
    if (!settings.objects && sum > impossibleAlpha * real(result.bands.size()))
        throw InputError(
            "The sample comes out at an αs of {:.1f} on average. Check its area and the room's volume.",
            sum / real(result.bands.size()));
    result.rating = curve.inOctaves ? std::nullopt : ratingOf(curve);
    return result;
}

Material asMaterial(const ReverberationResult& result, const Session& session) {
    Material material{.name = reverberationRoomSettings(session).name, .curves = {result.curve}};
    for (MaterialBand& band : material.curves.front().bands)
        band.uncertainty =
            std::hypot(band.uncertainty,
                       dsp::coverageFactor * dsp::scatterBetweenLaboratories(band.alpha, band.frequency));
    return material;
}

Evaluation evaluationOf(const Session& session, const ReverberationResult& result) {
    const ReverberationRoomSettings& settings = reverberationRoomSettings(session);
    Evaluation evaluation{.item = settings.name, .criteria = methodCriteria(settings, result)};
    std::vector<std::vector<Figure>> bands;
    for (const ReverberationBand& band : result.bands)
        bands.push_back({{"frequency_hz", band.frequency.value},
                         {settings.objects ? "area_per_object_m2" : "alpha_s", band.value},
                         {"uncertainty", band.uncertainty}});
    evaluation.figures = ratingFigures(result.rating);
    evaluation.figures.push_back({"bands", bands});
    std::ranges::move(requirementCriteria(settings.name, settings.requirement, result.curve),
                      std::back_inserter(evaluation.criteria));
    return concluded(session, std::move(evaluation));
}

} // namespace ambilab::lab
