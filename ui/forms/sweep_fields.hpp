#pragma once

#include "dsp/signal/sweep.hpp"

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QFormLayout;

namespace ambilab::ui {

/// The rows of a form that describe a sweep.
class SweepFields {
public:
    explicit SweepFields(QFormLayout* form);

    [[nodiscard]] dsp::SweepSettings settings() const;
    void setSettings(const dsp::SweepSettings& settings);
    /// For a job that can choose the duration.
    void offerFollowingNoise();

private:
    QDoubleSpinBox* from;
    QDoubleSpinBox* to;
    QDoubleSpinBox* duration;
    QCheckBox* followsNoise;
    QDoubleSpinBox* amplitude;
    QDoubleSpinBox* tail;
};

/// The standard sample rates.
QComboBox* rateField();
Hertz chosenRate(const QComboBox* field);
void chooseRate(QComboBox* field, Hertz rate);

} // namespace ambilab::ui
