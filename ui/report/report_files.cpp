#include "ui/report/report_files.hpp"

#include "measurement/core/output_guard.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/session/session_folder.hpp"
#include "ui/common/picture.hpp"

#include <tuple>

namespace ambilab::ui {
namespace {

std::string endingOf(const lab::Path& file) {
    return lab::lowerCase(file.extension().string());
}

} // namespace

ReportImages loadImages(const lab::Report& report) {
    ReportImages images;
    if (!report.settings.logo.empty())
        images.logo = readPicture(report.settings.logo, tr("The logo"), largestPictureInDocument);
    for (const lab::ReportSection& section : report.sections)
        for (const lab::ReportPicture& picture : section.pictures) {
            images.photos[picture.file] =
                readPicture(picture.file, tr("The photo"), largestPictureInDocument);
            if (lab::sha256Of(picture.file) != picture.sha256)
                throw InputError(
                    "{}: This photo has been altered since it was stored. Restore it, or remove it "
                    "from the session's details.",
                    picture.file.string());
        }
    return images;
}

void requireReportName(const lab::Path& file) {
    if (const std::string ending = endingOf(file); ending != ".pdf" && ending != ".html" && ending != ".htm")
        throw InputError("{}: A report's name must end in .pdf or .html.", file.string());
    lab::requireWritable(file);
}

std::string drawReport(const lab::Report& report, const ReportImages& images, const lab::Path& file) {
    return endingOf(file) == ".pdf" ? reportAsPdf(report, images) : reportAsHtml(report, images);
}

void saveReport(const std::string& bytes, const lab::Path& session, const lab::Path& file) {
    lab::writeText(file, bytes);
    // A session in an archive cannot take the copy, and its report is none the worse.
    std::ignore = lab::keepAsIssued(session, file);
}

std::string smallPrintOf(const lab::Report& report) {
    return tr("The results relate only to the test object named, as it was when measured. This document "
              "claims no accreditation. Reproduce it only in full, unless the lab agrees otherwise.") +
           (report.evaluation.simulated ? tr(" It describes a simulation.") : "");
}

std::string endOf(const lab::Report& report) {
    return report.evaluation.kind == lab::Document::certificate ? tr("End of the certificate")
                                                                : tr("End of the report");
}

} // namespace ambilab::ui
