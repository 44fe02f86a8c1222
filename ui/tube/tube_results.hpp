#pragma once

#include "measurement/tube/evaluate.hpp"
#include "ui/wizard/results_page.hpp"

class QComboBox;
class QLabel;

namespace ambilab::ui {

class ConstructionDrawing;

/// The samples' absorption and impedance in the tube, and their export.
class TubeResults : public ResultsPage {
    Q_OBJECT

public:
    explicit TubeResults(SessionModel& shared);

    void enter(const lab::Step& step) override;

protected:
    void compute() override;
    void forget() override;
    std::vector<Remedy> remediesFor(const lab::FindingGroup& group) override;

private:
    [[nodiscard]] const lab::TubeSampleResult& shown() const;
    [[nodiscard]] std::vector<lab::Chart> detailCharts() const;
    void showSample();

    std::optional<lab::TubeResult> result;
    QComboBox* sample;
    QComboBox* resolution;
    QLabel* note;
    TableView* table;
    ConstructionDrawing* construction;
    QPushButton* save;
    QPushButton* toLibrary;
};

} // namespace ambilab::ui
