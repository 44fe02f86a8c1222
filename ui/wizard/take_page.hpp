#pragma once

#include "ui/wizard/step_page.hpp"

#include <QTimer>
#include <set>

class QBoxLayout;
class QComboBox;
class QLabel;
class QProgressBar;
class QPushButton;
class QShortcut;

namespace ambilab::ui {

class AimPanel;
class Banner;
class ChartGrid;
class FindingsView;
class PlacementDrawing;
class RigCheck;

/// Guides one take: the drawing, the sentence and the button; then the response and the verdict.
class TakePage : public StepPage {
    Q_OBJECT

public:
    explicit TakePage(SessionModel& shared);

    void enter(const lab::Step& entered) override;
    void stop() override;

private:
    [[nodiscard]] const lab::Take* take() const { return model.session().takeFor(step.id); }
    [[nodiscard]] bool isBusy() const { return awaitingDevice || secondsLeft > 0 || model.isMeasuring(); }
    [[nodiscard]] bool wantsMeasuring() const;
    QBoxLayout* makeControls();
    void onMainButton();
    void startCountdown();
    void countDown();
    void toggleAiming();
    void tick();
    void showOutcome(bool hasStored, const QString& failure);
    void goOnIfGood();
    void skipOrExclude();
    void showControls();
    void showTake();

    lab::Step step;
    bool awaitingDevice = false;
    int secondsLeft = 0;
    bool isRunningStep = false;          ///< The model's run is this page's.
    bool justStored = false;             ///< The take has been made, and its checks are still to come.
    std::set<std::string_view> warnedOf; ///< The codes that have stopped a run of takes.
    QTimer countdownTimer;
    QTimer progressTimer;

    Banner* caution;
    Banner* messages;
    Banner* verdict;
    PlacementDrawing* drawing;
    AimPanel* aimPanel;
    RigCheck* aiming;
    FindingsView* findings;
    ChartGrid* charts;
    QLabel* instruction = nullptr;
    QLabel* keys = nullptr;
    QPushButton* mainButton = nullptr;
    QPushButton* otherChoice = nullptr;
    QPushButton* skip = nullptr;
    QPushButton* aim = nullptr;
    QComboBox* countdown = nullptr;
    QProgressBar* progressBar = nullptr;
    BackgroundTask evaluating; ///< What the job makes of the take.
};

} // namespace ambilab::ui
