#pragma once

#include "dsp/core/progress.hpp"
#include "dsp/room/background.hpp"
#include "measurement/present/evaluation.hpp"
#include "measurement/room/evaluate.hpp"
#include "measurement/room/means.hpp"
#include "measurement/room/settings.hpp"
#include "measurement/room/shape.hpp"

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ambilab::lab {

/// What a survey is made of.
struct SurveyInputs {
    struct Position {
        RoomPosition position;
        std::string name;
        std::function<RoomResponse()> read; ///< Any thread may call it.
    };
    RoomSettings settings;
    Celsius temperature = roomTemperature;
    std::vector<Position> positions;
    std::optional<dsp::Signal> freeField;
    std::vector<dsp::NoiseOctave> background;
    Findings findings;
};

/// All that is known of a room.
struct Survey {
    RoomSettings settings;
    MetresPerSecond speed;
    std::vector<RoomResult> positions;
    std::vector<MeanBand> means;
    RoomShape shape;
    std::vector<dsp::NoiseOctave> background; ///< Empty unless it was measured.
    std::optional<dsp::SpeechLevels> speech;
    Findings findings; ///< Those that belong to no one position.
    /// The bytes of the plan and the photos, by their names in the settings.
    std::map<std::string, std::shared_ptr<const std::string>> pictures;

    [[nodiscard]] bool isSimulated() const;
    /// Those that the mean reverberation time at mid frequencies rests on.
    [[nodiscard]] std::vector<RoomPosition> measuredPositions() const;
    [[nodiscard]] Spread mid(const RoomParameter& parameter) const {
        return midValue(positions, means, parameter);
    }
    [[nodiscard]] Spread sti() const;
    /// The mean time of each building octave, or its uncertainty. Of third octaves, the mean of three. NaN
    /// where it is no T20 or T30.
    [[nodiscard]] dsp::PerOctave<Seconds> inOctaves(const RoomParameter& parameter = parameters::time) const;
    /// Those times with the people and the furniture that the target adds.
    [[nodiscard]] dsp::PerOctave<Seconds> timesInUse() const;
    /// The one that a position's reflection has met, if it has met only that. Else null.
    [[nodiscard]] const ShapedSurface* surfaceOf(const RoomResult& result, const dsp::SoundPath& path) const;
    /// Those, and each position's under its name.
    [[nodiscard]] Findings allFindings() const;
    /// Of these arrivals at a position. None without directions, or without places.
    [[nodiscard]] std::optional<dsp::RoomPaths> pathsOf(const RoomResult& result,
                                                        const dsp::RoomArrivals& arrivals) const;
};

/// Throws InputError if there is no position.
Survey evaluateSurvey(const SurveyInputs& inputs, Progress& progress);

/// The reverberation times that a survey sets out to give, and those that it lacks.
struct TimeCoverage {
    std::string wanted; ///< "T20 or T30 from 125 Hz to 4000 Hz"
    std::size_t bands = 0;
    std::vector<Hertz> lacking;
};
/// The grades engineering and precision need the octaves from 125 Hz to 4 kHz, the grade survey those from
/// 250 Hz to 2 kHz, and a survey of no grade those at 500 Hz and 1 kHz. A target needs its own too. T15 and
/// T10 will not do for a grade, nor for a target.
TimeCoverage timeCoverageOf(const Survey& survey);

/// What the user requires of the room. A criterion is open if the survey lacks the value.
std::vector<Criterion> targetCriteria(const Survey& survey);
/// Those of them on the STI, the echoes and the noise.
std::vector<Criterion> criteriaBesideTimes(const Survey& survey);

} // namespace ambilab::lab
