#pragma once

#include "measurement/procedure/measuring.hpp"
#include "ui/common/background_task.hpp"
#include "ui/wizard/step_page.hpp"

#include <QElapsedTimer>
#include <vector>

class QLabel;
class QProgressBar;
class QPushButton;

namespace ambilab::ui {

class SessionModel;
class PlacementDrawing;
class FindingsView;
class Banner;

/// Runs one plane of a polar turn unattended.
class TurnPage : public StepPage {
    Q_OBJECT

public:
    explicit TurnPage(SessionModel& shared);

    void enter(const lab::Step& entered) override;
    void stop() override;

private:
    [[nodiscard]] std::vector<lab::Step> remaining() const;
    void onMainButton();
    void begin();
    void showOutcome(bool hasStored, const QString& failure);
    void showState();

    lab::Step step;
    std::optional<lab::Placement> turnedTo; ///< Once the run has reached a take.
    int leftAtStart = 0;
    QElapsedTimer sinceStart;
    Banner* caution;
    Banner* messages;
    PlacementDrawing* drawing;
    QLabel* instruction;
    QLabel* status;
    QProgressBar* bar;
    QPushButton* mainButton;
    QPushButton* skip;
    FindingsView* findings;
};

} // namespace ambilab::ui
