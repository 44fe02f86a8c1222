#include "ui/absorption/probe_fields.hpp"

#include "ui/common/controls.hpp"

namespace ambilab::ui {

ProbeFields::ProbeFields(QFormLayout* form)
    : QObject(form), layout(form), kind(addField(form, tr("Probe"), choiceField<lab::Probe>())),
      distance(addField(form, tr("Spacing"), numberField(0, 200, 1, "mm"),
                        tr("Between the two microphones, along the sample's normal."))) {
    distance->setSpecialValueText(tr("From the free field"));
    onEdit({kind, distance}, this, [this] {
        showSpacing();
        emit edited();
    });
    showSpacing();
}

lab::Probe ProbeFields::probe() const {
    return chosen<lab::Probe>(kind);
}

std::optional<Metres> ProbeFields::spacing() const {
    return distance->value() > 0 ? std::optional(millimetres(distance->value())) : std::nullopt;
}

void ProbeFields::show(const lab::AbsorptionSettings& settings, bool changeable) {
    choose(kind, settings.probe);
    kind->setEnabled(changeable);
    setQuietly(distance, settings.spacing.value_or(Metres{}).value * 1000);
    showSpacing();
}

void ProbeFields::showSpacing() {
    layout->setRowVisible(distance, probe() == lab::Probe::pp);
}

} // namespace ambilab::ui
