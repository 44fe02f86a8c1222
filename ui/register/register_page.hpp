#pragma once

#include "measurement/present/chart.hpp"
#include "measurement/present/table.hpp"
#include "measurement/register/register_entry.hpp"
#include "ui/common/background_task.hpp"

#include <QWidget>
#include <filesystem>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

class QBoxLayout;
class QLabel;
class QPushButton;
class QTableView;

namespace ambilab::ui {

class Banner;
class FilterBar;
class PathField;
class RegisterModel;

/// Every session under the lab's folder. It shows the index at once, then checks that against the folders,
/// and then judges what is new.
class RegisterPage : public QWidget {
    Q_OBJECT

public:
    RegisterPage();

    /// Whether every row is checked against its folder, and has its verdict or its fault.
    [[nodiscard]] bool isSettled() const { return !task.isRunning(); }

signals:
    void backAsked();
    void sessionAsked(const std::filesystem::path& folder);

private:
    /// A button, and how many rows must be chosen for it.
    struct RowAction {
        QPushButton* button;
        std::size_t rows;
    };

    void makeTable();
    QBoxLayout* makeActions();
    void load(const std::filesystem::path& place);
    void offerAsLabFolder();
    void refresh(const lab::RegisterEntries& known);
    void judgeMore();
    void showEntries(const lab::RegisterEntries& entries);
    void showState();
    void restoreChoice();
    [[nodiscard]] lab::RegisterEntries chosenEntries() const;

    void openDocument();
    void reissue();
    void compare();
    void overlay();
    void showDrift();
    void exportTable();
    void showOverview(const QString& title, const std::optional<lab::Table>& figures,
                      const std::vector<lab::Chart>& charts);

    std::filesystem::path root;
    bool checked = false;             ///< Against the folders.
    std::set<std::string> keptChoice; ///< The folders of the chosen rows, while the rows are replaced.
    PathField* folder;
    FilterBar* filters;
    RegisterModel* model;
    QTableView* table;
    QLabel* remark;
    QLabel* state;
    Banner* messages;
    std::vector<RowAction> rowActions;
    BackgroundTask task;
    BackgroundTask exporting;
};

} // namespace ambilab::ui
