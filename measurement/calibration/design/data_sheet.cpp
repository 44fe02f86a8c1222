#include "measurement/calibration/design/data_sheet.hpp"

#include "dsp/calibration/self_noise.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/levels.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/calibrator.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/gathering.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/present/chart.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

namespace ambilab::lab {
namespace {

/// Electret, condenser and MEMS capsules give 4 to 50 mV/Pa. A slip of 20 dB takes most of them outside this.
constexpr Interval plausibleSensitivity{2, 80};
/// Below, the sweep would drown in any room; above, no small loudspeaker gets.
constexpr Interval plausibleDriveLevel{55, 112};
/// The quietest capsules made, of large diaphragms, reach 4 dB(A).
constexpr Decibels leastPlausibleNoise{3};
/// Independent noises add in power. A diffuse field that makes an eighth of four cardioids' noise lifts their
/// sum by this much.
constexpr Decibels sharedNoise{1};

Connection connectionOf(const Session& session, std::size_t capsule) {
    const std::vector<Connection>& wiring = calibrationSettings(session).wiring;
    return wiring.empty() ? Connection{capsule, false} : wiring[capsule];
}

double amplitudeAtMiddle(std::span<const Complex> spectrum, const dsp::FrequencyGrid& grid) {
    return std::sqrt(dsp::bandMean(dsp::powerOf(spectrum), grid, sensitivityBand));
}

dsp::MagnitudeCurve curveOf(std::span<const Complex> spectrum, const Calibration& calibration) {
    const dsp::FrequencyGrid& grid = calibration.response.grid();
    dsp::Samples power = dsp::powerOf(spectrum);
    std::ranges::transform(power, calibration.prepared.capsuleColour, power.begin(), std::multiplies{});
    const double middle = dsp::bandMean(power, grid, sensitivityBand);
    dsp::MagnitudeCurve curve;
    for (const dsp::OctaveBand& third : dsp::octaveBands(calibration.trusted, 3))
        curve.points.push_back(
            {dsp::nominal(third.centre), powerLevel(dsp::bandMean(power, grid, third.edges) / middle)});
    return curve;
}

/// Each capsule is judged in the take in which it faces the loudspeaker best.
void addDistortion(const Session& session, const Analyses& analyses, DataSheet& sheet) {
    std::vector<const Take*> takes = arrayTakesAmong(session.currentTakes());
    std::erase_if(takes, [&](const Take* take) { return analyses.at(take->number)->thdPerChannel.empty(); });
    for (std::size_t c = 0; c < session.microphone.size() && !takes.empty(); ++c) {
        const Take* facing = std::ranges::min(takes, {}, [&](const Take* take) {
            return angleBetween(take->placement.direction, session.microphone.capsules[c].direction);
        });
        sheet.distortions.push_back(
            100 * analyses.at(facing->number)->thdPerChannel[connectionOf(session, c).input]);
    }
    dsp::Samples heard;
    for (const Take* take : session.currentTakes())
        if (const TakeAnalysis& analysis = *analyses.at(take->number);
            analysis.reference && analysis.thdPerChannel.size() == analysis.facts.size() &&
            analysis.facts.back().responds)
            heard.push_back(100 * analysis.thdPerChannel.back());
    if (!heard.empty() && session.referenceMode != ReferenceMode::none)
        sheet.loudspeakerDistortion = dsp::median(heard);
}

/// `scale` is what the mean capsule gives for one pascal, at the mean gain. `front` is W's response.
std::optional<SelfNoise> selfNoiseOf(const Session& session, const Analyses& analyses,
                                     const Calibration& calibration, std::span<const Complex> front,
                                     double scale) {
    const std::vector<const Take*> takes = session.currentTakes(selfNoiseTake);
    if (takes.empty() || !checkTake(session, *takes.back(), *analyses.at(takes.back()->number)).empty())
        return std::nullopt;
    const dsp::FrequencyGrid& grid = calibration.response.grid();
    const dsp::Signal& inputs = analyses.at(takes.back()->number)->whole;
    dsp::Signal capsules{inputs.rate, {}};
    for (std::size_t c = 0; c < session.microphone.size(); ++c) {
        const Connection connection = connectionOf(session, c);
        for (double& sample : capsules.channels.emplace_back(inputs.channels[connection.input]))
            sample *= (connection.inverted ? -1 : 1) / calibration.prepared.preampGains[c];
    }
    const dsp::ArrayNoise powers = dsp::arrayNoiseIn(capsules, calibration.response);
    const auto levelOf = [&](double power, std::span<const Complex> response) {
        return soundLevelOf(std::sqrt(power) / (scale * amplitudeAtMiddle(response, grid)));
    };
    SelfNoise noise{.w = levelOf(powers.w, front), .roomIsHeard = powers.shared > sharedNoise};
    for (std::size_t c = 0; c < powers.capsules.size(); ++c)
        noise.capsules.push_back(levelOf(powers.capsules[c], calibration.array.onAxis(c)));
    return noise;
}

bool liesIn(double value, Interval range) {
    return value >= range.low && value <= range.high;
}

} // namespace

DataSheet dataSheetOf(const Session& session, const Analyses& analyses, const Calibration& calibration) {
    const PreparedTakes& prepared = calibration.prepared;
    DataSheet sheet;
    for (std::size_t c = 0; c < session.microphone.size(); ++c) {
        const dsp::Spectrum onAxis = calibration.array.onAxis(c);
        sheet.responses.push_back(curveOf(onAxis, calibration));
        if (prepared.sensitivity)
            sheet.sensitivities.push_back(*prepared.sensitivity *
                                          amplitudeAtMiddle(onAxis, calibration.response.grid()));
    }
    const dsp::Spectrum front = (calibration.response * calibration.array.response(std::span(&dsp::front, 1)))
                                    .spectrum(dsp::acn::w, 0);
    sheet.frontResponse = curveOf(front, calibration);
    addDistortion(session, analyses, sheet);

    const std::optional<double> scale = referenceScale(session, analyses);
    if (!scale || !prepared.atMiddle)
        return sheet;
    dsp::Samples peaks;
    for (const Take* take : arrayTakesAmong(session.currentTakes()))
        peaks.push_back(analyses.at(take->number)->stimulusPeak);
    sheet.driveLevel =
        soundLevelOf(dsp::median(peaks) / std::numbers::sqrt2 * prepared.atMiddle->reference / *scale);
    sheet.noise = selfNoiseOf(session, analyses, calibration, front,
                              *scale * prepared.atMiddle->meanCapsule / prepared.atMiddle->reference);
    return sheet;
}

Findings checkDataSheet(const DataSheet& sheet) {
    Findings findings;
    if (const std::optional<double> mean = meanSensitivityOf(sheet);
        mean && !liesIn(*mean, plausibleSensitivity))
        findings.push_back(
            warning(codes::implausibleSensitivity,
                    "The capsules come out at {:.3g} mV/Pa, where {:g} to {:g} are usual. Check the "
                    "reference's sensitivity and the gain of its input, that no pad is in, and that a "
                    "calibrator had one level in both of its takes.",
                    *mean, plausibleSensitivity.low, plausibleSensitivity.high));
    const std::string remedy =
        tr("Was the calibrator switched to the level that the set-up names, and did it fit tightly?");
    if (sheet.driveLevel && !liesIn(sheet.driveLevel->value, plausibleDriveLevel))
        findings.push_back(warning(codes::implausibleLevel,
                                   "The sweep comes out at {:.0f} dB SPL, which is unlikely. {}",
                                   sheet.driveLevel->value, remedy));
    else if (sheet.noise && !(std::ranges::min(sheet.noise->capsules) >= leastPlausibleNoise))
        findings.push_back(warning(codes::implausibleLevel,
                                   "The self-noise comes out at {:.0f} dB(A), which no capsule reaches. Was "
                                   "the microphone powered? {}",
                                   std::ranges::min(sheet.noise->capsules).value, remedy));
    return findings;
}

std::optional<double> meanSensitivityOf(const DataSheet& sheet) {
    if (sheet.sensitivities.empty())
        return std::nullopt;
    dsp::Samples levels;
    for (const double sensitivity : sheet.sensitivities)
        levels.push_back(amplitudeLevel(sensitivity).value);
    return amplitudeRatio(Decibels{dsp::mean(levels)});
}

} // namespace ambilab::lab
