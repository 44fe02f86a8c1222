#include "ui/absorption/absorption_set_up.hpp"

#include "measurement/absorption/procedure.hpp"
#include "ui/absorption/probe_fields.hpp"
#include "ui/common/controls.hpp"

namespace ambilab::ui {

AbsorptionSetUp::AbsorptionSetUp(SessionModel& shared) : SetUpPage(shared), stimulus(comboBox()) {
    QFormLayout* form = formGroup(tr("Measurement"), rightColumn);
    probe = new ProbeFields(form);
    stimulus->addItems({tr("Sweeps"), tr("Pink noise")});
    addField(form, tr("Stimulus"), stimulus);
    form->addRow(label(tr("Only sweeps can shut out the room's echoes. The microphone needs no calibration."),
                       "muted"));
    connect(probe, &ProbeFields::edited, this, [this] {
        showProbe();
        onRigEdited();
    });
}

void AbsorptionSetUp::showProbe() {
    replaceMicrophone(probe->probe() == lab::Probe::tetra
                          ? std::nullopt
                          : std::optional(lab::twoChannelProbe(probe->probe(), probe->spacing())));
}

void AbsorptionSetUp::showOwnFields(const lab::Session& session) {
    probe->show(session.absorption, session.takes.empty());
    stimulus->setCurrentIndex(session.absorption.useNoise ? 1 : 0);
    stimulus->setEnabled(session.takes.empty());
    showProbe();
}

void AbsorptionSetUp::applyOwnFields(lab::Session& session) const {
    session = lab::withProbe(session, probe->probe(), probe->spacing(), session.microphone);
    session.absorption.useNoise = stimulus->currentIndex() == 1;
    // The geometry comes on the next page; until then it must not stand in the way of a larger microphone.
    Metres& height = session.absorption.geometry.microphoneHeight;
    if (session.takes.empty())
        height = std::max(height, lab::probeRadius(session.absorption, session.microphone));
}

} // namespace ambilab::ui
