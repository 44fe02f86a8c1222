#include "ui/room/drawing.hpp"

#include "dsp/room/seven_positions.hpp"
#include "measurement/room/room_charts.hpp"
#include "measurement/room/settings.hpp"
#include "measurement/room/take_kinds.hpp"
#include "ui/common/sketch.hpp"
#include "ui/common/text.hpp"
#include "ui/common/theme.hpp"

#include <QObject>
#include <QPainter>
#include <QPainterPath>
#include <algorithm>
#include <vector>

namespace ambilab::ui {

namespace {

void drawLevelTake(QPainter& painter, const lab::RoomSettings& settings, const lab::TakeKind& kind) {
    const QPointF tip(sketch::sheet.width() / 2 + 60, 130);
    if (kind == lab::roomCalibratorTake)
        sketch::box(painter, {tip.x() - 14, tip.y() - 28, 120, 56});
    sketch::referenceMicrophone(painter, tip, 140);
    sketch::text(painter, {sketch::sheet.width() / 2, 200},
                 kind == lab::roomCalibratorTake
                     ? QObject::tr("In the calibrator, at %1 dB")
                           .arg(settings.calibratorLevel.value_or(Decibels{}).value)
                     : QObject::tr("Nothing is played"),
                 false);
}

/// With the plan's x to the right, and a line between the two that this take is of.
void drawPlaces(QPainter& painter, const lab::RoomSettings& settings, lab::RoomPosition position) {
    const lab::Chart plan = lab::planChart(settings, nullptr);
    const double scale = std::min((sketch::sheet.width() - 40) / (plan.x.high - plan.x.low),
                                  (sketch::sheet.height() - 10) / (plan.y.high - plan.y.low));
    const auto pointOf = [&](const lab::Spot& spot) {
        const dsp::Vector place = spot.place.value_or(dsp::Vector{});
        return QPointF(sketch::sheet.width() / 2 + scale * (place.x - (plan.x.low + plan.x.high) / 2),
                       sketch::sheet.height() / 2 - scale * (place.y - (plan.y.low + plan.y.high) / 2));
    };
    sketch::dashedLine(painter, pointOf(settings.source(position.source)),
                       pointOf(settings.receiver(position.receiver)));
    const auto draw = [&](const std::vector<lab::Spot>& spots, std::size_t active, lab::Ink ink) {
        for (std::size_t n = 0; n < spots.size(); ++n) {
            if (!spots[n].place)
                continue;
            const double radius = n == active ? 10 : 5;
            painter.setPen(Qt::NoPen);
            painter.setBrush(colourOf(n == active ? ink : lab::Ink::faint()));
            painter.drawEllipse(pointOf(spots[n]), radius, radius);
            sketch::text(painter, pointOf(spots[n]) - QPointF(0, radius + 10), qt(spots[n].name),
                         n != active);
        }
    };
    draw(settings.sources, position.source, lab::Ink::plain(1));
    draw(settings.receivers, position.receiver, lab::Ink::plain(0));
}

} // namespace

/// From above, with the stage at the top.
void drawSeat(QPainter& painter, const lab::Session& session, const lab::Placement& placement) {
    const lab::RoomSettings& settings = lab::roomSettings(session);
    const lab::Seat seat = lab::seatOf(placement);
    const auto position = lab::RoomPosition::numbered(seat.position.value_or(0));
    const bool isPlaced =
        seat.position && settings.source(position.source).place && settings.receiver(position.receiver).place;
    if (placement.kind.asStored && !isPlaced)
        return sketch::text(
            painter, {sketch::sheet.width() / 2, sketch::sheet.height() / 2},
            seat.position
                ? QObject::tr("To see the position here, enter its coordinates under \"Room and positions\".")
                : QObject::tr("Recorded elsewhere"));
    if (placement.isPassive())
        return drawLevelTake(painter, settings, placement.kind);
    const QPointF centre(sketch::sheet.width() / 2, 165);
    sketch::text(painter, {90, 16}, QObject::tr("Seen from above"));
    if (isPlaced && !settings.sevenPositions)
        return drawPlaces(painter, settings, position);
    sketch::loudspeaker(painter, {centre.x(), 55}, 36, Degrees{90});
    sketch::text(painter, {centre.x() + 90, 35},
                 seat.position
                     ? QObject::tr("On the stage")
                     : QObject::tr("%1 m away").arg(settings.referenceDistance.value_or(Metres{}).value));
    if (!settings.sevenPositions || !seat.position)
        return sketch::array(painter, centre, 32, session.microphone, sketch::fromAbove);

    const auto towards = [&](dsp::Vector v) { return centre - QPointF(v.y, v.x) * 55; };
    const dsp::Vector place = dsp::sevenPositions.at(seat.place);
    painter.setPen(surfaceOf().mutedText);
    for (const dsp::Vector& each : dsp::sevenPositions)
        painter.drawEllipse(towards(each), 4, 4);
    sketch::referenceMicrophone(painter, towards(place), 90);
    if (place.z != 0)
        sketch::text(
            painter, centre + QPointF(170, 0),
            (place.z > 0 ? QObject::tr("%1 mm above the centre") : QObject::tr("%1 mm below the centre"))
                .arg(settings.spacing.value * 1000),
            false);
}

void drawRoomEmblem(QPainter& painter) {
    const Surface surface = surfaceOf();
    painter.setPen(QPen(surface.mutedText, 1.5));
    painter.drawRect(QRectF(10, 16, 196, 120));
    painter.fillRect(QRectF(60, 18, 100, 7), colourOf(lab::Ink::plain(2)));
    painter.fillRect(QRectF(198, 50, 7, 54), colourOf(lab::Ink::plain(2)));
    sketch::loudspeaker(painter, {58, 100}, 34, Degrees{0});
    sketch::arrow(painter, {68, 100}, {146, 100}, colourOf(Tone::info));
    sketch::arrow(painter, {66, 88}, {108, 30}, colourOf(lab::Ink::plain(1)));
    sketch::dashedLine(painter, {112, 30}, {152, 90});
    painter.setPen(QPen(surface.mutedText, 1.5));
    painter.drawEllipse(QPointF(158, 100), 6, 6);
    painter.drawLine(QPointF(158, 106), QPointF(158, 136));

    painter.drawPolyline(QPolygonF({{244, 14}, {244, 136}, {392, 136}}));
    sketch::text(painter, {232, 22}, "T");
    QColor band = colourOf(lab::Ink::plain(2));
    band.setAlpha(50);
    painter.fillRect(QRectF(246, 84, 144, 28), band);
    for (const auto& [top, colour] :
         {std::pair{26.0, colourOf(lab::Ink::plain(1))}, {90.0, colourOf(Tone::info)}}) {
        QPainterPath curve({248, top});
        curve.cubicTo({300, top + 16}, {340, top}, {390, top + 16});
        painter.strokePath(curve, QPen(colour, 2));
    }
}

} // namespace ambilab::ui
