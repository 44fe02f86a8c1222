#include "measurement/core/finding_groups.hpp"

#include "dsp/core/error.hpp"

#include <QRegularExpression>
#include <QStringList>
#include <algorithm>
#include <fmt/ranges.h>

namespace ambilab::lab {

namespace {

/// A message, cut at its measured figures. There is one more piece of text than there are figures.
struct CutMessage {
    QStringList words;
    QStringList figures;
};

/// A figure has a unit, and does not end a range. Other numbers name inputs, capsules or files, and so set
/// findings apart, as does all that stands in quotes.
CutMessage cutAtFigures(const std::string& message) {
    static const QRegularExpression figure(
        R"("[^"]*"(*SKIP)(*FAIL)|(?<![\w.+-])(?<!to )[+-]?\d+(\.\d+)?(?=°| (%|(dB|dBFS|ms|s|Hz|kHz|mm|m|ppm|samples)\b)))");
    const QString text = QString::fromStdString(message);
    CutMessage cut;
    qsizetype end = 0;
    for (const QRegularExpressionMatch& match : figure.globalMatch(text)) {
        cut.words << text.sliced(end, match.capturedStart() - end);
        cut.figures << match.captured();
        end = match.capturedEnd();
    }
    cut.words << text.sliced(end);
    return cut;
}

std::string commonMessage(const Findings& findings, const std::vector<CutMessage>& cuts) {
    if (findings.size() == 1)
        return findings.front().message;
    std::string message = cuts.front().words.front().toStdString();
    for (qsizetype n = 0; n < cuts.front().figures.size(); ++n) {
        const auto [lowest, highest] = std::ranges::minmax_element(
            cuts, {}, [n](const CutMessage& cut) { return cut.figures[n].toDouble(); });
        const std::string low = lowest->figures[n].toStdString();
        const std::string high = highest->figures[n].toStdString();
        message += low == high ? low : tr("{} to {}", low, high);
        message += cuts.front().words[n + 1].toStdString();
    }
    return message;
}

std::vector<AlikeFindings> alikeAmong(const Findings& findings) {
    std::vector<AlikeFindings> sets;
    std::vector<std::vector<CutMessage>> cuts;
    for (const Finding& finding : findings) {
        CutMessage cut = cutAtFigures(finding.message);
        // Two findings about one take, or about none, are two things.
        const auto fits = [&](std::size_t set) {
            const Findings& members = sets[set].members;
            return !finding.take.empty() && !members.front().take.empty() &&
                   cuts[set].front().words == cut.words && members.front().reason == finding.reason &&
                   std::ranges::count(members, finding.take, &Finding::take) == 0;
        };
        std::size_t set = 0;
        while (set < sets.size() && !fits(set))
            ++set;
        sets.resize(std::max(sets.size(), set + 1));
        cuts.resize(sets.size());
        sets[set].members.push_back(finding);
        cuts[set].push_back(std::move(cut));
    }
    for (std::size_t set = 0; set < sets.size(); ++set)
        sets[set].message = commonMessage(sets[set].members, cuts[set]);
    return sets;
}

} // namespace

std::vector<FindingGroup> groupedByCause(const Findings& findings) {
    std::vector<FindingGroup> groups;
    for (const Finding& finding : findings) {
        const auto group = std::ranges::find_if(groups, [&](const FindingGroup& other) {
            return other.first().code == finding.code && other.first().severity == finding.severity &&
                   other.first().accepted == finding.accepted;
        });
        (group == groups.end() ? groups.emplace_back() : *group).members.push_back(finding);
    }
    for (FindingGroup& group : groups)
        group.alike = alikeAmong(group.members);
    std::ranges::stable_partition(groups, [](const FindingGroup& group) { return group.first().blocks(); });
    return groups;
}

std::vector<std::string> groupedLines(const Findings& findings) {
    std::vector<std::string> lines;
    for (const FindingGroup& group : groupedByCause(findings))
        for (const AlikeFindings& alike : group.alike) {
            std::vector<std::string> takes;
            for (const Finding& finding : alike.members)
                takes.push_back(finding.take);
            Finding all = alike.members.front();
            all.take = fmt::format("{}", fmt::join(takes, "; "));
            all.message = alike.message;
            lines.push_back(oneLine(all));
        }
    return lines;
}

void requireNoErrors(const Findings& findings) {
    std::string lines;
    Findings open = findings;
    std::erase_if(open, [](const Finding& finding) { return !finding.blocks(); });
    for (const std::string& line : groupedLines(open))
        lines += "\n" + line;
    if (!lines.empty())
        throw InputError("The takes have errors. Measure again, repair or accept each of them first.{}",
                         lines);
}

std::string withoutScriptTerms(const std::string& message) {
    static const QRegularExpression terms(R"( \[[a-z-]+\]$| \(--[a-z][^()]*\))",
                                          QRegularExpression::MultilineOption);
    return QString::fromStdString(message).remove(terms).toStdString();
}

} // namespace ambilab::lab
