#pragma once

#include "measurement/room/settings.hpp"
#include "ui/wizard/step_page.hpp"

#include <QCheckBox>

class QBoxLayout;
class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLabel;
class QLineEdit;

namespace ambilab::ui {

class Banner;
class SpotsEditor;
class TargetFields;

/// The room, its sources and receivers, the levels to measure or assume, and the target.
class SurveyPage : public StepPage {
    Q_OBJECT
public:
    explicit SurveyPage(SessionModel& shared);
    void enter(const lab::Step& entered) override;
    bool commit() override;

private:
    void addRoomFields(QBoxLayout* column);
    void addLevelFields(QBoxLayout* column);
    void showHint();

    lab::Step step;
    Banner* messages;
    SpotsEditor* spots;
    QDoubleSpinBox* volume = nullptr;
    QComboBox* occupancy = nullptr;
    QComboBox* grade = nullptr;
    QLabel* hint = nullptr;
    QLineEdit* speech = nullptr;
    QLineEdit* noise = nullptr;
    QDoubleSpinBox* calibrator = nullptr;
    QDoubleSpinBox* freeField = nullptr;
    TargetFields* target = nullptr;
};

} // namespace ambilab::ui
