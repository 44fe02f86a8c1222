#pragma once

#include "dsp/core/translation.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/present/chart.hpp"
#include "measurement/present/evaluation.hpp"
#include "measurement/present/table.hpp"

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ambilab::lab {

/// A tolerance that the user may set, in the window and on the command line.
struct Limit {
    std::string_view key; ///< Under which it is stored. Like the option, it never changes.
    std::string_view option;
    std::string_view help;  ///< For the option, without the default.
    std::string_view title; ///< For the field.
    std::string_view unit;
    std::optional<double> usual; ///< None: there is no limit unless the user sets one.
    Interval range;
    double step = 0.5;
    int decimals = 1;
};

struct Limits {
    std::string_view heading;
    std::vector<Limit> each;
};

/// Who issues reports, and what passes.
struct ReportSettings {
    std::string labName;
    std::string logo; ///< An image file, or empty.
    LimitValues limits;
    bool compareMethods = false; ///< Also show what other methods give.

    [[nodiscard]] std::optional<double> valueOf(const Limit& limit) const;
};

ReportSettings parseReportSettings(std::string_view json);

std::string printReportSettings(const ReportSettings& settings);

struct ReportPicture {
    Path file;
    std::string sha256;
    std::string caption;
};

struct ReportSection {
    std::string heading;
    std::vector<std::string> paragraphs;
    std::vector<Table> tables;
    std::vector<Chart> charts;
    std::vector<ReportPicture> pictures;
    bool startsPage = false;
};

/// A file or folder that is issued with the document, and comes from the same computation.
struct Attachment {
    std::string name; ///< It may have folders before it.
    std::function<void(const Path&)> write;
};

Attachment textAttachment(std::string name, std::string text);

using Facts = std::vector<std::pair<std::string, std::string>>;

/// Another session's document on the same serial number.
struct EarlierDocument {
    std::string name;
    Path folder; ///< The issued one.
};

/// All that a report says. Its text is plain, never markup. The first page holds all down to `patterns`.
struct Report {
    std::string title;
    ReportSettings settings;
    Evaluation evaluation;
    std::string identity;    ///< On every page. The number and the revision, or that it has not been issued.
    std::string replacement; ///< What it replaces and why; may be empty.
    std::string labAddress;
    bool leadsWithNotes =
        false; ///< The session's notes are its author's conclusions, and come before the verdict.
    std::string conclusions;
    std::vector<EarlierDocument> earlier; ///< Newest first. A job may compare with one.
    Facts facts;
    std::vector<std::string> alerts; ///< Findings that no reader may miss.
    Table summary;
    Chart headline;
    bool summaryBesideHeadline = false; ///< For a narrow table of the curve's own bands.
    std::vector<Chart> patterns;        ///< Polar charts.
    std::string method;                 ///< In a sentence or two, with its sources.
    std::string uncertainty;            ///< What the stated intervals mean, likewise.
    std::string decisionRule;
    Facts signatories; ///< Role and name.
    /// What the reader is to do. It comes before the method, and the equipment is then told with each annex.
    std::vector<ReportSection> advice;
    std::vector<ReportSection> sections;
    std::vector<Attachment> attachments;
};

} // namespace ambilab::lab
