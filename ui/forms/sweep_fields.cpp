#include "ui/forms/sweep_fields.hpp"

#include "measurement/devices/settings.hpp"
#include "ui/common/controls.hpp"

#include <QCheckBox>
#include <QFormLayout>

namespace ambilab::ui {

SweepFields::SweepFields(QFormLayout* form)
    : from(addField(form, QObject::tr("From"), numberField(1, 20000, 0, "Hz", 10))),
      to(addField(form, QObject::tr("To"), numberField(100, 96000, 0, "Hz", 500))),
      duration(addField(form, QObject::tr("Duration"), numberField(0.1, 120, 1, "s", 0.5))),
      followsNoise(addField(form, {}, new QCheckBox(QObject::tr("Adapt to the noise")),
                            QObject::tr("The level check, and each unit of a batch, chooses the shortest "
                                        "sweep that costs no accuracy."))),
      amplitude(addField(form, QObject::tr("Amplitude"), numberField(0.001, 1, 3, {}, 0.05),
                         QObject::tr("The peak, as a fraction of full scale."))),
      tail(addField(form, QObject::tr("Capture length"), numberField(0, 30, 2, "s", 0.1),
                    QObject::tr("How long the recording goes on after the sweep, while the room decays."))) {
    setSettings({});
    followsNoise->hide();
    followsNoise->setAccessibleName(QObject::tr("Adapt the duration to the noise"));
    onEdit({duration}, followsNoise, [box = followsNoise] { box->setChecked(false); });
}

void SweepFields::offerFollowingNoise() {
    followsNoise->show();
}

dsp::SweepSettings SweepFields::settings() const {
    return {{Hertz{from->value()}, Hertz{to->value()}},
            Seconds{duration->value()},
            amplitude->value(),
            Seconds{tail->value()},
            followsNoise->isChecked()};
}

void SweepFields::setSettings(const dsp::SweepSettings& settings) {
    from->setValue(settings.band.low.value);
    to->setValue(settings.band.high.value);
    duration->setValue(settings.duration.value);
    amplitude->setValue(settings.amplitude);
    tail->setValue(settings.tail.value);
    followsNoise->setChecked(settings.followsNoise);
}

QComboBox* rateField() {
    QComboBox* field = comboBox();
    for (const Hertz rate : lab::standardRates)
        chooseRate(field, rate);
    chooseRate(field, Hertz{48000});
    return field;
}

Hertz chosenRate(const QComboBox* field) {
    return Hertz{field->currentData().toDouble()};
}

void chooseRate(QComboBox* field, Hertz rate) {
    if (field->findData(rate.value) < 0)
        field->addItem(QString("%1 kHz").arg(rate.value / 1000), rate.value);
    field->setCurrentIndex(field->findData(rate.value));
}

} // namespace ambilab::ui
