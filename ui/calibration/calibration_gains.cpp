#include "ui/calibration/calibration_gains.hpp"

#include "measurement/calibration/settings.hpp"

#include <QCheckBox>
#include <QFormLayout>

namespace ambilab::ui {

CalibrationGains::CalibrationGains(SessionModel& shared)
    : GainsPage(shared), closing(new QCheckBox(tr("Measure them again at the end"))) {
    measureForm->addRow(closing);
    closing->setToolTip(
        tr("A gain that changes after it was measured spoils the filters, and only this check shows it."));
}

void CalibrationGains::enter(const lab::Step& entered) {
    GainsPage::enter(entered);
    closing->setChecked(lab::calibrationSettings(model.session()).closingGainCheck);
}

void CalibrationGains::applyOwnFields(lab::Session& session) const {
    lab::calibrationSettings(session).closingGainCheck = closing->isChecked();
}

} // namespace ambilab::ui
