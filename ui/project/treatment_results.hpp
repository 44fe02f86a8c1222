#pragma once

#include "measurement/project/project.hpp"
#include "ui/wizard/results_page.hpp"

#include <optional>

class QPlainTextEdit;

namespace ambilab::ui {

class ChartGrid;
class PlanEditor;

/// A project's verdict, its treatment plan, the comparison of its surveys, and the consultant's conclusions.
class TreatmentResults : public ResultsPage {
    Q_OBJECT

public:
    explicit TreatmentResults(SessionModel& shared);

    void enter(const lab::Step& /*step*/) override { recompute(); }
    bool commit() override;

protected:
    void compute() override;
    void forget() override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QWidget* makePlanPage();
    QWidget* makeComparisonPage();
    QWidget* makeConclusionsPage();
    [[nodiscard]] const lab::TreatmentPlan& plan() const {
        return lab::projectSettings(model.session()).plan;
    }
    /// Stores the editor's plan if it fits the room, and shows what follows from it.
    void takePlan();
    void showPrediction();
    void propose();
    void listen();

    std::optional<lab::Project> project;
    lab::Prediction prediction;
    PlanEditor* editor;
    ChartGrid* planChart;
    Banner* outlook;
    TableView* heard;
    TableView* works;
    QPlainTextEdit* conclusions;
    QPushButton* audition;
    BackgroundTask preparing;
};

} // namespace ambilab::ui
