#include "ui/calibration/turn_page.hpp"

#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/findings_view.hpp"
#include "ui/wizard/placement_drawing.hpp"
#include "ui/wizard/session_findings.hpp"

#include <QProgressBar>
#include <QSettings>
#include <QShortcut>
#include <QTime>
#include <QVBoxLayout>
#include <algorithm>

namespace ambilab::ui {

TurnPage::TurnPage(SessionModel& shared)
    : StepPage(shared), caution(new Banner), messages(new Banner),
      drawing(new PlacementDrawing(model.pages())), instruction(label({}, "lead")), status(label()),
      bar(new QProgressBar), mainButton(button(
                                 {}, this, [this] { onMainButton(); }, "primary")),
      skip(button(tr("Skip this turn"), this,
                  [this] {
                      if (messages->attempt(
                              [this] { model.save(lab::withStepSkipped(model.session(), step)); }))
                          emit nextAsked();
                  })),
      findings(sessionFindingsView(model, messages)) {
    bar->setAccessibleName(tr("Takes made"));
    bar->setFormat("%v / %m");
    mainButton->setMinimumHeight(54);
    auto* side = new QWidget;
    side->setFixedWidth(360);
    auto* controls = new QVBoxLayout(side);
    controls->setContentsMargins({});
    for (QWidget* widget : std::initializer_list<QWidget*>{
             instruction, mainButton, bar, status, skip,
             label(tr("Space presses the large button. Esc stops the table and the sound at once."),
                   "muted")})
        controls->addWidget(widget);
    controls->addWidget(findings, 1);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(caution);
    layout->addLayout(row({drawing, side}), 1);
    layout->addWidget(messages);

    auto* space = new QShortcut(Qt::Key_Space, this, this, [this] {
        if (mainButton->isEnabled())
            onMainButton();
    });
    space->setAutoRepeat(false);
    connect(&model, &SessionModel::takeBegun, this, [this](const lab::Step& part, bool) {
        if (!std::exchange(turnedTo, part.placement))
            sinceStart.start();
        showState();
    });
    connect(&model, &SessionModel::measured, this, &TurnPage::showOutcome);
    connect(&model.link(), &DeviceLink::failed, this, [this](const QString& message) {
        if (isVisible())
            messages->say(Tone::error, message);
    });
    connect(&model, &SessionModel::analysisDone, this, &TurnPage::showState);
}

void TurnPage::enter(const lab::Step& entered) {
    // Another plane has another mounting, and so another zero.
    if (entered.id != step.id)
        model.releaseTurntable();
    step = entered;
    caution->say(Tone::warning, qt(step.caution));
    messages->dismiss();
    showState();
}

std::vector<lab::Step> TurnPage::remaining() const {
    return lab::partsToMeasure(step, model.session(), model.findings());
}

void TurnPage::onMainButton() {
    if (model.isMeasuring())
        model.pause();
    else if (remaining().empty())
        emit nextAsked();
    else
        begin();
    showState();
}

void TurnPage::begin() {
    messages->dismiss();
    messages->attempt([this] {
        model.withDevice([this] {
            if (!isVisible())
                return;
            turnedTo.reset();
            leftAtStart = static_cast<int>(remaining().size());
            model.measure(step, Seconds{model.session().rig.isVirtual()
                                            ? 0
                                            : QSettings().value("countdown/real", 5).toDouble()});
            showState();
        });
    });
}

void TurnPage::showOutcome(bool /*hasStored*/, const QString& failure) {
    if (isHidden())
        return;
    if (!failure.isEmpty())
        messages->say(Tone::error, failure);
    else if (!remaining().empty())
        messages->say(Tone::info, model.isPausing() ? tr("Paused. Leave the table as it stands.")
                                                    : tr("Stopped. The finished takes are stored."));
    else
        messages->dismiss();
    if (model.hasUnstoredTake())
        messages->addAction(tr("Try saving the take again"), [this] { model.storeTakeAgain(); });
    showState();
}

void TurnPage::stop() {
    model.stopMeasuring();
    model.link().silence();
}

void TurnPage::showState() {
    if (step.parts.empty() || isHidden())
        return;
    const bool busy = model.isMeasuring();
    const bool pausing = model.isPausing();
    const auto left = static_cast<int>(remaining().size());
    const auto all = static_cast<int>(step.parts.size());
    const int madeInThisRun = leftAtStart - left;
    const bool atStart = (busy ? !turnedTo && left == all : !model.hasTurntable()) && left > 0;
    drawing->showPlacement(model.session(),
                           busy && left > 0 ? turnedTo.value_or(step.placement) : step.placement);
    instruction->setText(atStart    ? qt(step.instruction)
                         : busy     ? tr("Keep out of the chamber.")
                         : left > 0 ? tr("The table's position is known.")
                                    : tr("The turn is complete."));
    mainButton->setText(busy         ? (pausing ? tr("Pausing …") : tr("Pause after this take"))
                        : left == 0  ? tr("Next step")
                        : left < all ? tr("Resume the turn")
                                     : tr("Start the turn"));
    mainButton->setEnabled(busy ? !pausing : !model.analysisTask().isRunning());
    skip->setEnabled(!busy);
    bar->setRange(0, all);
    bar->setValue(all - left);

    const lab::Session& session = model.session();
    const double perTake =
        busy && madeInThisRun > 0
            ? static_cast<double>(sinceStart.elapsed()) / 1000 / madeInThisRun
            : (session.sweep.duration + session.sweep.tail).value * real(session.repeats) + 3;
    status->setText(
        left == 0
            ? QString()
            : tr("Time left: about %1").arg(QTime(0, 0).addSecs(qRound(perTake * left)).toString("H:mm:ss")));
    lab::Findings own = model.findings();
    std::erase_if(own, [&](const lab::Finding& finding) {
        return finding.takeNumber != 0 &&
               std::ranges::count(step.parts, session.takes[finding.takeNumber - 1].step, &lab::Step::id) ==
                   0;
    });
    findings->showFindings(own);
    findings->setEnabled(!busy);
    emit busyChanged(busy);
}

} // namespace ambilab::ui
