#pragma once

#include "dsp/core/units.hpp"

#include <string>
#include <vector>

namespace ambilab::lab {

struct DeviceInfo {
    std::string hostApi;
    std::string name;
    std::size_t inputs = 0;
    std::size_t outputs = 0;
    Hertz defaultRate;
};

/// Channels count from 0.
struct DeviceRequest {
    std::string hostApi;
    std::string device;
    Hertz rate;
    std::vector<std::size_t> outputs;
    std::vector<std::size_t> inputs;
    std::string outputDevice; ///< Empty if `device` also plays.
};

/// Throws InputError if one of the devices, which may be the same, lacks a channel that is asked for.
void requireChannels(const DeviceInfo& recorder, const DeviceInfo& player, const DeviceRequest& request);

/// The number of interleaved channels that a stream needs to reach all of these.
std::size_t channelsToReach(const std::vector<std::size_t>& channels);

std::vector<std::size_t> consecutiveChannels(std::size_t first, std::size_t count);

} // namespace ambilab::lab
