#pragma once

#include "measurement/calibration/presentation/array_design.hpp"
#include "ui/forms/explorer_page.hpp"

class QComboBox;
class QDoubleSpinBox;
class QLabel;
class QPushButton;

namespace ambilab::ui {

class ArrayPicture;
class MicrophoneFields;
class ArrayViewFields;

/// Shows at once what an array's geometry and flaws do, and saves filters from theory for it.
class DesignerPage : public ExplorerPage {
    Q_OBJECT

public:
    DesignerPage();

protected:
    Work prepare() override;

private:
    [[nodiscard]] lab::ArrayDesign design() const;
    void changeCount();
    void toggleKept();
    void saveFilters();
    void saveResponses();

    MicrophoneFields* microphone;
    QDoubleSpinBox* count;
    QDoubleSpinBox* mismatch;
    QComboBox* method;
    QDoubleSpinBox* order;
    QDoubleSpinBox* largestBoost;
    QComboBox* purpose;
    QComboBox* rate;
    QLabel* limits;
    ArrayViewFields* view;
    ArrayPicture* picture;
    QPushButton* keep;
    std::optional<lab::ArrayDesign> kept;
};

} // namespace ambilab::ui
