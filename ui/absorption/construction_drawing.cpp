#include "ui/absorption/construction_drawing.hpp"

#include "ui/common/sketch.hpp"
#include "ui/common/text.hpp"
#include "ui/common/theme.hpp"

#include <QPainter>
#include <algorithm>
#include <vector>

namespace ambilab::ui {
namespace {

constexpr double sectionLeft = 30;
constexpr double sectionWidth = 340;
constexpr double sectionTop = 50;
constexpr double sectionDepth = 150;
/// A stratum is drawn at least as high as its caption.
constexpr double thinnestStratum = 20;

struct Stratum {
    QString caption;
    Metres depth;
    Qt::BrushStyle pattern;
};

/// From the front to the wall, without the facing.
std::vector<Stratum> strataOf(const dsp::Construction& construction) {
    const auto inMillimetres = [](Metres length) { return number(length.value * 1000, 0); };
    std::vector<Stratum> strata;
    if (construction.thickness > Metres{})
        strata.push_back({QObject::tr("Porous layer: %1 mm, %2 kPa·s/m²")
                              .arg(inMillimetres(construction.thickness),
                                   number(construction.resistivity.value / 1000, 1)),
                          construction.thickness, Qt::Dense6Pattern});
    if (construction.airGap > Metres{})
        strata.insert(construction.gapIsInFront ? strata.begin() : strata.end(),
                      {QObject::tr("Air gap: %1 mm").arg(inMillimetres(construction.airGap)),
                       construction.airGap, Qt::NoBrush});
    return strata;
}

void drawSection(QPainter& painter, const dsp::ConstructionFit& fit) {
    const dsp::Construction& construction = fit.construction;
    const QColor ink = surfaceOf().text;
    const double right = sectionLeft + sectionWidth;
    const auto caption = [&](double y, const QString& words) {
        sketch::text(painter, {right + 150, y}, words, false);
    };
    sketch::arrow(painter, {sectionLeft + sectionWidth / 2, 8},
                  {sectionLeft + sectionWidth / 2, sectionTop - 12}, colourOf(Tone::info));
    if (const std::optional<dsp::Facing>& facing = construction.facing) {
        painter.fillRect(QRectF(sectionLeft, sectionTop - 6, sectionWidth, 6), ink);
        caption(sectionTop - 10,
                QObject::tr("Facing: %1 kg/m², %2 Pa·s/m")
                    .arg(number(facing->mass.value, 2), number(facing->resistance.value, 0)));
    }
    double y = sectionTop;
    for (const Stratum& stratum : strataOf(construction)) {
        const double height = std::max(
            sectionDepth * (stratum.depth / (construction.thickness + construction.airGap)), thinnestStratum);
        const QRectF area(sectionLeft, y, sectionWidth, height);
        painter.fillRect(area, QBrush(surfaceOf().mutedText, stratum.pattern));
        painter.setPen(QPen(ink, 1));
        painter.drawLine(area.topLeft(), area.topRight());
        // Local reaction is drawn as the cells that would cause it.
        for (int cell = 0; fit.reaction == dsp::Reaction::local && cell <= 10; ++cell)
            painter.drawLine(QPointF(sectionLeft + sectionWidth * cell / 10, y),
                             QPointF(sectionLeft + sectionWidth * cell / 10, y + height));
        caption(y + height / 2, stratum.caption);
        y += height;
    }
    painter.fillRect(QRectF(sectionLeft, y, sectionWidth, 16), QBrush(ink, Qt::BDiagPattern));
    painter.setPen(QPen(ink, 2));
    painter.drawLine(QPointF(sectionLeft, y), QPointF(right, y));
    caption(y + 10, QObject::tr("Hard backing"));
    sketch::text(painter, {sketch::sheet.width() / 2, 256},
                 fit.misfit > dsp::poorMisfit
                     ? QObject::tr("This is the nearest construction, but it fits poorly.")
                     : QObject::tr("This construction reflects sound as the sample does."));
}

} // namespace

ConstructionDrawing::ConstructionDrawing() {
    setProperty("role", "card");
    setMinimumSize(400, 170);
    setAccessibleName(tr("Drawing of the construction"));
}

void ConstructionDrawing::showFit(const std::optional<dsp::ConstructionFit>& shown) {
    fit = shown;
    update();
}

void ConstructionDrawing::paintEvent(QPaintEvent* event) {
    QFrame::paintEvent(event);
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double scale = std::min(width() / sketch::sheet.width(), height() / sketch::sheet.height());
    painter.translate((width() - scale * sketch::sheet.width()) / 2,
                      (height() - scale * sketch::sheet.height()) / 2);
    painter.scale(scale, scale);
    QFont letters = font();
    letters.setPixelSize(13);
    painter.setFont(letters);
    if (fit)
        drawSection(painter, *fit);
    else
        sketch::text(painter, {sketch::sheet.width() / 2, sketch::sheet.height() / 2},
                     tr("Too few bands can be trusted to fit a construction."));
}

} // namespace ambilab::ui
