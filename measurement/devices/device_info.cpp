#include "measurement/devices/device_info.hpp"

#include "dsp/core/error.hpp"

#include <algorithm>

namespace ambilab::lab {

void requireChannels(const DeviceInfo& device, const DeviceRequest& request) {
    if (const std::size_t highest = std::ranges::max(request.inputs); highest >= device.inputs)
        throw InputError(
            "\"{}\" has too few inputs: it has {}, and this set-up needs input {}. Choose other inputs or "
            "another interface. With no input to spare, measure the reference alone in the array's place.",
            device.name, device.inputs, highest + 1);
    if (request.output >= device.outputs)
        throw InputError("\"{}\" has too few outputs: it has {}, and this set-up needs output {}.",
                         device.name, device.outputs, request.output + 1);
}

} // namespace ambilab::lab
