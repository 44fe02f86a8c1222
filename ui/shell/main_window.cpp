#include "ui/shell/main_window.hpp"

#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/version.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/rig/evidence.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/keyboard.hpp"
#include "ui/common/manual_view.hpp"
#include "ui/common/page_stack.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/preferences.hpp"
#include "ui/common/task_progress.hpp"
#include "ui/forms/form_page.hpp"
#include "ui/report/lab_page.hpp"
#include "ui/shell/notice_board.hpp"
#include "ui/wizard/wizard.hpp"

#include <QAction>
#include <QCloseEvent>
#include <QDragEnterEvent>
#include <QDropEvent>
#include <QFileInfo>
#include <QKeySequence>
#include <QMenu>
#include <QMenuBar>
#include <QMessageBox>
#include <QScreen>
#include <QSettings>
#include <QTimer>
#include <QVBoxLayout>
#include <functional>
#include <utility>

namespace ambilab::ui {
std::function<void()> MainWindow::later(const std::function<void()>& action) {
    return [this, action] { QTimer::singleShot(0, this, [this, action] { leaveThen(action); }); };
}

void MainWindow::leaveThen(const std::function<void()>& action) {
    for (FormPage* each : findChildren<FormPage*>())
        if (!each->mayLeave(later(action)))
            return;
    action();
}

MainWindow::MainWindow() : messages(new Banner), notices(new NoticeBoard), stack(new PageStack) {
    applyTheme(preferences::theme());
    setCentralWidget(new QWidget);
    auto* layout = new QVBoxLayout(centralWidget());
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(messages);
    layout->addWidget(taskProgress(supporting));
    layout->addWidget(notices);
    layout->addWidget(stack, 1);
    connect(&supporting, &BackgroundTask::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
    addMenus();
    addPrimaryShortcut(*this);
    setAcceptDrops(true);
    if (!restoreGeometry(QSettings().value("geometry").toByteArray()))
        resize(QSize(1340, 700).boundedTo(screen()->availableSize().expandedTo({1100, 640})));
    showStart();
}

void MainWindow::addMenus() {
    QMenu* file = menuBar()->addMenu(tr("&File"));
    file->addAction(tr("&Open a session…"), QKeySequence::Open, this,
                    [this] { leaveThen([this] { browseForSession(); }); });
    file->addAction(tr("&Close, and back to the start"), QKeySequence(Qt::CTRL | Qt::Key_W), this,
                    [this] { leaveThen([this] { showStart(); }); });
    file->addAction(tr("The &lab and its equipment…"), this, [this] {
        if (auto* wizard = qobject_cast<Wizard*>(page))
            wizard->silence();
        if (findChild<LabPage*>() == nullptr)
            (new LabPage)->openOver(this);
    });
    QAction* keep = file->addAction(tr("Start &new sessions with this one's values"), this, [this] {
        const lab::Session& session = qobject_cast<Wizard*>(page)->sessionModel().session();
        preferences::rememberSetUp(session);
        preferences::vouchForSetUp(session);
        messages->say(Tone::good, tr("New sessions of this job start with the distances, sizes and sweep "
                                     "that this one has saved."));
    });
    connect(file, &QMenu::aboutToShow, this, [this, keep] {
        const auto* wizard = qobject_cast<Wizard*>(page);
        keep->setEnabled(wizard != nullptr && wizard->sessionModel().folder() != nullptr &&
                         !wizard->sessionModel().session().imported);
    });
    file->addSeparator();
    file->addAction(tr("&Quit"), QKeySequence(Qt::CTRL | Qt::Key_Q), this, &QWidget::close);

    QMenu* jobMenu = menuBar()->addMenu(tr("&Jobs"));
    const auto offer = [&](const std::vector<StartEntry>& entries) {
        for (const StartEntry& job : entries)
            jobMenu->addAction(job.title, this, job.start);
        jobMenu->addSeparator();
    };
    const StartEntries all = jobs();
    for (const MainEntry& job : all.main) {
        jobMenu->addAction(job.entry.title, this, job.entry.start);
        offer(job.related);
    }
    offer({all.allSessions});
    for (const EntryGroup& group : all.tools)
        offer(group.entries);

    QAction* dark = menuBar()->addMenu(tr("&View"))->addAction(tr("&Dark theme"), this, [](bool on) {
        preferences::setTheme(on ? Theme::dark : Theme::light);
        applyTheme(preferences::theme());
    });
    dark->setCheckable(true);
    dark->setChecked(currentTheme() == Theme::dark);

    QMenu* help = menuBar()->addMenu(tr("&Help"));
    help->addAction(tr("&Manual for this page"), QKeySequence(Qt::Key_F1), this, [this] {
        const auto* wizard = qobject_cast<Wizard*>(page);
        showManual(wizard != nullptr ? wizard->manualSection() : manualPage, this);
    });
    help->addAction(tr("&Findings and their remedies"), this,
                    [this] { showManual("reference/findings", this); });
    help->addAction(tr("&Save a support file…"), this, &MainWindow::saveSupportFile);
    help->addAction(tr("&About ambilab"), this, [this] {
        QMessageBox::about(this, tr("About ambilab"),
                           tr("ambilab %1\nMeasurements with Ambisonic microphones.\n\nFree software "
                              "under the GNU General Public License, version 3 or later.")
                               .arg(qt(lab::programVersion())));
    });
}

void MainWindow::saveSupportFile() {
    const auto file = askForPath(this, PathKind::saveFile, tr("Save a support file"), tr("Text (*.txt)"),
                                 "ambilab-support.txt");
    if (!file)
        return;
    supporting.start(
        [file](Progress& progress) {
            lab::writeSupportFile(*file, progress);
            return *file;
        },
        [this](const lab::Path& saved) {
            messages->say(Tone::good,
                          tr("Saved %1. It is plain text with versions, devices and the log, and holds no "
                             "recordings.")
                              .arg(qtPath(saved)));
        });
}

void MainWindow::closePage() {
    if (auto* wizard = qobject_cast<Wizard*>(page))
        wizard->prepareToClose();
    page = nullptr;
    stack->clear();
}

void MainWindow::setPage(QWidget* next, const QString& name, const QString& manual) {
    closePage();
    manualPage = manual;
    messages->dismiss();
    // What an import has noticed concerns the session that it opens.
    if (qobject_cast<Wizard*>(next) == nullptr)
        notices->takeDown();
    stack->push(page = next);
    setWindowTitle(name.isEmpty() ? "ambilab" : name + " – ambilab");
}

void MainWindow::showStart() {
    auto* start = new StartPage(jobs());
    connect(start, &StartPage::sessionAsked, this, &MainWindow::openSession, Qt::QueuedConnection);
    connect(start, &StartPage::browseAsked, this, &MainWindow::browseForSession, Qt::QueuedConnection);
    setPage(start, {}, "index");
}

void MainWindow::browseForSession() {
    if (const auto folder = askForPath(this, PathKind::openFolder, tr("Open a session's folder")))
        openSession(*folder);
}

void MainWindow::openSession(const std::filesystem::path& folder) {
    const auto* wizard = qobject_cast<Wizard*>(page);
    const lab::SessionFolder* open = wizard != nullptr ? wizard->sessionModel().folder() : nullptr;
    if (open == nullptr || open->path() != lab::sessionFolderOf(folder))
        messages->attempt([&] {
            lab::SessionFolder opened = lab::openSession(folder);
            const JobPages& pages = pagesFor(opened.session());
            showWizard(std::make_unique<SessionModel>(std::move(opened), pages));
        });
}

void MainWindow::startSession(const lab::Session& fresh) {
    showWizard(std::make_unique<SessionModel>(preferences::withLastSetUp(fresh), pagesFor(fresh)));
}

void MainWindow::showWizard(std::unique_ptr<SessionModel> model) {
    // The old session must let go of the interface before the new one opens it.
    closePage();
    const SessionModel* shown = model.get();
    connect(shown, &SessionModel::changed, this,
            [this, shown] { setWindowTitle(shown->name() + " – ambilab"); });
    auto* wizard = new Wizard(std::move(model));
    connect(wizard, &Wizard::backAsked, this, &MainWindow::showStart, Qt::QueuedConnection);
    connect(wizard, &Wizard::sessionAsked, this, &MainWindow::openSession, Qt::QueuedConnection);
    setPage(wizard, shown->name(), {});
}

bool MainWindow::focusNextPrevChild(bool next) {
    return moveFocusByLayout(*this, next) || QMainWindow::focusNextPrevChild(next);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    // Elsewhere a drop that misses its field must not end the work on the page.
    if (qobject_cast<StartPage*>(page) != nullptr)
        draggedFiles(*event);
}

void MainWindow::dropEvent(QDropEvent* event) {
    const QStringList files = draggedFiles(*event);
    if (files.isEmpty())
        return;
    if (const lab::Path first = toPath(files.front());
        QFileInfo(files.front()).isDir() || first.filename() == lab::sessionFileName)
        return later([this, first] { openSession(first); })();
    later([this, files] { showConverter(files); })();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    for (FormPage* each : findChildren<FormPage*>())
        if (!each->mayLeave(later([this] { close(); })))
            return event->ignore();
    QSettings().setValue("geometry", saveGeometry());
    closePage();
    QMainWindow::closeEvent(event);
}

} // namespace ambilab::ui
