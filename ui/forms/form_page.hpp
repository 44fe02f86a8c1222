#pragma once

#include "measurement/core/finding.hpp"
#include "ui/common/background_task.hpp"
#include "ui/common/edit_watch.hpp"

#include <QWidget>
#include <filesystem>

class QBoxLayout;
class QPushButton;

namespace ambilab::ui {

class Banner;
class FindingsView;

/// The frame of a job that is one form and one button: a title, the fields, progress and the outcome.
class FormPage : public QWidget {
    Q_OBJECT

public:
    FormPage(const QString& title, const QString& explanation, const QString& action);

    [[nodiscard]] bool isBusy() const { return task.isRunning(); }
    /// Lays the page over the one that `below` is part of, until the user goes back.
    void openOver(QWidget* below);
    /// Presses the page's button.
    void submit();
    /// Whether the page can be left at once. If it holds edits, it asks, and calls `leave` if the user
    /// agrees.
    bool mayLeave(const std::function<void()>& leave) { return edits.mayLeave(*messages, leave); }

signals:
    void backAsked();
    void sessionAsked(const std::filesystem::path& folder);

protected:
    /// Reads the fields and starts `task`. What it throws is shown.
    virtual void start() = 0;
    void nameAction(const QString& action);
    void showDone(const QString& message, const lab::Findings& warnings = {});
    /// For a page that edits something stored: its fields show what is stored now.
    void markSaved() { edits.markSaved(); }
    void closeEvent(QCloseEvent* event) override;

    QBoxLayout* fields;
    Banner* messages;
    BackgroundTask task;

private:
    EditWatch edits{*this};

    FindingsView* findings;
    QPushButton* back;
    QPushButton* run;
};

} // namespace ambilab::ui
