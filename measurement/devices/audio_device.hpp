#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/session/session.hpp"

#include <memory>

namespace ambilab::lab {

struct Capture {
    dsp::Signal recording;    ///< One channel per entry of recordedInputs().
    std::size_t dropouts = 0; ///< As reported by the driver.
};

/// An open audio interface, real or simulated. One thread may be in playAndRecord() while another calls
/// silence() and takePeaks().
class AudioDevice {
public:
    AudioDevice() = default;
    virtual ~AudioDevice() = default;
    AudioDevice(const AudioDevice&) = delete;
    AudioDevice& operator=(const AudioDevice&) = delete;

    [[nodiscard]] virtual bool isSimulated() const { return false; }

    /// Says what the technician has been asked to set up. Only a simulated lab has to do that itself.
    virtual void stage(const Placement& /*placement*/) {}

    /// Plays a channel on each of playedOutputs(), then silence, and records `frames` frames from its start.
    /// The latency is not known and may differ from call to call. Throws Cancelled, or InputError if the
    /// device fails.
    virtual Capture playAndRecord(const dsp::Signal& stimulus, std::size_t frames, Progress& progress) = 0;

    /// Fades the output out within milliseconds; playAndRecord() then throws Cancelled.
    virtual void silence() = 0;

    /// Each recorded input's highest magnitude since the last call.
    virtual std::vector<double> takePeaks() = 0;
};

/// The inputs that a session records: the capsules', then the reference's and the loopback's if it has them.
std::vector<std::size_t> recordedInputs(const Session& session);

/// The outputs that it plays on: each loudspeaker's, then the loopback's if that has its own.
std::vector<std::size_t> playedOutputs(const Session& session);

/// Opens the session's interface. Throws InputError, with the cause, before any sound is played.
std::unique_ptr<AudioDevice> openDevice(const Session& session);

} // namespace ambilab::lab
