#include "measurement/room/target.hpp"

#include "measurement/files/json.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

constexpr std::size_t octaveAt500 = 2;

/// T = slope · lg V + offset, for the uses A1 to A5 of DIN 18041:2016.
constexpr auto dinLines = std::to_array<std::pair<double, double>>(
    {{0.45, 0.07}, {0.37, -0.14}, {0.32, -0.17}, {0.26, -0.14}, {0.75, -1}});
constexpr dsp::PerOctave<std::pair<double, double>> dinTolerances{
    {{0.65, 1.45}, {0.8, 1.2}, {0.8, 1.2}, {0.8, 1.2}, {0.8, 1.2}, {0.65, 1.2}}};
constexpr Seconds longestForSport{2};
/// The lines run below this only for rooms that are far smaller than their use.
constexpr Seconds shortestDinTime{0.2};

constexpr CubicMetres ansiSmallRoom{283};
constexpr CubicMetres ansiLargeRoom{566};

/// What one person adds, in square metres and in the order of Occupant. Table A.1 of DIN 18041:2016, as the
/// open program "raumakustik" by moritzxt quotes it.
constexpr auto areasOfOccupants = std::to_array<dsp::PerOctave<double>>({{0.15, 0.3, 0.4, 0.45, 0.55, 0.55},
                                                                         {0.1, 0.15, 0.2, 0.25, 0.25, 0.25},
                                                                         {0.1, 0.15, 0.35, 0.5, 0.5, 0.55},
                                                                         {0.05, 0.1, 0.2, 0.35, 0.4, 0.45}});

template <class Value>
std::optional<Value> typedAt(const std::vector<Value>& values, std::size_t octave) {
    return values.empty() ? std::nullopt : std::optional(values[std::min(octave, values.size() - 1)]);
}

template <class Value>
void validateTyped(const std::vector<Value>& values, const std::string& what, double low, double high,
                   const char* unit) {
    if (values.size() > 1 && values.size() != dsp::buildingOctaves.size())
        throw InputError("{}: Give one value, or six for the octaves from 125 Hz to 4 kHz, not {}.", what,
                         values.size());
    for (const Value value : values)
        requireRange(what, value.value, low, high, unit);
}

std::size_t countedOccupants(const RoomTarget& target) {
    return target.curve == TargetCurve::ansi || target.curve == TargetCurve::bb93 ? 0 : target.occupants;
}

CubicMetres volumeFor(TargetCurve curve, std::optional<double> volume) {
    if (!volume)
        throw InputError("The target \"{}\" needs the room's volume.", titleOf(curve));
    return CubicMetres{*volume};
}

std::vector<TimeLimit> dinLimits(TargetCurve use, CubicMetres volume) {
    const auto [slope, offset] =
        dinLines.at(static_cast<std::size_t>(use) - static_cast<std::size_t>(TargetCurve::dinA1));
    const bool isSport = use == TargetCurve::dinA5;
    const Seconds line{slope * std::log10(volume.value) + offset};
    const Seconds time = isSport ? std::min(line, longestForSport) : line;
    if (time < shortestDinTime)
        throw InputError("{:g} m³ is too small a room for \"{}\".", volume.value, titleOf(use));
    std::vector<TimeLimit> limits;
    const std::size_t unjudged = isSport ? 1 : 0;
    for (std::size_t k = unjudged; k + unjudged < dinTolerances.size(); ++k)
        limits.push_back({k, k, time * dinTolerances[k].first, time * dinTolerances[k].second});
    return limits;
}

std::vector<TimeLimit> curveLimits(const RoomTarget& target, std::optional<double> volume) {
    std::vector<TimeLimit> limits;
    if (target.curve == TargetCurve::typed) {
        for (std::size_t k = 0; k < dsp::buildingOctaves.size(); ++k)
            limits.push_back({k, k, typedAt(target.shortestCurve, k), typedAt(target.longestCurve, k)});
    } else if (target.curve == TargetCurve::ansi) {
        const CubicMetres size = volumeFor(target.curve, volume);
        if (size > ansiLargeRoom)
            throw InputError("ANSI S12.60 sets no reverberation time for a room of more than {:g} m³.",
                             ansiLargeRoom.value);
        for (std::size_t k = octaveAt500; k < octaveAt500 + 3; ++k)
            limits.push_back({k, k, std::nullopt, Seconds{size > ansiSmallRoom ? 0.7 : 0.6}});
    } else if (target.curve != TargetCurve::none && target.curve != TargetCurve::bb93) {
        limits = dinLimits(target.curve, volumeFor(target.curve, volume));
    }
    return limits;
}

} // namespace

void describe(JsonFields& json, RoomTarget& target) {
    json.withDefault("curve", target.curve);
    json.withDefault("min_curve_s", target.shortestCurve);
    json.withDefault("max_curve_s", target.longestCurve);
    json("min_t_s", target.shortest);
    json("max_t_s", target.longest);
    json.withDefault("occupants", target.occupants);
    json.withDefault("occupant", target.occupant);
    json.withDefault("furniture_m2", target.furniture);
    json("min_sti", target.leastSti);
    json("max_nr", target.mostNoiseRating);
    json.withDefault("no_echo", target.noEcho);
}

