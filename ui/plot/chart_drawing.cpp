#include "ui/plot/chart_drawing.hpp"

#include "ui/common/picture.hpp"
#include "ui/common/text.hpp"

#include <QPixmapCache>
#include <algorithm>
#include <functional>
#include <qcustomplot.h>
#include <utility>

namespace ambilab::ui {
namespace {

QFont fontOf(const QCustomPlot& plot, int pixels, bool bold = false) {
    QFont font = plot.font();
    font.setPixelSize(pixels);
    font.setBold(bold);
    return font;
}

/// Ticks at 1, 2 and 5 of each decade or at the octaves' centres, written as 500, 1k, 2k; evenly spaced when
/// zoomed in further.
class FrequencyTicker : public QCPAxisTicker {
public:
    explicit FrequencyTicker(bool atOctaves) : inOctaves(atOctaves) {}

protected:
    QVector<double> createTickVector(double step, const QCPRange& range) override {
        if (range.upper < 4 * range.lower)
            return QCPAxisTicker::createTickVector(step, range);
        if (inOctaves)
            return {16, 31.5, 63, 125, 250, 500, 1000, 2000, 4000, 8000, 16000};
        QVector<double> ticks;
        for (int decade = 0; decade < 6; ++decade)
            for (const double mantissa : {1, 2, 5})
                ticks.append(mantissa * std::pow(10.0, decade));
        return ticks;
    }
    int getSubTickCount(double /*step*/) override { return 0; }
    QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/,
                         int /*precision*/) override {
        return tick >= 1000 ? QString::number(tick / 1000) + "k" : QString::number(tick);
    }

private:
    bool inOctaves;
};

/// QCustomPlot's own item keeps a copy at the size on screen, which grows without bound under the zoom.
class PictureItem : public QCPItemRect {
public:
    PictureItem(QCustomPlot& plot, const lab::Backdrop& backdrop)
        : QCPItemRect(&plot), opacity(backdrop.opacity) {
        const QString key = QString("backdrop-%1").arg(std::hash<std::string>{}(*backdrop.file));
        if (!QPixmapCache::find(key, &picture)) {
            picture =
                QPixmap::fromImage(pixelsOf(QImage::fromData(QByteArray::fromStdString(*backdrop.file))));
            QPixmapCache::insert(key, picture);
        }
        topLeft->setCoords(backdrop.x.low, backdrop.y.high);
        bottomRight->setCoords(backdrop.x.high, backdrop.y.low);
        setLayer("background");
    }

protected:
    void draw(QCPPainter* painter) override {
        painter->setOpacity(opacity);
        painter->setRenderHint(QPainter::SmoothPixmapTransform);
        painter->drawPixmap(QRectF(topLeft->pixelPosition(), bottomRight->pixelPosition()), picture,
                            picture.rect());
    }

private:
    QPixmap picture;
    double opacity;
};

/// A series' points, each with a size and a label of its own.
class MarksItem : public QCPItemRect {
public:
    MarksItem(QCustomPlot& plot, lab::Series shown, Theme ofPlot)
        : QCPItemRect(&plot), series(std::move(shown)), theme(ofPlot) {}

protected:
    void draw(QCPPainter* painter) override {
        const QColor colour = colourOf(series.ink, theme);
        const bool hollow = series.stroke == lab::Stroke::hollowPoints;
        painter->setFont(fontOf(*parentPlot(), lettering::fine));
        labelBoxes.clear();
        for (std::size_t n = 0; n < series.sizes.size(); ++n) {
            const QPointF at = pixelOf(n);
            const double radius = series.sizes[n] / 2;
            painter->setPen(hollow ? QPen(colour, 2) : QPen(surfaceOf(theme).paper, 1));
            painter->setBrush(hollow ? QBrush() : QBrush(colour));
            painter->drawEllipse(at, radius, radius);
            if (series.labels.empty() || series.labels[n].empty())
                continue;
            QRectF box = painter->fontMetrics().boundingRect(qt(series.labels[n])).adjusted(-2, 0, 2, 0);
            box = labelBoxes.emplace_back(freePlaceFor(box, at, radius));
            QColor ground = surfaceOf(theme).paper;
            ground.setAlpha(170);
            painter->fillRect(box, ground);
            painter->setPen(surfaceOf(theme).text);
            painter->drawText(box, Qt::AlignCenter, qt(series.labels[n]));
        }
    }

private:
    [[nodiscard]] QPointF pixelOf(std::size_t point) const {
        return {parentPlot()->xAxis->coordToPixel(series.x[point]),
                parentPlot()->yAxis->coordToPixel(series.y[point])};
    }

