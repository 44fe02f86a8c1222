#include "ui/wizard/sweep_page.hpp"

#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/preferences.hpp"
#include "ui/rig/level_panel.hpp"
#include "ui/rig/rig_check.hpp"

namespace ambilab::ui {

SweepPage::SweepPage(SessionModel& shared)
    : StepPage(shared), repeats(numberField(1, 64, 0)), messages(new Banner) {
    auto* columns = new QHBoxLayout;
    QFormLayout* sweepForm = formGroup(tr("Logarithmic sweep"), columns);
    sweep.emplace(sweepForm);
    addField(sweepForm, tr("Sweeps to average"), repeats, tr("Twice as many lower the noise by 3 dB."));

    sweepForm->parentWidget()->setFixedWidth(300);

    auto* level = new LevelPanel;
    std::vector<CheckPanel*> panels = RigCheck::otherPanels();
    panels.insert(panels.begin(), level);
    checks = new RigCheck(model.link(), [this] { return entered(); }, panels);
    columns->addWidget(checks, 1);
    columns->setSpacing(gap::wide);

    QPushButton* next = button(tr("Continue"), this, [this] { emit nextAsked(); }, "primary");
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(columns, 1);
    layout->addWidget(messages);
    layout->addLayout(row({nullptr, next}));

    connect(checks, &RigCheck::busyChanged, next, &QWidget::setDisabled);
    connect(checks, &RigCheck::busyChanged, this, &StepPage::busyChanged);
    connect(level, &LevelPanel::judged, this, &SweepPage::noteLevel);
    connect(level, &LevelPanel::durationChosen, this, [this](Seconds duration) {
        dsp::SweepSettings settings = sweep->settings();
        settings.duration = duration;
        sweep->setSettings(settings);
    });
    connect(level, &LevelPanel::amplitudeChosen, this, [this](double amplitude) {
        dsp::SweepSettings settings = sweep->settings();
        settings.amplitude = amplitude;
        sweep->setSettings(settings);
    });
}

void SweepPage::enter(const lab::Step& enteredStep) {
    step = enteredStep;
    sweep->setSettings(model.session().sweep);
    if (lab::jobOf(model.session()).takeRules(model.session()).sweepMayFollowNoise)
        sweep->offerFollowingNoise();
    repeats->setValue(real(model.session().repeats));
    messages->dismiss();
    checks->refresh();
}

lab::Session SweepPage::entered() const {
    lab::Session session = model.session();
    session.sweep = sweep->settings();
    session.repeats = static_cast<std::size_t>(wholeValue(repeats));
    dsp::validate(session.sweep, session.rate);
    return session;
}

bool SweepPage::commit() {
    return messages->attempt([this] {
        lab::Session session = entered();
        // Only a check of the level earns the step its tick.
        if (stateOf(step, session, {}) == lab::StepState::open)
            session.skippedSteps.push_back(step.id);
        model.saveSettings(std::move(session));
        preferences::rememberSetUp(model.session());
    });
}

void SweepPage::noteLevel(bool good) {
    lab::Session session = confirmed(model.session(), step);
    std::erase(session.skippedSteps, step.id);
    std::erase(session.failedSteps, step.id);
    if (!good)
        session.failedSteps.push_back(step.id);
    if (stateOf(step, session, {}) != stateOf(step, model.session(), {}))
        messages->attempt([&] { model.saveSettings(session); });
}

void SweepPage::stop() {
    checks->stop();
}

} // namespace ambilab::ui
