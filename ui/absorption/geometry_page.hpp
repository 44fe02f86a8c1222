#pragma once

#include "ui/wizard/step_page.hpp"

class QComboBox;
class QDoubleSpinBox;
class QFormLayout;

namespace ambilab::ui {

class Banner;
class GeometryFields;
class PlacementDrawing;

/// The sample's size, the room and the heights, with the range that they allow and a suggestion.
class GeometryPage : public StepPage {
    Q_OBJECT

public:
    explicit GeometryPage(SessionModel& shared);

    void enter(const lab::Step& entered) override;
    bool commit() override;

private:
    [[nodiscard]] lab::Session entered() const;
    void showAdvice();

    lab::Step step;
    GeometryFields* fields;
    QFormLayout* rigForm;
    QComboBox* facing;
    QDoubleSpinBox* body;
    QComboBox* virtualRig;
    QDoubleSpinBox* microphoneTolerance;
    QDoubleSpinBox* sourceTolerance;
    PlacementDrawing* drawing;
    Banner* advice;
};

} // namespace ambilab::ui
