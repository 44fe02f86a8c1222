#pragma once

#include "measurement/core/paths.hpp"
#include "measurement/present/report.hpp"

#include <QImage>
#include <map>
#include <string>

namespace ambilab::ui {

/// The pictures that a report names.
struct ReportImages {
    QImage logo; ///< Null if there is none.
    std::map<lab::Path, QImage> photos;
};

// These two use the disk, on any thread, and throw InputError.

ReportImages loadImages(const lab::Report& report);

/// Writes what drawReport() gave, and keeps a copy in the session.
void saveReport(const std::string& bytes, const lab::Path& session, const lab::Path& file);

/// Throws InputError unless a report may be written there.
void requireReportName(const lab::Path& file);

// These need the GUI thread, but no display and no disk.

/// As PDF or as one HTML file, by the ending.
std::string drawReport(const lab::Report& report, const ReportImages& images, const lab::Path& file);
std::string reportAsPdf(const lab::Report& report, const ReportImages& images);
std::string reportAsHtml(const lab::Report& report, const ReportImages& images);

/// What both forms say below the signatures, and at their end.
std::string smallPrintOf(const lab::Report& report);
std::string endOf(const lab::Report& report);

} // namespace ambilab::ui
