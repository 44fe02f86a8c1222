#include "measurement/devices/audio_device.hpp"

#include "measurement/devices/portaudio_device.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"

namespace ambilab::lab {

std::vector<std::size_t> recordedInputs(const Session& session) {
    std::vector<std::size_t> inputs = session.rig.capsuleInputs;
    if (session.referenceMode != ReferenceMode::none)
        inputs.push_back(session.rig.referenceInput);
    if (session.rig.loopback)
        inputs.push_back(session.rig.loopback->input);
    return inputs;
}

std::vector<std::size_t> playedOutputs(const Session& session) {
    const Rig& rig = session.rig;
    if (session.job == Job::loudspeakers)
        return consecutiveChannels(rig.output, session.loudspeakers.layout.size());
    if (rig.loopback && rig.loopback->output != rig.output)
        return {rig.output, rig.loopback->output};
    return {rig.output};
}

std::unique_ptr<AudioDevice> openDevice(const Session& session) {
    validate(session);
    const DeviceRequest request{session.rig.hostApi,    session.rig.device,      session.rate,
                                playedOutputs(session), recordedInputs(session), session.rig.outputDevice};
    if (!session.rig.isVirtual())
        return openPortAudio(request);
    const DeviceInfo info = virtualLabInfo(session.microphone.size());
    requireChannels(info, info, request);
    return std::make_unique<VirtualLab>(session);
}

} // namespace ambilab::lab
