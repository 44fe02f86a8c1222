#include "rig_options.hpp"

#include "commands.hpp"
#include "measurement/catalogue/devices.hpp"
#include "measurement/core/text.hpp"
#include "measurement/devices/portaudio_device.hpp"

#include <QCoreApplication>

namespace ambilab::cli {
namespace {

std::string onlyFittingDevice(const lab::Session& session) {
    const lab::DeviceRequest request = lab::requestFor(session);
    const std::size_t inputs = lab::channelsToReach(request.inputs);
    std::vector<std::string> fitting;
    Progress progress;
    for (const lab::DeviceInfo& device : lab::listPortAudioDevices(progress))
        if (device.hostApi == request.hostApi && device.route == lab::Route::direct &&
            device.inputs >= inputs &&
            (!request.outputDevice.empty() || device.outputs >= lab::channelsToReach(request.outputs)))
            fitting.push_back(device.name);
    if (fitting.empty())
        throw InputError("{} has no device with {} inputs and the outputs. \"devices\" lists what there is.",
                         request.hostApi, inputs);
    if (fitting.size() > 1)
        throw InputError("Choose the interface with --device: {}.", lab::listed(fitting, tr("or")));
    return fitting.front();
}

} // namespace

int withEventLoops(const std::function<int()>& work) {
    int count = 1;
    std::string name = "ambilab-cli";
    char* arguments = name.data();
    const QCoreApplication application(count, &arguments);
    return work();
}

std::string systemNamed(const std::string& typed) {
    const std::string lower = lab::lowerCase(typed);
    return lower == "jack"     ? std::string(lab::jackSystem)
           : lower == "alsa"   ? std::string(lab::alsaSystem)
           : lower == "wasapi" ? std::string(lab::wasapiSystem)
           : lower == "wdm-ks" ? std::string(lab::kernelStreamingSystem)
           : lower == "asio"   ? std::string(lab::asioSystem)
                               : typed;
}

void RigOptions::addTo(const Command& command) {
    command.option("--system", system,
                   "The audio system, as devices lists it; or JACK, WASAPI, WDM-KS or virtual [virtual]");
    command.option("--device", device, "The device, as devices lists it [the only one that fits]");
    command.option("--playback-device", playbackDevice, "Another device to play on");
    command.option("--output-channel", output, "The output that plays [1]");
    command.option("--input-channels", inputs, "The capsules' inputs [1,2,3,4]").commaSeparated();
    command.option("--reference-input", referenceInput,
                   "The reference microphone's input [the one after the capsules']");
}

void RigOptions::applyTo(lab::Session& session) const {
    lab::Rig& rig = session.rig;
    if (system) {
        rig.hostApi = lab::lowerCase(*system) == "virtual" ? "" : systemNamed(*system);
        rig.device.clear();
    }
    if (rig.isVirtual() && (device || playbackDevice))
        throw UsageError("A device needs its --system.");
    rig.outputDevice = playbackDevice.value_or(rig.outputDevice);
    rig.output = channelFromOne(output).value_or(rig.output);
    if (!inputs.empty()) {
        rig.capsuleInputs.clear();
        for (const std::size_t input : inputs)
            rig.capsuleInputs.push_back(*channelFromOne(input));
        rig.referenceInput = lab::channelsToReach(rig.capsuleInputs);
    }
    rig.referenceInput = channelFromOne(referenceInput).value_or(rig.referenceInput);
    rig.device = device.value_or(rig.device);
    if (!rig.isVirtual() && rig.device.empty())
        rig.device = onlyFittingDevice(session);
}

} // namespace ambilab::cli
