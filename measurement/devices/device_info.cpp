#include "measurement/devices/device_info.hpp"

#include "dsp/core/error.hpp"

#include <algorithm>
#include <numeric>

namespace ambilab::lab {

void requireChannels(const DeviceInfo& recorder, const DeviceInfo& player, const DeviceRequest& request) {
    const bool isWindowsPair = recorder.inputs == 2 && (recorder.hostApi == wasapiSystem ||
                                                        recorder.hostApi == kernelStreamingSystem);
    // Each pair is a stream of its own, and nothing in a take could prove that they start at the same sample.
    if (isWindowsPair && channelsToReach(request.inputs) > recorder.inputs)
        throw InputError(
            "\"{}\" has too few inputs: it has 2. If Windows splits this interface into stereo pairs, "
            "set its driver's control panel to one multichannel input, or try the other of WASAPI and "
            "WDM-KS. Otherwise record the sweeps with a DAW through ASIO, and import them.",
            recorder.name);
    if (const std::size_t needed = channelsToReach(request.inputs); needed > recorder.inputs)
        throw InputError(
            "\"{}\" has too few inputs: it has {}, and this set-up needs input {}. Choose other inputs or "
            "another interface. With no input to spare, measure the reference alone in the array's place.",
            recorder.name, recorder.inputs, needed);
    if (player.outputs == 0 && !request.outputs.empty())
        throw InputError("\"{}\" has too few outputs: it only records. Choose another device to play on.",
                         player.name);
    if (const std::size_t needed = channelsToReach(request.outputs); needed > player.outputs)
        throw InputError("\"{}\" has too few outputs: it has {}, and this set-up needs output {}.",
                         player.name, player.outputs, needed);
}

bool usesTwoDevices(const DeviceRequest& request) {
    // An ASIO driver can be opened only once, for both directions.
    return !request.outputDevice.empty() && !request.inputs.empty() &&
           (request.hostApi != asioSystem || request.outputDevice != request.device);
}

std::size_t channelsToReach(const std::vector<std::size_t>& channels) {
    return channels.empty() ? 0 : std::ranges::max(channels) + 1;
}

std::vector<std::size_t> consecutiveChannels(std::size_t first, std::size_t count) {
    std::vector<std::size_t> channels(count);
    std::iota(channels.begin(), channels.end(), first);
    return channels;
}

} // namespace ambilab::lab
