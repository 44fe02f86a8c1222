#include "ui/calibration/calibration_set_up.hpp"

#include "measurement/virtual_lab/equipment.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"

#include <QCheckBox>

namespace ambilab::ui {

CalibrationSetUp::CalibrationSetUp(SessionModel& shared)
    : SetUpPage(shared), distance(numberField(0, 100, 3, "m", 0.01)),
      referenceMode(choiceField<lab::ReferenceMode>()), referenceInput(numberField(1, 256, 0)),
      calibrationRow(new QWidget), calibrationName(label()), method(choiceField<lab::Method>()),
      matchCapsules(new QCheckBox(tr("Equalise each capsule first"))) {
    distance->setSpecialValueText(tr("Far away"));
    addField(sessionForm, tr("Distance"), distance,
             tr("From the loudspeaker's front to the array's centre."));

    QFormLayout* reference = formGroup(tr("Reference microphone"), rightColumn);
    addField(reference, tr("Place"), referenceMode,
             tr("Without a reference the patterns are corrected, but not the microphone's colour."));
    addField(reference, tr("Reference input"), referenceInput);
    calibrationName->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    calibrationName->setMinimumWidth(60);
    calibrationRow->setLayout(
        row({calibrationName, button(tr("Choose…"), this, [this] { chooseCalibration(); }),
             button(tr("Remove"), this, [this] {
                 calibration = {};
                 showCalibration();
             })}));
    addField(reference, tr("Calibration file"), calibrationRow);

    QFormLayout* processing = formGroup(tr("Processing"), rightColumn);
    addField(processing, tr("Method"), method);
    processing->addRow(matchCapsules);
    processing->addRow(
        label(tr("The measured matrix gives the best patterns. The method can be changed after measuring."),
              "muted"));
    onEdit({referenceMode, referenceInput, method}, this, [this] { onRigEdited(); });
}

void CalibrationSetUp::chooseCalibration() {
    if (const auto file = askForPath(this, PathKind::openFile, tr("The reference microphone's calibration"),
                                     tr("Calibration (*.txt *.cal *.frd *.mic *.omm *.csv);;All files (*)")))
        if (messages->attempt([&] { calibration = lab::readReferenceCalibration(*file); }))
            onRigEdited();
}

void CalibrationSetUp::showCalibration() {
    calibrationName->setText(calibration.response.points.empty() ? tr("None: it counts as flat")
                                                                 : qt(calibration.fileName));
}

void CalibrationSetUp::showOwnFields(const lab::Session& session) {
    calibration = session.referenceCalibration;
    distance->setValue(session.distance.value_or(Metres{}).value);
    choose(referenceMode, session.referenceMode);
    setQuietly(referenceInput, real(session.rig.referenceInput + 1));
    choose(method, session.calibration.method);
    matchCapsules->setChecked(session.calibration.matchCapsules);
}

void CalibrationSetUp::applyOwnFields(lab::Session& session) const {
    session.distance = distance->value() > 0 ? std::optional(Metres{distance->value()}) : std::nullopt;
    session.referenceMode = chosen<lab::ReferenceMode>(referenceMode);
    session.rig.referenceInput = static_cast<std::size_t>(wholeValue(referenceInput) - 1);
    session.referenceCalibration = calibration;
    session.calibration.method = chosen<lab::Method>(method);
    session.calibration.matchCapsules = matchCapsules->isChecked();
}

void CalibrationSetUp::onRigEdited() {
    // The virtual reference's calibration must never be applied to a real microphone.
    const lab::ReferenceCalibration simulated = lab::virtualReferenceCalibration();
    if (!inVirtualLab() && calibration.fileName == simulated.fileName)
        calibration = {};
    else if (inVirtualLab() && calibration.fileName.empty() && model.folder() == nullptr)
        calibration = simulated;
    showCalibration();
    const bool hasReference = chosen<lab::ReferenceMode>(referenceMode) != lab::ReferenceMode::none;
    referenceInput->setEnabled(hasReference && !model.session().imported);
    calibrationRow->setEnabled(hasReference);
    matchCapsules->setVisible(chosen<lab::Method>(method) == lab::Method::axis);
    SetUpPage::onRigEdited();
}

} // namespace ambilab::ui
