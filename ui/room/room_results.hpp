#pragma once

#include "measurement/room/evaluate.hpp"
#include "ui/wizard/results_page.hpp"

class QComboBox;

namespace ambilab::ui {

class TableView;

/// Each position's decay, reflections and parameters.
class RoomResults : public ResultsPage {
    Q_OBJECT
public:
    explicit RoomResults(SessionModel& shared);
    void enter(const lab::Step& /*step*/) override { recompute(); }

protected:
    void compute() override;
    void forget() override;

private:
    [[nodiscard]] const lab::RoomResult& shown() const;
    void showPosition();

    std::vector<lab::RoomResult> results;
    TableView* table;
    QComboBox* position;
    QWidget* exports;
};

} // namespace ambilab::ui
