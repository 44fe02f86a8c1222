#include "ui/absorption/drawing.hpp"

#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/take_kinds.hpp"
#include "ui/common/sketch.hpp"
#include "ui/common/text.hpp"
#include "ui/common/theme.hpp"

#include <QObject>
#include <QPainter>
#include <QPainterPath>
#include <QStringList>
#include <algorithm>

namespace ambilab::ui {

namespace {

constexpr double sampleTop = 214;

/// The sample in section, under the probe, with what is known of it.
void drawSample(QPainter& painter, const lab::SampleDescription& sample) {
    const bool infinite = sample.mounting == lab::SampleMounting::infinite;
    const bool hasGap = sample.airGap > Metres{};
    const QRectF layer(infinite ? 40 : 165, sampleTop, infinite ? 600 : 270, 18);
    const double bottom = layer.bottom() + (hasGap ? 12 : 0);
    const QBrush hard(surfaceOf().mutedText, Qt::BDiagPattern);
    const auto millimetresText = [](Metres length) { return number(length.value * 1000, 0) + " mm"; };
    if (sample.mounting == lab::SampleMounting::flush) {
        painter.fillRect(QRectF(40, sampleTop, layer.left() - 40, bottom - sampleTop), hard);
        painter.fillRect(QRectF(layer.right(), sampleTop, 640 - layer.right(), bottom - sampleTop), hard);
    }
    painter.fillRect(QRectF(40, bottom, 600, 10), hard);
    painter.setPen(QPen(surfaceOf().text, 1.5));
    painter.drawLine(QPointF(40, bottom), QPointF(640, bottom));
    if (sample.mounting == lab::SampleMounting::flush)
        painter.drawLine(QPointF(40, sampleTop), QPointF(640, sampleTop));
    if (!infinite)
        for (const double x : {layer.left(), layer.right()})
            painter.drawLine(QPointF(x, sampleTop), QPointF(x, bottom));
    sketch::box(painter, layer);

    QStringList facts{sample.reaction ? qt(lab::titleOf(*sample.reaction)) : QObject::tr("Sample")};
    if (sample.thickness)
        facts << millimetresText(*sample.thickness);
    if (hasGap)
        facts << QObject::tr("air gap %1").arg(millimetresText(*sample.airGap));
    sketch::text(painter, {300, bottom + 19}, facts.join(", "), false);
    if (sample.size)
        sketch::text(
            painter, {420, sampleTop - 12},
            QObject::tr("%1 by %2 m").arg(sample.size->value).arg(sample.length.value_or(*sample.size).value),
            false);
}

} // namespace

/// A sketch from the side, not to scale. The handle points away from the viewer.
void drawSurfaceRig(QPainter& painter, const lab::Session& session, const lab::Placement& placement) {
    const lab::AbsorptionSettings& settings = lab::absorptionSettings(session);
    const dsp::SurfaceGeometry geometry = lab::geometryFor(settings, placement);
    const double lean = radians(geometry.directAngle());
    const QPointF centre(300, settings.probe == lab::Probe::p ? 140 : 156);
    const QPointF mouth =
        centre + QPointF(std::tan(lean), -1) * std::min(centre.y() - 48, 280 / std::max(std::tan(lean), 0.1));
    constexpr double surface = sampleTop;
    const auto dimension = [&](double x, double top, const QString& text) {
        const double middle = (top + surface) / 2;
        sketch::arrow(painter, {x, middle}, {x, top}, surfaceOf().mutedText);
        sketch::arrow(painter, {x, middle}, {x, surface}, surfaceOf().mutedText);
        sketch::text(painter, {x - 36, middle}, text, false);
    };
    if (isOverSurface(placement)) {
        if (isOverSample(placement)) {
            drawSample(painter, settings.samples.at(lab::sampleOf(placement)).description);
        } else {
            sketch::box(painter, {40, surface, 600, 20});
            sketch::text(painter, {500, surface + 10}, QObject::tr("Hard plate"), false);
        }
        sketch::dashedLine(painter, {100, mouth.y()}, mouth);
        sketch::dashedLine(painter, {200, centre.y()}, centre);
        dimension(110, mouth.y(), number(geometry.sourceHeight.value, 3) + " m");
        dimension(210, centre.y(), number(geometry.microphoneHeight.value * 1000, 0) + " mm");
    } else {
        sketch::text(
            painter, {sketch::sheet.width() / 2, 245},
            QObject::tr("Free field: keep the distance from the loudspeaker to the microphone as it is"));
        sketch::text(painter, (centre + mouth) / 2 + QPointF(-44, -18),
                     number(geometry.directPath().value * 1000, 0) + " mm", false);
    }
    if (geometry.isOblique())
        sketch::text(painter, {520, 160},
                     QObject::tr("Offset %1 m, incidence %2°")
                         .arg(number(geometry.offset.value, 3), number(geometry.incidence().value, 0)),
                     false);
    sketch::dashedLine(painter, centre, mouth);
    sketch::loudspeaker(painter, mouth, 40, Degrees{90} + geometry.directAngle());
    if (settings.probe != lab::Probe::tetra) {
        for (const double height :
             settings.probe == lab::Probe::pp ? std::vector{-12.0, 12.0} : std::vector{0.0})
            sketch::referenceMicrophone(painter, centre + QPointF(0, height), 80);
        return;
    }
    sketch::array(painter, centre, 30, session.microphone, [&](dsp::Vector part) {
        const dsp::Vector v = dsp::inRoom(part, placement.direction);
        return dsp::Vector{v.x * std::sin(lean) - v.y * std::cos(lean),
                           -v.x * std::cos(lean) - v.y * std::sin(lean), v.z};
    });
    sketch::text(painter, {500, 130}, QObject::tr("Seen from the microphone's tip"));
}

void drawAbsorptionEmblem(QPainter& painter) {
    const Surface surface = surfaceOf();
    sketch::loudspeaker(painter, {105, 42}, 38, Degrees{90});
    sketch::arrow(painter, {88, 52}, {88, 112}, colourOf(Tone::info));
    sketch::arrow(painter, {124, 86}, {124, 58}, colourOf(lab::Ink::plain(1)));
    sketch::referenceMicrophone(painter, {76, 104}, 64);
    sketch::box(painter, {20, 118, 170, 18});
    painter.fillRect(QRectF(8, 137, 194, 9), QBrush(surface.mutedText, Qt::BDiagPattern));

    painter.setPen(QPen(surface.mutedText, 1.5));
    painter.drawPolyline(QPolygonF({{244, 14}, {244, 136}, {392, 136}}));
    sketch::text(painter, {232, 22}, "α");
    QPainterPath curve({248, 128});
    curve.cubicTo({296, 124}, {296, 28}, {336, 28});
    curve.cubicTo({358, 28}, {364, 38}, {390, 26});
    QColor band = colourOf(Tone::info);
    band.setAlpha(50);
    painter.strokePath(curve, QPen(band, 11, Qt::SolidLine, Qt::FlatCap));
    painter.strokePath(curve, QPen(colourOf(Tone::info), 2));
}

} // namespace ambilab::ui
