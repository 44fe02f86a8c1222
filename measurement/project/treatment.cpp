#include "measurement/project/treatment.hpp"

#include "dsp/room/diffuse_field.hpp"
#include "dsp/room/synthesis.hpp"
#include "measurement/project/codes.hpp"

#include <algorithm>
#include <map>

namespace ambilab::lab {

namespace {

/// From 500 Hz to 2 kHz. It weakens a reflection by 5 dB or more.
constexpr double leastAlphaOnPatch = 0.7;
/// What gets covered is plaster, glass or boards as a rule. More than this in a room's mean is its
/// furniture's.
constexpr double mostAlphaOfBareSurface = 0.1;
// Expanded uncertainties: of a covered surface's α, and as shares of what people add, and of what Sabine's
// formula makes of an added area.
constexpr double uncertaintyOfCovered = 0.05;
constexpr double uncertaintyOfPeople = 0.2;
constexpr double uncertaintyOfFormula = 0.15;
/// Beyond this, a room that scatters little would ring longer than the uncertainty allows.
constexpr double mostExcessOfUneven = 1.15;
/// Absorbers in unknown places that add this share to a room's absorption could make its field uneven.
constexpr double muchOfUnplaced = 0.5;
/// Areas are typed and shown to 0.1 m².
constexpr SquareMetres roundingOfArea{0.06};

/// The surface of a square room of the lowest usual height, or of a cube if that is more.
SquareMetres mostSurfaceOf(CubicMetres volume) {
    constexpr Metres lowestRoom{2.2};
    const double floor = volume.value / lowestRoom.value;
    return SquareMetres{
        std::max(2 * floor + 4 * lowestRoom.value * std::sqrt(floor), 6 * std::pow(volume.value, 2.0 / 3))};
}

void requireRoomFor(const TreatmentPlan& plan, const RoomToTreat& room) {
    std::map<std::string, SquareMetres> covered;
    SquareMetres total;
    for (const Covering& each : plan) {
        requireRange(tr("The area of \"{}\"", each.material.name), each.area.value, 0, 1e6, " m²");
        covered[each.surface] = covered[each.surface] + each.area;
        total = total + each.area;
    }
    covered.erase("");
    for (const auto& [name, area] : covered) {
        const ShapedSurface* surface = room.shape.named(name);
        if (surface == nullptr)
            throw InputError("The room has no surface \"{}\".", name);
        if (surface->area && area > *surface->area + roundingOfArea)
            throw InputError("{:.1f} m² do not fit on \"{}\", which has {:.1f} m².", area.value, name,
                             surface->area->value);
    }
    SquareMetres most = room.shape.volume() ? SquareMetres{} : mostSurfaceOf(room.volume);
    for (const ShapedSurface& surface : room.shape.surfaces)
        if (room.shape.volume())
            most = most + surface.area.value();
    if (total > most + roundingOfArea)
        throw InputError(
            "{:.1f} m² do not fit into this room of {:g} m³, whose whole surface is at most {:.0f} m².",
            total.value, room.volume.value, most.value);
}

SquareMetres addedBy(const Covering& covering, const RoomToTreat& room, std::size_t octave) {
    return covering.area * (bandOf(covering.material, octave).alpha -
                            room.coveredAlpha(room.shape.named(covering.surface), octave));
}

SquareMetres uncertaintyOfArea(const RoomToTreat& room, const TreatmentPlan& plan, SquareMetres added,
                               std::size_t octave) {
    std::map<std::string, double> byMaterial;
    double covered = 0;
    for (const Covering& each : plan) {
        byMaterial[each.material.name] += each.area.value * bandOf(each.material, octave).uncertainty;
        covered += each.area.value * uncertaintyOfCovered;
    }
    double sum = std::hypot(room.areaFor(room.measured[octave]).value *
                                (room.uncertainty[octave] / room.measured[octave]),
                            std::hypot(covered, uncertaintyOfPeople * room.inUse[octave].value,
                                       uncertaintyOfFormula * added.value));
    for (const auto& [name, part] : byMaterial)
        sum = std::hypot(sum, part);
    return SquareMetres{sum};
}

/// How much further from a diffuse field the plan takes a closed room, as a factor on its reverberation time.
double excessOf(const RoomToTreat& room, const TreatmentPlan& plan, std::size_t octave) {
    std::vector<dsp::AbsorbingFace> faces;
    SquareMetres spread = room.areaFor(room.measured[octave]);
    for (const ShapedSurface& each : room.shape.surfaces) {
        // No surface is a perfect mirror.
        faces.push_back({each.surface.plane.normal,
                         each.area.value() * std::max(room.coveredAlpha(&each, octave), 0.005)});
        spread = std::max(spread - faces.back().absorption, SquareMetres{});
    }
    const double before = dsp::excessWithoutScattering(faces, spread);
    spread = spread + room.inUse[octave];
    for (const Covering& each : plan) {
        const ShapedSurface* surface = room.shape.named(each.surface);
        SquareMetres& area =
            surface == nullptr ? spread : faces[surface - room.shape.surfaces.data()].absorption;
        area = std::max(area + addedBy(each, room, octave), SquareMetres{});
    }
    return dsp::excessWithoutScattering(faces, spread) / before;
}

Findings checkSpread(const RoomToTreat& room, const TreatmentPlan& plan, const Prediction& prediction) {
    const bool isClosed = room.shape.volume().has_value();
    std::pair<double, std::size_t> worst{0, 0};
    double unplaced = 0;
    for (std::size_t k = 0; k < room.measured.size() && !plan.empty(); ++k) {
        if (std::isnan(room.measured[k].value))
            continue;
        if (isClosed)
            worst = std::max(worst, {excessOf(room, plan, k), k});
        SquareMetres added;
        for (const Covering& each : plan)
            if (!isClosed || each.surface.empty())
                added = added + addedBy(each, room, k);
        unplaced = std::max(unplaced, added / (room.areaFor(room.measured[k]) + room.inUse[k]));
    }
    if (const auto [excess, k] = worst; excess > mostExcessOfUneven)
        return {warning(
            codes::unevenTreatment,
            "The absorption is uneven, so diffuse-field theory may fail: sound that travels between the bare "
            "surfaces misses the absorbers. Unless furniture scatters it, the reverberation time at {:g} Hz "
            "may be up to {:.1f} s, not {:.2f} s. Treat the ceiling and two adjoining walls.",
            dsp::buildingOctaves[k].value, excess * prediction.times[k].value, prediction.times[k].value)};
    if (unplaced > muchOfUnplaced)
        return {warning(codes::unevenTreatment,
                        "The prediction assumes a diffuse field. It holds if the absorbers are spread over "
                        "the ceiling and two adjoining walls. With all of them on one surface of a bare "
                        "room, the reverberation time is much longer.")};
    return {};
}

Findings checkPatches(const RoomToTreat& room, const TreatmentPlan& plan) {
    Findings findings;
    for (const ShapedSurface& surface : room.shape.surfaces) {
        SquareMetres covered = roundingOfArea;
        for (const Covering& each : plan)
            if (each.surface == surface.surface.name && stopsEchoes(each.material))
                covered = covered + each.area;
        if (covered < surface.echoPatch.area())
            findings.push_back(
                warning(codes::untreatedEcho,
                        "An echo comes from \"{}\", and will stand out more in a drier room. Cover the "
                        "{:.1f} m² that "
                        "are marked with a material whose αs is {:g} or more from 500 Hz to 2 kHz.",
                        surface.surface.name, surface.echoPatch.area().value, leastAlphaOnPatch));
    }
    return findings;
}

/// Every position's STI changes as the mean does, echoes go if their patches are covered, and the noise
/// stays.
Criterion afterTreatment(const Criterion& measured, const RoomToTreat& room, const Prediction& prediction) {
    if (measured.key == "sti")
        return atLeast(measured.key, measured.title,
                       std::isnan(measured.value) ? prediction.sti
                                                  : measured.value + prediction.sti - room.sti,
                       measured.limit, {2});
    const auto hasPatch = [](const ShapedSurface& each) { return each.echoPatch.area() > SquareMetres{}; };
    if (measured.key == "echoes" && std::ranges::any_of(room.shape.surfaces, hasPatch) &&
        std::ranges::count(prediction.findings, codes::untreatedEcho, &Finding::code) == 0)
        return atMost(measured.key, measured.title, 0, measured.limit, {0});
    return measured;
}

} // namespace

Material forTreatment(const Material& material) {
    const MaterialCurve* best = bestCurveOf(material, AlphaKind::sabine);
    const MaterialCurve octaves = best == nullptr ? MaterialCurve{} : inOctaves(*best);
    Material made{material.name, material.construction, material.price, {octaves}};
    std::vector<MaterialBand>& bands = made.curves.front().bands = {};
    std::vector<std::string> holes;
    for (const Hertz centre : dsp::buildingOctaves)
        if (const MaterialBand* band = octaves.at(centre))
            bands.push_back({centre, std::max(band->alpha, 0.0), band->uncertainty, band->isModelled});
        else
            holes.push_back(fmt::format("{:g} Hz", centre.value));
    if (!holes.empty())
        throw InputError("\"{}\" has no αs at {}. A plan needs every octave from 125 Hz to 4 kHz.",
                         material.name, listed(holes));
    return made;
}

bool stopsEchoes(const Material& forPlan) {
    return std::min({bandOf(forPlan, 2).alpha, bandOf(forPlan, 3).alpha, bandOf(forPlan, 4).alpha}) >=
           leastAlphaOnPatch;
}

SquareMetres RoomToTreat::areaFor(Seconds time) const {
    return SquareMetres{dsp::sabineArea(volume.value, time, speed)};
}

Seconds RoomToTreat::timeFor(SquareMetres area) const {
    return Seconds{areaFor(Seconds{1}) / area};
}

double RoomToTreat::coveredAlpha(const ShapedSurface* surface, std::size_t octave) const {
    if (surface != nullptr && surface->surface.alpha)
        return *surface->surface.alpha;
    if (surface == nullptr || !shape.volume() || std::isnan(measured[octave].value))
        return 0;
    SquareMetres left = areaFor(measured[octave]);
    SquareMetres others;
    for (const ShapedSurface& each : shape.surfaces)
        if (each.surface.alpha)
            left = left - each.area.value() * *each.surface.alpha;
        else
            others = others + each.area.value();
    return others > SquareMetres{} ? std::clamp(left / others, 0.0, mostAlphaOfBareSurface) : 0;
}

RoomToTreat roomToTreat(const Survey& survey) {
    const RoomSettings& settings = survey.settings;
    if (!settings.volume)
        throw InputError("A treatment plan needs the room's volume, and none is given.{}",
                         survey.shape.volume()
                             ? tr(" Its surfaces enclose {:.0f} m³.", survey.shape.volume()->value)
                             : "");
    const RoomToTreat room{CubicMetres{*settings.volume},
                           survey.speed,
                           survey.inOctaves(),
                           survey.inOctaves(parameters::timeUncertainty),
                           absorptionInUse(settings.target),
                           timeLimitsOf(settings.target, settings.volume),
                           survey.shape,
                           survey.sti().mean,
                           survey.speech,
                           criteriaBesideTimes(survey)};
    if (std::ranges::all_of(room.measured, [](Seconds time) { return std::isnan(time.value); }))
        throw InputError("The survey has no T20 or T30 from 125 Hz to 4 kHz, so nothing can be predicted.");
    return room;
}

bool Prediction::meetsTarget() const {
    return !criteria.empty() &&
           std::ranges::count(criteria, CriterionState::pass, &Criterion::state) == std::ssize(criteria);
}

Prediction predict(const RoomToTreat& room, const TreatmentPlan& plan) {
    requireRoomFor(plan, room);
    Prediction prediction;
    for (std::size_t k = 0; k < room.measured.size(); ++k) {
        for (const Covering& each : plan)
            prediction.added[k] = prediction.added[k] + addedBy(each, room, k);
        const SquareMetres area = room.areaFor(room.measured[k]) + prediction.added[k];
        if (area <= SquareMetres{})
            throw InputError("At {:g} Hz, the surfaces that the plan covers over would account for more "
                             "absorption than the whole room has. Check the α of those surfaces.",
                             dsp::buildingOctaves[k].value);
        prediction.asMeasured[k] = room.timeFor(area);
        prediction.times[k] = room.timeFor(area + room.inUse[k]);
        prediction.uncertainty[k] =
            prediction.times[k] *
            (uncertaintyOfArea(room, plan, prediction.added[k], k) / (area + room.inUse[k]));
    }
    // The measured STI knows the direct sound and the early reflections. Only its change is a diffuse
    // field's.
    const double diffuse = dsp::stiOfDecays(prediction.times, room.speech);
    prediction.sti =
        std::isnan(room.sti)
            ? diffuse
            : std::clamp(room.sti + diffuse - dsp::stiOfDecays(room.measured, room.speech), 0.0, 1.0);
    for (const TimeLimit& limit : room.limits)
        prediction.criteria.push_back(limit.judge(prediction.times));
    prediction.findings = checkSpread(room, plan, prediction);
    append(prediction.findings, checkPatches(room, plan));
    for (const Criterion& measured : room.otherCriteria)
        prediction.criteria.push_back(afterTreatment(measured, room, prediction));
    return prediction;
}

RoomResult predictedAt(const Survey& survey, std::size_t position, const Prediction& prediction) {
    const RoomResult& measured = survey.positions.at(position);
    if (measured.excitation != dsp::Excitation::impulse)
        throw InputError("\"{}\" has no impulse response to listen through.", measured.name);
    RoomResult result{
        .name = tr("{}, predicted", measured.name),
        .position = measured.position,
        .response = {.sound = measured.response.sound, .ears = measured.response.ears, .simulated = true}};
    for (dsp::Signal* signal : {&result.response.sound, &result.response.ears})
        for (dsp::Samples& channel : signal->channels)
            channel = dsp::withShorterDecay(channel, signal->rate, measured.arrivals.direct,
                                            survey.inOctaves(), prediction.times);
    return result;
}

} // namespace ambilab::lab
