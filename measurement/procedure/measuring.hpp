#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "measurement/devices/audio_device.hpp"
#include "measurement/procedure/step.hpp"
#include "measurement/session/session_folder.hpp"

namespace ambilab::lab {

/// A take that has been recorded but not yet stored.
struct RecordedTake {
    Take take;
    dsp::Signal recording;
    dsp::Signal stimulus;
};

/// Plays the step's stimulus and records it. Loudspeakers are played through `equalisers`, if there are any.
RecordedTake recordStep(AudioDevice& device, const Session& session, const Step& step, Progress& progress,
                        const std::optional<dsp::FilterMatrix>& equalisers = {});

/// Puts the take on disk and into the session, in place of the step's earlier take.
void storeTake(SessionFolder& folder, const RecordedTake& recorded);

/// Throws InputError for a device that may mix or resample, unless the user has agreed to it.
void requireFitForMeasuring(const AudioDevice& device, const Session& session);

/// Has a simulated device set things up as a technician would.
void stage(AudioDevice& device, const Placement& placement);

/// The same signal for the loudspeaker and for a loopback. Of several loudspeakers, only the first gets it.
dsp::Signal onAllOutputs(const Session& session, dsp::Signal signal);

} // namespace ambilab::lab
