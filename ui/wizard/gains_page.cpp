#include "ui/wizard/gains_page.hpp"

#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"

#include <QRadioButton>
#include <QVBoxLayout>

namespace ambilab::ui {

GainsPage::GainsPage(SessionModel& shared)
    : StepPage(shared), measure(new QRadioButton(tr("Measure them, one input at a time"))),
      type(new QRadioButton(tr("Type them in"))), level(numberField(-80, 0, 0, "dB")), messages(new Banner) {
    auto* content = new QVBoxLayout;
    content->addWidget(label(tr("A filter set describes the microphone alone, so the gains of the "
                                "preamplifiers must be known. Do not change them from here on."),
                             "lead"));
    content->addSpacing(8);
    content->addWidget(measure);
    content->addWidget(type);
    measureForm = formGroup(tr("Measuring"), content);
    auto* phantom = new Banner;
    measureForm->addRow(phantom);
    phantom->say(Tone::warning, tr("Switch phantom power off before a line output is patched into a "
                                   "microphone input: 48 V can destroy the output."));
    addField(measureForm, tr("Level re the acoustic sweep"), level,
             tr("Low enough not to clip the preamplifiers."));

    typeForm = formGroup(tr("Gains (only their differences matter)"), content);
    for (QFormLayout* form : {measureForm, typeForm})
        form->setFieldGrowthPolicy(QFormLayout::FieldsStayAtSizeHint);
    content->addStretch();

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(scrolling(content), 1);
    layout->addWidget(messages);
    layout->addLayout(row({nullptr, button(tr("Continue"), this, [this] { emit nextAsked(); }, "primary")}));
    connect(measure, &QRadioButton::toggled, this, &GainsPage::showChoice);
}

void GainsPage::enter(const lab::Step& entered) {
    step = entered;
    const lab::Session& session = model.session();
    while (typeForm->rowCount() > 0)
        typeForm->removeRow(0);
    gains.clear();
    for (std::size_t c = 0; c < session.microphone.size(); ++c) {
        gains.push_back(addField(typeForm, tr("Gain of %1").arg(qt(session.inputName(c))),
                                 numberField(-100, 100, 2, "dB", 0.1)));
        gains.back()->setValue(session.typedGains.empty() ? 0 : session.typedGains[c].value);
    }
    level->setValue(session.preampSweepLevel.value);

    (session.typedGains.empty() ? measure : type)->setChecked(true);
    messages->dismiss();
    showChoice();
}

void GainsPage::showChoice() {
    measureForm->parentWidget()->setVisible(measure->isChecked());
    typeForm->parentWidget()->setVisible(!measure->isChecked());
}

bool GainsPage::commit() {
    lab::Session session = confirmed(model.session(), step);
    session.preampSweepLevel = Decibels{level->value()};
    applyOwnFields(session);
    session.typedGains.clear();
    if (type->isChecked())
        for (const QDoubleSpinBox* gain : gains)
            session.typedGains.emplace_back(gain->value());
    return messages->attempt([&] { model.save(session); });
}

} // namespace ambilab::ui
