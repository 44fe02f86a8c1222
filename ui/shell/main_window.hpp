#pragma once

#include "ui/common/background_task.hpp"
#include "ui/shell/start_page.hpp"

#include <QMainWindow>
#include <memory>
#include <vector>

namespace ambilab::lab {
struct Session;
}

namespace ambilab::ui {

class Banner;
class JobPages;
class NoticeBoard;
class PageStack;
class SessionModel;

/// Shows one thing at a time: the start page, a session in the wizard, or the page of a short job.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    void openSession(const std::filesystem::path& folder);

protected:
    bool focusNextPrevChild(bool next) override;
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    // These are in page_list.cpp, the one file that knows all pages.
    StartEntries jobs();
    static const JobPages& pagesFor(const lab::Session& session);
    void showConverter(const QStringList& files);
    template <class Page>
    void showFormPage(const QString& manual);

    /// Changing the page deletes the one that asked for it, so that must wait until its handler has returned.
    std::function<void()> later(const std::function<void()>& action);
    /// Does it once no page has edits that are not saved, or the user has given them up.
    void leaveThen(const std::function<void()>& action);

    void addMenus();
    void showRigCheck();
    void saveSupportFile();
    void showStart();
    void browseForSession();
    void startSession(const lab::Session& fresh);
    void showWizard(std::unique_ptr<SessionModel> model);
    /// `manual` is the page that F1 opens.
    void setPage(QWidget* next, const QString& name, const QString& manual);
    void closePage();

    Banner* messages;
    BackgroundTask supporting;
    NoticeBoard* notices;
    PageStack* stack;
    QWidget* page = nullptr;
    QString manualPage;
};

} // namespace ambilab::ui
