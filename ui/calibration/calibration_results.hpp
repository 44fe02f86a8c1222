#pragma once

#include "measurement/calibration/design/summary.hpp"
#include "measurement/present/report.hpp"
#include "ui/wizard/results_page.hpp"

class QComboBox;
class QLabel;
class QLineEdit;
class QPushButton;

namespace ambilab::ui {

class ComparisonView;
class ArrayViewFields;
class DataSheetView;
class SettingsPanel;
class UnitStarter;

/// How good the microphone has become, and the filter set to save.
class CalibrationResults : public ResultsPage {
    Q_OBJECT

public:
    explicit CalibrationResults(SessionModel& shared);
    void enter(const lab::Step& step) override;

protected:
    void compute() override;
    void forget() override;
    std::vector<Remedy> remediesFor(const lab::FindingGroup& group) override;
    void showEvent(QShowEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void addTabs();
    void showCalibration(const lab::CalibrationSummary& summary);
    [[nodiscard]] std::vector<Figure> headlines(const lab::CalibrationSummary& summary) const;
    void saveFilterSet();
    void askForNextMicrophone();
    void startNextMicrophone(const QString& serial);
    void checkGains();
    void issueIfPassed();
    void makeRecipe();

    void change(const lab::DesignSettings& changed);
    void saveResponses();

    std::shared_ptr<const lab::Calibration> calibration;
    ComparisonView* comparison;
    ArrayViewFields* arrayView;
    QPushButton* exports;
    SettingsPanel* settings;
    QComboBox* filterOutput;
    QPushButton* save;
    QPushButton* next;
    QPushButton* gains;
    QLineEdit* nextSerial; ///< In a batch, in place of `next`.
    QLabel* batchState;
    DataSheetView* dataSheet;
    UnitStarter* starter;
    bool owesSignal = false; ///< A unit of a batch has been measured, and its verdict has yet to be flashed.
};

} // namespace ambilab::ui
