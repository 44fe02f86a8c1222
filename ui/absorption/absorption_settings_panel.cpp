#include "ui/absorption/absorption_settings_panel.hpp"

#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/take_kinds.hpp"
#include "measurement/filters/convert.hpp"
#include "ui/absorption/sample_fields.hpp"
#include "ui/common/controls.hpp"
#include "ui/forms/window_fields.hpp"

#include <QCheckBox>
#include <QLineEdit>

namespace ambilab::ui {

AbsorptionSettingsPanel::AbsorptionSettingsPanel() {
    auto* form = new QFormLayout;
    method = addField(form, tr("Method"), choiceField<lab::AbsorptionMethod>());
    window = new WindowFields(form);
    form->addRow(heightFromPlate = new QCheckBox(tr("Take the height from the hard plate")));
    form->addRow(allowForRig = new QCheckBox(tr("Correct for cabinet and handle")));
    form->addRow(findConstruction = new QCheckBox(tr("Fit the construction to the takes")));
    reaction = addField(form, tr("This sample"), reactionField(),
                        tr("The rest of its description is in the list of samples."));
    ratedArea = addField(
        form, tr("Area for αs"), numberField(1, 100, 1, "m²"),
        tr("The estimate of αs and the ratings are for a sample of this size in a reverberation room."));
    form->addRow(tube = button({}, this, [this] { emit tubeAsked(); }));
    form->addRow(label(tr("For the simplified methods:"), "muted"));
    form->addRow(filters = button({}, this, [this] { emit filtersAsked(); }));
    gains = addField(form, tr("Input gains"), new QLineEdit,
                     tr("The preamplifiers' gains in dB, separated by blanks."));
    gains->setPlaceholderText(tr("Equal"));
    setLayout(row({scrolling(form)}));
    setFixedWidth(300);

    onEdit({method, heightFromPlate, allowForRig, findConstruction, reaction, ratedArea}, this,
           [this] { emit edited(); });
    connect(gains, &QLineEdit::editingFinished, this, &AbsorptionSettingsPanel::edited);
    connect(window, &WindowFields::edited, this, &AbsorptionSettingsPanel::edited);
}

void AbsorptionSettingsPanel::showSettings(const lab::Session& session, std::size_t sample) {
    const lab::AbsorptionSettings& settings = lab::absorptionSettings(session);
    choose(method, settings.method);
    window->setWindow(settings.window);
    setQuietly(ratedArea, settings.ratedArea.value);
    heightFromPlate->setChecked(settings.heightFromPlate);
    allowForRig->setChecked(settings.allowForRig);
    findConstruction->setChecked(settings.findConstruction);
    heightFromPlate->setEnabled(!session.currentTakes(lab::plateTake).empty());
    chooseReaction(reaction, settings.samples.at(sample).description.reaction);
    tube->setText(settings.tube.points.empty() ? tr("Overlay a tube's curve…")
                                               : tr("Remove the tube's curve"));
    filters->setText(session.filters.empty() ? tr("Use a filter set…") : tr("Stop using the filter set"));
    QStringList levels;
    for (const Decibels gain : session.typedGains)
        levels << QString::number(gain.value);
    gains->setText(levels.join(' '));
    filters->setEnabled(settings.probe == lab::Probe::tetra);
    gains->setEnabled(settings.probe == lab::Probe::tetra);
}

void AbsorptionSettingsPanel::applyTo(lab::Session& session, std::size_t sample) const {
    lab::AbsorptionSettings& settings = lab::absorptionSettings(session);
    settings.method = chosen<lab::AbsorptionMethod>(method);
    settings.window = window->window();
    settings.ratedArea = SquareMetres{ratedArea->value()};
    settings.heightFromPlate = heightFromPlate->isChecked();
    settings.allowForRig = allowForRig->isChecked();
    settings.findConstruction = findConstruction->isChecked();
    settings.samples.at(sample).description.reaction = chosenReaction(reaction);
    session.typedGains = lab::parseGains(gains->text().toStdString());
}

} // namespace ambilab::ui
