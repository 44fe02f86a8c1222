#include "ui/window_fixture.hpp"

#include "measurement/core/system.hpp"
#include "measurement/register/register_index.hpp"
#include "measurement/session/lab_profile.hpp"
#include "ui/common/beacon.hpp"
#include "ui/common/text.hpp"
#include "ui/plot/chart_view.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/shell/start_page.hpp"
#include "ui/wizard/results_page.hpp"

#include <QAbstractButton>
#include <QAction>
#include <QApplication>
#include <QComboBox>
#include <QCoreApplication>
#include <QDialog>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QListWidgetItem>
#include <QMenu>
#include <QMenuBar>
#include <QScrollBar>
#include <QSettings>
#include <QTabBar>
#include <QTableWidget>
#include <QTableWidgetItem>
#include <QTest>
#include <QTimer>
#include <QWindow>
#include <functional>

namespace ambilab::test {
namespace {

/// What is left of a 1366 × 768 screen beside a title bar and a task bar.
constexpr QSize smallScreen(1366, 700);

template <class Widget>
Widget* findVisible(const QWidget& window, const std::function<bool(Widget&)>& matches) {
    for (Widget* widget : window.findChildren<Widget*>())
        if (widget->isVisible() && matches(*widget))
            return widget;
    return nullptr;
}

/// Off screen, the menus of Qt 6.8 take no clicks.
void pickFromOpenMenu(const QString& entry) {
    auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
    ASSERT_NE(menu, nullptr);
    const auto isReached = [&] {
        return menu->activeAction() != nullptr && menu->activeAction()->text() == entry;
    };
    for (qsizetype step = 0; step < menu->actions().size() && !isReached(); ++step)
        QTest::keyClick(menu, Qt::Key_Down);
    EXPECT_TRUE(isReached()) << entry.toStdString();
    QTest::keyClick(menu, Qt::Key_Enter);
}

} // namespace

Window::Window() {
    // The registry would carry one test's preferences into the next.
    QSettings::setDefaultFormat(lab::onWindows ? QSettings::IniFormat : QSettings::NativeFormat);
    QSettings::setPath(QSettings::defaultFormat(), QSettings::UserScope, ui::qtPath(scratch / "preferences"));
    qputenv("AMBILAB_LAB", (scratch / "preferences/lab.json").string().c_str());
    restart();
}

Window::~Window() {
    window.reset();
    std::error_code ignored;
    remove(lab::indexFileOf(lab::labProfileFile()), ignored);
}

void Window::restart() {
    if (window)
        window->close();
    window = std::make_unique<ui::MainWindow>();
    window->resize(smallScreen);
    window->show();
    EXPECT_TRUE(QTest::qWaitForWindowActive(window.get()));
}

void Window::settle() {
    // A timer of no length fires after all that is queued, and each round may queue more.
    for (int round = 0; round < 4; ++round) {
        bool fired = false;
        QTimer::singleShot(0, [&fired] { fired = true; });
        while (!fired)
            QCoreApplication::processEvents();
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    }
}

void Window::waitUntil(const QString& what, const std::function<bool()>& holds) {
    if (QTest::qWaitFor(holds, 60000))
        return;
    QStringList visible;
    for (const QLabel* label : window->findChildren<QLabel*>())
        if (label->isVisible())
            visible << label->text();
    throw std::runtime_error(
        ("Waited in vain for " + what + ". The window shows: " + visible.join(" | ")).toStdString());
}

QAbstractButton* Window::findButton(const QString& text) const {
    return findVisible<QAbstractButton>(front(), [&](QAbstractButton& b) {
        return b.isEnabled() && (b.text() == text || b.accessibleName() == text);
    });
}

QWidget* Window::findField(const QString& name) {
    const auto find = [&] {
        return findVisible<QWidget>(front(),
                                    [&](QWidget& w) { return w.isEnabled() && w.accessibleName() == name; });
    };
    waitUntil("the field " + name, find);
    return find();
}

void Window::waitForButton(const QString& text) {
    waitUntil("the button " + text, [&] { return findButton(text) != nullptr; });
}

void Window::click(const QString& text) {
    waitForButton(text);
    QAbstractButton* button = findButton(text);
    QTest::mouseClick(button, Qt::LeftButton, {}, {8, button->height() / 2});
    QCoreApplication::processEvents();
}

void Window::press(Qt::Key key, Qt::KeyboardModifiers modifiers) {
    // Off screen, a pop-up keeps the focus after it has closed. Its window counts as active all the same, but
    // gets no shortcuts.
    window->windowHandle()->requestActivate();
    waitUntil("the focus", [this] {
        QCoreApplication::processEvents();
        return QGuiApplication::focusWindow() == window->windowHandle() &&
               QApplication::activeWindow() == window.get();
    });
    QTest::keyClick(window->windowHandle(), key, modifiers);
    QCoreApplication::processEvents();
}

void Window::type(const QString& field, const QString& text) {
    QWidget* found = findField(field);
    auto* line = found->findChild<QLineEdit*>();
    QWidget* target = line != nullptr && !found->inherits("QAbstractSpinBox") ? line : found;
    target->setFocus();
    QTest::keyClick(target, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(target, text);
    QTest::keyClick(target, Qt::Key_Enter);
}

void Window::pick(const QString& field, const QString& entry) {
    auto* combo = qobject_cast<QComboBox*>(findField(field));
    waitUntil("the choice " + entry, [&] { return combo->findText(entry, Qt::MatchStartsWith) >= 0; });
    const int wanted = combo->findText(entry, Qt::MatchStartsWith);
    QTest::mouseClick(combo, Qt::LeftButton);
    QTest::keyClick(combo->view(), Qt::Key_Home);
    for (int row = 0; row < wanted; ++row)
        QTest::keyClick(combo->view(), Qt::Key_Down);
    QTest::keyClick(combo->view(), Qt::Key_Enter);
    QCoreApplication::processEvents();
}

void Window::clickEntry(const QString& text) {
    const auto matchesIn = [&](const QAbstractItemView& view) {
        return view.model()->match(view.model()->index(0, 0), Qt::DisplayRole, text, -1,
                                   Qt::MatchStartsWith | Qt::MatchCaseSensitive);
    };
    const auto find = [&] {
        return findVisible<QAbstractItemView>(
            *window, [&](QAbstractItemView& view) { return view.isEnabled() && !matchesIn(view).isEmpty(); });
    };
    waitUntil("the entry " + text, find);
    QAbstractItemView* view = find();
    const QModelIndex entry = matchesIn(*view).back();
    view->scrollTo(entry);
    QTest::mouseClick(view->viewport(), Qt::LeftButton, {}, view->visualRect(entry).center());
    QCoreApplication::processEvents();
}

void Window::showTab(const QString& name, const QString& bar) {
    auto* tabs = qobject_cast<QTabBar*>(findField(bar));
    int tab = 0;
    while (tab < tabs->count() - 1 && !tabs->tabText(tab).startsWith(name))
        ++tab;
    QTest::mouseClick(tabs, Qt::LeftButton, {}, tabs->tabRect(tab).center());
    ASSERT_EQ(tabs->currentIndex(), tab);
    if (!tabs->tabText(tab).startsWith(name))
        pick("Detail", name);
    QCoreApplication::processEvents();
}

QWidget& Window::front() const {
    QWidget* dialog = QApplication::activeModalWidget();
    return dialog != nullptr ? *dialog : *window;
}

void Window::clickCell(const QString& text) {
    auto* table = findVisible<QTableWidget>(front(), [](QTableWidget&) { return true; });
    const QTableWidgetItem* cell = table->findItems(text, Qt::MatchExactly).at(0);
    table->scrollToItem(cell);
    QTest::mouseClick(table->viewport(), Qt::LeftButton, {}, table->visualItemRect(cell).center());
}

void Window::pickFromMenu(const QString& button, const QString& entry) {
    // The click returns only once the menu has closed.
    QTimer poll;
    QObject::connect(&poll, &QTimer::timeout, [&] {
        if (QApplication::activePopupWidget() != nullptr) {
            poll.stop();
            pickFromOpenMenu(entry);
        }
    });
    poll.start(10);
    click(button);
    waitUntil("the menu", [&] { return !poll.isActive(); });
    settle();
}

void Window::pickFromMenuBar(const QString& menu, const QString& entry) {
    QMenuBar* bar = window->menuBar();
    for (QAction* action : bar->actions())
        if (action->text() == menu)
            QTest::mouseClick(bar, Qt::LeftButton, {}, bar->actionGeometry(action).center());
    pickFromOpenMenu(entry);
}

void Window::answerDialog(const std::string& text) {
    auto* poll = new QTimer(window.get());
    QObject::connect(poll, &QTimer::timeout, poll, [poll, text] {
        QWidget* dialog = QApplication::activeModalWidget();
        if (dialog == nullptr)
            return;
        poll->stop();
        auto* line = findVisible<QLineEdit>(*dialog, [](QLineEdit&) { return true; });
        line->setText(ui::qt(text));
        QTest::keyClick(line, Qt::Key_Enter);
    });
    poll->start(20);
}

bool Window::shows(const QString& text) const {
    return findVisible<QLabel>(*window, [&](QLabel& label) { return label.text().contains(text); }) !=
           nullptr;
}

void Window::waitForText(const QString& text) {
    waitUntil("the text " + text, [&] { return shows(text); });
}

void Window::waitForResult() {
    waitUntil("the result",
              [&] { return findVisible<ui::ResultsPage>(*window, &ui::ResultsPage::isSettled) != nullptr; });
    QCoreApplication::processEvents();
}

std::vector<ui::ChartView*> Window::charts() const {
    std::vector<ui::ChartView*> shown;
    for (ui::ChartView* view : window->findChildren<ui::ChartView*>())
        if (view->isVisible())
            shown.push_back(view);
    return shown;
}

void Window::dragHandle(double to) {
    settle();
    const ui::ChartView& view =
        *findVisible<ui::ChartView>(*window, [](ui::ChartView& v) { return v.chart().handle.has_value(); });
    const double height = (view.chart().y.low + view.chart().y.high) / 2;
    QTest::mousePress(view.plotWidget(), Qt::LeftButton, {}, view.pixelOf(*view.chart().handle, height));
    QTest::mouseRelease(view.plotWidget(), Qt::LeftButton, {}, view.pixelOf(to, height));
}

void Window::forEachJob(const std::function<void(const QString&)>& visit) {
    QStringList jobs;
    for (const QAbstractButton* card : window->findChildren<QAbstractButton*>())
        if (!card->accessibleDescription().isEmpty())
            jobs << card->text();
    ASSERT_GT(jobs.size(), 15);
    for (const QString& job : jobs) {
        click(job);
        waitUntil(job, [&] { return window->findChild<ui::StartPage*>() == nullptr; });
        visit(job);
        press(Qt::Key_W, Qt::ControlModifier);
    }
}

void Window::beginInVirtualLab(const QString& job, const Path& folder) {
    click(job);
    typePath("Folder", folder);
    click("Skip the waiting");
}

void Window::measureStep(const QString& title) {
    waitForText(title);
    waitForButton("Measure");
    press(Qt::Key_Space);
    waitForText("Good take");
    waitForButton("Next step");
    press(Qt::Key_Space);
}

void Window::look(const QString& name) {
    delete window->findChild<ui::Beacon*>();
    settle();
    EXPECT_EQ(window->size().expandedTo(window->minimumSizeHint()), smallScreen)
        << name.toStdString() << " does not fit";
    for (const QAbstractScrollArea* area : front().findChildren<QAbstractScrollArea*>())
        if (area->isVisible() && (area->inherits("QTableView") || area->inherits("QScrollArea"))) {
            EXPECT_EQ(area->horizontalScrollBar()->maximum(), 0)
                << name.toStdString() << ": \"" << area->accessibleName().toStdString()
                << "\" runs off the page";
        }
    if (const QString folder = qEnvironmentVariable("AMBILAB_SCREENSHOTS"); !folder.isEmpty()) {
        EXPECT_TRUE(front().grab().save(folder + "/" + name + ".png"));
    }
}

} // namespace ambilab::test
