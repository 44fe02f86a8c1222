#include "ui/forms/source_fields.hpp"

#include "measurement/filters/capsule_tracks.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QHBoxLayout>
#include <QLineEdit>
#include <QSettings>

namespace ambilab::ui {

QComboBox* contentField() {
    QComboBox* field = choiceField<lab::BFormat>();
    field->insertItem(0, QObject::tr("Capsules (A-format)"), -1);
    field->setCurrentIndex(0);
    return field;
}

SourceFields::SourceFields(QFormLayout* form) : QObject(form), layout(form) {
    content = addField(form, tr("Content"), contentField());
    filters =
        addField(form, tr("Filters"),
                 new PathField(PathKind::openFile, filtersFilter(), tr("A filter set, or a packed matrix")));
    filters->setPath(toPath(QSettings().value("lastFilters").toString()));
    packedInputs = addField(form, tr("Matrix inputs"), numberField(0, 256, 0),
                            tr("Needed for a packed matrix that is neither square nor tagged."));
    packedInputs->setSpecialValueText(tr("Automatic"));
    form->addRow(resample = new QCheckBox(tr("Resample filters of another rate")));
    channels = addField(form, tr("Channels"), new QLineEdit,
                        tr("For a file that holds other tracks too, in the order of the capsules."));
    channels->setPlaceholderText(tr("Automatic, or for example 3-6"));
    gains = addField(form, tr("The recorder's gains"), new QLineEdit,
                     tr("Their differences are taken out of the recording."));
    gain = addField(form, tr("Gain"), numberField(-100, 100, 1, "dB"));
    gains->setPlaceholderText(tr("Equal, or in dB: 30 30.5 29 30"));
    mount = addField(form, tr("Mounting"), choiceField<lab::Mount>());
    mount->insertItem(0, tr("As the recorder noted, or upright"), -1);
    mount->setCurrentIndex(0);
    const std::array names{tr("Yaw"), tr("Pitch"), tr("Roll")};
    QHBoxLayout* angles = row({});
    for (std::size_t n = 0; n < turn.size(); ++n) {
        angles->addWidget(turn[n] = numberField(-180, 180, 1, "°", 5));
        turn[n]->setAccessibleName(names[n]);
        turn[n]->setToolTip(
            tr("How the microphone was turned. Positive is to the left, front down, and right side down."));
    }
    form->addRow(tr("Yaw, pitch, roll"), angles);
    onEdit({content}, this, [this] { showChoice(); });
    onEdit({content, packedInputs, resample, channels, gains, gain, mount, turn[0], turn[1], turn[2]}, this,
           [this] { emit edited(); });
    connect(filters, &PathField::edited, this, &SourceFields::edited);
}

void SourceFields::showChoice() {
    for (QWidget* field : std::initializer_list<QWidget*>{filters, packedInputs, resample})
        layout->setRowVisible(field, content->currentIndex() == 0);
}

bool SourceFields::followMarks(const std::optional<lab::Path>& file) {
    if (!file)
        return false;
    lab::FormatMarks marks;
    try {
        marks = lab::marksOf(lab::AudioReader(std::span(&*file, 1)));
    } catch (const InputError&) {
        // The cause is given when the file is used.
        return false;
    }
    const std::optional<lab::BFormat> format = marks.adaptor ? lab::BFormat::ambix : marks.format;
    if (format)
        choose(content, *format);
    else if (marks.aFormat)
        content->setCurrentIndex(0);
    showChoice();
    return format.has_value();
}

lab::SoundSource SourceFields::source() const {
    const bool capsules = content->currentIndex() == 0;
    return {capsules ? std::optional(filters->required()) : std::nullopt,
            countIn(packedInputs) > 0 ? std::optional(countIn(packedInputs)) : std::nullopt,
            capsules ? std::nullopt : std::optional(chosen<lab::BFormat>(content)),
            lab::parseGains(gains->text().toStdString()),
            mount->currentIndex() == 0 ? std::nullopt : std::optional(chosen<lab::Mount>(mount)),
            {Degrees{turn[0]->value()}, Degrees{turn[1]->value()}, Degrees{turn[2]->value()}},
            resample->isChecked(),
            lab::parseChannels(channels->text().toStdString()),
            Decibels{gain->value()}};
}

} // namespace ambilab::ui
