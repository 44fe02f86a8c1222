#pragma once

#include "support/testing.hpp"

#include <QString>
#include <functional>
#include <memory>

class QAbstractButton;
class QWidget;

namespace ambilab::ui {
class ChartView;
class MainWindow;
} // namespace ambilab::ui

namespace ambilab::test {

/// Works the window as a user does: it finds controls by the words on them, and sends clicks and keys.
/// Anything that it cannot find in time throws, which fails the test.
class Window : public testing::Test {
protected:
    /// Lets the window do all that it has queued, such as laying itself out and drawing.
    static void settle();
    Window();
    ~Window() override;

    /// Quits, and starts the program again with the same preferences.
    void restart();

    void click(const QString& text);
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    void type(const QString& field, const QString& text);
    void typePath(const QString& field, const Path& path) {
        type(field, QString::fromStdString(path.string()));
    }
    void pick(const QString& field, const QString& entry);
    void clickEntry(const QString& text);
    /// A tab or, in the results, one of the details.
    void showTab(const QString& name, const QString& bar = "Views");
    void clickCell(const QString& text);
    void pickFromMenu(const QString& button, const QString& entry);
    void pickFromMenuBar(const QString& menu, const QString& entry);
    /// The next dialog that opens gets this typed into it, and Enter.
    void answerDialog(const std::string& text);

    QWidget* findField(const QString& name);
    void waitUntil(const QString& what, const std::function<bool()>& holds);
    void waitForText(const QString& text);
    void waitForButton(const QString& text);
    void waitForResult();
    [[nodiscard]] bool shows(const QString& text) const;
    [[nodiscard]] std::vector<ui::ChartView*> charts() const;
    void dragHandle(double to);

    /// Opens each job of the start page in turn.
    void forEachJob(const std::function<void(const QString&)>& visit);
    /// Starts a job in the virtual lab, with no waiting for its takes.
    void beginInVirtualLab(const QString& job, const Path& folder);
    /// Measures with Space, expects a good take, and goes on with Space.
    void measureStep(const QString& title);

    /// Checks that the window still fits a small screen, and its tables and forms their room. If
    /// AMBILAB_SCREENSHOTS names a folder, saves a picture there.
    void look(const QString& name);

    Scratch scratch;
    std::unique_ptr<ui::MainWindow> window;

private:
    /// The open dialog, or else the window.
    [[nodiscard]] QWidget& front() const;
    [[nodiscard]] QAbstractButton* findButton(const QString& text) const;
};

} // namespace ambilab::test