void validate(const RoomTarget& target, std::optional<double> volume) {
    for (const std::optional<Seconds>& time : {target.shortest, target.longest})
        if (time)
            requireRange("A target's reverberation time", time->value, 0.05, 30, " s");
    for (const std::vector<Seconds>* times : {&target.shortestCurve, &target.longestCurve})
        validateTyped(*times, tr("A target's reverberation time"), 0.05, 30, " s");
    validateTyped(target.furniture, tr("The furniture's absorption area"), 0, 1e5, " m²");
    requireRange("The number of people", real(target.occupants), 0, 1e5);
    requireRange("The target's STI", target.leastSti.value_or(0), 0, 1);
    requireRange("The target's noise rating", target.mostNoiseRating.value_or(0), 0, 130);
    if (target.curve == TargetCurve::typed && target.shortestCurve.empty() && target.longestCurve.empty())
        throw InputError("A custom target curve needs its shortest or its longest reverberation times.");
    if (target.curve == TargetCurve::bb93 && !target.longest)
        throw InputError("For BB93, give the longest mid-frequency time that it allows this kind of room.");
    if (!volume && !inUseText(target).empty())
        throw InputError("To add people or furniture, give the room's volume.");
    const std::vector<TimeLimit> limits = timeLimitsOf(target, volume);
    for (const TimeLimit& limit : limits)
        if (limit.shortest && limit.longest && *limit.shortest >= *limit.longest)
            throw InputError("The target's shortest reverberation time must be below its longest.");
}

Criterion TimeLimit::judge(const dsp::PerOctave<Seconds>& times) const {
    Seconds time;
    for (std::size_t k = first; k <= last; ++k)
        time = time + times[k] / real(last + 1 - first);
    const bool isShort = !longest || (shortest && time - *shortest < *longest - time);
    const double hertz = dsp::buildingOctaves[first].value;
    Criterion criterion = (isShort ? atLeast : atMost)(
        first == last       ? fmt::format("t_{:g}_s", hertz)
        : last == first + 1 ? "mid_t_s"
                            : "tmf_s",
        first == last       ? tr("Reverberation time at {:g} Hz", hertz)
        : last == first + 1 ? tr("Mean reverberation time, 500 Hz and 1 kHz")
                            : tr("Tmf, the mean reverberation time from 500 Hz to 2 kHz"),
        time.value, (isShort ? shortest : longest).value().value, {2, " s"});
    criterion.required = text();
    criterion.isRequirement = true;
    if (std::isnan(time.value)) {
        criterion.state = CriterionState::open;
        criterion.measured = tr("not measured");
    }
    return criterion;
}

std::string TimeLimit::text() const {
    // A limit is shown as it is judged, so one that is no round number gets a third decimal.
    const auto shown = [](Seconds time) { return std::round(1000 * time.value) / 1000; };
    if (shortest && longest)
        return tr("{:g} to {:g} s", shown(*shortest), shown(*longest));
    return longest    ? tr("at most {:g} s", shown(*longest))
           : shortest ? tr("at least {:g} s", shown(*shortest))
                      : "";
}

std::vector<TimeLimit> timeLimitsOf(const RoomTarget& target, std::optional<double> volume) {
    std::vector<TimeLimit> limits = curveLimits(target, volume);
    if (target.shortest || target.longest)
        limits.push_back({octaveAt500, octaveAt500 + (target.curve == TargetCurve::bb93 ? 2 : 1),
                          target.shortest, target.longest});
    return limits;
}

TimeLimit limitAt(const std::vector<TimeLimit>& limits, std::size_t octave) {
    TimeLimit narrowest{octave, octave};
    for (const TimeLimit& limit : limits)
        if (limit.first <= octave && octave <= limit.last) {
            narrowest.shortest = std::max(narrowest.shortest, limit.shortest);
            if (limit.longest)
                narrowest.longest = std::min(narrowest.longest.value_or(*limit.longest), *limit.longest);
        }
    return narrowest;
}

dsp::PerOctave<SquareMetres> absorptionInUse(const RoomTarget& target) {
    dsp::PerOctave<SquareMetres> areas;
    for (std::size_t k = 0; k < areas.size(); ++k)
        areas[k] = typedAt(target.furniture, k).value_or(SquareMetres{}) +
                   SquareMetres{real(countedOccupants(target)) *
                                areasOfOccupants.at(static_cast<std::size_t>(target.occupant))[k]};
    return areas;
}

std::string inUseText(const RoomTarget& target) {
    std::vector<std::string> added;
    if (const std::size_t people = countedOccupants(target); people > 0)
        added.push_back(people == 1 ? tr("1 person") : tr("{} people", people));
    if (!target.furniture.empty())
        added.push_back(tr("furniture"));
    return added.empty() ? "" : tr("with {} added", listed(added));
}

} // namespace ambilab::lab
