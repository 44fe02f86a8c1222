#pragma once

#include "measurement/room/survey.hpp"

#include <QWidget>
#include <array>
#include <memory>

class QDoubleSpinBox;
class QLabel;
class QPushButton;

namespace ambilab::ui {

class Banner;
class ChartGrid;
class TableView;

/// A room's outline in plan and section, over a table in which its surfaces are named and corrected.
class SurfacesView : public QWidget {
    Q_OBJECT

public:
    explicit SurfacesView(Banner& banner);

    void showSurvey(const std::shared_ptr<const lab::Survey>& ofRoom);

signals:
    /// With none, they are to be found again.
    void changed(const std::vector<ambilab::lab::RoomSurface>& surfaces);

private:
    [[nodiscard]] std::vector<lab::RoomSurface> surfaces() const;
    void takeCell(int row, int column);
    void addSurface();
    void removeSurface();

    Banner& messages;
    std::shared_ptr<const lab::Survey> survey;
    ChartGrid* charts;
    TableView* table;
    QLabel* note;
    std::array<QDoubleSpinBox*, 3> box{};
};

} // namespace ambilab::ui
