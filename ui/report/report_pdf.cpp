#include "measurement/present/verdict_words.hpp"
#include "ui/common/text.hpp"
#include "ui/report/paper.hpp"
#include "ui/report/paper_charts.hpp"
#include "ui/report/report_files.hpp"

#include <QBuffer>
#include <QPdfWriter>
#include <algorithm>
#include <array>
#include <optional>
#include <qcustomplot.h>

namespace ambilab::ui {
namespace {

// Heights in pixels.
constexpr int signaturesHeight = 92;
constexpr int leastHeadline = 180;
constexpr int leastPatterns = 250;
constexpr int mostPatterns = 360;

/// The charts after the first page are tried at these sizes, to find one that leaves no page half empty.
constexpr std::array chartScales{1.2, 1.1, 1.3, 1.0, 1.4, 0.92, 1.55, 0.85, 1.7, 0.78};
constexpr double wellFilled = 0.6;
/// In pixels. Sections move apart as charts grow, so that a page of text alone can fill too.
constexpr double airPerScale = 70;
/// Four charts and two short tables still fit one page at this.
constexpr double largestScaleOnOwnPage = 1.1;

void addLetterhead(Paper& paper, const lab::Report& report, const QImage& logo) {
    const QRect logoBox(Paper::left + Paper::width - 170, Paper::top, 170, 60);
    if (!logo.isNull())
        paper.put(logo, logoBox, Qt::AlignRight | Qt::AlignTop);
    const int room = Paper::width - (logo.isNull() ? 0 : logoBox.width() + 10);
    if (report.settings.labName.empty())
        paper.text(QObject::tr("Lab: not given"), {10, false, true}, room);
    paper.text(qt(report.settings.labName), {13, true}, room);
    paper.text(qt(report.labAddress).split('\n', Qt::SkipEmptyParts).join(", "), {10, false, true}, room);
    paper.text(qt(report.title), {22, true}, room);
    if (!logo.isNull())
        paper.skip(std::max(0, logoBox.bottom() - paper.y()));
    paper.text(qt(report.evaluation.item), {13, true});
    paper.text(qt(report.identity));
    paper.text(qt(report.replacement));
    paper.skip(2);
}

void addSignatures(Paper& paper, const lab::Report& report) {
    paper.need(signaturesHeight);
    if (paper.pages().size() == 1)
        paper.skip(paper.roomLeft() - signaturesHeight);
    paper.skip(28);
    const int column = Paper::width / 2;
    int x = Paper::left;
    for (const auto& [role, name] : report.signatories) {
        const QFontMetrics metrics(paperFont({10}));
        paper.rule(x, x + column - 30, paper.y(), true);
        paper.put(metrics.elidedText(qt(tr("{}: {}", role, name)).simplified(), Qt::ElideRight, column - 30),
                  {10}, {x, paper.y() + 3, column, 13});
        paper.put(QObject::tr("Signature and date"), {9, false, true}, {x, paper.y() + 16, column, 12});
        x += column;
    }
    paper.skip(34);
    paper.text(qt(smallPrintOf(report)), {9, false, true});
}

/// What the first page had no room for.
struct Postponed {
    bool summary = false;
    bool criteria = false;
    bool headline = false;
    bool patterns = false;
};

/// The verdict and all that has failed come first, so that nothing can push them off the page.
Postponed addFirstPage(Paper& paper, const lab::Report& report, const QImage& logo, bool allCriteria) {
    addLetterhead(paper, report, logo);
    if (!report.conclusions.empty()) {
        paper.skip(4);
        paper.text(QObject::tr("Conclusions"), {14, true});
        paper.text(qt(report.conclusions));
        paper.skip(4);
    }
    const lab::Verdict outcome = report.evaluation.verdict();
    paper.banner(qt(verdictLine(report.evaluation)), qt(explanationOf(report.evaluation)),
                 QColor(outcome == lab::Verdict::pass   ? 0xdff3ea
                        : outcome == lab::Verdict::fail ? 0xfbe3de
                                                        : 0xfdf1d6));
    paper.table(criteriaTable(report.evaluation, lab::CriteriaShown::requirements));
    paper.table(allCriteria ? criteriaTable(report.evaluation, lab::CriteriaShown::checks)
                            : criteriaTable(report.evaluation, lab::CriteriaShown::unmetChecks));
    for (const std::string& alert : report.alerts)
        paper.text(qt(alert), {10});
    paper.skip(2);
    paper.facts(report.facts);

    const auto roomOn = [](const Paper& sheet) {
        return sheet.pages().size() > 1 ? 0 : sheet.roomLeft() - signaturesHeight - 8;
    };
    if (Paper tried = paper; report.summaryBesideHeadline) {
        tried.tableBesideChart(report.summary, report.headline);
        if (roomOn(tried) > 0) {
            addSignatures(paper = tried, report);
            return {.criteria = !allCriteria};
        }
    }
    const int forHeadline = report.headline.series.empty() && !report.headline.map
                                ? 0
                                : leastHeadline + extraHeightOf(report.headline, Paper::width);
    const int forPatterns = report.patterns.empty() ? 0 : leastPatterns;
    Postponed later{.criteria = !allCriteria};
    later.patterns = forPatterns > 0 && roomOn(paper) < forHeadline + forPatterns;
    later.headline = forHeadline > 0 && roomOn(paper) < forHeadline;
    const int forCharts = (later.headline ? 0 : forHeadline) + (later.patterns ? 0 : forPatterns);

    Paper tried = paper;
    tried.table(report.summary);
    later.summary = !report.summary.rows.empty() && (tried.pages().size() > 1 || roomOn(tried) < forCharts);
    if (!later.summary)
        paper = tried;
    const int spare = roomOn(paper) - forCharts;
    const int patterns =
        later.patterns || forPatterns == 0 ? 0 : std::min(forPatterns + spare * 2 / 3, mostPatterns);
    if (forHeadline > 0 && !later.headline)
        paper.charts({&report.headline, 1}, std::min(roomOn(paper) - patterns, 460));
    if (patterns > 0)
        paper.charts(report.patterns, patterns);
    addSignatures(paper, report);
    return later;
}

int chartRowHeight(std::span<const lab::Chart> row, double scale) {
    const int width = Paper::width / static_cast<int>(row.size());
    int extra = 0;
    for (const lab::Chart& chart : row)
        extra = std::max(extra, extraHeightOf(chart, width));
    // A circle gains nothing from more height than width.
    const double usual =
        row.front().isPolar() ? std::min(260 * scale, 340.0) : (row.size() == 1 ? 250 : 225) * scale;
    return static_cast<int>(usual) + extra;
}

void addCharts(Paper& paper, std::span<const lab::Chart> charts, double scale) {
    for (std::size_t first = 0; first < charts.size(); first += 2) {
        const std::span row = charts.subspan(first, std::min<std::size_t>(2, charts.size() - first));
        const int height = chartRowHeight(row, scale);
        const bool nearlyFits =
            paper.roomLeft() < height && paper.roomLeft() > std::max(height * 4 / 5, leastHeadline);
        paper.charts(row, nearlyFits ? paper.roomLeft() : height);
    }
}

void addPictures(Paper& paper, std::span<const lab::ReportPicture> pictures, const ReportImages& images,
                 double scale) {
    constexpr TextStyle captionStyle{10};
    const int column = Paper::width / 2;
    const int height = static_cast<int>(230 * scale);
    for (std::size_t first = 0; first < pictures.size(); first += 2) {
        std::vector<QStringList> captions;
        for (std::size_t n = first; n < std::min(first + 2, pictures.size()); ++n)
            captions.push_back(linesOf(QObject::tr("Photo %1. ").arg(n + 1) + qt(pictures[n].caption),
                                       paperFont(captionStyle), column - 12));
        const auto lines = static_cast<int>(std::max(captions.front().size(), captions.back().size()));
        paper.need(height + 4 + std::min(lines, 4) * captionStyle.lineHeight());
        const auto leftOf = [&](std::size_t n) { return Paper::left + static_cast<int>(n) * column; };
        for (std::size_t n = 0; n < captions.size(); ++n)
            paper.put(images.photos.at(pictures[first + n].file), {leftOf(n), paper.y(), column - 12, height},
                      Qt::AlignLeft | Qt::AlignBottom);
        paper.skip(height + 4);
        for (int line = 0; line < lines; ++line) {
            paper.need(captionStyle.lineHeight());
            for (std::size_t n = 0; n < captions.size(); ++n)
                paper.put(captions[n].value(line), captionStyle, {leftOf(n), paper.y(), column - 12, 13});
            paper.skip(captionStyle.lineHeight());
        }
        paper.skip(8);
    }
}

/// A heading stays with the first thing below it.
void addUnderHeading(Paper& paper, const QString& heading, const std::function<void(Paper&)>& opening) {
    const auto add = [&](Paper& to) {
        to.skip(to.y() > Paper::top ? 8 : 0);
        to.text(heading, {14, true});
        const std::size_t page = to.pages().size();
        const std::size_t marks = to.pages().back().marks.size();
        opening(to);
        return to.pages().size() == page || to.pages()[page - 1].marks.size() > marks;
    };
    Paper tried = paper;
    if (add(tried)) {
        paper = std::move(tried);
    } else {
        paper.need(Paper::pageHeight);
        add(paper);
    }
}

void addSection(Paper& paper, const lab::ReportSection& section, const ReportImages& images, double scale) {
    if (paper.y() > Paper::top && scale > 1)
        paper.skip(std::min(static_cast<int>((scale - 1) * airPerScale), paper.roomLeft()));
    addUnderHeading(paper, qt(section.heading), [&](Paper& to) {
        for (const std::string& paragraph : section.paragraphs)
            to.text(qt(paragraph));
        addCharts(to, section.charts, scale);
        for (const lab::Table& table : section.tables)
            to.table(table);
        addPictures(to, section.pictures, images, scale);
    });
}

/// A section that asks for a page, and fits one, gets it to itself. A longer one goes on where a page would
/// otherwise stay half empty.
void addSections(Paper& paper, const lab::Report& report, const ReportImages& images, double scale) {
    const double scaleOnOwnPage = std::min(scale, largestScaleOnOwnPage);
    bool afterOwnPage = false;
    for (const lab::ReportSection& section : report.sections) {
        Paper alone;
        if (section.startsPage)
            addSection(alone, section, images, scaleOnOwnPage);
        const bool ownPage = section.startsPage && alone.pages().size() == 1;
        const bool isFilled = paper.y() - Paper::top >= wellFilled * (Paper::bottom - Paper::top);
        if (ownPage || (isFilled && (section.startsPage || afterOwnPage)))
            paper.need(Paper::pageHeight);
        addSection(paper, section, images, ownPage ? scaleOnOwnPage : scale);
        afterOwnPage = ownPage;
    }
}

void addFurtherPages(Paper& paper, const lab::Report& report, const ReportImages& images, Postponed later,
                     double scale) {
    if (paper.pages().size() == 1)
        paper.newPage();
    const auto addResults = [&](Paper& to) {
        if (later.headline)
            addCharts(to, {&report.headline, 1}, scale);
        if (later.patterns)
            to.charts(report.patterns, mostPatterns);
        if (later.summary)
            to.table(report.summary);
    };
    if (!report.advice.empty())
        addResults(paper);
    for (const lab::ReportSection& section : report.advice)
        addSection(paper, section, images, scale);
    const bool withResults =
        report.advice.empty() && (later.headline || later.patterns || later.summary || later.criteria);
    addUnderHeading(
        paper, withResults ? QObject::tr("Results") : QObject::tr("How the results were obtained"),
        [&](Paper& to) {
            if (withResults)
                addResults(to);
            if (later.criteria)
                to.table(criteriaTable(report.evaluation, lab::CriteriaShown::checks));
            for (const std::string& statement : {report.method, report.uncertainty, report.decisionRule})
                to.text(qt(statement));
        });
    addSections(paper, report, images, scale);
    // It may stand in the margin, rather than on a page of its own.
    paper.put(qt(endOf(report)), {10, true},
              {Paper::left, std::min(paper.y(), Paper::bottom), Paper::width, 13}, Qt::AlignHCenter);
}

double leastFillOf(const Paper& paper) {
    double least = 1;
    for (const Paper::Page& page : paper.pages())
        least =
            std::min(least, static_cast<double>(page.filledTo - Paper::top) / (Paper::bottom - Paper::top));
    return least;
}

Paper laidOut(const lab::Report& report, const ReportImages& images) {
    Paper front;
    Postponed later = addFirstPage(front, report, images.logo, true);
    if (later.summary || later.headline || later.patterns || !report.patterns.empty() ||
        front.pages().size() > 1) {
        front = {};
        later = addFirstPage(front, report, images.logo, false);
    }
    std::optional<Paper> best;
    for (const double scale : chartScales) {
        Paper paper = front;
        addFurtherPages(paper, report, images, later, scale);
        if (!best || leastFillOf(paper) > leastFillOf(*best))
            best = std::move(paper);
        if (leastFillOf(*best) >= wellFilled)
            break;
    }
    return best.value();
}

void paintFooter(QCPPainter& painter, const lab::Report& report, std::size_t page, std::size_t pages) {
    constexpr TextStyle style{9, false, true};
    const QFontMetrics metrics(paperFont(style));
    QRect line(Paper::left, Paper::bottom + 18, Paper::width, style.lineHeight());
    const QString count = QObject::tr("Page %1 of %2").arg(page).arg(pages);
    const int room = Paper::width - metrics.horizontalAdvance(count) - 20;
    paintLine(painter, metrics.elidedText(qt(report.evaluation.item).simplified(), Qt::ElideMiddle, room),
              style, line, Qt::AlignLeft);
    paintLine(painter, count, style, line, Qt::AlignRight);
    line.translate(0, style.lineHeight());
    const QString document = (report.evaluation.simulated ? QObject::tr("SIMULATED. ") : QString()) +
                             qt(report.title) + ". " + qt(report.identity);
    paintLine(painter, metrics.elidedText(document, Qt::ElideMiddle, Paper::width), style, line,
              Qt::AlignLeft);
}

} // namespace

std::string reportAsPdf(const lab::Report& report, const ReportImages& images) {
    const Paper paper = laidOut(report, images);
    QBuffer bytes;
    bytes.open(QIODevice::WriteOnly);
    QPdfWriter writer(&bytes);
    writer.setPageLayout({QPageSize(QPageSize::A4), QPageLayout::Portrait, {}});
    writer.setResolution(96);
    writer.setTitle(qt(report.title + ": " + report.evaluation.item));
    writer.setCreator("ambilab");
    QCPPainter painter;
    painter.begin(&writer);
    painter.setModes(QCPPainter::pmVectorized | QCPPainter::pmNoCaching | QCPPainter::pmNonCosmetic);
    for (std::size_t page = 0; page < paper.pages().size(); ++page) {
        if (page > 0)
            writer.newPage();
        for (const Paper::Mark& mark : paper.pages()[page].marks)
            mark(painter);
        paintFooter(painter, report, page + 1, paper.pages().size());
    }
    if (!painter.end())
        throw InputError("The report could not be drawn.");
    return bytes.data().toStdString();
}

} // namespace ambilab::ui
