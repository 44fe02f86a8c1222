#include "ui/absorption/absorption_set_up.hpp"

#include "measurement/absorption/procedure.hpp"
#include "measurement/absorption/settings.hpp"
#include "ui/absorption/probe_fields.hpp"
#include "ui/common/controls.hpp"

namespace ambilab::ui {

AbsorptionSetUp::AbsorptionSetUp(SessionModel& shared) : SetUpPage(shared), stimulus(comboBox()) {
    QFormLayout* form = formGroup(tr("Measurement"), rightColumn);
    probe = new ProbeFields(form);
    stimulus->addItems({tr("Sweeps"), tr("Pink noise")});
    addField(form, tr("Stimulus"), stimulus);
    form->addRow(
        label(tr("Only sweeps can exclude room reflections. The microphone needs no calibration."), "muted"));
    connect(probe, &ProbeFields::edited, this, [this] {
        showProbe();
        onRigEdited();
    });
}

void AbsorptionSetUp::showProbe() {
    if (probe->probe() == lab::Probe::p)
        stimulus->setCurrentIndex(0);
    stimulus->setEnabled(model.session().takes.empty() && probe->probe() != lab::Probe::p);
    replaceMicrophone(probe->probe() == lab::Probe::tetra
                          ? std::nullopt
                          : std::optional(lab::simpleProbe(probe->probe(), probe->spacing())));
}

bool AbsorptionSetUp::hasOwnProbe(const lab::Session& session) const {
    return lab::absorptionSettings(session).probe != lab::Probe::tetra;
}

void AbsorptionSetUp::showOwnFields(const lab::Session& session) {
    probe->show(lab::absorptionSettings(session), session.takes.empty());
    stimulus->setCurrentIndex(lab::absorptionSettings(session).useNoise ? 1 : 0);

    showProbe();
}

void AbsorptionSetUp::applyOwnFields(lab::Session& session) const {
    // One microphone needs heights of its own, and leaves them behind.
    if (dsp::SurfaceGeometry& geometry = lab::absorptionSettings(session).geometry;
        (lab::absorptionSettings(session).probe == lab::Probe::p) != (probe->probe() == lab::Probe::p)) {
        const std::optional<Metres> nearest = geometry.nearestSurface;
        geometry = lab::usualGeometry(probe->probe());
        geometry.nearestSurface = nearest;
    }
    session = lab::withProbe(session, probe->probe(), probe->spacing(), session.microphone);
    lab::absorptionSettings(session).useNoise = stimulus->currentIndex() == 1;
    // The geometry comes on the next page; until then it must not stand in the way of a larger microphone.
    Metres& height = lab::absorptionSettings(session).geometry.microphoneHeight;
    if (session.takes.empty())
        height = std::max(height, lab::probeRadius(lab::absorptionSettings(session), session.microphone));
}

} // namespace ambilab::ui
