#pragma once

#include "dsp/absorption/tube.hpp"

#include <QObject>

class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLabel;

namespace ambilab::ui {

/// The rows of a form that describe one tube, and below them its working range.
class TubeFields : public QObject {
    Q_OBJECT

public:
    /// `number` tells the fields of several tubes apart; 0 for the only one.
    explicit TubeFields(QFormLayout* form, int number = 0);

    [[nodiscard]] dsp::TubeGeometry geometry() const;
    void show(const dsp::TubeGeometry& tube, Celsius air);

signals:
    void edited();

private:
    void showRange();

    Celsius temperature = roomTemperature;
    QComboBox* shape;
    QDoubleSpinBox* width;
    QDoubleSpinBox* spacing;
    QDoubleSpinBox* distance;
    QLabel* range;
};

} // namespace ambilab::ui
