#include "ui/wizard/meters.hpp"

#include "ui/common/text.hpp"
#include "ui/wizard/session_model.hpp"

namespace ambilab::ui {

Meters::Meters(const SessionModel& shared) : model(shared) {
    setAccessibleName(tr("Input meters"));
    connect(&model, &SessionModel::deviceChanged, this, &Meters::rebuild);
    connect(&timer, &QTimer::timeout, this, [this] { showPeaks(model.device()->takePeaks()); });
    rebuild();
}

void Meters::rebuild() {
    timer.stop();
    if (!model.device())
        return setChannels(tr("No interface is open"), {});
    const dsp::Microphone& microphone = model.deviceSetUp().microphone;
    std::vector<Channel> inputs;
    for (const std::size_t input : lab::recordedInputs(model.deviceSetUp())) {
        const bool isReference = inputs.size() >= microphone.size();
        inputs.push_back({QString("%1 %2").arg(input + 1).arg(
                              isReference ? tr("Ref.") : qt(microphone.capsules[inputs.size()].name)),
                          isReference ? lab::Ink::faint() : lab::Ink::capsule(inputs.size())});
    }
    setChannels(tr("Input peaks (dBFS)"), std::move(inputs));
    timer.start(60);
}

} // namespace ambilab::ui
