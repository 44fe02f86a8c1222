#include "measurement/present/verdict_words.hpp"
#include "ui/common/text.hpp"
#include "ui/report/paper_charts.hpp"
#include "ui/report/report_files.hpp"

#include <qcustomplot.h>

namespace ambilab::ui {

namespace {

constexpr int htmlWidth = 900;

constexpr auto htmlStyle = R"(
body { font-family: sans-serif; color: #1c2127; background: white; max-width: 904px; margin: 2em auto; padding: 0 1em; }
table { border-collapse: collapse; width: 100%; margin: 0.8em 0; font-size: 90%; }
caption { text-align: left; font-weight: bold; }
td, th { border-bottom: 1px solid #d3d8de; padding: 3px 6px; text-align: left; vertical-align: top; overflow-wrap: break-word; }
img { max-width: 100%; } .number { text-align: right; } .logo { float: right; max-height: 64px; }
.verdict { font-size: 130%; font-weight: bold; padding: 0.5em; } .pass { background: #dff3ea; } .fail { background: #fbe3de; }
.incomplete { background: #fdf1d6; } p, td { white-space: pre-line; } small { color: #5b6570; }
.signature { display: inline-block; margin: 4em 5% 1em 0; border-top: 1px solid; width: 44%; vertical-align: top; }
.beside { display: grid; grid-template-columns: 2fr 3fr; gap: 1em; align-items: center; }
figure { display: inline-block; margin: 0 2% 1em 0; width: 47%; vertical-align: top; } hr { break-after: page; }
)";

QString element(const QString& tag, const std::string& text, const QString& attributes = {}) {
    return "<" + tag + attributes + ">" + qt(text).toHtmlEscaped() + "</" + tag + ">";
}

QString imageElement(const QImage& image, const std::string& alternative, const QString& attributes,
                     const char* format = "png") {
    QBuffer bytes;
    image.save(&bytes, format);
    return "<img" + attributes + " alt=\"" + qt(alternative).toHtmlEscaped() + "\" src=\"data:image/" +
           format + ";base64," + QString::fromLatin1(bytes.data().toBase64()) + "\">";
}

QString tableElement(const lab::Table& table) {
    if (table.rows.empty())
        return {};
    const auto alignment = [](const lab::Cell& cell) { return cell.isNumber ? " class=\"number\"" : ""; };
    QString html = "<table>" + (table.title.empty() ? QString() : element("caption", table.title));
    for (std::size_t c = 0; c < table.header.size(); ++c)
        html += (c == 0 ? "<tr>" : "") +
                element("th", table.header[c],
                        c < table.rows.front().size() ? alignment(table.rows.front()[c]) : "");
    for (const std::vector<lab::Cell>& cells : table.rows) {
        html += "\n<tr>";
        for (const lab::Cell& cell : cells)
            html += element("td", cell.text, alignment(cell));
    }
    return html + "</table>\n" + (table.note.empty() ? QString() : element("small", table.note));
}

QString chartElements(const std::vector<lab::Chart>& charts) {
    QString html;
    for (const lab::Chart& chart : charts) {
        const int width = charts.size() == 1 ? htmlWidth : htmlWidth / 2;
        const int height = (chart.isPolar() ? 400 : 330) + extraHeightOf(chart, width);
        QCustomPlot plot;
        drawForPaper(plot, chart, {width, height});
        html += imageElement(plot.toPixmap(width, height, 2).toImage(), chart.title,
                             QString(" width=\"%1\"").arg(width));
    }
    return "<div>" + html + "</div>\n";
}

QString paragraphElements(const std::vector<std::string>& paragraphs) {
    QString html;
    for (const std::string& paragraph : paragraphs)
        if (!paragraph.empty())
            html += element("p", paragraph) + "\n";
    return html;
}

lab::Table factsTable(const lab::Facts& facts) {
    lab::Table table;
    for (std::size_t n = 0; n < facts.size(); ++n) {
        if (n % 2 == 0)
            table.rows.emplace_back(4, "");
        table.rows.back()[n % 2 * 2] = facts[n].first + ":";
        table.rows.back()[n % 2 * 2 + 1] = facts[n].second;
    }
    return table;
}

QString sectionElements(const std::vector<lab::ReportSection>& sections, const ReportImages& images) {
    QString html;
    for (const lab::ReportSection& section : sections) {
        html += element("h2", section.heading) + paragraphElements(section.paragraphs) +
                chartElements(section.charts);
        for (const lab::Table& table : section.tables)
            html += tableElement(table);
        for (const lab::ReportPicture& picture : section.pictures)
            html += "<figure>" + imageElement(images.photos.at(picture.file), picture.caption, {}, "jpeg") +
                    element("figcaption", picture.caption) + "</figure>";
    }
    return html;
}

} // namespace

std::string reportAsHtml(const lab::Report& report, const ReportImages& images) {
    QString html = "<!DOCTYPE html>\n<html><head><meta charset=\"utf-8\">" +
                   element("title", report.title + ": " + report.evaluation.item) + "<style>" + htmlStyle +
                   "</style></head>\n<body>\n";
    if (!images.logo.isNull())
        html += imageElement(images.logo, report.settings.labName, " class=\"logo\"");
    html += paragraphElements({report.settings.labName, report.labAddress}) + element("h1", report.title) +
            element("h3", report.evaluation.item) + paragraphElements({report.identity, report.replacement}) +
            (report.conclusions.empty()
                 ? QString()
                 : element("h2", tr("Conclusions")) + paragraphElements({report.conclusions})) +
            element("p", verdictLine(report.evaluation),
                    " class=\"verdict " + qt(lab::spellingOf(report.evaluation.verdict())) + "\"") +
            paragraphElements({explanationOf(report.evaluation)}) +
            tableElement(criteriaTable(report.evaluation, lab::CriteriaShown::requirements)) +
            tableElement(criteriaTable(report.evaluation, lab::CriteriaShown::checks)) +
            paragraphElements(report.alerts) + tableElement(factsTable(report.facts));
    html += (report.summaryBesideHeadline ? "<div class=\"beside\"><div>" : "<div><div>") +
            tableElement(report.summary) + "</div>";
    if (!report.headline.series.empty() || report.headline.map)
        html += chartElements({report.headline});
    html += "</div>";
    html += chartElements(report.patterns) + sectionElements(report.advice, images) +
            paragraphElements({report.method, report.uncertainty, report.decisionRule});
    for (const auto& [role, name] : report.signatories)
        html += element("p", tr("{}: {}\nSignature and date", role, name), " class=\"signature\"");
    html += "<p>" + element("small", smallPrintOf(report)) + "</p><hr>\n";
    return (html + sectionElements(report.sections, images) + element("h4", endOf(report)) +
            "</body></html>\n")
        .toStdString();
}

} // namespace ambilab::ui
