#include "ui/main_window.hpp"

#include "measurement/absorption/procedure.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/core/version.hpp"
#include "ui/absorption/import_absorption_page.hpp"
#include "ui/absorption/simulation_page.hpp"
#include "ui/calibration/designer_page.hpp"
#include "ui/calibration/history_page.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/preferences.hpp"
#include "ui/pages/convert_page.hpp"
#include "ui/pages/filters_page.hpp"
#include "ui/pages/import_page.hpp"
#include "ui/pages/sweep_pages.hpp"
#include "ui/wizard/wizard.hpp"

#include <QAction>
#include <QCloseEvent>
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
namespace {

/// Changing the page deletes the one that asked for it, so that must wait until its handler has returned.
std::function<void()> later(QObject* receiver, const std::function<void()>& action) {
    return [=] { QTimer::singleShot(0, receiver, action); };
}

} // namespace

MainWindow::MainWindow() : messages(new Banner) {
    applyTheme(preferences::theme());
    setCentralWidget(new QWidget);
    layout = new QVBoxLayout(centralWidget());
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(messages);
    addMenus();
    if (!restoreGeometry(QSettings().value("geometry").toByteArray()))
        resize(QSize(1340, 700).boundedTo(screen()->availableSize().expandedTo({1100, 640})));
    showStart();
}

template <class Page>
void MainWindow::showJob() {
    auto* job = new Page;
    connect(job, &Page::backAsked, this, &MainWindow::showStart, Qt::QueuedConnection);
    if constexpr (std::is_base_of_v<JobPage, Page>)
        connect(job, &JobPage::sessionAsked, this, &MainWindow::openSession, Qt::QueuedConnection);
    setPage(job, {});
}

std::vector<JobEntry> MainWindow::jobs() {
    return {
        {tr("Calibrate a microphone"), tr("A guided sweep session that ends with a filter set."),
         later(this, [this] { startSession(lab::newCalibration()); })},
        {tr("Measure absorption"), tr("Of a surface in situ, with the same microphone or a probe."),
         later(this, [this] { startSession(lab::newAbsorption()); })},
        {tr("Convert recordings"), tr("Turn a microphone's recordings into B-format."),
         later(this, [this] { showJob<ConvertPage>(); })},
        {tr("Design an array"), tr("See what radius, capsules and flaws do, and get filters from theory."),
         later(this, [this] { showJob<DesignerPage>(); })},
        {tr("View and export filters"), tr("Yours or anyone's, for other tools."),
         later(this, [this] { showJob<FiltersPage>(); })},
        {tr("Compare two calibrations"), tr("See which capsule has drifted."),
         later(this, [this] { showJob<HistoryPage>(); })},
        {tr("Import takes"), tr("Calibrate from sweeps or impulse responses that were recorded elsewhere."),
         later(this, [this] { showJob<ImportPage>(); })},
        {tr("Import absorption takes"), tr("Find the absorption in recordings that were made elsewhere."),
         later(this, [this] { showJob<ImportAbsorptionPage>(); })},
        {tr("Simulate absorption"), tr("See what geometry and unequal capsules do to each method."),
         later(this, [this] { showJob<SimulationPage>(); })},
        {tr("Write a sweep"), tr("A stimulus file for other equipment."),
         later(this, [this] { showJob<WriteSweepPage>(); })},
        {tr("Deconvolve a recording"), tr("From a recorded sweep to impulse responses."),
         later(this, [this] { showJob<DeconvolvePage>(); })},
    };
}

void MainWindow::addMenus() {
    QMenu* file = menuBar()->addMenu(tr("&File"));
    file->addAction(tr("&Open a session…"), QKeySequence::Open, this, &MainWindow::browseForSession);
    file->addAction(tr("&Close, and back to the start"), QKeySequence(Qt::CTRL | Qt::Key_W), this,
                    &MainWindow::showStart);
    file->addSeparator();
    file->addAction(tr("&Quit"), QKeySequence(Qt::CTRL | Qt::Key_Q), this, &QWidget::close);

    QMenu* jobMenu = menuBar()->addMenu(tr("&Jobs"));
    for (const JobEntry& job : jobs())
        jobMenu->addAction(job.title, this, job.start);

    QAction* dark = menuBar()->addMenu(tr("&View"))->addAction(tr("&Dark theme"), this, [](bool on) {
        preferences::setTheme(on ? Theme::dark : Theme::light);
        applyTheme(preferences::theme());
    });
    dark->setCheckable(true);
    dark->setChecked(currentTheme() == Theme::dark);

    menuBar()->addMenu(tr("&Help"))->addAction(tr("&About ambilab"), this, [this] {
        QMessageBox::about(this, tr("About ambilab"),
                           tr("ambilab %1\nMeasurements with Ambisonic microphones.\n\nFree software "
                              "under the GNU General Public License, version 3 or later.")
                               .arg(qt(lab::programVersion())));
    });
}

void MainWindow::closePage() {
    if (auto* wizard = qobject_cast<Wizard*>(page))
        wizard->prepareToClose();
    delete std::exchange(page, nullptr);
}

void MainWindow::setPage(QWidget* next, const QString& name) {
    closePage();
    messages->dismiss();
    layout->addWidget(page = next, 1);
    setWindowTitle(name.isEmpty() ? "ambilab" : name + " – ambilab");
}

void MainWindow::showStart() {
    auto* start = new StartPage(jobs());
    connect(start, &StartPage::sessionAsked, this, &MainWindow::openSession, Qt::QueuedConnection);
    connect(start, &StartPage::browseAsked, this, &MainWindow::browseForSession, Qt::QueuedConnection);
    setPage(start, {});
}

void MainWindow::browseForSession() {
    if (const auto folder = askForPath(this, PathKind::openFolder, tr("Open a session's folder")))
        openSession(*folder);
}

void MainWindow::openSession(const std::filesystem::path& folder) {
    const auto* wizard = qobject_cast<Wizard*>(page);
    const lab::SessionFolder* open = wizard != nullptr ? wizard->sessionModel().folder() : nullptr;
    if (open == nullptr || open->path() != lab::sessionFolderOf(folder))
        messages->attempt(
            [&] { showWizard(std::make_unique<SessionModel>(lab::SessionFolder::open(folder))); });
}

void MainWindow::startSession(const lab::Session& fresh) {
    showWizard(std::make_unique<SessionModel>(preferences::withLastSetUp(fresh)));
}

void MainWindow::showWizard(std::unique_ptr<SessionModel> model) {
    // The old session must let go of the interface before the new one opens it.
    closePage();
    const SessionModel* shown = model.get();
    connect(shown, &SessionModel::changed, this,
            [this, shown] { setWindowTitle(shown->name() + " – ambilab"); });
    auto* wizard = new Wizard(std::move(model));
    connect(wizard, &Wizard::sessionAsked, this, &MainWindow::openSession, Qt::QueuedConnection);
    setPage(wizard, shown->name());
}

void MainWindow::closeEvent(QCloseEvent* event) {
    QSettings().setValue("geometry", saveGeometry());
    closePage();
    QMainWindow::closeEvent(event);
}

} // namespace ambilab::ui
