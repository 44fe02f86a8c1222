#pragma once

#include "dsp/absorption/geometry.hpp"

#include <QObject>

class QDoubleSpinBox;
class QFormLayout;

namespace ambilab::ui {

/// The rows of a form that place a loudspeaker and a probe over a sample.
class GeometryFields : public QObject {
    Q_OBJECT

public:
    /// The row for the room goes into `site`, or is left out if that is null.
    GeometryFields(QFormLayout* rig, QFormLayout* site);

    /// For takes that were made elsewhere: no height is filled in, and geometry() throws InputError until
    /// both are.
    void askForHeights();

    [[nodiscard]] dsp::SurfaceGeometry geometry() const;
    void setGeometry(const dsp::SurfaceGeometry& geometry);

signals:
    void edited();

private:
    QDoubleSpinBox* sourceHeight;
    QDoubleSpinBox* microphoneHeight;
    QDoubleSpinBox* offset;

    QDoubleSpinBox* nearestSurface = nullptr;
};

} // namespace ambilab::ui
