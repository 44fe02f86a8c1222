#include "ui/listening/programme_fields.hpp"

#include "measurement/devices/portaudio_device.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/forms/source_fields.hpp"
#include "ui/forms/sweep_fields.hpp"

#include <QBoxLayout>
#include <QDoubleSpinBox>
#include <QSettings>
#include <numeric>

namespace ambilab::ui {

namespace {
std::vector<std::size_t> channelsFrom(const QDoubleSpinBox* first, std::size_t count) {
    std::vector<std::size_t> channels(count);
    std::iota(channels.begin(), channels.end(), countIn(first) - 1);
    return channels;
}
} // namespace

ProgrammeFields::ProgrammeFields(QBoxLayout* column)
    : QObject(column), layout(formGroup(tr("Sound"), column)),
      contentForm(formGroup(tr("Microphone"), column)) {
    kind = addField(layout, tr("Listen to"), choiceField<lab::ListeningKind>());
    layout->addRow(explanation = label(qt(translated(lab::demonstrationText)), "muted"));
    file = addField(layout, tr("File"), new PathField(PathKind::openFile, audioFilter()));
    recorder = addField(layout, tr("Input device"), comboBox());
    firstInput = addField(layout, tr("First input"), numberField(1, 256, 0));
    inputs = addField(layout, tr("Inputs"), numberField(2, dsp::mostCapsules, 0, {}, 1, 4));
    device = comboBox();
    device->setAccessibleName(tr("Device"));
    device->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    QPushButton* look =
        button(tr("Rescan"), this, [this] { isScanning() ? stopScanning() : emit scanAsked(); });
    layout->addRow(tr("Device"), row({device, look}));
    buffer = addField(layout, tr("Buffer"), comboBox(),
                      tr("A longer buffer prevents dropouts, but makes head tracking slower."));
    buffer->addItem(tr("Shortest"));
    for (const int size : {25, 50, 100, 200})
        buffer->addItem(tr("%1 ms").arg(size), size / 1000.0);
    firstOutput = addField(layout, tr("First output"), numberField(1, 256, 0));
    rate = addField(layout, tr("Sample rate"), rateField());
    content = new SourceFields(contentForm);
    otherFilters = addField(contentForm, tr("Compare with"),
                            new PathField(PathKind::openFile, filtersFilter(), tr("Other filters, if any")));
    offerDevices({});
    connect(&scanning, &BackgroundTask::runningChanged, look,
            [look](bool running) { look->setText(running ? tr("Stop the scan") : tr("Rescan")); });
    connect(&scanning, &BackgroundTask::failed, this, &ProgrammeFields::scanned);
    connect(&scanning, &BackgroundTask::cancelled, this, [this] { emit scanned({}); });

    onEdit({device}, this, [this] { QSettings().setValue("listeningDevice", device->currentText()); });
    onEdit({kind, recorder, firstInput, inputs, device, buffer, firstOutput, rate}, this, [this] {
        showChoice();
        emit edited();
    });
    connect(file, &PathField::edited, this, [this] { content->followMarks(file->path()); });
    for (const PathField* field : {file, otherFilters})
        connect(field, &PathField::edited, this, &ProgrammeFields::edited);
    connect(content, &SourceFields::edited, this, &ProgrammeFields::edited);
    showChoice();
}

void ProgrammeFields::scan() {
    scanning.start(&lab::listPortAudioDevices, [this](const std::vector<lab::DeviceInfo>& found) {
        offerDevices(found);
        emit scanned({});
    });
}

void ProgrammeFields::offerDevices(const std::vector<lab::DeviceInfo>& found) {
    devices.assign(1, lab::DeviceInfo{});
    device->clear();
    device->addItem(tr("None (silent preview)"));
    for (const lab::DeviceInfo& info : found)
        if (info.outputs >= 2 || !info.problem.empty()) {
            devices.push_back(info);
            device->addItem(QString("%1 (%2)").arg(qt(info.name), qt(info.hostApi)));
            if (info.outputs >= 2 && (info.name == "default" || device->currentIndex() == 0))
                device->setCurrentIndex(device->count() - 1);
        }
    recorder->clear();
    recorder->addItem(tr("Same as the output device"));
    for (const lab::DeviceInfo& info : found)
        if (info.inputs > 0)
            recorder->addItem(QString("%1 (%2)").arg(qt(info.name), qt(info.hostApi)),
                              QStringList{qt(info.hostApi), qt(info.name)});
    device->setCurrentText(QSettings().value("listeningDevice").toString());
}

void ProgrammeFields::showChoice() {

    const auto choice = chosen<lab::ListeningKind>(kind);
    layout->setRowVisible(explanation, choice == lab::ListeningKind::demonstration);
    layout->setRowVisible(file, choice == lab::ListeningKind::file);
    layout->setRowVisible(recorder, choice == lab::ListeningKind::live);
    layout->setRowVisible(firstInput, choice == lab::ListeningKind::live);
    layout->setRowVisible(inputs, choice == lab::ListeningKind::live);
    layout->setRowVisible(rate, choice != lab::ListeningKind::file);
    contentForm->parentWidget()->setVisible(choice != lab::ListeningKind::demonstration);
}

lab::ListeningSource ProgrammeFields::source() const {
    lab::ListeningSource made{.kind = chosen<lab::ListeningKind>(kind),
                              .otherFilters = otherFilters->path(),
                              .inputs = channelsFrom(firstInput, countIn(inputs)),
                              .rate = chosenRate(rate)};
    if (made.kind == lab::ListeningKind::file)
        made.files = lab::splitJoinedFiles(file->required().string());
    if (made.kind != lab::ListeningKind::demonstration)
        made.content = content->source();
    return made;
}

lab::DeviceRequest ProgrammeFields::request(const lab::Audition& audition, std::size_t outputs) const {
    const lab::DeviceInfo& info = devices.at(device->currentIndex());
    const QStringList other = recorder->currentData().toStringList();
    const bool separate = !audition.inputs.empty() && !info.hostApi.empty() && !other.isEmpty() &&
                          other != QStringList{qt(info.hostApi), qt(info.name)};
    if (separate && other.front() != qt(info.hostApi))
        throw InputError("The input and the output device must belong to the same audio system.");
    return {info.hostApi,
            separate ? other.back().toStdString() : info.name,
            audition.alternatives.front().toAmbix.rate(),
            channelsFrom(firstOutput, outputs),
            audition.inputs,
            separate ? info.name : "",
            buffer->currentIndex() > 0 ? std::optional(Seconds{buffer->currentData().toDouble()})
                                       : std::nullopt};
}

} // namespace ambilab::ui
