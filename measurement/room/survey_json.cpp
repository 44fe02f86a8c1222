#include "measurement/room/survey_json.hpp"

#include "measurement/core/text.hpp"
#include "measurement/files/json_forms.hpp"
#include "measurement/room/tables.hpp"

#include <QJsonArray>
#include <QJsonObject>
#include <cmath>
#include <functional>

namespace ambilab::lab {

namespace {

QJsonValue numberOrNull(double value, int decimals) {
    const std::optional<double> rounded = parseNumber(Cell(value, decimals).text);
    return rounded ? QJsonValue(*rounded) : QJsonValue();
}

QJsonArray rowsAsObjects(const Table& table) {
    QJsonArray rows;
    for (const std::vector<Cell>& cells : table.rows) {
        QJsonObject row;
        for (std::size_t c = 0; c < cells.size(); ++c) {
            const std::optional<double> number = parseNumber(cells[c].text);
            row.insert(QString::fromStdString(table.header[c]), !cells[c].isNumber ? toJson(cells[c].text)
                                                                : number           ? QJsonValue(*number)
                                                                                   : QJsonValue());
        }
        rows.append(row);
    }
    return rows;
}

QJsonArray vectorAsJson(dsp::Vector v) {
    return {numberOrNull(v.x, 3), numberOrNull(v.y, 3), numberOrNull(v.z, 3)};
}

QJsonObject arrivalAsJson(const RoomResult& result, std::size_t n, MetresPerSecond speed) {
    const dsp::RoomArrival& arrival = result.arrivals.each[n];
    const auto angle = [&](Degrees value) {
        return numberOrNull(result.arrivals.directional ? value.value : NAN, 1);
    };
    QJsonObject object{{"time_ms", numberOrNull(arrival.delay.value * 1000, 2)},
                       {"level_db", numberOrNull(arrival.level.value, 2)},
                       {"azimuth", angle(arrival.direction.azimuth)},
                       {"elevation", angle(arrival.direction.elevation)},
                       {"mixed", arrival.mixed},
                       {"extra_path_m", numberOrNull(arrival.delay.value * speed.value, 3)},
                       {"echo", arrival.echo != dsp::Audibility::unlikely},
                       {"echo_likely", arrival.echo == dsp::Audibility::likely}};
    if (!result.paths)
        return object;
    const dsp::SoundPath& path = result.paths->each[n];
    object.insert("path_m", numberOrNull(path.length.value, 3));
    object.insert("higher_order", path.higherOrder);
    if (n > 0 && !path.higherOrder && !arrival.mixed) {
        object.insert("point_m", vectorAsJson(path.point));
        object.insert("normal", vectorAsJson(path.normal));
    }
    return object;
}

QJsonObject midAsJson(const std::function<double(const RoomParameter&)>& valueOf, const std::string& kind) {
    QJsonObject object{{"t_kind", toJson(kind)}};
    for (const RoomParameter* parameter : allRoomParameters())
        object.insert(QString::fromStdString(std::string(parameter->key)),
                      numberOrNull(valueOf(*parameter), parameter->decimals + 1));
    return object;
}

QJsonObject positionAsJson(const Survey& survey, const RoomResult& result) {
    QJsonArray reflections;
    for (std::size_t n = 1; n < result.arrivals.each.size(); ++n)
        reflections.append(arrivalAsJson(result, n, survey.speed));
    return {{"name", toJson(result.name)},
            {"source", toJson(survey.settings.source(result.position.source).name)},
            {"receiver", toJson(survey.settings.receiver(result.position.receiver).name)},
            {"rate", result.response.sound.rate.value},
            {"content", toJson(result.response.content)},
            {"excitation", result.decays == 0                              ? "none"
                           : result.excitation == dsp::Excitation::impulse ? "impulse"
                                                                           : "interrupted-noise"},
            {"decays", real(result.decays)},
            {"simulated", result.response.simulated},
            {"sti", numberOrNull(result.sti.value_or(NAN), 3)},
            {"bands", rowsAsObjects(positionsCsv(survey, std::span(&result, 1)))},
            {"mid", midAsJson([&](const RoomParameter& each) { return midValue(result, each); },
                              midTimeKind(result))},
            {"direct", result.arrivals.each.empty() ? QJsonValue()
                                                    : QJsonValue(arrivalAsJson(result, 0, survey.speed))},
            {"reflection_band", toJson(result.arrivals.band)},
            {"reflections", reflections}};
}

QJsonArray surfacesAsJson(const RoomShape& shape) {
    QJsonArray all;
    for (const auto& [surface, face, area, patch] : shape.surfaces)
        all.append(QJsonObject{
            {"name", toJson(surface.name)},
            {"point_m", vectorAsJson(face.corners.empty() ? surface.plane.point : face.centre())},
            {"normal", vectorAsJson(surface.plane.normal)},
            {"uncertainty_m", numberOrNull(surface.uncertainty.value_or(Metres{NAN}).value, 3)},
            {"uncertainty_deg", numberOrNull(surface.tiltUncertainty.value_or(Degrees{NAN}).value, 1)},
            {"area_m2", numberOrNull(area.value_or(SquareMetres{NAN}).value, 1)},
            {"echo_point_m", patch.corners.empty() ? QJsonValue() : QJsonValue(vectorAsJson(patch.centre()))},
            {"echo_area_m2", numberOrNull(patch.area().value, 1)}});
    return all;
}

QJsonValue backgroundAsJson(const std::vector<dsp::NoiseOctave>& octaves) {
    if (octaves.empty())
        return {};
    QJsonArray bands;
    for (const dsp::NoiseOctave& octave : octaves)
        bands.append(QJsonObject{{"frequency_hz", octave.centre.value},
                                 {"level_db", numberOrNull(octave.level.value, 2)}});
    const double criterion = dsp::noiseCriterion(octaves).value;
    return QJsonObject{
        {"bands", bands},
        {"level_dba", numberOrNull(dsp::aWeightedLevel(octaves).value, 1)},
        {"nr", numberOrNull(dsp::noiseRating(octaves).value, 1)},
        {"nc",
         numberOrNull(
             criterion >= dsp::lowestCriterion && criterion <= dsp::highestCriterion ? criterion : NAN, 1)}};
}

} // namespace

std::string surveyAsJson(const Survey& survey, std::span<const RoomResult> positions) {
    QJsonArray each;
    for (const RoomResult& result : positions)
        each.append(positionAsJson(survey, result));
    QJsonArray target;
    for (const Criterion& check : targetCriteria(survey))
        target.append(QJsonObject{{"requirement", toJson(check.title)},
                                  {"measured", toJson(check.measured)},
                                  {"required", toJson(check.required)},
                                  {"met", check.state == CriterionState::open
                                              ? QJsonValue()
                                              : QJsonValue(check.state == CriterionState::pass)}});
    return detail::print(
        {{"positions", each},
         {"mean", rowsAsObjects(meanCsv(survey))},
         {"mid", midAsJson([&](const RoomParameter& parameter) { return survey.mid(parameter).mean; },
                           midTimeKind(survey.means))},
         {"background", backgroundAsJson(survey.background)},
         {"target", target},
         {"surfaces", surfacesAsJson(survey.shape)},
         {"simulated", survey.isSimulated()},
         {"findings", toJson(survey.allFindings())}});
}

} // namespace ambilab::lab
