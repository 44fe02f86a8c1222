#include "measurement/devices/audio_device.hpp"

#include "measurement/devices/portaudio_device.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"

namespace ambilab::lab {

std::vector<std::size_t> recordedInputs(const Session& session) {
    std::vector<std::size_t> inputs = session.rig.capsuleInputs;
    if (session.referenceMode != ReferenceMode::none)
        inputs.push_back(session.rig.referenceInput);
    return inputs;
}

std::unique_ptr<AudioDevice> openDevice(const Session& session) {
    validate(session);
    const DeviceRequest request{session.rig.hostApi, session.rig.device, session.rate, session.rig.output,
                                recordedInputs(session)};
    if (!session.rig.isVirtual())
        return openPortAudio(request);
    requireChannels(virtualLabInfo(session.microphone.size()), request);
    return std::make_unique<VirtualLab>(session);
}

} // namespace ambilab::lab
