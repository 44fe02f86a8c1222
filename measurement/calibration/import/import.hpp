#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/calibration/import/take_list.hpp"
#include "measurement/session/session_folder.hpp"

namespace ambilab::lab {

struct ImportRequest {
    Path takeList;
    std::optional<Path> sweep; ///< None if the files are impulse responses.
    dsp::Microphone microphone = dsp::tetrahedron();
    std::optional<std::size_t> referenceChannel; ///< From 0.
    std::optional<Path> referenceCalibration;
    std::optional<Metres> distance;
    std::optional<Celsius> temperature;
    std::string serial;
    std::string operatorName;
    Path destination;
    std::optional<std::size_t> loopbackChannel; ///< From 0.
    std::optional<double> referenceSensitivity; ///< In mV/Pa, in place of that in the calibration file.
    std::optional<Decibels> referenceGain;      ///< See CalibrationSettings.
    std::vector<ListedTake> takes;              ///< If there are any, `takeList` is not read.
    bool gainsRemoved = false;                  ///< The responses are free of the preamplifiers' gains.
};

/// Makes a calibration session from recordings, which it copies unchanged. It appears whole or not at all.
/// Returns warnings about what was not used.
Findings importTakes(const ImportRequest& request, Progress& progress);

} // namespace ambilab::lab
