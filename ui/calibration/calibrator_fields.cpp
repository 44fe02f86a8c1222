#include "ui/calibration/calibrator_fields.hpp"

#include "measurement/calibration/settings.hpp"
#include "ui/common/controls.hpp"

#include <QHBoxLayout>

namespace ambilab::ui {

CalibratorFields::CalibratorFields()
    : nominal(comboBox()), correction(numberField(-lab::largestCalibratorCorrection.value,
                                                  lab::largestCalibratorCorrection.value, 2, "dB", 0.05, 0)) {
    nominal->setAccessibleName(tr("Calibrator's level"));
    nominal->setToolTip(
        tr("A calibrator adds the drive level, the absolute sensitivities and the self-noise."));
    nominal->addItem(tr("None"));
    for (const double decibels : {94.0, 114.0})
        nominal->addItem(tr("%1 dB").arg(decibels), decibels);
    correction->setAccessibleName(tr("Calibrator's correction"));
    correction->setToolTip(
        tr("Added to the level: from the calibrator's certificate, and for a free-field reference."));
    QLabel* joint = label(tr("corrected by"), "muted");
    joint->setWordWrap(false);
    QHBoxLayout* line = row({nominal, joint, correction});
    line->setStretch(0, 1);
    setLayout(line);
    onEdit({nominal}, this, [this] {
        correction->setEnabled(level().has_value());
        emit edited();
    });
    onEdit({correction}, this, [this] { emit edited(); });
}

std::optional<Decibels> CalibratorFields::level() const {
    if (nominal->currentIndex() == 0)
        return std::nullopt;
    return Decibels{nominal->currentData().toDouble() + correction->value()};
}

void CalibratorFields::setLevel(const std::optional<Decibels>& shown) {
    nominal->setCurrentIndex(shown ? nominal->findData(lab::nominalCalibratorLevel(*shown).value) : 0);
    setQuietly(correction, shown ? (*shown - lab::nominalCalibratorLevel(*shown)).value : 0);
    correction->setEnabled(shown.has_value());
}

} // namespace ambilab::ui