    /// The first corner of a mark at which its label stays in the plot, and covers no earlier label and no
    /// labelled mark.
    [[nodiscard]] QRectF freePlaceFor(QRectF box, QPointF at, double radius) const {
        std::vector<QRectF> taken;
        bool isEarlier = true;
        for (int n = 0; n < parentPlot()->itemCount(); ++n)
            if (const auto* marks = dynamic_cast<const MarksItem*>(parentPlot()->item(n))) {
                if (isEarlier)
                    taken.insert(taken.end(), marks->labelBoxes.begin(), marks->labelBoxes.end());
                isEarlier = isEarlier && marks != this;
                for (std::size_t point = 0; point < marks->series.labels.size(); ++point)
                    if (!marks->series.labels[point].empty() && marks->pixelOf(point) != at)
                        taken.emplace_back(marks->pixelOf(point) - QPointF(4, 4), QSizeF(8, 8));
            }
        const double gap = 0.7 * radius;
        const double above = -gap - box.height();
        for (const double down : {above, gap, above - box.height(), gap + box.height()})
            for (const double across : {gap, -radius - box.width()}) {
                box.moveTopLeft(at + QPointF(across, down));
                if (QRectF(clipRect()).contains(box) &&
                    std::ranges::none_of(taken, [&](const QRectF& other) { return other.intersects(box); }))
                    return box;
            }
        box.moveTopLeft(at + QPointF(gap, above));
        return box;
    }

