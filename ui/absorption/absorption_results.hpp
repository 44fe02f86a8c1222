#pragma once

#include "measurement/absorption/absorption_charts.hpp"
#include "ui/wizard/results_page.hpp"

#include <functional>

class QComboBox;
class QLabel;
class QPushButton;

namespace ambilab::ui {

class AbsorptionSettingsPanel;
class ConstructionDrawing;
class TableView;

/// The samples' absorption, how far it can be trusted, and its export.
class AbsorptionResults : public ResultsPage {
    Q_OBJECT

public:
    explicit AbsorptionResults(SessionModel& shared);
    void enter(const lab::Step& step) override;

protected:
    void compute() override;
    void forget() override;
    std::vector<Remedy> remediesFor(const lab::FindingGroup& group) override;

private:
    [[nodiscard]] lab::AbsorptionView view() const;
    void change(const std::function<void(lab::Session&)>& edit);
    void toggleFilters(lab::Session& session);
    void toggleTube(lab::Session& session);
    void showSample();

    std::optional<lab::AbsorptionResult> result;
    AbsorptionSettingsPanel* settings;
    QComboBox* sample;
    QComboBox* resolution;
    QLabel* shadingNote;
    QPushButton* save;
    QPushButton* saveMaterials;
    QPushButton* toLibrary;
    TableView* overview;
    TableView* ratings;
    TableView* materials;
    ConstructionDrawing* construction;
    QLabel* constructionNote;
    std::size_t shownSample = 0; ///< Among the session's samples.
};

} // namespace ambilab::ui
