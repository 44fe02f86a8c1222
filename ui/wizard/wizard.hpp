#pragma once

#include "ui/wizard/session_model.hpp"

#include <QWidget>
#include <map>

class QCheckBox;
class QLabel;
class QStackedWidget;

namespace ambilab::ui {

class Banner;
class StepList;
class StepPage;

/// Runs any procedure: its steps on the left, and the page of the current one beside them.
class Wizard : public QWidget {
    Q_OBJECT

public:
    explicit Wizard(std::unique_ptr<SessionModel> owned);
    ~Wizard() override;

    [[nodiscard]] const SessionModel& sessionModel() const { return *model; }

    /// Where the manual explains the current step.
    [[nodiscard]] const QString& manualSection() const { return section; }

    void silence();
    /// Silences the output and saves what has been entered.
    void prepareToClose();

signals:
    void backAsked();
    void sessionAsked(const std::filesystem::path& folder);

protected:
    void changeEvent(QEvent* event) override;

private:
    [[nodiscard]] StepPage* currentPage() const;
    StepPage* pageFor(const lab::Step& step);
    void leaveFor(const std::string& id);
    void goOn();
    void enter(const lab::Step& step);
    void refresh();
    void editDetails();

    std::unique_ptr<SessionModel> model;
    std::map<std::pair<lab::StepKind, std::string>, StepPage*> pages; ///< By kind, and a form's by its id.
    std::string current;
    lab::StepGuide guide;
    QString section;
    StepList* list;
    QLabel* title;
    QWidget* labControls;
    QWidget* details;
    Banner* messages;
    QStackedWidget* stack;
};

} // namespace ambilab::ui
