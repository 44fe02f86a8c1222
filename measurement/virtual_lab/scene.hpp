#pragma once

#include "measurement/session/session.hpp"
#include "measurement/virtual_equipment/equipment.hpp"

#include <vector>

namespace ambilab::lab {

/// One take in the virtual lab, from one output.
struct Shot {
    const Session& session;
    const VirtualMicrophone& microphone;
    const Placement& placement;
    std::size_t output; ///< Among those that are played.
    bool misaimed;      ///< The technician has turned the microphone the wrong way round.
    const dsp::FrequencyGrid& grid;
    Dice& dice; ///< For what differs from take to take.

    /// Where the array hears a source that it was meant to hear from this direction.
    [[nodiscard]] dsp::Direction asAimed(dsp::Direction meant) const {
        return misaimed ? meant.opposite() : meant;
    }
};

/// From the interface's output to the socket of each input: the capsules' in order, then the reference's.
struct SoundPaths {
    std::vector<dsp::Spectrum> sockets; ///< Without the time of flight.
    Metres flight;
};

/// What stands between the loudspeaker and the microphone in one job's sessions.
class Scene {
public:
    Scene() = default;
    virtual ~Scene() = default;
    Scene(const Scene&) = delete;
    Scene& operator=(const Scene&) = delete;

    /// The design that the virtual microphone is built to.
    [[nodiscard]] virtual dsp::Microphone microphone(const Session& session) const {
        return session.microphone;
    }
    [[nodiscard]] virtual dsp::Body body(const Session& /*session*/) const { return {}; }

    /// The rms voltage of the reference microphone in the calibrator. An input's full scale is 1 V after its
    /// gain.
    [[nodiscard]] virtual double calibratorVolts(const Session& /*session*/) const { return 0; }

    [[nodiscard]] virtual Seconds longestResponse() const { return milliseconds(150); }
    /// Each output has a loudspeaker of its own. Otherwise only the first has one.
    [[nodiscard]] virtual bool hasManyLoudspeakers() const { return false; }
    /// What sounds at the source's place, which need not be what is played.
    [[nodiscard]] virtual dsp::Signal sounded(const Placement& /*placement*/,
                                              const dsp::Signal& played) const {
        return played;
    }
    [[nodiscard]] virtual SoundPaths paths(const Shot& shot) const = 0;
};

} // namespace ambilab::lab
