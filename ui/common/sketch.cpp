#include "ui/common/sketch.hpp"

#include "ui/common/text.hpp"
#include "ui/common/theme.hpp"

#include <QObject>
#include <QPainter>
#include <algorithm>
#include <functional>
#include <map>
#include <vector>

namespace ambilab::ui::sketch {
namespace {

QColor metal() {
    return colourOf(lab::Ink::faint());
}

void capsule(QPainter& painter, QPointF at, double radius, const QString& name, QColor colour, bool active) {
    const Surface surface = surfaceOf();
    painter.setPen(QPen(active ? surface.text : surface.paper, active ? 3 : 1.5));
    painter.setBrush(colour);
    painter.drawEllipse(at, radius, radius);
    if (radius < 9)
        return;
    painter.save();
    QFont font = painter.font();
    font.setPixelSize(std::min(qRound(radius * 0.7), 13));
    font.setBold(true);
    painter.setFont(font);
    painter.setPen(currentTheme() == Theme::light ? Qt::white : Qt::black);
    painter.drawText(QRectF(at.x() - radius, at.y() - radius, 2 * radius, 2 * radius), Qt::AlignCenter, name);
    painter.restore();
}

} // namespace

void text(QPainter& painter, QPointF centre, const QString& words, bool muted) {
    painter.setPen(muted ? surfaceOf().mutedText : surfaceOf().text);
    const double room = sheet.width() - 2 * gap::narrow;
    painter.drawText(QRectF(centre.x() - room / 2, centre.y(), room, 0),
                     Qt::AlignCenter | Qt::TextWordWrap | Qt::TextDontClip, words);
}

void arrow(QPainter& painter, QPointF from, QPointF to, const QColor& colour) {
    QLineF back(to, from);
    back.setLength(10);
    const QPointF side = (back.normalVector().p2() - to) * 0.45;
    painter.setPen(QPen(colour, 2));
    painter.drawLine(from, back.p2());
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawPolygon(QPolygonF({to, back.p2() + side, back.p2() - side}));
}

void dashedLine(QPainter& painter, QPointF from, QPointF to) {
    painter.setPen(QPen(surfaceOf().mutedText, 1, Qt::DashLine));
    painter.drawLine(from, to);
}

void box(QPainter& painter, const QRectF& area) {
    painter.setPen(QPen(surfaceOf().mutedText, 1.5));
    painter.setBrush(surfaceOf().line);
    painter.drawRoundedRect(area, 4, 4);
}

void loudspeaker(QPainter& painter, QPointF mouth, double size, Degrees facing) {
    painter.save();
    painter.translate(mouth);
    painter.rotate(facing.value);
    box(painter, QRectF(-size, -0.45 * size, 0.6 * size, 0.9 * size));
    painter.drawPolygon(QPolygonF(
        {{-0.4 * size, -0.22 * size}, {0, -0.6 * size}, {0, 0.6 * size}, {-0.4 * size, 0.22 * size}}));
    painter.restore();
}

void referenceMicrophone(QPainter& painter, QPointF tip, double size) {
    painter.setPen(QPen(metal(), size / 14, Qt::SolidLine, Qt::FlatCap));
    painter.drawLine(tip, tip - QPointF(size / 2, 0));
    painter.setPen(QPen(metal(), size / 7, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(tip - QPointF(size / 2, 0), tip - QPointF(size, 0));
}

void array(QPainter& painter, QPointF centre, double size, const dsp::Microphone& microphone,
           const Projection& project, std::optional<std::size_t> active) {
    const auto at = [&](dsp::Vector v) { return centre + QPointF(project(v).x, project(v).y) * size; };
    // Parts are painted from the farthest to the nearest.
    std::multimap<double, std::function<void()>> parts;
    parts.emplace(project({0, 0, -1.5}).z - 0.3, [&] {
        painter.setPen(QPen(metal(), 0.16 * size, Qt::SolidLine, Qt::RoundCap));
        painter.drawLine(centre, at({0, 0, -1.6}));
        painter.setPen(QPen(metal(), 0.55 * size, Qt::SolidLine, Qt::RoundCap));
        painter.drawLine(at({0, 0, -1.55}), at({0, 0.001, -2.6}));
    });
    std::optional<QPointF> frontLabel;
    const dsp::Vector arrowTip{1.7, 0, -1.9};
    // What the label must keep clear of: the line to the loudspeaker, the arrow, the handle and the capsules.
    std::vector<QRectF> taken{QRectF(centre - QPointF(0, 2), QSizeF(painter.device()->width(), 4))};
    const dsp::Vector forward = project({1, 0, 0});
    parts.emplace(project({0.3, 0, -1.5}).z, [&] {
        const QPointF mark = at({0.27, 0, -1.9});
        const QPointF tip = at(arrowTip);
        if (std::abs(forward.z) < 0.9) {
            arrow(painter, mark, tip, colourOf(Tone::error));
            taken.push_back(QRectF(mark, tip).normalized().adjusted(-3, -3, 3, 3));
            // By the arrow's tip, and off the line to the loudspeaker and the sample.
            const QLineF beyond = QLineF(mark, tip).unitVector();
            const double lift = std::abs(tip.y() - centre.y()) < 10 && std::abs(beyond.dy()) < 0.5 ? 12 : 0;
            const bool vertical = std::abs(beyond.dx()) < 0.1;
            frontLabel = tip + (vertical ? QPointF(44, -beyond.dy() * 3)
                                         : QPointF(beyond.dx() * 42, beyond.dy() * 16 + lift));
        } else if (forward.z > 0) {
            capsule(painter, mark, 0.13 * size, {}, colourOf(Tone::error), false);
            const bool upright = std::abs(project({0, 0, 1}).y) > 0.5;
            frontLabel = mark + (upright ? QPointF(0.3 * size + 36, 0) : QPointF(0, 0.3 * size + 9));
        }
    });
    const double radius = size * std::min(0.5, 1.1 / std::sqrt(real(microphone.size())));
    const auto squareAround = [](QPointF middle, double half) {
        return QRectF(middle - QPointF(half, half), QSizeF(2 * half, 2 * half));
    };
    for (const double along : {-1.6, -2.1, -2.6})
        taken.push_back(squareAround(at({0, 0, along}), 0.28 * size));
    bool isArrowHidden = false;
    for (std::size_t c = 0; c < microphone.size(); ++c) {
        const dsp::Vector position = microphone.capsules[c].position() * (1 / microphone.radius().value);
        taken.push_back(squareAround(at(position), radius));
        isArrowHidden |= std::abs(forward.z) < 0.9 && taken.back().contains(at(arrowTip)) &&
                         project(position).z > project(arrowTip).z;
        painter.setPen(QPen(metal(), 0.08 * size));
        painter.drawLine(centre, at(position));
        parts.emplace(project(position).z, [&, c, position] {
            QColor colour = colourOf(lab::Ink::capsule(c));
            if (active && active != c)
                colour = metal();
            capsule(painter, at(position), radius, qt(microphone.capsules[c].name), colour, active == c);
        });
    }
    for (const auto& part : parts)
        part.second();
    if (!frontLabel || isArrowHidden)
        return;
    const QString words = QObject::tr("front mark");
    QRectF box({}, painter.fontMetrics().size(0, words).grownBy({3, 0, 3, 0}));
    box.moveCenter(*frontLabel);
    // An array is drawn at least this far from the left edge of its view.
    constexpr double roomAtLeft = 120;
    box.moveLeft(std::max(box.left(), centre.x() - roomAtLeft));
    const double away = frontLabel->y() < centre.y() ? -2 : 2;
    while (std::ranges::any_of(taken, [&](const QRectF& part) { return part.intersects(box); }))
        box.translate(0, away);
    text(painter, box.center(), words, false);
}

} // namespace ambilab::ui::sketch
