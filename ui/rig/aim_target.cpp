#include "ui/rig/aim_target.hpp"

#include "ui/common/theme.hpp"

#include <QPainter>
#include <algorithm>

namespace ambilab::ui {
namespace {

constexpr Degrees outermostRing{45};

/// From 0 at the centre to 1 at the rim. Small errors get the most room.
double ringOf(Degrees angle) {
    return std::log1p(std::min(angle, outermostRing) / lab::goodAim) /
           std::log1p(outermostRing / lab::goodAim);
}

} // namespace

AimTarget::AimTarget() {
    setAccessibleName(tr("Aiming target"));
    setMinimumSize(150, 150);
}

void AimTarget::showReading(const std::optional<lab::AimReading>& next) {
    reading = next;
    update();
}

void AimTarget::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const Surface surface = surfaceOf();
    const double radius = std::min(width(), height()) / 2.0 - 10;
    painter.translate(QRectF(rect()).center());
    painter.setPen(surface.line);
    painter.setBrush(surface.paper);
    painter.drawEllipse(QPointF(), radius, radius);
    painter.drawLine(QLineF(-radius, 0, radius, 0));
    painter.drawLine(QLineF(0, -radius, 0, radius));
    painter.setBrush(Qt::NoBrush);
    for (const Degrees angle : {lab::goodAim, Degrees{5}, Degrees{15}, outermostRing}) {
        const double size = radius * ringOf(angle);
        painter.setPen(angle == lab::goodAim ? colourOf(Tone::good) : surface.line);
        painter.drawEllipse(QPointF(), size, size);
        painter.setPen(surface.mutedText);
        painter.drawText(QPointF(size * 0.71 + 2, -size * 0.71 - 2), QString("%1°").arg(angle.value));
    }
    if (!reading)
        return;
    const double bearing = std::atan2(reading->up.value, reading->left.value);
    const double distance = radius * ringOf(reading->off);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colourOf(reading->isOnTarget() ? Tone::good : Tone::warning));
    painter.drawEllipse(QPointF(-std::cos(bearing), -std::sin(bearing)) * distance, 9, 9);
}

} // namespace ambilab::ui
