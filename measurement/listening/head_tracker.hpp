#pragma once

#include "dsp/spatial/rotation.hpp"
#include "measurement/core/names.hpp"
#include "measurement/devices/device_thread.hpp"
#include "measurement/listening/tracker_protocols.hpp"

#include <array>
#include <atomic>
#include <functional>
#include <mutex>
#include <string>

namespace ambilab::lab {

enum class TrackerKind { mouse, razorText, razorBinary, osc, opentrack };

constexpr auto namesOf(TrackerKind) {
    using enum TrackerKind;
    return std::to_array<Name<TrackerKind>>(
        {{mouse, "mouse", translatable("Mouse")},
         {razorText, "razor-text", translatable("Razor AHRS, text")},
         {razorBinary, "razor-binary", translatable("Razor AHRS, binary")},
         {osc, "osc", translatable("OSC")},
         {opentrack, "opentrack", translatable("opentrack")}});
}

struct TrackerSettings {
    TrackerKind kind = TrackerKind::mouse;
    std::string serialPort;
    std::size_t udpPort = 9000; ///< 0 for any.
    bool openToNetwork = false; ///< Otherwise only this computer can send.
};

/// Follows a listener's head on a thread of its own, so that no tracker can delay the sound. Any thread may
/// call it.
class HeadTracker {
public:
    /// `onPose` gets each new pose, one call at a time. A tracker that is not there is waited for.
    HeadTracker(TrackerSettings chosen, std::function<void(const dsp::Rotation&)> onPose);

    /// A reading, as from the mouse.
    void report(dsp::Attitude attitude);
    /// The head now looks straight ahead, however the tracker sits on it.
    void zero();
    /// For yaw, pitch and roll.
    void invert(std::array<bool, 3> axes);

    struct State {
        dsp::Rotation head;
        std::string trouble; ///< Empty while poses arrive.
        std::size_t udpPort = 0;
    };
    [[nodiscard]] State state() const;

private:
    void publish();
    void setTrouble(std::string trouble);
    void watchSerialPort();
    void watchSocket();
    /// Twice a second: `reconnect` is called while no pose has come since the last time.
    void watchSilence(std::function<void()> reconnect);

    TrackerSettings settings;
    std::function<void(const dsp::Rotation&)> listener;
    mutable std::mutex mutex;
    State present;
    dsp::Attitude reading;
    dsp::Attitude ahead;
    std::array<bool, 3> inverted{};
    std::atomic<bool> heard{false};
    RazorReader razor;
    OscPoseReader osc;
    DeviceThread thread;
};

} // namespace ambilab::lab
