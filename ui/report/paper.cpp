#include "ui/report/paper.hpp"

#include "ui/common/text.hpp"
#include "ui/common/theme.hpp"
#include "ui/report/paper_charts.hpp"

#include <QApplication>
#include <QFontMetricsF>
#include <QGlyphRun>
#include <QTextLayout>
#include <algorithm>
#include <numeric>
#include <qcustomplot.h>

namespace ambilab::ui {
namespace {

constexpr int cellPadding = 4;
constexpr int rowPadding = 4;
constexpr TextStyle cellStyle{10};
constexpr TextStyle headerStyle{10, true};
constexpr TextStyle noteStyle{9, false, true};
/// A row, or a table's first rows, up to this height are not split between pages.
constexpr int keptTogether = 170;
/// Nor is a whole table of up to a quarter of the page.
constexpr int wholeTable = 260;

int widthOf(const QString& text, TextStyle style) {
    return qCeil(QFontMetricsF(paperFont(style)).horizontalAdvance(text)) + 1 + 2 * cellPadding;
}

bool holdsNumbers(const lab::Table& table, std::size_t column) {
    return std::ranges::any_of(table.rows, [column](const std::vector<lab::Cell>& row) {
        return column < row.size() && row[column].isNumber;
    });
}

/// Text that follows numbers, which stand to the right, would touch them.
int indentOf(const lab::Table& table, std::size_t column) {
    return column > 0 && holdsNumbers(table, column - 1) && !holdsNumbers(table, column) ? 3 * cellPadding
                                                                                         : 0;
}

/// Narrow columns get what they need, and the others share the rest. A header is broken only if room is
/// short.
std::vector<int> columnWidths(const lab::Table& table, int room) {
    std::vector<int> widths(table.header.size());
    for (const std::vector<lab::Cell>& cells : table.rows) {
        widths.resize(std::max(widths.size(), cells.size()));
        for (std::size_t c = 0; c < cells.size(); ++c)
            widths[c] = std::max(widths[c], std::min(widthOf(qt(cells[c].text), cellStyle), room));
    }
    std::vector<int> unbroken = widths;
    for (std::size_t c = 0; c < table.header.size(); ++c) {
        unbroken[c] = std::max(unbroken[c], widthOf(qt(table.header[c]), headerStyle));
        for (const QString& word : qt(table.header[c]).split(' '))
            widths[c] = std::max(widths[c], widthOf(word, headerStyle));
    }
    for (std::size_t c = 0; c < widths.size(); ++c) {
        widths[c] += indentOf(table, c);
        unbroken[c] += indentOf(table, c);
    }
    if (std::reduce(unbroken.begin(), unbroken.end()) <= room)
        widths = unbroken;
    int spare = room - std::reduce(widths.begin(), widths.end());
    for (; spare < 0; ++spare)
        --*std::ranges::max_element(widths);
    for (int n = 0; n < spare; ++n)
        ++widths[static_cast<std::size_t>(n) % widths.size()];
    return widths;
}

/// A sign that no installed font has would be drawn as an empty box.
void requireLegible(const QString& line, const QFont& font) {
    const auto hasBox = [&](const QString& text) {
        QTextLayout layout(text, font);
        layout.beginLayout();
        layout.createLine();
        layout.endLayout();
        return std::ranges::any_of(layout.glyphRuns(),
                                   [](const QGlyphRun& run) { return run.glyphIndexes().contains(0U); });
    };
    if (std::ranges::all_of(line, [](QChar sign) { return sign.unicode() < 0x80; }) || !hasBox(line))
        return;
    QString missing;
    for (const char32_t sign : line.toUcs4())
        if (const QString text = QString::fromUcs4(&sign, 1); !missing.contains(text) && hasBox(text))
            missing += text;
    throw InputError("No installed font has \"{}\", so the document cannot show \"{}\". Install a font that "
                     "has it, such as "
                     "Debian's fonts-noto, or change the text.",
                     missing.toStdString(), line.toStdString());
}

} // namespace

void paintLine(QCPPainter& painter, const QString& line, TextStyle style, QRect box,
               Qt::Alignment alignment) {
    painter.setFont(paperFont(style));
    painter.setPen(style.muted ? surfaceOf(Theme::light).mutedText : surfaceOf(Theme::light).text);
    painter.drawText(box, static_cast<int>(alignment | Qt::AlignTop) | Qt::TextDontClip | Qt::TextSingleLine,
                     line);
}

void Paper::need(int height) {
    if (height > roomLeft() && y() > top)
        newPage();
}

void Paper::put(const QString& line, TextStyle style, QRect box, Qt::Alignment alignment) {
    requireLegible(line, paperFont(style));
    sheets.back().marks.emplace_back(
        [=](QCPPainter& painter) { paintLine(painter, line, style, box, alignment); });
}

void Paper::put(const QImage& image, QRect box, Qt::Alignment alignment) {
    const QRect place = QStyle::alignedRect(Qt::LeftToRight, alignment,
                                            image.size().scaled(box.size(), Qt::KeepAspectRatio), box);
    sheets.back().marks.emplace_back([=](QCPPainter& painter) { painter.drawImage(place, image); });
}

void Paper::rule(int from, int to, int level, bool strong) {
    sheets.back().marks.emplace_back([=](QCPPainter& painter) {
        painter.setPen(QPen(strong ? surfaceOf(Theme::light).text : surfaceOf(Theme::light).line, 0.6));
        painter.drawLine(QLineF(from, level, to, level));
    });
}

void Paper::text(const QString& words, TextStyle style, int room) {
    if (words.isEmpty())
        return;
    const QStringList lines = linesOf(words, paperFont(style), room);
    need(style.lineHeight() * static_cast<int>(std::min<qsizetype>(lines.size(), 3)));
    for (const QString& line : lines) {
        need(style.lineHeight());
        put(line, style, {left, y(), room, style.lineHeight()});
        skip(style.lineHeight());
    }
    skip(style.pixels / 3 + 1);
}

void Paper::banner(const QString& words, const QString& sentence, const QColor& colour) {
    constexpr int inset = 10;
    std::vector<std::pair<QString, TextStyle>> lines;
    int height = inset;
    for (const auto& [part, style] : {std::pair{words, TextStyle{16, true}}, {sentence, TextStyle{11}}})
        for (const QString& line :
             part.isEmpty() ? QStringList() : linesOf(part, paperFont(style), width - 2 * inset)) {
            lines.emplace_back(line, style);
            height += style.lineHeight();
        }
    need(height);
    sheets.back().marks.emplace_back([box = QRect(left, y(), width, height), colour](QCPPainter& painter) {
        painter.fillRect(box, colour);
    });
    skip(inset / 2);
    for (const auto& [line, style] : lines) {
        put(line, style, {left + inset, y(), width - 2 * inset, style.lineHeight()});
        skip(style.lineHeight());
    }
    skip(inset / 2 + 6);
}

int Paper::heightOf(const std::vector<Column>& columns) {
    qsizetype lines = 1;
    for (const Column& column : columns)
        lines = std::max(lines, column.lines.size());
    return static_cast<int>(lines) * cellStyle.lineHeight() + rowPadding;
}

void Paper::tableRow(const std::vector<Column>& columns, bool ruled) {
    need(std::min(heightOf(columns), keptTogether));
    skip(rowPadding / 2);
    for (int line = 0; line < (heightOf(columns) - rowPadding) / cellStyle.lineHeight(); ++line) {
        need(cellStyle.lineHeight());
        int x = left;
        for (const Column& column : columns) {
            if (line < column.lines.size())
                put(column.lines[line], column.style,
                    {x + column.indent + cellPadding, y(), column.width - column.indent - 2 * cellPadding,
                     cellStyle.lineHeight()},
                    column.alignment);
            x += column.width;
        }
        skip(cellStyle.lineHeight());
    }
    if (ruled) {
        skip(rowPadding / 2);
        rule(left,
             std::transform_reduce(columns.begin(), columns.end(), left, std::plus{},
                                   std::mem_fn(&Column::width)),
             y());
    }
}

void Paper::facts(const lab::Facts& pairs) {
    constexpr TextStyle nameStyle{10, false, true};
    int nameWidth = 0;
    for (const auto& [name, value] : pairs)
        nameWidth = std::max(nameWidth, std::min(widthOf(qt(name), nameStyle), width / 5));
    const auto cells = [&](const lab::Facts::value_type& pair, int room) {
        return std::vector<Column>{
            {linesOf(qt(pair.first), paperFont(nameStyle), nameWidth - 2 * cellPadding), nameStyle,
             nameWidth},
            {linesOf(qt(pair.second), paperFont(cellStyle), room - nameWidth - 2 * cellPadding), cellStyle,
             room - nameWidth}};
    };
    lab::Facts brief;
    lab::Facts wide;
    for (const auto& pair : pairs)
        (widthOf(qt(pair.second), cellStyle) + nameWidth > width / 2 ? wide : brief).push_back(pair);
    const std::size_t rows = (brief.size() + 1) / 2;
    for (std::size_t r = 0; r < rows; ++r) {
        std::vector<Column> columns = cells(brief[r], width / 2);
        if (r + rows < brief.size())
            for (const Column& column : cells(brief[r + rows], width / 2))
                columns.push_back(column);
        tableRow(columns, false);
    }
    for (const auto& pair : wide)
        tableRow(cells(pair, width), false);
    skip(8);
}

void Paper::table(const lab::Table& table, int room) {
    if (table.rows.empty())
        return;
    const std::vector<int> widths = columnWidths(table, room);
    const auto columnsOf = [&](const std::vector<lab::Cell>& cells, TextStyle style) {
        std::vector<Column> columns;
        for (std::size_t c = 0; c < cells.size(); ++c) {
            const int indent = indentOf(table, c);
            columns.push_back(
                {linesOf(qt(cells[c].text), paperFont(style), widths[c] - indent - 2 * cellPadding), style,
                 widths[c], holdsNumbers(table, c) ? Qt::AlignRight : Qt::AlignLeft, indent});
        }
        return columns;
    };
    const std::vector<Column> header = columnsOf({table.header.begin(), table.header.end()}, headerStyle);
    std::vector<std::vector<Column>> rows;
    int height = (header.empty() ? 0 : heightOf(header)) + (table.title.empty() ? 0 : 20);
    int opening = height;
    for (const std::vector<lab::Cell>& cells : table.rows) {
        height += heightOf(rows.emplace_back(columnsOf(cells, cellStyle)));
        if (rows.size() <= 3)
            opening = height;
    }
    // Its note stays with it.
    height += table.note.empty() ? 0 : 3 + noteStyle.lineHeight();
    need(height <= wholeTable ? height : std::min(opening, keptTogether));
    text(qt(table.title), {11, true}, room);
    for (std::size_t r = 0; r < rows.size(); ++r) {
        const std::size_t before = sheets.size();
        need(std::min(heightOf(rows[r]), keptTogether));
        if ((r == 0 || sheets.size() != before) && !header.empty())
            tableRow(header, true);
        tableRow(rows[r], true);
    }
    skip(3);
    text(qt(table.note), noteStyle, room);
    skip(5);
}

void Paper::put(const lab::Chart& chart, QRect box) {
    sheets.back().marks.emplace_back([shown = &chart, box](QCPPainter& painter) {
        QCustomPlot plot;
        drawForPaper(plot, *shown, box.size());
        painter.save();
        painter.translate(box.topLeft());
        plot.toPainter(&painter, box.width(), box.height());
        painter.restore();
    });
}

void Paper::charts(std::span<const lab::Chart> row, int height) {
    need(height);
    QRect box(left, y(), width / static_cast<int>(row.size()), height);
    for (const lab::Chart& chart : row) {
        put(chart, box);
        box.translate(box.width(), 0);
    }
    skip(height + 4);
}

void Paper::tableBesideChart(const lab::Table& narrow, const lab::Chart& chart) {
    constexpr int tableWidth = 260;
    constexpr int leastHeight = 330;
    const int start = y();
    table(narrow, tableWidth);
    skip(std::max(0, start + leastHeight - y()));
    put(chart, {left + tableWidth + 10, start, width - tableWidth - 10, y() - start - 4});
}

} // namespace ambilab::ui
