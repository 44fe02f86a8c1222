#include "ui/reverberation_room/reverberation_fields.hpp"

#include "ui/common/controls.hpp"
#include "ui/materials/material_controls.hpp"

#include <QLineEdit>

namespace ambilab::ui {
namespace {

/// No default stands in for a measure that the result rests on.
QDoubleSpinBox* neededField(double high, const QString& unit, int decimals = 1) {
    QDoubleSpinBox* field = numberField(0, high, decimals, unit);
    field->setSpecialValueText(QObject::tr("Not given"));
    return field;
}

double neededValue(const QDoubleSpinBox* field) {
    if (field->value() == field->minimum())
        throw InputError("\"{}\" is not given.", field->accessibleName().toStdString());
    return field->value();
}

} // namespace

ReverberationFields::ReverberationFields(QFormLayout* sample, QFormLayout* empty, QFormLayout* withSample)
    : QObject(sample), name(addField(sample, tr("Name"), new QLineEdit(tr("Sample")))),
      volume(addField(sample, tr("Room volume"), neededField(10000, " m³"))),
      area(addField(sample, tr("Sample area"), neededField(1000, " m²", 3))),
      objects(addField(sample, tr("Objects"), numberField(0, 1000, 0),
                       tr("For chairs, screens and the like, which have an absorption area each."))),
      requirement(addField(sample, tr("Requirement"), requirementField())) {
    objects->setSpecialValueText(tr("None: a flat sample"));
    for (std::size_t n = 0; n < 2; ++n) {
        QFormLayout* form = n == 0 ? empty : withSample;
        const QString state = n == 0 ? tr("%1, empty") : tr("%1, with the sample");
        temperatures[n] = addField(form, tr("Temperature"), neededField(50, " °C"));
        humidities[n] = addField(form, tr("Humidity"), neededField(100, " %"));
        for (QDoubleSpinBox* field : {temperatures[n], humidities[n]})
            field->setAccessibleName(state.arg(field->accessibleName()));
        onEdit({temperatures[n], humidities[n]}, this, [this] { emit edited(); });
    }
    connect(objects, &QDoubleSpinBox::valueChanged, this,
            [this](double count) { area->setEnabled(count == 0); });
    onEdit({volume, area, objects}, this, [this] { emit edited(); });
    for (QLineEdit* line : {name, requirement->lineEdit()})
        connect(line, &QLineEdit::editingFinished, this, &ReverberationFields::edited);
    connect(requirement, &QComboBox::activated, this, &ReverberationFields::edited);
}

void ReverberationFields::show(const lab::ReverberationRoomSettings& settings) {
    name->setText(qt(settings.name));
    setQuietly(volume, settings.volume.value);
    setQuietly(area, settings.area.value);
    setQuietly(objects, real(settings.objects.value_or(0)));
    area->setEnabled(!settings.objects);
    requirement->setCurrentText(qt(settings.requirement));
    for (std::size_t n = 0; n < 2; ++n) {
        const lab::RoomState& state = n == 0 ? settings.empty : settings.withSample;
        setQuietly(temperatures[n], state.temperature.value);
        setQuietly(humidities[n], state.humidity.value);
    }
}

void ReverberationFields::applyTo(lab::ReverberationRoomSettings& settings) const {
    settings.name = name->text().trimmed().toStdString();
    settings.volume = CubicMetres{neededValue(volume)};
    settings.objects = countIn(objects) > 0 ? std::optional(countIn(objects)) : std::nullopt;
    if (!settings.objects)
        settings.area = SquareMetres{neededValue(area)};
    settings.requirement = requirementIn(requirement);
    for (std::size_t n = 0; n < 2; ++n) {
        lab::RoomState& state = n == 0 ? settings.empty : settings.withSample;
        state.temperature = Celsius{neededValue(temperatures[n])};
        state.humidity = RelativeHumidity{neededValue(humidities[n])};
    }
}

} // namespace ambilab::ui
