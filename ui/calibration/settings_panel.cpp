#include "ui/calibration/settings_panel.hpp"

#include "dsp/spatial/harmonics.hpp"
#include "ui/common/controls.hpp"
#include "ui/wizard/window_fields.hpp"

#include <QCheckBox>

namespace ambilab::ui {

SettingsPanel::SettingsPanel() {
    auto* form = new QFormLayout;
    method = addField(form, tr("Method"), choiceField<lab::Method>());
    form->addRow(matchCapsules = new QCheckBox(tr("Equalise each capsule first")));
    order = addField(form, tr("Order"), numberField(1, dsp::highestOrder, 0));
    equalisation = addField(form, tr("Equalisation"), choiceField<lab::Equalisation>());
    taps = addField(form, tr("Taps"), numberField(real(lab::fewestTaps), real(lab::mostTaps), 0, {}, 128));
    from = addField(form, tr("Pass band from"), numberField(10, 1000, 0, "Hz", 10));
    to = addField(form, tr("Pass band to"), numberField(2000, 96000, 0, "Hz", 500));
    largestBoost = addField(form, tr("Largest boost"), numberField(6, 60, 0, "dB"),
                            tr("The limit on how much an output may amplify the capsules' noise."));
    window = new WindowFields(form);
    form->addRow(keepGains = new QCheckBox(tr("Keep the preamplifier gains")));
    keepGains->setToolTip(tr("For recordings made through these same preamplifiers, at these same gains."));
    form->addRow(button(tr("Back to the defaults"), this, [this] {
        setSettings({.passBand = lab::defaultPassBandAt(rate)}, rate);
        emit edited();
    }));
    setLayout(row({scrolling(form)}));
    setFixedWidth(300);

    onEdit({method, matchCapsules, order, equalisation, taps, from, to, largestBoost, keepGains}, this,
           [this] {
               matchCapsules->setEnabled(chosen<lab::Method>(method) == lab::Method::axis);
               emit edited();
           });
    connect(window, &WindowFields::edited, this, &SettingsPanel::edited);
}

lab::CalibrationSettings SettingsPanel::settings() const {
    const auto length = static_cast<std::size_t>(wholeValue(taps));
    return {.method = chosen<lab::Method>(method),
            .order = wholeValue(order),
            .taps = length == dsp::defaultTaps(rate) ? std::nullopt : std::optional(length),
            .equalisation = chosen<lab::Equalisation>(equalisation),
            .passBand = {Hertz{from->value()}, Hertz{to->value()}},
            .window = window->window(),
            .matchCapsules = matchCapsules->isChecked(),
            .largestBoost = Decibels{largestBoost->value()},
            .keepPreampGains = keepGains->isChecked()};
}

void SettingsPanel::setSettings(const lab::CalibrationSettings& settings, Hertz sessionRate) {
    rate = sessionRate;
    choose(method, settings.method);
    matchCapsules->setChecked(settings.matchCapsules);
    matchCapsules->setEnabled(settings.method == lab::Method::axis);
    setQuietly(order, settings.order);
    choose(equalisation, settings.equalisation);
    setQuietly(taps, real(settings.taps.value_or(dsp::defaultTaps(rate))));
    setQuietly(from, settings.passBand.low.value);
    setQuietly(to, settings.passBand.high.value);
    setQuietly(largestBoost, settings.largestBoost.value);
    window->setWindow(settings.window);
    keepGains->setChecked(settings.keepPreampGains);
}

} // namespace ambilab::ui
