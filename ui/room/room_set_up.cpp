#include "ui/room/room_set_up.hpp"

#include "measurement/room/settings.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/wizard/rig_fields.hpp"

#include <QComboBox>

namespace ambilab::ui {

namespace {
/// In `method`, after the values of lab::RoomMicrophone.
constexpr int sevenPlacesEntry = -1;
} // namespace

RoomSetUp::RoomSetUp(SessionModel& shared)
    : CalibratedSetUp(shared), method(choiceField<lab::RoomMicrophone>()),
      stimulus(choiceField<lab::RoomStimulus>()), spacing(numberField(5, 100, 1, "mm")),
      loopbackNote(label(tr("The seven takes need one time base: set a loopback."), "muted")) {
    rig->hideVirtualRooms();
    method->addItem(tr("One omni, in seven positions"), sevenPlacesEntry);
    addField(measurementForm, tr("Microphone"), method);
    addField(measurementForm, tr("Spacing"), spacing,
             tr("From the centre to each of the six other positions."));
    measurementForm->addRow(loopbackNote);
    addField(measurementForm, tr("Stimulus"), stimulus);
    onEdit({method}, this, [this] {
        showMethod();
        onRigEdited();
    });
}

void RoomSetUp::applyMethod(lab::RoomSettings& settings) const {
    settings.sevenPositions = method->currentData().toInt() == sevenPlacesEntry;
    settings.microphone =
        settings.sevenPositions ? lab::RoomMicrophone::omni : chosen<lab::RoomMicrophone>(method);
}

void RoomSetUp::showMethod() {
    lab::RoomSettings settings;
    applyMethod(settings);
    replaceMicrophone(settings.usesArray()
                          ? std::nullopt
                          : std::optional(settings.usesOmni() ? lab::singleOmni() : lab::dummyHead()));
    measurementForm->setRowVisible(filters, settings.usesArray());
    measurementForm->setRowVisible(spacing, settings.sevenPositions);
    measurementForm->setRowVisible(loopbackNote, settings.sevenPositions);
}

bool RoomSetUp::hasOwnProbe(const lab::Session& session) const {
    return !lab::roomSettings(session).usesArray();
}

void RoomSetUp::showOwnFields(const lab::Session& session) {
    const lab::RoomSettings& settings = lab::roomSettings(session);
    method->setCurrentIndex(
        method->findData(settings.sevenPositions ? sevenPlacesEntry : static_cast<int>(settings.microphone)));
    choose(stimulus, settings.stimulus);
    spacing->setValue(settings.spacing.value * 1000);
    for (QComboBox* field : {method, stimulus})
        field->setEnabled(session.takes.empty());
    showMethod();
    if (session.imported) {
        measurementForm->parentWidget()->hide();
        replaceMicrophone(session.microphone);
    }
}

void RoomSetUp::applyOwnFields(lab::Session& session) const {
    lab::RoomSettings& settings = lab::roomSettings(session);
    applyMethod(settings);
    settings.spacing = millimetres(spacing->value());
    settings.stimulus = chosen<lab::RoomStimulus>(stimulus);
}

} // namespace ambilab::ui