    lab::Series series;
    Theme theme;
    std::vector<QRectF> labelBoxes; ///< As they were last drawn.
};

void setUpAxis(QCPAxis& axis, const lab::Axis& source, const Surface& surface) {
    axis.setLabel(qt(source.label()));
    axis.setScaleType(source.logarithmic ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    axis.setTicker(source.logarithmic ? QSharedPointer<QCPAxisTicker>(new FrequencyTicker(source.inOctaves))
                                      : QSharedPointer<QCPAxisTicker>::create());
    if (source.tickStep > 0) {
        const auto ticker = QSharedPointer<QCPAxisTickerFixed>::create();
        ticker->setTickStep(source.tickStep);
        axis.setTicker(ticker);
    }
    axis.setRange(source.low, source.high);
    axis.setRangeReversed(source.reversed);
    axis.setSubTicks(false);
    axis.setBasePen(surface.mutedText);
    axis.setTickPen(surface.mutedText);
    axis.setTickLabelColor(surface.mutedText);
    axis.setLabelColor(surface.text);
    axis.setTickLabelFont(fontOf(*axis.parentPlot(), lettering::fine));
    axis.setLabelFont(fontOf(*axis.parentPlot(), 12));
    axis.grid()->setPen(QPen(surface.line, 0));
    axis.grid()->setZeroLinePen(QPen(surface.line, 0));
}

QCPItemText* addText(QCustomPlot& plot, QPointF at, Qt::Alignment anchor, const QString& text,
                     const QColor& colour) {
    auto* item = new QCPItemText(&plot);
    item->position->setCoords(at);
    item->setPositionAlignment(anchor);
    item->setText(text);
    item->setColor(colour);
    item->setFont(fontOf(plot, lettering::fine));
    item->setClipToAxisRect(false);
    return item;
}

void drawPolarGrid(QCustomPlot& plot, const lab::Chart& chart, const Surface& surface) {
    const auto ring = [&](double level) {
        const double radius = plotPoint(chart, 0, level).y();
        auto* circle = new QCPItemEllipse(&plot);
        circle->topLeft->setCoords(-radius, radius);
        circle->bottomRight->setCoords(radius, -radius);
        circle->setPen(surface.line);
        circle->setLayer("grid");
    };
    ring(chart.y.high);
    for (int level = 10 * qFloor(chart.y.high / 10); level > chart.y.low; level -= 10) {
        ring(level);
        addText(plot, plotPoint(chart, -135, level), Qt::AlignLeft | Qt::AlignTop,
                number(level, 0) + (level == 0 ? " dB" : ""), surface.mutedText);
    }
    for (int angle = 0; angle < 180; angle += 30) {
        auto* spoke = new QCPItemLine(&plot);
        spoke->start->setCoords(plotPoint(chart, angle, chart.y.high));
        spoke->end->setCoords(plotPoint(chart, angle + 180, chart.y.high));
        spoke->setPen(surface.line);
        spoke->setLayer("grid");
    }
    // The names at the sides run along the circle, which leaves it the width.
    for (std::size_t side = 0; side < 4; ++side)
        addText(plot, 1.01 * plotPoint(chart, 90 * real(side), chart.y.high),
                Qt::AlignHCenter | (side == 2 ? Qt::AlignTop : Qt::AlignBottom), qt(chart.compass.at(side)),
                surface.mutedText)
            ->setRotation(side == 2 ? 0 : -90 * real(side));
}

/// A shaded range, with its meaning written along it where that fits.
class ShadeItem : public QCPItemRect {
public:
    ShadeItem(QCustomPlot& plot, QString meaning, QColor colour)
        : QCPItemRect(&plot), words(std::move(meaning)), ink(colour) {}

protected:
    void draw(QCPPainter* painter) override {
        QCPItemRect::draw(painter);
        const QRectF shown = QRectF(topLeft->pixelPosition(), bottomRight->pixelPosition()) & clipRect();
        painter->setFont(fontOf(*parentPlot(), lettering::fine));
        const QSizeF needed = painter->fontMetrics().size(0, words);
        if (shown.width() < needed.height() || shown.height() < 2 * needed.width())
            return;
        painter->setPen(ink);
        painter->translate(shown.center());
        painter->rotate(-90);
        painter->drawText(QRectF(), Qt::AlignCenter | Qt::TextDontClip, words);
    }

private:
    QString words;
    QColor ink;
};

void shade(QCustomPlot& plot, const lab::Axis& axis, lab::Interval interval, const Surface& surface) {
    auto* area = new ShadeItem(plot, axis.logarithmic ? QObject::tr("Not trusted") : QObject::tr("Not used"),
                               surface.mutedText);
    area->topLeft->setTypeY(QCPItemPosition::ptAxisRectRatio);
    area->bottomRight->setTypeY(QCPItemPosition::ptAxisRectRatio);
    area->topLeft->setCoords(interval.low, 0);
    area->bottomRight->setCoords(interval.high, 1);
    area->setPen(Qt::NoPen);
    area->setBrush(surface.shade);
    area->setLayer("grid");
}

template <class Plottable>
void style(Plottable& curve, const lab::Series& series, Theme theme) {
    using enum lab::Stroke;
    const QColor colour = colourOf(series.ink, theme);
    curve.setName(qt(series.name));
    curve.setPen(QPen(colour, series.stroke == solid ? 1.8 : 1.4,
                      series.stroke == dashed   ? Qt::DashLine
                      : series.stroke == dotted ? Qt::DotLine
                                                : Qt::SolidLine));
    if (series.stroke == points || series.stroke == hollowPoints) {
        curve.setLineStyle(Plottable::lsNone);
        curve.setScatterStyle(QCPScatterStyle(
            series.stroke == points ? QCPScatterStyle::ssDisc : QCPScatterStyle::ssCircle, colour, 8));
    }
    if (series.inLegend)
        curve.addToLegend();
}

void drawSeries(QCustomPlot& plot, const lab::Chart& chart, const lab::Series& series, Theme theme) {
    if (!series.sizes.empty()) {
        new MarksItem(plot, series, theme);
        style(*plot.addGraph(), series, theme);
        return;
    }
    if (chart.isPolar() || series.isPath) {
        auto* curve = new QCPCurve(plot.xAxis, plot.yAxis);
        for (std::size_t n = 0; n < series.x.size(); ++n) {
            const QPointF point = plotPoint(chart, series.x[n], series.y[n]);
            curve->addData(point.x(), point.y());
        }
        style(*curve, series, theme);
        return;
    }
    const auto addGraph = [&](double spreads) {
        QVector<double> y(series.y.begin(), series.y.end());
        for (std::size_t n = 0; n < series.spread.size() && spreads != 0; ++n)
            y[static_cast<qsizetype>(n)] += spreads * series.spread[n];
        QCPGraph* graph = plot.addGraph();
        graph->setData({series.x.begin(), series.x.end()}, y, true);
        graph->setPen(Qt::NoPen);
        return graph;
    };
    if (!series.spread.empty()) {
        QColor fill = colourOf(series.ink, theme);
        fill.setAlpha(45);
        QCPGraph* upper = addGraph(1);
        upper->setBrush(fill);
        upper->setChannelFillGraph(addGraph(-1));
    }
    style(*addGraph(0), series, theme);
}

void drawFacets(QCustomPlot& plot, const lab::Chart& chart, Theme theme) {
    for (const lab::Facet& facet : chart.facets) {
        auto* patch = new QCPCurve(plot.xAxis, plot.yAxis);
        for (std::size_t corner = 0; corner <= facet.x.size(); ++corner) {
            const QPointF point =
                plotPoint(chart, facet.x[corner % facet.x.size()], facet.y[corner % facet.y.size()]);
            patch->addData(point.x(), point.y());
        }
        const QColor colour = colourOf(facet.ink, theme).lighter(qRound(70 + 65 * facet.light));
        patch->setBrush(colour);
        patch->setPen(QPen(colour.darker(115), 0));
    }
}

/// Levels run from dark to light. Values about zero, such as phases, are blue below it and orange above.
void drawMap(QCustomPlot& plot, const lab::Chart& chart, const Surface& surface) {
    const auto& columns = chart.map->columns;
    const lab::Axis& value = chart.map->value;
    auto* scale = new QCPColorScale(&plot);
    plot.plotLayout()->addElement(1, 1, scale);
    scale->setMargins({0, 8, 6, 42});
    scale->setAutoMargins(QCP::msNone);
    plot.plotLayout()->setColumnStretchFactor(1, 0.001);

    setUpAxis(*scale->axis(), value, surface);
    auto* map = new QCPColorMap(plot.xAxis, plot.yAxis);
    map->data()->setSize(static_cast<int>(columns.size()), static_cast<int>(columns.front().size()));
    map->data()->setRange({chart.x.low, chart.x.high}, {chart.y.low, chart.y.high});
    map->setTightBoundary(true);
    for (int c = 0; c < map->data()->keySize(); ++c)
        for (int r = 0; r < map->data()->valueSize(); ++r)
            map->data()->setCell(c, r, columns[c][r]);
    QCPColorGradient gradient;
    gradient.setColorStops(
        value.low == -value.high
            ? QMap<double, QColor>{{0, 0x0072b2}, {0.5, 0xf2f2f2}, {1, 0xd55e00}}
            : QMap<double, QColor>{{0, 0x1a1040}, {0.4, 0x27699c}, {0.75, 0x4fbf7a}, {1, 0xfbe94b}});
    gradient.setNanHandling(QCPColorGradient::nhTransparent);
    map->setColorScale(scale);
    map->setGradient(gradient);
    map->setDataRange({value.low, value.high});
}

/// The title above the axes, and the legend below them.
void arrange(QCustomPlot& plot, const lab::Chart& chart, const Surface& surface) {
    QCPLayoutGrid& layout = *plot.plotLayout();
    QCPAxisRect* axes = plot.axisRect();
    if (layout.columnCount() > 1) {
        layout.remove(layout.element(1, 1));
        layout.simplify();
    }
    if (layout.elementCount() == 1) {
        layout.insertRow(0);
        layout.addElement(0, 0, new QCPTextElement(&plot));
        layout.addElement(2, 0, plot.legend);
        layout.setRowStretchFactor(2, 0.001);
        layout.setRowSpacing(0);
    }
    auto* title = qobject_cast<QCPTextElement*>(layout.element(0, 0));
    title->setText(qt(chart.title) + (chart.simulated ? QObject::tr(" (simulated)") : QString()));
    title->setFont(fontOf(plot, 12, true));
    title->setTextColor(surface.text);
    title->setMargins({2, 6, 2, 0});

    QCPLegend& legend = *plot.legend;
    axes->setMinimumMargins(chart.isPolar() ? QMargins(2, 2, 2, 2) : QMargins(10, 8, 16, 4));
    // A column is no wider than its narrowest element allows, and an empty legend allows nothing.
    legend.setMaximumSize(100'000, QWIDGETSIZE_MAX);
    legend.setVisible(true);
    legend.setBorderPen(Qt::NoPen);
    legend.setBrush(Qt::NoBrush);
    legend.setTextColor(surface.text);
    legend.setFont(fontOf(plot, lettering::fine));
    legend.setIconSize(22, 12);
    legend.setIconTextPadding(4);
    legend.setRowSpacing(0);
    legend.setMargins({8, 2, 4, 4});
}

void bringToScale(QCustomPlot& plot, const lab::Chart& chart, QSize size) {
    plot.setViewport({{}, size});
    for (const auto phase :
         {QCPLayoutElement::upPreparation, QCPLayoutElement::upMargins, QCPLayoutElement::upLayout})
        plot.plotLayout()->update(phase);
    const double width = std::max(plot.axisRect()->width(), 20);
    const double height = std::max(plot.axisRect()->height(), 20);
    const double unitsPerPixel =
        std::max((chart.x.high - chart.x.low) / width, (chart.y.high - chart.y.low) / height);
    plot.xAxis->setRange((chart.x.low + chart.x.high) / 2, width * unitsPerPixel, Qt::AlignCenter);
    plot.yAxis->setRange((chart.y.low + chart.y.high) / 2, height * unitsPerPixel, Qt::AlignCenter);
}

} // namespace

QPointF plotPoint(const lab::Chart& chart, double x, double y) {
    if (!chart.isPolar())
        return {x, y};
    const double radius = std::max(0.0, (y - chart.y.low) / (chart.y.high - chart.y.low));
    return {-radius * std::sin(qDegreesToRadians(x)), radius * std::cos(qDegreesToRadians(x))};
}

void drawChart(QCustomPlot& plot, const lab::Chart& chart, Theme theme) {
    const Surface surface = surfaceOf(theme);
    plot.setAutoAddPlottableToLegend(false);
    plot.setLocale(QLocale::c());
    plot.clearPlottables();
    plot.clearItems();
    plot.setBackground(surface.paper);
    arrange(plot, chart, surface);
    setUpAxis(*plot.xAxis, chart.x, surface);
    setUpAxis(*plot.yAxis, chart.y, surface);
    plot.xAxis->setVisible(!chart.isPolar());
    plot.yAxis->setVisible(!chart.isPolar());
    for (const lab::Backdrop& backdrop : chart.backdrops)
        new PictureItem(plot, backdrop);
    if (chart.map)
        drawMap(plot, chart, surface);
    drawFacets(plot, chart, theme);
    if (chart.isPolar() && chart.facets.empty())
        drawPolarGrid(plot, chart, surface);
    for (const lab::Interval interval : chart.untrusted)
        shade(plot, chart.x, interval, surface);
    for (const lab::Series& series : chart.series)
        drawSeries(plot, chart, series, theme);
}

void fitToSize(QCustomPlot& plot, const lab::Chart& chart, QSize size) {
    int widest = 1;
    for (const lab::Series& series : chart.series)
        if (series.inLegend)
            widest =
                std::max(widest, QFontMetrics(plot.legend->font()).horizontalAdvance(qt(series.name)) + 36);
    const int columns = std::max(1, (size.width() - 12) / widest);
    plot.legend->setWrap(columns);
    plot.legend->setFillOrder(QCPLayoutGrid::foColumnsFirst);
    if (chart.toScale)
        bringToScale(plot, chart, size);
    if (!chart.isPolar())
        return;
    // The circle is as large as the title, the legend and the names around it allow.
    const double width = size.width() - 4;
    const double height = std::max(size.height() - 26 - plot.legend->minimumOuterSizeHint().height(), 40);
    const double unitsPerPixel = 2 / std::max(std::min(width, height) - 32, 20.0);
    plot.xAxis->setRange(0, width * unitsPerPixel, Qt::AlignCenter);
    plot.yAxis->setRange(0, height * unitsPerPixel, Qt::AlignCenter);
}

} // namespace ambilab::ui
