#include "ui/loudspeakers/loudspeaker_set_up.hpp"

#include "measurement/loudspeakers/settings.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/loudspeakers/layout_field.hpp"

namespace ambilab::ui {

LoudspeakerSetUp::LoudspeakerSetUp(SessionModel& shared)
    : CalibratedSetUp(shared), loudspeakers(new LayoutField) {
    measurementForm->addRow(tr("Layout"), loudspeakers);
    measurementForm->addRow(label(tr("Enter the intended layout. The first loudspeaker is on the output "
                                     "chosen here, and the others follow it in order."),
                                  "muted"));
    connect(loudspeakers, &LayoutField::edited, this, [this] { onRigEdited(); });
    connect(loudspeakers, &LayoutField::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
}

void LoudspeakerSetUp::showOwnFields(const lab::Session& session) {
    loudspeakers->setLoudspeakers(lab::loudspeakerSettings(session).layout);
    loudspeakers->setEnabled(session.takes.empty());
}

void LoudspeakerSetUp::applyOwnFields(lab::Session& session) const {
    lab::loudspeakerSettings(session).layout = loudspeakers->decoder()->layout();
}

} // namespace ambilab::ui
