#pragma once

#include "measurement/present/report.hpp"
#include "ui/report/paper_font.hpp"

#include <QColor>
#include <QFont>
#include <QImage>
#include <QRect>
#include <QStringList>
#include <functional>
#include <span>
#include <vector>

class QCPPainter;

namespace ambilab::ui {

/// Lays blocks out down A4 pages, at 96 pixels to the inch. It paints nothing yet, so a layout can be tried
/// on a copy, and the pages counted first.
class Paper {
public:
    static constexpr int pageWidth = 794;
    static constexpr int pageHeight = 1123;
    static constexpr int left = 56;
    static constexpr int width = pageWidth - 2 * left;
    static constexpr int top = 44;
    static constexpr int bottom = pageHeight - 62;

    using Mark = std::function<void(QCPPainter&)>;
    struct Page {
        std::vector<Mark> marks;
        int filledTo = top;
    };

    [[nodiscard]] const std::vector<Page>& pages() const { return sheets; }
    [[nodiscard]] int y() const { return sheets.back().filledTo; }
    [[nodiscard]] int roomLeft() const { return bottom - y(); }

    void newPage() { sheets.emplace_back(); }
    /// Goes to the next page unless this much still fits.
    void need(int height);
    void skip(int height) { sheets.back().filledTo += height; }

    // These put something at a place, and do not move on.
    void put(const QString& line, TextStyle style, QRect box, Qt::Alignment alignment = Qt::AlignLeft);
    void put(const QImage& image, QRect box, Qt::Alignment alignment);
    /// It must outlive the painting.
    void put(const lab::Chart& chart, QRect box);
    void rule(int from, int to, int level, bool strong = false);

    void text(const QString& words, TextStyle style = {}, int room = width);
    /// A heading, and a sentence below it, on a colour.
    void banner(const QString& words, const QString& sentence, const QColor& colour);
    /// Names and values, in two columns; the long ones follow across both.
    void facts(const lab::Facts& pairs);
    void table(const lab::Table& table, int room = width);
    /// Side by side. They must outlive the painting.
    void charts(std::span<const lab::Chart> row, int height);
    /// Both must fit the page.
    void tableBesideChart(const lab::Table& narrow, const lab::Chart& chart);

private:
    struct Column {
        QStringList lines;
        TextStyle style;
        int width = 0;
        Qt::Alignment alignment = Qt::AlignLeft;
        int indent = 0;
    };
    static int heightOf(const std::vector<Column>& columns);
    void tableRow(const std::vector<Column>& columns, bool ruled);

    std::vector<Page> sheets{1};
};

/// Draws one line of text.
void paintLine(QCPPainter& painter, const QString& line, TextStyle style, QRect box, Qt::Alignment alignment);

} // namespace ambilab::ui
