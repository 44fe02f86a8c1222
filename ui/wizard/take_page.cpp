#include "ui/wizard/take_page.hpp"

#include "measurement/procedure/take_charts.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/beacon.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/findings_view.hpp"
#include "ui/common/task_progress.hpp"
#include "ui/plot/chart_grid.hpp"
#include "ui/rig/aim_panel.hpp"
#include "ui/rig/rig_check.hpp"
#include "ui/wizard/placement_drawing.hpp"
#include "ui/wizard/session_findings.hpp"

#include <QBoxLayout>
#include <QHBoxLayout>
#include <QProgressBar>
#include <QSettings>
#include <QShortcut>
#include <QVBoxLayout>
#include <algorithm>
#include <utility>

namespace ambilab::ui {

namespace {

constexpr int sideWidth = 370;
/// The longest instructions have so many. With room for them, the large button keeps its place from step to
/// step.
constexpr int instructionLines = 5;

} // namespace

TakePage::TakePage(SessionModel& shared)
    : StepPage(shared), caution(new Banner), messages(new Banner), verdict(new Banner),
      drawing(new PlacementDrawing(model.pages())), aimPanel(new AimPanel),
      aiming(new RigCheck(model.link(), [this] { return model.session(); }, {aimPanel})),
      findings(sessionFindingsView(model, messages)), charts(new ChartGrid) {
    QHBoxLayout* top = row({drawing, aiming});
    aiming->hide();
    auto* left = new QVBoxLayout;
    left->addWidget(caution);
    left->addLayout(top, 1);
    left->addWidget(messages);
    left->addWidget(charts, 1);
    left->addWidget(taskProgress(evaluating));

    // Whatever is found appears below the controls, so they never move.
    auto* side = new QWidget;
    side->setFixedWidth(sideWidth);
    QBoxLayout* controls = makeControls();
    controls->setContentsMargins({});
    controls->addWidget(verdict);
    controls->addWidget(findings, 1);
    controls->addWidget(keys);
    side->setLayout(controls);

    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(gap::wide);
    left->setSpacing(gap::narrow);
    layout->addLayout(left, 1);
    layout->addWidget(side);

    connect(new QShortcut(Qt::Key_Space, this), &QShortcut::activated, this, [this] {
        if (!isBusy() && mainButton->isEnabled())
            onMainButton();
    });
    findChild<QShortcut*>()->setAutoRepeat(false);
    connect(&countdownTimer, &QTimer::timeout, this, &TakePage::tick);
    connect(&progressTimer, &QTimer::timeout, this,
            [this] { progressBar->setValue(qRound(100 * model.measuringTask().fraction())); });
    connect(&model.measuringTask(), &BackgroundTask::runningChanged, this, [this](bool running) {
        if (running)
            showControls();
    });
    connect(&model, &SessionModel::takeBegun, this, [this](const lab::Step&, bool isRepeat) {
        if (isRepeat)
            messages->say(Tone::info,
                          tr("A noise disturbed the sweep, so it is being repeated. Keep still."));
    });
    connect(&model, &SessionModel::measured, this, &TakePage::showOutcome);
    connect(&model.link(), &DeviceLink::failed, this, [this](const QString& message) {
        stop();
        if (isVisible())
            messages->say(Tone::error, message);
    });
    connect(&evaluating, &BackgroundTask::failed, this, [this](const QString& message) {
        verdict->say(Tone::info, tr("The take is stored. %1").arg(message));
    });
    connect(aiming, &RigCheck::busyChanged, this, &TakePage::showControls);
    connect(&model, &SessionModel::analysisDone, this, [this] {
        showTake();
        goOnIfGood();
    });
    connect(&model.analysisTask(), &BackgroundTask::runningChanged, this, &TakePage::showControls);
}

QBoxLayout* TakePage::makeControls() {
    instruction = label({}, "lead");
    instruction->setMinimumHeight(instructionLines * lettering::lead * 6 / 5);
    instruction->setAlignment(Qt::AlignTop);
    keys = label(tr("Space presses the large button. Esc silences the output."), "muted");

    mainButton = button({}, this, [this] { onMainButton(); }, "primary");
    mainButton->setMinimumHeight(54);
    otherChoice = button({}, this, [this] {
        if (wantsMeasuring())
            emit nextAsked();
        else
            startCountdown();
    });
    skip = button({}, this, [this] { skipOrExclude(); });
    aim = button({}, this, [this] { toggleAiming(); });
    aim->setToolTip(tr("Plays quiet noise, and shows where the loudspeaker is heard."));
    progressBar = new QProgressBar;
    progressBar->setTextVisible(false);
    progressBar->setFixedHeight(6);

    countdown = comboBox();
    countdown->setAccessibleName(tr("Countdown"));
    countdown->setToolTip(tr("Time to leave the chamber before the sweep starts."));
    countdown->addItem(tr("Start at once"), 0);
    for (const int seconds : {3, 5, 10, 20, 30, 60})
        countdown->addItem(tr("Wait %1 s").arg(seconds), seconds);
    const QString key = model.session().rig.isVirtual() ? "countdown/virtual" : "countdown/real";
    countdown->setCurrentIndex(
        countdown->findData(QSettings().value(key, model.session().rig.isVirtual() ? 0 : 5).toInt()));
    onEdit({countdown}, this, [this, key] { QSettings().setValue(key, countdown->currentData()); });

    auto* column = new QVBoxLayout;
    column->addWidget(instruction);
    column->addSpacing(6);
    column->addWidget(mainButton);
    column->addWidget(progressBar);
    column->addLayout(row({countdown, otherChoice, skip}));
    column->addWidget(aim);

    return column;
}

void TakePage::enter(const lab::Step& entered) {
    step = entered;
    justStored = false;
    caution->say(Tone::warning, qt(step.caution));
    instruction->setText(qt(step.instruction));
    drawing->showPlacement(model.session(), step.placement);
    messages->dismiss();
    aimPanel->fixPose(step.placement);
    aiming->hide();
    drawing->show();
    showTake();
}

void TakePage::toggleAiming() {
    if (aiming->isVisible())
        return stop();
    drawing->hide();
    aiming->show();
    aiming->start();
}

bool TakePage::wantsMeasuring() const {
    if (model.session().imported)
        return false;
    // An error about the whole session, such as swapped cables, is not mended by measuring this step again.
    return take() == nullptr || !model.isAnalysed() ||
           stateOf(step, model.session(), model.findings()) == lab::StepState::failed;
}

void TakePage::showControls() {
    const bool busy = isBusy();
    const bool measurable = !model.session().imported;
    const bool checking = take() != nullptr && model.analysisTask().isRunning();
    mainButton->setText(secondsLeft > 0     ? tr("Starting in %1 … Stop").arg(secondsLeft)
                        : awaitingDevice    ? tr("Opening the interface … Stop")
                        : busy              ? tr("Measuring … Stop")
                        : checking          ? tr("Checking …")
                        : !wantsMeasuring() ? tr("Next step")
                        : take() != nullptr ? tr("Measure again")
                                            : tr("Measure"));
    mainButton->setEnabled(busy || !checking);
    aim->setText(aiming->isHidden() ? tr("Help me aim") : tr("Stop aiming"));
    aim->setVisible(lab::canBeAimed(step, model.session()));
    aim->setEnabled(!busy);
    otherChoice->setText(wantsMeasuring() ? tr("Continue anyway") : tr("Measure again"));
    otherChoice->setVisible(measurable && take() != nullptr && !checking);
    skip->setText(take() != nullptr ? tr("Exclude") : measurable ? tr("Skip") : tr("Use this take"));
    skip->setToolTip(take() != nullptr ? tr("Leaves this take out of the result. It stays on disk, and an "
                                            "earlier take of this step counts again.")
                                       : QString());
    countdown->setVisible(measurable);
    keys->setVisible(measurable);
    for (QWidget* control : std::initializer_list<QWidget*>{otherChoice, skip, countdown, findings})
        control->setEnabled(!busy && !aiming->isBusy());
    progressBar->setValue(0);
    progressBar->setVisible(measurable);
    if (model.isMeasuring())
        progressTimer.start(50);
    else
        progressTimer.stop();
    emit busyChanged(busy || aiming->isBusy());
}

void TakePage::showTake() {
    const lab::Take* current = take();
    const bool ready = current != nullptr && model.isAnalysed();
    const lab::Findings own = ready ? lab::findingsFor(*current, model.findings()) : lab::Findings{};
    findings->showFindings(own, false);
    verdict->dismiss();
    evaluating.abandon();
    charts->setVisible(ready);
    if (ready) {
        const lab::TakeAnalysis& analysis = *model.analyses().at(current->number);
        const QString facts = qt(lab::takeFacts(model.session(), *current, analysis));
        const std::vector<lab::Chart> traces = lab::takeCharts(model.session(), *current, analysis);
        charts->setCharts(traces);
        // If there is no result yet, the results page says why.
        if (!isHidden() && std::ranges::none_of(own, &lab::Finding::blocks))
            evaluating.start(
                [checked = model.checked(), number = current->number](Progress& progress) {
                    return jobOf(checked.session)
                        .previewOf(checked.session.takes[number - 1], checked, progress);
                },
                [this, traces, facts, isClean = own.empty()](lab::TakePreview preview) {
                    if (!preview.reservation.empty())
                        verdict->say(Tone::warning, qt(preview.reservation));
                    else if (isClean)
                        verdict->say(Tone::good, tr("Good take. %1").arg(facts));
                    std::vector<lab::Chart>& first = preview.charts;
                    if (first.empty())
                        return;
                    // There is room for one row, and the level over frequency says least beside a result.
                    if (first.size() == 1 && !traces.empty())
                        first.push_back(traces.front());
                    charts->setCharts(first, model.session().isSimulated());
                });
    }
    showControls();
}

void TakePage::goOnIfGood() {
    if (!std::exchange(justStored, false) || !step.goesOnAlone || isHidden() || isBusy() || take() == nullptr)
        return;
    // A warning stops the run once. A rig that earns it at every angle must not cost a key at every angle.
    const lab::Findings own = lab::findingsFor(*take(), model.findings());
    QStringList causes;
    bool isNews = false;
    for (const lab::Finding& finding : own) {
        isNews = warnedOf.insert(finding.code.spelling).second || finding.blocks() || isNews;
        causes << qt(lab::titleOf(finding.code));
    }
    if (std::ranges::any_of(own, &lab::Finding::blocks))
        Beacon::flash(*this, Tone::error, tr("Bad take"));
    else
        Beacon::flash(*this, isNews ? Tone::warning : Tone::good, isNews ? tr("Warning") : tr("Next"));
    if (isNews)
        return;
    causes.removeDuplicates();
    const QString made = qt(step.title);
    emit nextAsked();
    if (own.empty())
        messages->say(Tone::good, tr("The last take was good: %1.").arg(made));
    else
        messages->say(Tone::warning,
                      tr("The last take, %1, has a warning again: %2.").arg(made, causes.join("; ")));
}

void TakePage::onMainButton() {
    if (aiming->isVisible()) {
        stop();
        aiming->stop([this] { startCountdown(); });
    } else if (isBusy())
        stop();
    else if (wantsMeasuring())
        startCountdown();
    else
        emit nextAsked();
}

void TakePage::startCountdown() {
    messages->dismiss();
    awaitingDevice = true;
    if (!messages->attempt([this] { model.withDevice([this] { countDown(); }); }))
        awaitingDevice = false;
    showControls();
}

void TakePage::countDown() {
    awaitingDevice = false;
    secondsLeft = countdown->currentData().toInt() + 1;
    countdownTimer.start(1000);
    tick();
}

void TakePage::tick() {
    if (--secondsLeft == 0) {
        countdownTimer.stop();
        isRunningStep = model.device() && messages->attempt([this] { model.measure(step); });
    }
    showControls();
}

void TakePage::showOutcome(bool hasStored, const QString& failure) {
    if (std::exchange(isRunningStep, false)) {
        justStored = hasStored && failure.isEmpty();
        messages->say(Tone::error, failure);
        if (model.hasUnstoredTake())
            messages->addAction(tr("Try saving the take again"), [this] {
                isRunningStep = true;
                model.storeTakeAgain();
            });
        else if (!hasStored && failure.isEmpty())
            messages->say(Tone::info, tr("Stopped. Nothing was stored."));
    }
    showControls();
}

void TakePage::stop() {
    secondsLeft = 0;
    countdownTimer.stop();
    awaitingDevice = false;
    model.stopMeasuring();
    aiming->stop();
    aiming->hide();
    drawing->show();
    model.link().silence();
    showControls();
}

void TakePage::skipOrExclude() {
    const bool skipping = take() == nullptr && !model.session().imported;
    const bool restoring = take() == nullptr && !skipping;
    if (!messages->attempt([&] {
            model.save(restoring ? lab::withTakeRestored(model.session(), step)
                                 : lab::withStepSkipped(model.session(), step));
        }))
        return;
    if (skipping)
        emit nextAsked();
    else
        showTake();
}

} // namespace ambilab::ui
