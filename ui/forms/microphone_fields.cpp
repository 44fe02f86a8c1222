#include "ui/forms/microphone_fields.hpp"

#include "measurement/files/microphone_file.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/forms/geometry_editor.hpp"

namespace ambilab::ui {

MicrophoneFields::MicrophoneFields(QFormLayout* form)
    : QObject(form), layout(form), model(addField(form, tr("Model"), comboBox())),
      radius(addField(form, tr("Radius"), numberField(1, 250, 2, "mm", 0.1),
                      tr("From the array's centre to each diaphragm."))),
      patternCoefficient(
          addField(form, tr("Pattern"), numberField(0, 1, 2, tr("pattern coefficient"), 0.05),
                   tr("0 is a figure of eight, 0.5 a cardioid, 0.67 a subcardioid, 1 omnidirectional."))),
      note(label({}, "muted")) {
    form->addRow(note);
    connect(model, &QComboBox::activated, this, &MicrophoneFields::pick);
    onEdit({radius}, this, [this] {
        current = withRadius(current, millimetres(radius->value()));
        emit edited();
    });
    onEdit({patternCoefficient}, this, [this] {
        for (dsp::Capsule& capsule : current.capsules)
            capsule.patternCoefficient = patternCoefficient->value();
        emit edited();
    });
    setMicrophone(lab::microphonePresets().front().microphone);
}

void MicrophoneFields::setMicrophone(const dsp::Microphone& microphone) {
    current = microphone;
    const QString name = qt(translated(current.name));
    model->clear();
    note->setText(tr("%1 capsules.").arg(current.size()));
    for (const lab::MicrophonePreset& preset : lab::microphonePresets()) {
        model->addItem(qt(translated(preset.microphone.name)));
        if (preset.microphone.name == current.name)
            note->setText(qt(translated(preset.note)));
    }
    if (model->findText(name) < 0)
        model->addItem(name);
    model->setCurrentText(name);
    model->addItem(tr("Edit the geometry…"));
    model->addItem(tr("From a file…"));
    patternCoefficient->setEnabled(current.baffle == dsp::Baffle::open);
    setQuietly(radius, current.radius().value * 1000);
    setQuietly(patternCoefficient, current.capsules.front().patternCoefficient);
}

void MicrophoneFields::pick(int index) {
    const auto& presets = lab::microphonePresets();
    dsp::Microphone picked =
        index < std::ssize(presets) ? presets[static_cast<std::size_t>(index)].microphone : current;
    if (index == model->count() - 2) {
        auto* editor = new GeometryEditor(current, model);
        connect(editor, &GeometryEditor::chosen, this, [this](const dsp::Microphone& microphone) {
            setMicrophone(microphone);
            emit edited();
        });
        editor->open();
    }
    if (index == model->count() - 1) {
        try {
            if (const auto file =
                    askForPath(model, PathKind::openFile, tr("Microphone file"), tr("Microphone (*.json)")))
                picked = lab::readMicrophone(*file);
        } catch (const InputError& error) {
            setMicrophone(picked);
            emit failed(qt(error.what()));
            return;
        }
    }
    setMicrophone(picked);
    emit edited();
}

void MicrophoneFields::setVisible(bool visible) {
    for (QWidget* field : std::initializer_list<QWidget*>{model, radius, patternCoefficient, note})
        layout->setRowVisible(field, visible);
}

} // namespace ambilab::ui
