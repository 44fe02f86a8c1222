#pragma once

#include "ui/forms/form_page.hpp"

namespace ambilab::ui {

class TableView;
class PathField;
class ChartGrid;

/// Lays two calibrations of one microphone side by side.
class HistoryPage : public FormPage {
    Q_OBJECT

public:
    HistoryPage();

    /// Fills in the two sessions, and starts.
    void compare(const std::filesystem::path& first, const std::filesystem::path& second);

protected:
    void start() override;

private:
    PathField* earlier;
    PathField* later;
    TableView* table;
    ChartGrid* charts;
};

} // namespace ambilab::ui
