#pragma once

#include "dsp/spatial/microphone.hpp"

#include <QColor>
#include <QPointF>
#include <QRectF>
#include <QSizeF>
#include <functional>
#include <optional>

class QPainter;

namespace ambilab::ui::sketch {

// The things that placement drawings are made of.

/// Words that are wider than the sheet are wrapped.
void text(QPainter& painter, QPointF centre, const QString& words, bool muted = true);
void arrow(QPainter& painter, QPointF from, QPointF to, const QColor& colour);
void dashedLine(QPainter& painter, QPointF from, QPointF to);
void box(QPainter& painter, const QRectF& area);

/// `facing` is the direction in which it sounds, clockwise from the right.
void loudspeaker(QPainter& painter, QPointF mouth, double size, Degrees facing);

/// A pencil microphone whose tip is at `tip` and points to the right.
void referenceMicrophone(QPainter& painter, QPointF tip, double size);

/// Takes a vector on the microphone to the picture: x to the right, y down, z towards the viewer.
using Projection = std::function<dsp::Vector(dsp::Vector)>;

/// The array with its handle and front mark. `size` is the capsules' distance from the centre in pixels.
void array(QPainter& painter, QPointF centre, double size, const dsp::Microphone& microphone,
           const Projection& project, std::optional<std::size_t> active = {});

/// Drawings are made on a sheet of this size, which is then scaled to the widget.
inline constexpr QSizeF sheet(680, 270);
/// The same for the pictures of the start page.
inline constexpr QSizeF emblemSheet(400, 150);

/// The view of an upright microphone whose front points to the top of the sheet.
inline dsp::Vector fromAbove(dsp::Vector part) {
    return {-part.y, -part.x, part.z};
}

} // namespace ambilab::ui::sketch
