#pragma once

#include "measurement/devices/audio_device.hpp"
#include "measurement/session/session.hpp"

namespace ambilab::lab {

struct LevelCheck {
    enum class Verdict { good, tooLoud, tooQuiet, silent };
    Verdict verdict = Verdict::good;
    std::string message;
    std::optional<double> suggestedAmplitude;
    std::optional<Seconds>
        duration; ///< That the noise calls for, if the level is good and the sweep follows the noise.
};

/// Plays short sweeps that rise from 30 dB below the session's amplitude, and stops before an input would
/// clip. It judges the peak that the session's loudest take will give.
LevelCheck checkLevel(AudioDevice& device, const Session& session, Progress& progress);

} // namespace ambilab::lab
