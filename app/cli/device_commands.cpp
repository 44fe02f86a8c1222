#include "commands.hpp"
#include "measurement/core/text.hpp"
#include "measurement/devices/portaudio_device.hpp"
#include "measurement/rig/evidence.hpp"
#include "measurement/rig/record_file.hpp"
#include "rig_options.hpp"

namespace ambilab::cli {
namespace {

int withDevices(const std::function<void(Progress&)>& work) {
    return withEventLoops([&work] {
        Progress progress;
        work(progress);
        return exitDone;
    });
}

void addDevices(const Command& command) {
    auto& json = command.arguments<bool>();
    command.flag("--json", json, "Print JSON");
    command.run([&json] {
        return withDevices([&json](Progress& progress) {
            const std::vector<lab::DeviceInfo> devices = lab::listPortAudioDevices(progress);
            fmt::print("{}",
                       json ? lab::devicesAsJson(devices) : lab::tableAsText(lab::deviceTable(devices)));
        });
    });
}

void addRecord(const Command& command) {
    struct Arguments {
        lab::DeviceRequest request;
        std::size_t outputChannel = 1;
        std::vector<std::size_t> inputChannels;
        double bufferMs = lab::measuringBuffer.value * 1000;
        lab::Path sweep;
        lab::Path output;
        lab::SampleFormat format = lab::SampleFormat::usual;
    };
    auto& a = command.arguments<Arguments>();
    command
        .option("--system", a.request.hostApi,
                "The audio system, as devices lists it; or JACK, WASAPI or WDM-KS")
        .required();
    command.option("--device", a.request.device, "The device, as devices lists it").required();
    command.option("--playback-device", a.request.outputDevice, "Another device to play on");
    command.option("--output-channel", a.outputChannel, "The output that plays [1]");
    const Command::Option inputs =
        command.option("--input-channels", a.inputChannels, "The inputs, as 1,2,3,4");
    inputs.commaSeparated();
    inputs.required();
    command.option("--buffer-ms", a.bufferMs, "The device's buffer; JACK has its own [100]");
    command.option("--sweep", a.sweep, "The file to play, at its own rate").required();
    command.option("-o,--output", a.output, "The recording to write").required();
    addBitsOption(command, a.format);
    command.run([&a] {
        a.request.hostApi = systemNamed(a.request.hostApi);
        a.request.buffer = milliseconds(a.bufferMs);
        a.request.outputs = {*channelFromOne(a.outputChannel)};
        for (const std::size_t input : a.inputChannels)
            a.request.inputs.push_back(*channelFromOne(input));
        return withDevices([&a](Progress& progress) {
            printFindings(lab::recordFile(a.request, a.sweep, a.output, a.format, progress));
        });
    });
}

void addSupport(const Command& command) {
    auto& file = command.arguments<lab::Path>();
    command.option("-o,--output", file, "The text file to write").required();
    command.run([&file] {
        return withDevices([&file](Progress& progress) { lab::writeSupportFile(file, progress); });
    });
}

} // namespace

void addDeviceCommands(const Command& program) {
    addDevices(program.add("devices", "List the audio systems and their devices"));
    addRecord(program.add("record", "Play a sweep file and record, as the window does"));
    addSupport(program.add("support", "Write the versions, the devices and the log into one file"));
}

} // namespace ambilab::cli
