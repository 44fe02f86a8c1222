#pragma once

#include "measurement/calibration/presentation/comparison.hpp"
#include "measurement/filters/design_settings.hpp"
#include "ui/common/background_task.hpp"

#include <QWidget>
#include <optional>
#include <vector>

class QLabel;
class QPushButton;

namespace ambilab::ui {

class TableView;
class SessionModel;
class ChartGrid;
class Banner;

/// Ranks all methods on the session's takes. It works only while it is shown.
class ComparisonView : public QWidget {
    Q_OBJECT

public:
    explicit ComparisonView(const SessionModel& shared);

    /// The takes or the settings have changed.
    void invalidate();

signals:
    void settingsChosen(const ambilab::lab::DesignSettings& settings);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void compare();
    void showSelection();

    const SessionModel& model;
    std::vector<lab::Path> others;
    std::optional<lab::Comparison> comparison;
    TableView* table;
    QLabel* note;
    ChartGrid* charts;
    QPushButton* use;
    Banner* messages;
    BackgroundTask comparing;
};

} // namespace ambilab::ui
