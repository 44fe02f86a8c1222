#include "ui/calibration/settings_panel.hpp"

#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/methods.hpp"
#include "ui/common/controls.hpp"
#include "ui/forms/window_fields.hpp"

#include <QCheckBox>
#include <algorithm>

namespace ambilab::ui {

SettingsPanel::SettingsPanel() : form(new QFormLayout) {
    method = addField(form, tr("Method"), choiceField<lab::Method>());
    form->addRow(matchCapsules = new QCheckBox(tr("Equalise each capsule first")));
    form->addRow(singleMeasurement = new QCheckBox(tr("Limit W's boost above 7 kHz (Faller)")));
    modelCapsule = addField(form, tr("Reference capsule"), comboBox());
    matchFrom = addField(form, tr("Matching band from"), numberField(20, 20000, 0, "Hz", 50));
    matchTo = addField(form, tr("Matching band to"), numberField(20, 20000, 0, "Hz", 500));
    purpose = addField(form, tr("Purpose"), choiceField<lab::Purpose>());
    order = addField(form, tr("Order"), numberField(1, dsp::highestOrder, 0));
    equalisation = addField(form, tr("Equalisation"), choiceField<lab::Equalisation>());
    phase = addField(form, tr("Phase"), choiceField<dsp::Phase>());
    taps = addField(form, tr("Taps"), numberField(real(lab::fewestTaps), real(lab::mostTaps), 0, {}, 128));
    from = addField(form, tr("Pass band from"), numberField(10, 1000, 0, "Hz", 10));
    to = addField(form, tr("Pass band to"), numberField(2000, 96000, 0, "Hz", 500));
    largestBoost = addField(form, tr("Largest boost"), numberField(6, 60, 0, "dB"),
                            tr("The largest white noise gain that an output may have."));
    window = new WindowFields(form);
    form->addRow(correctAim = new QCheckBox(tr("Correct each take's aim")));
    correctAim->setToolTip(
        tr("The estimated directions are used only if they fit the takes clearly better."));
    form->addRow(findMounting = new QCheckBox(tr("Correct a crooked mounting")));
    findMounting->setToolTip(tr("For a microphone that stood crooked in the rig throughout."));
    form->addRow(keepGains = new QCheckBox(tr("Keep the preamplifier gains")));
    keepGains->setToolTip(tr("For recordings made through these same preamplifiers, at these same gains."));
    form->addRow(button(tr("Restore the defaults"), this, [this] {
        showValues(lab::forPurpose({}, chosen<lab::Purpose>(purpose), rate));
        emit edited();
    }));
    setLayout(row({scrolling(form)}));
    setFixedWidth(300);

    onEdit({method, matchCapsules, order, equalisation, taps, from, to, largestBoost, keepGains,
            singleMeasurement, modelCapsule, matchFrom, matchTo, phase, correctAim, findMounting},
           this, [this] {
               showFieldsOfMethod();
               emit edited();
           });
    onEdit({purpose}, this, [this] {
        showValues(lab::forPurpose(settings(), chosen<lab::Purpose>(purpose), rate));
        emit edited();
    });
    connect(window, &WindowFields::edited, this, &SettingsPanel::edited);
}

lab::DesignSettings SettingsPanel::settings() const {
    const auto length = static_cast<std::size_t>(wholeValue(taps));
    return {.method = chosen<lab::Method>(method),
            .order = wholeValue(order),
            .taps = length == lab::tapsAt({.purpose = chosen<lab::Purpose>(purpose)}, rate)
                        ? std::nullopt
                        : std::optional(length),
            .equalisation = chosen<lab::Equalisation>(equalisation),
            .passBand = {Hertz{from->value()}, Hertz{to->value()}},
            .window = window->window(),
            .matchCapsules = matchCapsules->isChecked(),
            .largestBoost = Decibels{largestBoost->value()},
            .keepPreampGains = keepGains->isChecked(),
            .phase = chosen<dsp::Phase>(phase),
            .singleMeasurement = singleMeasurement->isChecked(),
            .modelCapsule = static_cast<std::size_t>(std::max(modelCapsule->currentIndex(), 0)),
            .matchedBand = {Hertz{matchFrom->value()}, Hertz{matchTo->value()}},
            .correctAim = correctAim->isChecked(),
            .findMounting = findMounting->isChecked(),
            .purpose = chosen<lab::Purpose>(purpose)};
}

void SettingsPanel::setSettings(const lab::DesignSettings& settings, const lab::Session& session) {
    rate = session.rate;
    modelCapsule->clear();
    for (const dsp::Capsule& capsule : session.microphone.capsules)
        modelCapsule->addItem(qt(capsule.name));
    showValues(settings);
}

void SettingsPanel::showFieldsOfMethod() {
    const auto now = chosen<lab::Method>(method);
    form->setRowVisible(matchCapsules, now == lab::Method::axis);
    form->setRowVisible(singleMeasurement, now == lab::Method::axis);
    form->setRowVisible(modelCapsule, now == lab::Method::capsuleMatch);
    form->setRowVisible(matchFrom, now == lab::Method::gainMatch);
    form->setRowVisible(matchTo, now == lab::Method::gainMatch);
    form->setRowVisible(equalisation, lab::isEqualised(now));
}

void SettingsPanel::showValues(const lab::DesignSettings& settings) {
    choose(method, settings.method);
    matchCapsules->setChecked(settings.matchCapsules);
    singleMeasurement->setChecked(settings.singleMeasurement);
    modelCapsule->setCurrentIndex(static_cast<int>(settings.modelCapsule));
    setQuietly(matchFrom, settings.matchedBand.low.value);
    setQuietly(matchTo, settings.matchedBand.high.value);
    choose(phase, settings.phase);
    choose(purpose, settings.purpose);
    correctAim->setChecked(settings.correctAim);
    findMounting->setChecked(settings.findMounting);
    showFieldsOfMethod();
    setQuietly(order, settings.order);
    choose(equalisation, settings.equalisation);
    setQuietly(taps, real(lab::tapsAt(settings, rate)));
    setQuietly(from, settings.passBand.low.value);
    setQuietly(to, settings.passBand.high.value);
    setQuietly(largestBoost, settings.largestBoost.value);
    window->setWindow(settings.window);
    keepGains->setChecked(settings.keepPreampGains);
}

} // namespace ambilab::ui
