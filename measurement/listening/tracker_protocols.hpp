#pragma once

#include "dsp/spatial/rotation.hpp"
#include "measurement/files/osc.hpp"

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace ambilab::lab {

// Each of these gives the head's attitude in ambilab's axes, before any zeroing.

/// The Razor AHRS, whose axes are forward, right and down.
class RazorReader {
public:
    explicit RazorReader(bool binaryFrames) : binary(binaryFrames) {}

    /// What makes the board stream in this form. Binary frames have no delimiter, so this also asks for a
    /// mark to start from.
    std::string handshake();
    /// The newest whole frame in these bytes and those before. Half lines and garbage are passed over.
    std::optional<dsp::Attitude> feed(std::string_view bytes);

private:
    std::optional<dsp::Attitude> takeLines();
    std::optional<dsp::Attitude> takeFrames();

    bool binary;
    bool inStep = false;
    std::string pending;
};

/// SPARTA's /ypr, /yaw, /pitch, /roll and /quaternion give the head. The same under IEM's /SceneRotator give
/// the scene.
class OscPoseReader {
public:
    std::optional<dsp::Attitude> feed(std::string_view packet);

private:
    bool note(const OscNumbers& message);

    std::array<double, 3> angles{};
    std::array<double, 4> quaternion{1, 0, 0, 0};
    dsp::Rotation head;
};

/// opentrack's six doubles. Its signs are not documented; turning right, looking up and leaning right are
/// taken as positive.
std::optional<dsp::Attitude> parseOpentrack(std::string_view packet);

} // namespace ambilab::lab
