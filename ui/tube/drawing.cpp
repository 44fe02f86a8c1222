#include "ui/tube/drawing.hpp"

#include "measurement/tube/settings.hpp"
#include "measurement/tube/take_kinds.hpp"
#include "ui/common/sketch.hpp"
#include "ui/common/text.hpp"
#include "ui/common/theme.hpp"

#include <QObject>
#include <QPainter>

namespace ambilab::ui {
namespace {

// Along the tube. The drawing is not to scale.
constexpr double fartherPort = 290;
constexpr double nearerPort = 390;
constexpr double sampleFace = 510;
constexpr QRectF bore(110, 120, 520, 70);

void drawPort(QPainter& painter, const lab::Session& session, double x,
              std::optional<std::size_t> microphone) {
    if (!microphone) {
        sketch::box(painter, {x - 7, bore.top() - 16, 14, 16});
        sketch::text(painter, {x, bore.top() - 30}, QObject::tr("Plug"));
        return;
    }
    painter.save();
    painter.translate(x, bore.top());
    painter.rotate(90);
    sketch::referenceMicrophone(painter, {}, 70);
    painter.restore();
    painter.setPen(Qt::NoPen);
    painter.setBrush(colourOf(lab::Ink::capsule(*microphone)));
    painter.drawEllipse(QPointF(x, bore.top() - 72), 8, 8);
    sketch::text(painter, {x, bore.top() - 94},
                 QObject::tr("Input %1").arg(session.rig.capsuleInputs.at(*microphone) + 1), false);
}

void drawMeasure(QPainter& painter, double from, double to, Metres length) {
    const double level = bore.bottom() + 26;
    for (const double end : {from, to}) {
        sketch::dashedLine(painter, {end, bore.top()}, {end, level + 6});
        sketch::arrow(painter, {(from + to) / 2, level}, {end, level}, surfaceOf().mutedText);
    }
    sketch::text(painter, {(from + to) / 2, level + 18}, QString("%1 mm").arg(length.value * 1000), false);
}

} // namespace

void drawTube(QPainter& painter, const lab::Session& session, const lab::Placement& placement) {
    const lab::InTube place = lab::inTubeOf(placement);
    const dsp::TubeGeometry& tube = lab::tubeSettings(session).tubes.at(place.tube).geometry;
    const bool isCalibration = placement.kind == lab::straightTake || placement.kind == lab::exchangedTake;
    const double depth = placement.kind == lab::emptyTubeTake ? 0 : isCalibration ? 95 : 50;

    sketch::loudspeaker(painter, {bore.left(), bore.center().y()}, 58, {});
    painter.fillRect(QRectF(sampleFace, bore.top(), depth, bore.height()),
                     QBrush(colourOf(lab::Ink::plain(1)), Qt::Dense5Pattern));
    painter.fillRect(QRectF(sampleFace + depth, bore.top(), 14, bore.height()), surfaceOf().mutedText);
    painter.fillRect(
        QRectF(QPointF(sampleFace + depth, bore.center().y() - 4), QPointF(660, bore.center().y() + 4)),
        surfaceOf().mutedText);
    painter.setPen(QPen(surfaceOf().text, 3));
    painter.drawLine(bore.topLeft(), bore.topRight());
    painter.drawLine(bore.bottomLeft(), bore.bottomRight());
    sketch::text(painter, {sampleFace + depth / 2 + 7, bore.top() - 16},
                 depth == 0      ? QObject::tr("Piston")
                 : isCalibration ? QObject::tr("Absorber")
                                 : QObject::tr("Specimen"),
                 false);
    sketch::text(
        painter, {190, bore.center().y()},
        (tube.shape == dsp::TubeShape::round ? QObject::tr("Diameter %1 mm") : QObject::tr("Side %1 mm"))
            .arg(tube.width.value * 1000));

    const bool firstIsNearer =
        lab::movesOneMicrophone(session) ? place.isNearer : placement.kind == lab::exchangedTake;
    drawPort(painter, session, firstIsNearer ? nearerPort : fartherPort, 0);
    drawPort(painter, session, firstIsNearer ? fartherPort : nearerPort,
             lab::movesOneMicrophone(session) ? std::nullopt : std::optional<std::size_t>(1));
    drawMeasure(painter, fartherPort, nearerPort, tube.spacing);
    drawMeasure(painter, nearerPort, sampleFace, tube.distance);
}

} // namespace ambilab::ui
