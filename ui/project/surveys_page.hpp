#pragma once

#include "ui/common/background_task.hpp"
#include "ui/wizard/step_page.hpp"

#include <map>
#include <string>

class QComboBox;
class QDoubleSpinBox;
class QPushButton;

namespace ambilab::ui {

class Banner;
class TableView;
class TargetFields;

/// A project's sessions, which of them are the room before and after the works, and the target.
class SurveysPage : public StepPage {
    Q_OBJECT

public:
    explicit SurveysPage(SessionModel& shared);

    void enter(const lab::Step& entered) override;
    bool commit() override;

private:
    /// Reads the folder anew. `added` is a session that has just been copied in.
    void refresh(const std::string& added = {});
    void showSessions(const std::string& added);
    bool save(bool isConfirmed);
    void addSession();
    void openSelected();
    void measureRoom();
    void measureMaterial(const lab::Session& fresh);

    lab::Step step;
    std::map<std::string, lab::Session> sessions; ///< By their folders' names.
    bool isShown = false;                         ///< The fields hold the project's settings.
    Banner* messages;
    TableView* list;
    QComboBox* before = nullptr;
    QComboBox* after = nullptr;
    QDoubleSpinBox* volume = nullptr;
    TargetFields* target = nullptr;
    QPushButton* measure = nullptr;
    BackgroundTask task;
};

} // namespace ambilab::ui
