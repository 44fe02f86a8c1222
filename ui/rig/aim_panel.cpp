#include "ui/rig/aim_panel.hpp"

#include "measurement/procedure/job.hpp"
#include "ui/common/controls.hpp"
#include "ui/rig/aim_target.hpp"

#include <QVBoxLayout>

namespace ambilab::ui {

AimPanel::AimPanel()
    : CheckPanel(tr("Aim"), tr("Play quiet noise")), choice(comboBox()),
      choiceBar(optionsBar({{tr("Pose"), choice}})), target(new AimTarget), advice(label({}, "lead")),
      heard(label({}, "muted")) {
    choice->setMinimumWidth(170);
    auto* words = new QWidget;
    words->setFixedWidth(250);
    auto* column = new QVBoxLayout(words);
    column->addWidget(choiceBar);
    column->addStretch();
    column->addWidget(advice);
    column->addWidget(heard);
    column->addStretch();
    column->addWidget(
        label(tr("Look past the microphone at the loudspeaker, and turn the microphone towards the dot. "
                 "Keep your hand out of the way."),
              "muted"));
    setLayout(row({target, words}));
    onEdit({choice}, this, [this] { emit edited(); });
}

void AimPanel::fixPose(const lab::Placement& pose) {
    poses = {pose};
    choiceBar->hide();
}

void AimPanel::showSetUp(const lab::Session& setUp) {
    if (choiceBar->isHidden())
        return;
    poses.clear();
    choice->clear();
    for (const lab::Step& step : lab::stepsOf(setUp))
        if (lab::canBeAimed(step, setUp)) {
            poses.push_back(step.placement);
            choice->addItem(qt(step.title));
            if (step.placement.direction == dsp::front)
                choice->setCurrentIndex(choice->count() - 1);
        }
    if (poses.empty()) {
        poses.emplace_back();
        choice->addItem(tr("From the front"));
    }
}

void AimPanel::start(const Run& run) {
    const lab::Placement pose = poses.at(static_cast<std::size_t>(std::max(choice->currentIndex(), 0)));
    advice->setText(tr("Listening …"));
    run.task.start(
        [device = run.device, setUp = run.setUp, pose, box = newest](Progress& progress) {
            lab::watchAim(
                *device, setUp, pose,
                [&](const std::optional<lab::AimReading>& reading) { box->put(reading); }, progress);
            return true;
        },
        [](bool) {});
}

void AimPanel::poll(bool running) {
    const std::optional<std::optional<lab::AimReading>> news = newest->take();
    if (running && !news)
        return;
    const std::optional<lab::AimReading> reading = running ? *news : std::nullopt;
    target->showReading(reading);
    advice->setText(reading   ? qt(reading->advice())
                    : running ? tr("The noise does not arrive clearly at the capsules.")
                              : QString());
    heard->setText(reading ? tr("The sound comes from %1° azimuth and %2° elevation, which is %3° from the "
                                "pose. The uncertainty is ±%4°.")
                                 .arg(number(qRound(reading->heard.azimuth.value), 0),
                                      number(qRound(reading->heard.elevation.value), 0),
                                      number(reading->off.value, 0), number(reading->uncertainty.value, 0))
                           : QString());
}

} // namespace ambilab::ui
