#pragma once

#include "measurement/materials/exports.hpp"
#include "ui/common/background_task.hpp"

#include <QWidget>
#include <filesystem>

class QComboBox;
class QListWidget;
class QMenu;
class QPushButton;

namespace ambilab::ui {

class Banner;
class ChartGrid;
class TableView;

/// The lab's materials. It compares the results of one, band by band, and exports all.
class LibraryPage : public QWidget {
    Q_OBJECT

public:
    LibraryPage();
    LibraryPage(std::filesystem::path labFolder, const std::string& shown);

    /// Lays the page over the one that `below` is part of, until the user goes back.
    void openOver(QWidget* below);

signals:
    void backAsked();

private:
    /// Makes a change to the library, which returns the name of the material to show, and reads it anew.
    void change(const std::function<std::string(Progress&)>& work);
    void showMaterial(bool choosesKind);
    void addSession();
    void exportAs(lab::MaterialFormat format);

    std::filesystem::path folder;
    std::vector<lab::Material> library;
    QListWidget* list;
    QComboBox* kind;
    Banner* conclusion;
    ChartGrid* charts;
    TableView* table;
    Banner* messages;
    QMenu* removals;
    QPushButton* back;
    BackgroundTask task;
};

} // namespace ambilab::ui
