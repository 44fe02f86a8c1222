#pragma once

#include "measurement/calibration/settings.hpp"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;

namespace ambilab::ui {

class WindowFields;

/// The expert settings of a calibration.
class SettingsPanel : public QWidget {
    Q_OBJECT

public:
    SettingsPanel();

    [[nodiscard]] lab::CalibrationSettings settings() const;
    void setSettings(const lab::CalibrationSettings& settings, Hertz sessionRate);
    [[nodiscard]] WindowFields& windowFields() const { return *window; }

signals:
    void edited();

private:
    Hertz rate;
    QComboBox* method;
    QCheckBox* matchCapsules;
    QDoubleSpinBox* order;
    QComboBox* equalisation;
    QDoubleSpinBox* taps;
    QDoubleSpinBox* from;
    QDoubleSpinBox* to;
    QDoubleSpinBox* largestBoost;
    WindowFields* window;
    QCheckBox* keepGains;
};

} // namespace ambilab::ui
