#pragma once

#include "ui/common/theme.hpp"

#include <QPointF>
#include <QSize>

class QCustomPlot;

namespace ambilab::ui {

/// Replaces all that a plot shows by a chart.
///
/// Polar charts are drawn as curves on hidden Cartesian axes, whose unit circle is the top of the level axis.
/// QCustomPlot's own polar graphs drop values above their range and cannot be removed safely.
void drawChart(QCustomPlot& plot, const lab::Chart& chart, Theme theme);

/// Fits the legend and, in a polar chart, the circle to a new size.
void fitToSize(QCustomPlot& plot, const lab::Chart& chart, QSize size);

/// A point of a chart in the plot's coordinates.
QPointF plotPoint(const lab::Chart& chart, double x, double y);

} // namespace ambilab::ui
