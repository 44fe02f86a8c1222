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
    std::size_t output = 0;
    std::vector<std::size_t> inputs;
};

/// Throws InputError if the device lacks a channel that is asked for.
void requireChannels(const DeviceInfo& device, const DeviceRequest& request);

} // namespace ambilab::lab
