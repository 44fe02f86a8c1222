#pragma once

#include "measurement/calibration/presentation/array_charts.hpp"

#include <QWidget>

class QComboBox;
class QDoubleSpinBox;

namespace ambilab::ui {

/// Chooses what to plot of an array. It shows only the fields that the chosen plot uses.
class ArrayViewFields : public QWidget {
    Q_OBJECT

public:
    explicit ArrayViewFields(bool withStudies);

    [[nodiscard]] lab::ArrayView view() const;
    void setOrder(int order);

signals:
    void edited();

private:
    void showUsedFields();

    QComboBox* plot;
    QComboBox* channel;
    QDoubleSpinBox* frequency;
    QComboBox* plane;
    QDoubleSpinBox* azimuth;
    QDoubleSpinBox* elevation;
    QDoubleSpinBox* patternCoefficient;
};

/// Offers this many B-format channels, and keeps the choice if it can.
void offerChannels(QComboBox* field, std::size_t count);

} // namespace ambilab::ui
