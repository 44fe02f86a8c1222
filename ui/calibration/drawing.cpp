#include "ui/calibration/drawing.hpp"

#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "ui/common/sketch.hpp"
#include "ui/common/text.hpp"
#include "ui/common/theme.hpp"

#include <QObject>
#include <QPainter>
#include <QStringList>

namespace ambilab::ui {

namespace {

QString aimText(dsp::Direction direction) {
    const double turn = std::remainder(direction.azimuth.value, 360);
    const double tilt = direction.elevation.value;
    QStringList moves;
    if (std::abs(turn) > 0.5)
        moves << (std::abs(turn) > 179.5 ? QObject::tr("turn %1°")
                  : turn > 0             ? QObject::tr("turn %1° clockwise")
                                         : QObject::tr("turn %1° anticlockwise"))
                     .arg(number(std::abs(turn), 0));
    // A dial counts on clockwise, and so does the step's title.
    if (turn < -0.5 && direction.azimuth > Degrees{180.5})
        moves.back() += QObject::tr(" (to %1°)").arg(number(direction.azimuth.value, 0));
    if (std::abs(tilt) > 0.5)
        moves << (tilt > 0 ? QObject::tr("tilt the tip %1° towards it")
                           : QObject::tr("tilt the tip %1° away from it"))
                     .arg(number(std::abs(tilt), 0));
    return moves.isEmpty() ? QObject::tr("Upright, facing the loudspeaker")
                           : QObject::tr("Start with the front mark towards the loudspeaker, and %1")
                                 .arg(moves.join(QObject::tr(", then ")));
}

void drawCalibrator(QPainter& painter, const lab::Session& session, const lab::Placement& placement) {
    const std::size_t input =
        placement.capsule ? session.rig.capsuleInputs[*placement.capsule] : session.rig.referenceInput;
    sketch::box(painter, {50, 90, 130, 70});
    sketch::text(painter, {115, 125}, QObject::tr("Input %1").arg(input + 1), false);
    sketch::arrow(painter, {300, 125}, {180, 125}, surfaceOf().text);
    sketch::box(painter, {425, 85, 190, 80});
    sketch::referenceMicrophone(painter, {450, 125}, 150);
    sketch::text(painter, {535, 125}, QObject::tr("Calibrator"), false);
    sketch::text(painter, {355, 160}, QObject::tr("Reference"));
    sketch::text(painter, {sketch::sheet.width() / 2, 254},
                 QObject::tr("Push the microphone fully in, then touch neither it nor the gains"), false);
}

void drawAtRest(QPainter& painter, const lab::Session& session) {
    sketch::array(painter, {sketch::sheet.width() / 2, 110}, 36, session.microphone,
                  [](dsp::Vector part) { return dsp::Vector{part.x, -part.z, -part.y}; });
    sketch::text(painter, {sketch::sheet.width() / 2, 254},
                 QObject::tr("Shut the door and keep quiet. Nothing is played."), false);
}

} // namespace

void drawChamber(QPainter& painter, const lab::Session& session, const lab::Placement& placement) {
    const std::optional<dsp::Vector> upwards = placement.own.as<lab::OnTurntable>().upwards;
    if (placement.kind.receiver == lab::Receiver::calibrator)
        return drawCalibrator(painter, session, placement);
    if (placement.isPassive())
        return drawAtRest(painter, session);
    for (const bool fromAbove : {true, false}) {
        const double left = fromAbove ? 0 : sketch::sheet.width() / 2;
        const QPointF centre(left + 125, 122);
        const QPointF mouth(left + 288, centre.y());
        sketch::text(painter, {left + sketch::sheet.width() / 4, 16},
                     fromAbove ? QObject::tr("Seen from above") : QObject::tr("Seen from the side"));
        sketch::dashedLine(painter, centre, mouth);
        sketch::loudspeaker(painter, mouth, 40, Degrees{180});
        if (session.distance)
            sketch::text(painter, mouth + QPointF(-32, -12), number(session.distance->value, 2) + " m");
        if (placement.isOfReferenceAlone()) {
            sketch::referenceMicrophone(painter, centre, 100);
            continue;
        }
        sketch::array(
            painter, centre, 36, session.microphone,
            [&](dsp::Vector part) {
                const dsp::Vector source = placement.direction.unitVector();
                const dsp::Vector v =
                    upwards
                        ? dsp::Vector{part.dot(source), part.dot(upwards->cross(source)), part.dot(*upwards)}
                        : dsp::inRoom(part, placement.direction);
                return fromAbove ? dsp::Vector{v.x, -v.y, v.z} : dsp::Vector{v.x, -v.z, -v.y};
            },
            placement.capsule);
    }
    painter.setPen(surfaceOf().line);
    painter.drawLine(QLineF(sketch::sheet.width() / 2, 10, sketch::sheet.width() / 2, 235));
    sketch::text(painter, {sketch::sheet.width() / 2, 254},
                 placement.isOfReferenceAlone()
                     ? QObject::tr("The tip stands where the array's centre will be")
                 : upwards ? QObject::tr("The table turns about the vertical through the array's centre")
                           : aimText(placement.direction),
                 false);
}

void drawCalibrationEmblem(QPainter& painter) {
    const QPointF mouth(56, 56);
    sketch::loudspeaker(painter, mouth, 46, Degrees{});
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(colourOf(Tone::info), 2, Qt::SolidLine, Qt::RoundCap));
    for (const double radius : {26, 44, 62})
        painter.drawArc(QRectF(mouth.x() - radius, mouth.y() - radius, 2 * radius, 2 * radius), -28 * 16,
                        56 * 16);
    sketch::array(painter, {186, 56}, 31, dsp::tetrahedron(),
                  [](dsp::Vector v) { return dsp::Vector{-v.x, -v.z, v.y}; });

    const QPointF centre(326, 75);
    constexpr double lobe = 32;
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(colourOf(lab::Ink::harmonic(dsp::acn::w)), 2));
    painter.drawEllipse(centre, 2 * lobe, 2 * lobe);
    for (const auto& [harmonic, offset] :
         {std::pair{dsp::acn::x, QPointF(0, lobe)}, {dsp::acn::y, QPointF(lobe, 0)}}) {
        painter.setPen(QPen(colourOf(lab::Ink::harmonic(harmonic)), 2));
        painter.drawEllipse(centre + offset, lobe, lobe);
        painter.drawEllipse(centre - offset, lobe, lobe);
    }
}

} // namespace ambilab::ui
