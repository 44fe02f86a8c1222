#include "measurement/room/survey.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/room/diffuse_field.hpp"
#include "dsp/room/planes.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "measurement/room/codes.hpp"
#include "measurement/room/grades.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <span>

namespace ambilab::lab {

namespace {

/// More than any array's error, or a stand's lean.
constexpr Degrees mostMisfitOfSource{15};
/// This much of a reference's energy from its room lowers G by 0.5 dB.
constexpr double mostReflectedInFreeField = 0.1;

std::optional<dsp::SpeechLevels> speechLevelsOf(const SurveyInputs& inputs, Findings& findings) {
    const RoomSettings& settings = inputs.settings;
    if (settings.speechLevels.empty() && settings.noiseLevels.empty() && inputs.background.empty())
        return std::nullopt;
    dsp::SpeechLevels levels{
        dsp::maleSpeech(settings.speechLevels.empty() ? dsp::normalVoice : settings.speechLevels.front())};
    if (settings.speechLevels.size() > 1)
        std::ranges::copy(settings.speechLevels, levels.speech.begin());
    std::vector<Decibels> noise = settings.noiseLevels;
    for (const dsp::NoiseOctave& octave : inputs.background)
        if (settings.noiseLevels.empty() && octave.centre > Hertz{100})
            noise.push_back(octave.level);
    if (noise.size() == dsp::speechOctaves)
        std::ranges::copy(noise, levels.noise.emplace().begin());
    else if (!noise.empty())
        findings.push_back(warning(
            codes::noLevels,
            "The background does not cover the octaves from 125 Hz to 8 kHz, so the STI is without noise."));
    return levels;
}

std::optional<dsp::FreeFieldReference> referenceOf(const SurveyInputs& inputs, Findings& findings) {
    if (!inputs.freeField || !inputs.settings.referenceDistance)
        return std::nullopt;
    if (*inputs.settings.referenceDistance < dsp::nearestFreeField) {
        findings.push_back(warning(
            codes::noFreeField,
            "The free field was measured at {:g} m, which is too near the loudspeaker. The strength and the "
            "late lateral level need {:g} m or more, and are withheld.",
            inputs.settings.referenceDistance->value, dsp::nearestFreeField.value));
        return std::nullopt;
    }
    if (const double share = dsp::reflectedShare(*inputs.freeField); !(share <= mostReflectedInFreeField)) {
        findings.push_back(
            warning(codes::noFreeField,
                    "{:.0f} % of the reference's energy comes more than 5 ms after its direct sound, so it "
                    "is not a free field. The strength and the late lateral level are withheld.",
                    100 * share));
        return std::nullopt;
    }
    return dsp::FreeFieldReference{*inputs.freeField, *inputs.settings.referenceDistance};
}

} // namespace

bool Survey::isSimulated() const {
    return std::ranges::any_of(positions, [](const RoomResult& each) { return each.response.simulated; });
}

std::vector<RoomPosition> Survey::measuredPositions() const {
    std::vector<RoomPosition> measured;
    for (const RoomResult& each : positions)
        if (midValue(std::span(&each, 1), means, parameters::time).count > 0)
            measured.push_back(each.position);
    return measured;
}

Spread Survey::sti() const {
    std::vector<double> values(positions.size());
    std::ranges::transform(positions, values.begin(),
                           [](const RoomResult& each) { return each.sti.value_or(NAN); });
    return spreadOf(values);
}

dsp::PerOctave<Seconds> Survey::inOctaves(const RoomParameter& parameter) const {
    const std::size_t parts = settings.bands == RoomBands::third ? 3 : 1;
    dsp::PerOctave<Seconds> times;
    for (std::size_t k = 0; k < times.size(); ++k) {
        std::vector<double> values;
        for (const MeanBand& band : means)
            if (std::abs(std::log2(band.centre / dsp::buildingOctaves[k])) < 0.5 &&
                (band.timeKind == &parameters::t30 || band.timeKind == &parameters::t20))
                values.push_back(band[parameter].mean);
        times[k] = Seconds{values.size() == parts ? spreadOf(values).mean : NAN};
    }
    return times;
}

dsp::PerOctave<Seconds> Survey::timesInUse() const {
    dsp::PerOctave<Seconds> times = inOctaves();
    const dsp::PerOctave<SquareMetres> added = absorptionInUse(settings.target);
    for (std::size_t k = 0; k < times.size() && settings.volume; ++k)
        times[k] = times[k] / (1 + added[k].value / dsp::sabineArea(*settings.volume, times[k], speed));
    return times;
}

const ShapedSurface* Survey::surfaceOf(const RoomResult& result, const dsp::SoundPath& path) const {
    const auto found = std::ranges::find_if(shape.surfaces, [&](const ShapedSurface& each) {
        return dsp::isReflectedIn(each.surface.plane, settings.source(result.position.source).place.value(),
                                  settings.receiver(result.position.receiver).place.value(), path);
    });
    return found == shape.surfaces.end() ? nullptr : &*found;
}

Findings Survey::allFindings() const {
    Findings all = findings;
    for (const RoomResult& each : positions)
        for (Finding finding : each.findings) {
            if (finding.take.empty())
                finding.take = each.name;
            all.push_back(std::move(finding));
        }
    return all;
}

std::optional<dsp::RoomPaths> Survey::pathsOf(const RoomResult& result,
                                              const dsp::RoomArrivals& arrivals) const {
    const std::optional<dsp::Vector> source = settings.source(result.position.source).place;
    const std::optional<dsp::Vector> receiver = settings.receiver(result.position.receiver).place;
    if (!source || !receiver || !arrivals.directional || arrivals.each.empty())
        return std::nullopt;
    return dsp::tracePaths(arrivals, *source, *receiver, speed);
}

Survey evaluateSurvey(const SurveyInputs& inputs, Progress& progress) {
    if (inputs.positions.empty())
        throw InputError("No position has been measured in full yet.");
    Survey survey{.settings = inputs.settings,
                  .speed = speedOfSound(inputs.temperature),
                  .positions = std::vector<RoomResult>(inputs.positions.size()),
                  .background = inputs.background,
                  .findings = inputs.findings};
    survey.speech = speechLevelsOf(inputs, survey.findings);
    const RoomAnalysis analysis{inputs.settings.bands, survey.speech, referenceOf(inputs, survey.findings)};
    std::atomic<std::size_t> begun{0};
    dsp::parallelFor(inputs.positions.size(), [&](std::size_t n) {
        progress.report(real(begun++) / real(inputs.positions.size()));
        const SurveyInputs::Position& input = inputs.positions[n];
        RoomResult& result = survey.positions[n] = evaluateResponse(input.name, input.read(), analysis);
        result.position = input.position;
        result.paths = survey.pathsOf(result, result.arrivals);
        if (result.paths && result.paths->misfit > mostMisfitOfSource)
            result.findings.push_back(warning(
                codes::misplacedSource,
                "The direct sound comes from {:.0f}° above or below the source's coordinates, so the "
                "reflection points are wrong. Check the heights, and that the microphone stood upright.",
                result.paths->misfit.value));
    });
    survey.means = spatialMeans(survey.positions);
    survey.shape = shapeOf(survey.settings, survey.positions, survey.speed);
    append(survey.findings, checkMeans(survey.positions, survey.means));
    if (const std::vector<RoomPosition> measured = survey.measuredPositions();
        !reachesClass(measured, inputs.settings.grade))
        survey.findings.push_back(
            warning(codes::fewPositions, "{}", classHint(measured, inputs.settings.grade)));
    if (const TimeCoverage coverage = timeCoverageOf(survey); !coverage.lacking.empty()) {
        std::vector<std::string> bands;
        bands.reserve(coverage.lacking.size());
        for (const Hertz centre : coverage.lacking)
            bands.push_back(fmt::format("{:g} Hz", centre.value));
        survey.findings.push_back(
            warning(codes::noReverberationTime,
                    "This survey needs {}, and lacks it at {}. Measure again with a longer capture or a "
                    "louder source, unless another finding names the cause.",
                    coverage.wanted, listed(bands)));
    }
    return survey;
}

TimeCoverage timeCoverageOf(const Survey& survey) {
    const RoomSettings& settings = survey.settings;
    const bool isWide =
        settings.grade == AccuracyClass::engineering || settings.grade == AccuracyClass::precision;
    const std::vector<TimeLimit> limits = timeLimitsOf(settings.target, settings.volume);
    const bool isStandard = settings.grade != AccuracyClass::none || !limits.empty();
    Band range = isWide                                    ? Band{Hertz{95}, Hertz{5300}}
                 : settings.grade == AccuracyClass::survey ? Band{Hertz{240}, Hertz{2100}}
                                                           : parameters::time.middle;
    for (const TimeLimit& limit : limits)
        range = {std::min(range.low, dsp::buildingOctaves[limit.first] / 1.35),
                 std::max(range.high, dsp::buildingOctaves[limit.last] * 1.35)};
    const std::vector<dsp::OctaveBand> bands =
        dsp::octaveBands(range, settings.bands == RoomBands::third ? 3 : 1);
    TimeCoverage coverage{
        tr("{} from {:g} Hz to {:g} Hz", isStandard ? tr("T20 or T30") : tr("a reverberation time"),
           dsp::nominal(bands.front().centre).value, dsp::nominal(bands.back().centre).value),
        bands.size()};
    for (const dsp::OctaveBand& band : bands) {
        const auto mean = std::ranges::find(survey.means, band.centre, &MeanBand::centre);
        const RoomParameter* kind = mean == survey.means.end() ? nullptr : mean->timeKind;
        if (kind == nullptr || (isStandard && *kind != parameters::t30 && *kind != parameters::t20))
            coverage.lacking.push_back(dsp::nominal(band.centre));
    }
    return coverage;
}

std::vector<Criterion> criteriaBesideTimes(const Survey& survey) {
    const RoomTarget& target = survey.settings.target;
    std::vector<Criterion> criteria;
    if (target.leastSti) {
        const RoomResult& worst = *std::ranges::min_element(
            survey.positions, {}, [](const RoomResult& each) { return each.sti.value_or(2); });
        // Noise could only lower it, so a background that was to be measured must be known before it passes.
        const bool lacksNoise = (survey.settings.calibratorLevel || !survey.background.empty()) &&
                                !(survey.speech && survey.speech->noise);
        const bool known = worst.sti.value_or(1) < *target.leastSti ||
                           (survey.sti().count == survey.positions.size() && !lacksNoise);
        criteria.push_back(atLeast("sti", tr("STI at the worst position"),
                                   known ? worst.sti.value_or(NAN) : NAN, *target.leastSti,
                                   {2, "", " (" + worst.name + ")"}));
    }
    if (target.noEcho) {
        const auto count =
            static_cast<double>(std::ranges::count_if(survey.positions, &RoomResult::hasLikelyEcho));
        const bool known = count > 0 || std::ranges::all_of(survey.positions, &RoomResult::hasSoundStart);
        criteria.push_back(atMost("echoes", tr("Positions with a likely echo"), known ? count : NAN, 0, {0}));
    }
    if (target.mostNoiseRating)
        criteria.push_back(atMost("nr", tr("Background noise"),
                                  survey.background.empty() ? NAN : dsp::noiseRating(survey.background).value,
                                  *target.mostNoiseRating, {.decimals = 0, .prefix = "NR "}));
    for (Criterion& criterion : criteria) {
        criterion.isRequirement = true;
        if (std::isnan(criterion.value)) {
            criterion.state = CriterionState::open;
            criterion.measured = tr("not measured");
        }
    }
    return criteria;
}

std::vector<Criterion> targetCriteria(const Survey& survey) {
    const RoomTarget& target = survey.settings.target;
    std::vector<Criterion> criteria;
    const dsp::PerOctave<Seconds> times = survey.timesInUse();
    const std::string inUse = inUseText(target);
    for (const TimeLimit& limit : timeLimitsOf(target, survey.settings.volume)) {
        Criterion& added = criteria.emplace_back(limit.judge(times));
        if (!inUse.empty())
            added.title += ", " + inUse;
        else if (added.key == "mid_t_s" && !std::isnan(added.value))
            added.measured += " (" + midTimeKind(survey.means) + ")";
    }
    std::ranges::move(criteriaBesideTimes(survey), std::back_inserter(criteria));
    return criteria;
}

} // namespace ambilab::lab
