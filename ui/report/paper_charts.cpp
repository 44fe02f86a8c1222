#include "ui/report/paper_charts.hpp"

#include "ui/common/text.hpp"
#include "ui/common/theme.hpp"
#include "ui/plot/chart_drawing.hpp"
#include "ui/report/paper_font.hpp"

#include <algorithm>
#include <qcustomplot.h>

namespace ambilab::ui {
namespace {

// As drawChart() sets them, in pixels.
constexpr int chartTitleSize = 12;
constexpr int legendTextSize = 11;
constexpr int legendIconWidth = 36;
constexpr int chartLineHeight = 15;

constexpr qsizetype mostTitleLines = 3;

QStringList titleLines(const lab::Chart& chart, int width) {
    const QString mark = chart.simulated ? QObject::tr(" (simulated)") : QString();
    const QFont font = paperFont({chartTitleSize, true});
    // The plot keeps a margin beside its title.
    const int room = width * 92 / 100;
    QStringList lines = linesOf(qt(chart.title) + mark, font, room);
    if (lines.size() > mostTitleLines) {
        lines = lines.mid(0, mostTitleLines - 1);
        lines << "…" + mark;
    }
    return lines;
}

} // namespace

void drawForPaper(QCustomPlot& plot, lab::Chart chart, QSize size) {
    chart.title = titleLines(chart, size.width()).join('\n').toStdString();
    chart.simulated = false;
    const QFontMetrics legend(paperFont({legendTextSize}));
    for (lab::Series& series : chart.series)
        series.name = legend.elidedText(qt(series.name).simplified(), Qt::ElideMiddle, size.width() * 3 / 4)
                          .toStdString();
    plot.setFont(paperFont({legendTextSize}));
    drawChart(plot, chart, Theme::light);
    const auto furtherLines = static_cast<int>(std::ranges::count(chart.title, '\n'));
    fitToSize(plot, chart, size - QSize(0, furtherLines * chartLineHeight));
    plot.setPlottingHint(QCP::phCacheLabels, false);
}

int extraHeightOf(const lab::Chart& chart, int width) {
    const QFontMetrics legend(paperFont({legendTextSize}));
    int widest = 1;
    int entries = 0;
    for (const lab::Series& series : chart.series)
        if (series.inLegend) {
            widest = std::max(widest, legend.horizontalAdvance(qt(series.name)) + legendIconWidth);
            ++entries;
        }
    const int columns = std::max(1, width / widest);
    const int rows = (entries + columns - 1) / columns;
    return chartLineHeight * (std::max(rows - 1, 0) + static_cast<int>(titleLines(chart, width).size()) - 1);
}

} // namespace ambilab::ui
