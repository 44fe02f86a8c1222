#include "ui/wizard/rig_fields.hpp"

#include "measurement/devices/device_choice.hpp"
#include "measurement/devices/portaudio_device.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/forms/sweep_fields.hpp"
#include "ui/rig/device_link.hpp"

#include <QBoxLayout>
#include <QCheckBox>
#include <QGridLayout>
#include <algorithm>
#include <utility>

namespace ambilab::ui {

namespace {

/// Under its present name, if its card has a new number. One that is absent stays chosen.
void chooseDevice(QComboBox* field, const std::vector<lab::DeviceInfo>& devices, const std::string& api,
                  const std::string& stored) {
    if (stored.empty())
        return;
    QString name = qt(stored);
    try {
        if (const auto found = lab::findDevice(devices, api, stored, lab::DeviceUse::recording))
            name = qt(devices[*found].name);
    } catch (const InputError&) {
        // Several cards could be meant. Opening the device says so.
    }
    if (field->findData(name) < 0)
        field->addItem(RigFields::tr("%1 (not found)").arg(name), name);
    field->setCurrentIndex(field->findData(name));
}

} // namespace

RigFields::RigFields(QBoxLayout* column, DeviceLink& shared)
    : QObject(column), link(shared), layout(formGroup(tr("Interface"), column)), hostApi(comboBox()),
      device(comboBox()), player(comboBox()), room(choiceField<lab::LabRoom>()), rate(rateField()),
      buffer(comboBox()), advice(new Banner), mixingAllowed(new QCheckBox(tr("Measure through it anyway"))),
      output(numberField(1, 256, 0)), loopbackOutput(numberField(1, 256, 0)),
      loopbackInput(numberField(0, 256, 0)), inputGrid(new QGridLayout) {
    QFormLayout* form = layout;
    column->addWidget(advice);
    column->addWidget(mixingAllowed);
    mixingAllowed->hide();
    auto* system = new QWidget;
    hostApi->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    hostApi->setAccessibleName(tr("Audio system"));
    QPushButton* look = button(tr("Rescan"), this, [this] { isScanning() ? scanning.cancel() : scan(); });
    system->setLayout(row({hostApi, look}));
    form->addRow(tr("Audio system"), system);
    addField(form, tr("Device"), device);
    addField(
        form, tr("Playback"), player,
        tr("Another device has a clock of its own. Timing marks around each sweep then measure its drift."));

    for (const int size : {25, 50, 100, 200, 400})
        buffer->addItem(tr("%1 ms").arg(size), size / 1000.0);
    addField(form, tr("Buffer"), buffer,
             tr("A longer buffer prevents dropouts. JACK's own buffer is set where JACK is started."));
    addField(form, tr("Room"), room);
    addField(form, tr("Sample rate"), rate);
    addField(form, tr("Output"), output, tr("The output that feeds the loudspeaker."));
    form->addRow(tr("Inputs"), inputGrid);
    loopbackOutput->setPrefix(tr("From output "));
    loopbackOutput->setAccessibleName(tr("Loopback output"));
    loopbackInput->setPrefix(tr("To input "));
    loopbackInput->setSpecialValueText(tr("None"));
    loopbackInput->setAccessibleName(tr("Loopback input"));
    loopbackInput->setToolTip(
        tr("A cable from an output straight into a line input, as a timing reference."));
    form->addRow(tr("Loopback"), row({loopbackInput, loopbackOutput}));
    onEdit({loopbackInput}, this, [this] { loopbackOutput->setEnabled(loopbackInput->value() > 0); });
    onEdit({hostApi}, this, [this] { showDevices({}); });
    onEdit({device}, this, [this] { suggestPlayer(); });
    onEdit({hostApi, device, player}, this, [this] {
        mixingAllowed->setChecked(false);
        advise();
    });
    onEdit(
        {hostApi, device, player, room, rate, buffer, mixingAllowed, output, loopbackOutput, loopbackInput},
        this, [this] { emit edited(); });

    const auto giveUp = [this](const QString& message) {
        scanTrouble = message;
        advise();
        emit scanned();
    };
    connect(&scanning, &BackgroundTask::failed, this, giveUp);
    connect(&scanning, &BackgroundTask::cancelled, this,
            [giveUp] { giveUp(tr("The search for devices was stopped.")); });
    connect(&scanning, &BackgroundTask::runningChanged, look,
            [look](bool running) { look->setText(running ? tr("Stop the scan") : tr("Rescan")); });
}

void RigFields::hide() {
    layout->parentWidget()->hide();
    advice->dismiss();
}

void RigFields::scan() {
    if (!link.setUp().rig.isVirtual())
        link.close();
    scanTrouble.clear();
    scanning.start(&lab::listPortAudioDevices, [this](std::vector<lab::DeviceInfo> found) {
        lab::Session chosenNow;
        applyTo(chosenNow);
        devices = std::move(found);
        showHostApis(chosenNow.rig);
        emit scanned();
    });
    advise();
}

const lab::DeviceInfo* RigFields::deviceIn(const QComboBox* field) const {
    const auto found = std::ranges::find_if(devices, [&](const lab::DeviceInfo& info) {
        return qt(info.hostApi) == hostApi->currentData() && qt(info.name) == field->currentData();
    });
    return found == devices.end() ? nullptr : &*found;
}

void RigFields::suggestPlayer() {
    const lab::DeviceInfo* recorder = deviceIn(device);
    const lab::DeviceInfo* fitting = recorder != nullptr ? lab::playerFor(devices, *recorder) : nullptr;
    player->setCurrentIndex(fitting != nullptr ? player->findData(qt(fitting->name)) : 0);
}

void RigFields::advise() {
    const lab::DeviceInfo* mixer = nullptr;
    for (const lab::DeviceInfo* used : {deviceIn(player), deviceIn(device)})
        if (used != nullptr && used->route == lab::Route::mixing)
            mixer = used;
    const bool inVirtualLab = hostApi->currentData().toString().isEmpty();
    const lab::DeviceInfo* best = lab::bestForMeasuring(devices);
    if (!scanTrouble.isEmpty()) {
        advice->say(Tone::warning, scanTrouble);
    } else if (mixer != nullptr) {
        advice->say(Tone::warning, qt(lab::mixingWarning(mixer->name).message));
    } else if (!inVirtualLab || mustBeVirtual) {
        advice->dismiss();
    } else if (isScanning()) {
        advice->say(Tone::info, tr("Looking for audio interfaces …"));
    } else if (best == nullptr) {
        advice->say(Tone::info, tr("No audio interface was found, so the virtual lab is chosen."));
    } else {
        advice->say(Tone::info,
                    tr("The virtual lab measures nothing real. \"%1\" was found.").arg(qt(best->name)));
        advice->addAction(tr("Use it"), [this, system = qt(best->hostApi)] {
            hostApi->setCurrentIndex(hostApi->findData(system));
            showDevices({});
            emit edited();
        });
    }
    mixingAllowed->setVisible(mixer != nullptr);
}

void RigFields::showHostApis(const lab::Rig& chosenRig) {
    hostApi->clear();
    if (mustBeVirtual.value_or(true))
        hostApi->addItem(tr("Virtual lab (simulated)"), QString());
    const auto offer = [this](const std::string& name) {
        if (!name.empty() && !mustBeVirtual.value_or(false) && hostApi->findData(qt(name)) < 0)
            hostApi->addItem(qt(name), qt(name));
    };
    for (const lab::DeviceInfo& info : devices)
        offer(info.hostApi);
    offer(chosenRig.hostApi);
    hostApi->setCurrentIndex(std::max(0, hostApi->findData(qt(chosenRig.hostApi))));
    showDevices(chosenRig);
}

void RigFields::showDevices(const lab::Rig& preferred) {
    const std::string api = hostApi->currentData().toString().toStdString();
    layout->setRowVisible(device, !api.empty());
    layout->setRowVisible(room, api.empty() && offersRooms);
    layout->setRowVisible(player, !api.empty());
    layout->setRowVisible(buffer, !api.empty() && api != lab::jackSystem);
    device->clear();
    player->clear();
    player->addItem(tr("On the same device"), QString());
    for (const lab::DeviceInfo& info : devices) {
        if (info.hostApi != api)
            continue;
        const QString title =
            info.busy ? (info.problem.empty() ? tr("%1 (will be taken over from the desktop's sound server)")
                                              : tr("%1 (busy)"))
                            .arg(qt(info.name))
                      : (info.route == lab::Route::mixing ? tr("%1 (%2 in, %3 out, may mix)")
                                                          : tr("%1 (%2 in, %3 out)"))
                            .arg(qt(info.name), QString::number(info.inputs), QString::number(info.outputs));
        device->addItem(title, qt(info.name));
        if (info.outputs > 0)
            player->addItem(title, qt(info.name));
    }
    if (const lab::DeviceInfo* best = api.empty() ? nullptr : lab::bestForMeasuring(devices, api))
        device->setCurrentIndex(device->findData(qt(best->name)));
    chooseDevice(device, devices, api, preferred.device);
    suggestPlayer();
    chooseDevice(player, devices, api, preferred.outputDevice);
    advise();
}

void RigFields::show(const lab::Session& session) {

    mustBeVirtual = session.takes.empty() ? std::nullopt : std::optional(session.rig.isVirtual());
    showHostApis(session.rig);
    choose(room, session.lab.room);
    if (buffer->findData(session.rig.buffer.value) < 0)
        buffer->addItem(tr("%1 ms").arg(session.rig.buffer.value * 1000), session.rig.buffer.value);
    buffer->setCurrentIndex(buffer->findData(session.rig.buffer.value));
    mixingAllowed->setChecked(session.rig.mixingAllowed);
    chooseRate(rate, session.rate);
    rate->setEnabled(session.takes.empty());
    setQuietly(output, real(session.rig.output + 1));
    setQuietly(loopbackInput, session.rig.loopback ? real(session.rig.loopback->input + 1) : 0);
    setQuietly(loopbackOutput, real(session.rig.loopback.value_or(lab::Loopback{}).output + 1));
    loopbackOutput->setEnabled(session.rig.loopback.has_value());
    setCapsules(session.microphone);
    for (std::size_t c = 0; c < inputs.size(); ++c)
        setQuietly(inputs[c], real(session.rig.capsuleInputs[c] + 1));
}

void RigFields::setCapsules(const dsp::Microphone& microphone) {
    const std::vector<QDoubleSpinBox*> previous = std::exchange(inputs, {});
    clear(inputGrid);
    constexpr int perRow = 4;
    for (std::size_t c = 0; c < microphone.size(); ++c) {
        const QString name = qt(microphone.capsules[c].name);
        QDoubleSpinBox* input = inputs.emplace_back(numberField(1, 256, 0));
        input->setValue(previous.size() == microphone.size() ? previous[c]->value() : real(c + 1));
        input->setPrefix(name + ": ");
        input->setAccessibleName(tr("Input of capsule %1").arg(name));
        inputGrid->addWidget(input, static_cast<int>(c) / perRow, static_cast<int>(c) % perRow);
        QWidget::setTabOrder(c == 0 ? output : inputs[c - 1], input);
        onEdit({input}, this, [this] { emit edited(); });
    }
}

void RigFields::applyTo(lab::Session& session) const {
    session.rig.hostApi = hostApi->currentData().toString().toStdString();
    session.rig.device = device->currentData().toString().toStdString();
    session.rig.output = static_cast<std::size_t>(wholeValue(output) - 1);
    session.rig.outputDevice =
        player->currentData() == device->currentData() ? "" : player->currentData().toString().toStdString();
    session.rig.loopback =
        countIn(loopbackInput) > 0
            ? std::optional(lab::Loopback{countIn(loopbackOutput) - 1, countIn(loopbackInput) - 1})
            : std::nullopt;
    session.rig.buffer = Seconds{buffer->currentData().toDouble()};
    session.rig.mixingAllowed = mixingAllowed->isChecked();
    session.rig.capsuleInputs.clear();
    for (const QDoubleSpinBox* input : inputs)
        session.rig.capsuleInputs.push_back(static_cast<std::size_t>(wholeValue(input) - 1));
    session.rate = chosenRate(rate);
    session.lab.room = chosen<lab::LabRoom>(room);
}

} // namespace ambilab::ui
