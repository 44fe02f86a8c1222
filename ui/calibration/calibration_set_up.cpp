#include "ui/calibration/calibration_set_up.hpp"

#include "measurement/calibration/settings.hpp"
#include "measurement/virtual_equipment/equipment.hpp"
#include "ui/calibration/calibrator_fields.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"

#include <QCheckBox>

namespace ambilab::ui {

CalibrationSetUp::CalibrationSetUp(SessionModel& shared)
    : SetUpPage(shared), distance(numberField(0, 100, 3, "m", 0.01)),
      referenceMode(choiceField<lab::ReferenceMode>()), referenceInput(numberField(1, 256, 0)),
      calibrationRow(new QWidget), calibrationName(label()), sensitivity(numberField(0, 1000, 2, "mV/Pa")),
      referenceGain(numberField(-100, 100, 2, "dB", 0.1)), calibrator(new CalibratorFields),
      polar(new QCheckBox(tr("Measure all round, by hand or on a turntable"))),
      method(choiceField<lab::Method>()), matchCapsules(new QCheckBox(tr("Equalise each capsule first"))) {
    distance->setSpecialValueText(tr("Far away"));
    addField(sessionForm, tr("Distance"), distance,
             tr("From the loudspeaker's front to the array's centre."));

    referenceForm = formGroup(tr("Reference microphone"), rightColumn);
    addField(referenceForm, tr("Position"), referenceMode,
             tr("Without a reference microphone the polar patterns are corrected, but not the frequency "
                "response."));
    addField(referenceForm, tr("Reference input"), referenceInput);
    calibrationName->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    calibrationName->setMinimumWidth(60);
    calibrationRow->setLayout(
        row({calibrationName, button(tr("Choose…"), this, [this] { chooseCalibration(); }),
             button(tr("Remove"), this, [this] {
                 calibration = {};
                 showCalibration();
             })}));
    addField(referenceForm, tr("Calibration file"), calibrationRow);

    addField(referenceForm, tr("Sensitivity"), sensitivity,
             tr("With this, and a calibrator or the gain below, the certificate gives each capsule's "
                "sensitivity in mV/Pa."));
    addField(referenceForm, tr("Calibrator"), calibrator);
    connect(calibrator, &CalibratorFields::edited, this, &CalibrationSetUp::onRigEdited);
    addField(referenceForm, tr("Gain of its input"), referenceGain,
             tr("The gain of the reference's input, relative to the mean gain of the capsules' inputs. It is "
                "already known if the reference uses one of those inputs. If calibrator takes are made, they "
                "are used instead of this value."));
    for (QDoubleSpinBox* field : {sensitivity, referenceGain})
        field->setSpecialValueText(tr("Not known"));

    processing = formGroup(tr("Poses and filters"), rightColumn);
    plan = addField(processing, tr("Poses"), choiceField<lab::PosePlan>());
    processing->addRow(planNote = label({}, "muted"));
    purpose =
        addField(processing, tr("Purpose"), choiceField<lab::Purpose>(),
                 tr("Filters for measurement are short, and cut the bass. Those for recording keep it."));
    addField(processing, tr("Method"), method);
    processing->addRow(matchCapsules);
    method->setToolTip(
        tr("The measured matrix gives the best patterns. The method can be changed after measuring."));
    processing->addRow(polar);
    virtualRig = new QWidget;
    virtualRig->setLayout(row({body = new QCheckBox(tr("With housings and handle")),
                               twoWay = new QCheckBox(tr("Two-way loudspeaker")), nullptr}));
    body->setToolTip(tr("The virtual microphone's housings and handle scatter sound, as a real one's do."));
    twoWay->setToolTip(tr("Its drivers are 13 cm apart, so the bass comes from below the treble."));
    QFormLayout* simulated = formGroup(tr("Virtual lab"), leftColumn);
    simulated->addRow(virtualRig);

    onEdit({referenceMode, referenceInput, method, plan, body, twoWay}, this, [this] { onRigEdited(); });
}

void CalibrationSetUp::chooseCalibration() {
    if (const auto file = askForPath(this, PathKind::openFile, tr("The reference microphone's calibration"),
                                     tr("Calibration (*.txt *.cal *.frd *.mic *.omm *.csv);;All files (*)")))
        if (messages->attempt([&] { calibration = lab::readReferenceCalibration(*file); })) {
            sensitivity->setValue(calibration.sensitivity.value_or(0));
            onRigEdited();
        }
}

void CalibrationSetUp::showCalibration() {
    calibrationName->setText(calibration.response.points.empty() ? tr("None: assumed to be flat")
                                                                 : qt(calibration.fileName));
}

void CalibrationSetUp::showOwnFields(const lab::Session& session) {
    const lab::CalibrationSettings& own = lab::calibrationSettings(session);
    calibration = own.referenceCalibration;
    distance->setValue(session.distance.value_or(Metres{}).value);
    choose(referenceMode, session.referenceMode);
    sensitivity->setValue(calibration.sensitivity.value_or(0));
    referenceGain->setValue(own.referenceGain ? own.referenceGain->value : referenceGain->minimum());
    calibrator->setLevel(own.calibratorLevel);
    referenceForm->setRowVisible(calibrator, !session.imported);
    polar->setChecked(own.turn.has_value());
    polar->setVisible(!session.imported);
    processing->setRowVisible(plan, !session.imported);
    processing->setRowVisible(planNote, !session.imported);
    choose(plan, own.plan);
    choose(purpose, own.design.purpose);
    body->setChecked(own.virtualRig.body);
    twoWay->setChecked(own.virtualRig.twoWayLoudspeaker);
    setQuietly(referenceInput, real(session.rig.referenceInput + 1));
    choose(method, own.design.method);
    matchCapsules->setChecked(own.design.matchCapsules);
}

void CalibrationSetUp::applyOwnFields(lab::Session& session) const {
    lab::CalibrationSettings& own = lab::calibrationSettings(session);
    session.distance = distance->value() > 0 ? std::optional(Metres{distance->value()}) : std::nullopt;
    session.referenceMode = chosen<lab::ReferenceMode>(referenceMode);
    session.rig.referenceInput = static_cast<std::size_t>(wholeValue(referenceInput) - 1);
    own.referenceCalibration = calibration;
    own.referenceCalibration.sensitivity =
        sensitivity->value() > 0 ? std::optional(sensitivity->value()) : std::nullopt;
    own.referenceGain = referenceGain->value() > referenceGain->minimum()
                            ? std::optional(Decibels{referenceGain->value()})
                            : std::nullopt;
    own.calibratorLevel = calibrator->level();
    own.turn = polar->isChecked() ? std::optional(own.turn.value_or(lab::PolarTurn{})) : std::nullopt;
    own.plan = chosen<lab::PosePlan>(plan);
    own.virtualRig = {body->isChecked(), twoWay->isChecked()};
    if (lab::DesignSettings& design = own.design; design.purpose != chosen<lab::Purpose>(purpose))
        design = lab::forPurpose(design, chosen<lab::Purpose>(purpose), session.rate);
    own.design.method = chosen<lab::Method>(method);
    own.design.matchCapsules = matchCapsules->isChecked();
}

void CalibrationSetUp::onRigEdited() {
    // The virtual reference's calibration must never be applied to a real microphone.
    const lab::ReferenceCalibration simulated = lab::virtualReferenceCalibration();
    if (!inVirtualLab() && calibration.fileName == simulated.fileName) {
        calibration = {};
        sensitivity->setValue(0);
    } else if (inVirtualLab() && calibration.fileName.empty() && model.folder() == nullptr) {
        calibration = simulated;
        sensitivity->setValue(*simulated.sensitivity);
    }
    showCalibration();
    const bool hasReference = chosen<lab::ReferenceMode>(referenceMode) != lab::ReferenceMode::none;
    referenceInput->setEnabled(hasReference && !model.session().imported);
    for (QWidget* field :
         std::initializer_list<QWidget*>{calibrationRow, sensitivity, referenceGain, calibrator})
        field->setEnabled(hasReference);
    // The typed gain stays in reach for a session that has had to skip the calibrator on a capsule's input.
    referenceForm->setRowVisible(referenceGain,
                                 !calibrator->level() || !model.session().skippedSteps.empty());
    matchCapsules->setVisible(chosen<lab::Method>(method) == lab::Method::axis);
    virtualRig->parentWidget()->setVisible(inVirtualLab());
    SetUpPage::onRigEdited();
    try {
        planNote->setText(qt(lab::planText(chosen<lab::PosePlan>(plan), entered().microphone)));
    } catch (const InputError&) {
        // The fields are not yet right, and the banner says so.
    }
}

} // namespace ambilab::ui
