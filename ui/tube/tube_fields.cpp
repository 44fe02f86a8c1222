#include "ui/tube/tube_fields.hpp"

#include "measurement/tube/settings.hpp"
#include "ui/common/controls.hpp"

#include <QLabel>

namespace ambilab::ui {

TubeFields::TubeFields(QFormLayout* form, int number)
    : QObject(form), shape(addField(form, tr("Shape"), choiceField<dsp::TubeShape>())),
      width(addField(form, tr("Inner width"), numberField(10, 1000, 1, "mm"),
                     tr("The diameter, or the side."))),
      spacing(addField(form, tr("Spacing"), numberField(5, 1000, 1, "mm"),
                       tr("Between the microphones' centres."))),
      distance(addField(form, tr("Distance to the sample"), numberField(5, 3000, 1, "mm"),
                        tr("From the sample's face to the nearer microphone."))),
      range(label({}, "heading")) {
    form->addRow(range);
    for (QWidget* field : std::initializer_list<QWidget*>{shape, width, spacing, distance})
        if (number > 1)
            field->setAccessibleName(tr("%1 of tube %2").arg(field->accessibleName()).arg(number));
    onEdit({shape, width, spacing, distance}, this, [this] {
        showRange();
        emit edited();
    });
    show({}, roomTemperature);
}

dsp::TubeGeometry TubeFields::geometry() const {
    return {chosen<dsp::TubeShape>(shape), millimetres(width->value()), millimetres(spacing->value()),
            millimetres(distance->value())};
}

void TubeFields::show(const dsp::TubeGeometry& tube, Celsius air) {
    temperature = air;
    choose(shape, tube.shape);
    setQuietly(width, tube.width.value * 1000);
    setQuietly(spacing, tube.spacing.value * 1000);
    setQuietly(distance, tube.distance.value * 1000);
    showRange();
}

void TubeFields::showRange() {
    const Band band = dsp::workingRange(geometry(), speedOfSound(temperature));
    range->setText(
        band.low < band.high
            ? tr("Working range: %1 to %2 Hz").arg(number(band.low.value, 0), number(band.high.value, 0))
            : tr("No working range"));
}

} // namespace ambilab::ui
