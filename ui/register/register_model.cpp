#include "ui/register/register_model.hpp"

#include "measurement/core/text.hpp"
#include "ui/common/text.hpp"
#include "ui/common/theme.hpp"

#include <QColor>
#include <QStringList>
#include <algorithm>
#include <stdexcept>
#include <utility>
#include <vector>

namespace ambilab::ui {
namespace {

using Column = RegisterModel::Column;

Tone toneOfEntry(const lab::RegisterEntry& entry) {
    return entry.awaitsVerdict()                       ? Tone::info
           : entry.verdict == lab::Verdict::pass       ? Tone::good
           : entry.verdict == lab::Verdict::incomplete ? Tone::warning
                                                       : Tone::error;
}

std::string verdictText(const lab::RegisterEntry& entry) {
    if (!entry.verdict)
        return entry.fault.empty() ? "…" : tr("Cannot be read");
    return entry.verdictText() + (entry.simulated ? tr(" (simulated)") : "");
}

std::string issueText(const lab::RegisterEntry& entry) {
    if (entry.issue.empty())
        return {};
    const bool differs = entry.verdict && entry.issuedVerdict && entry.verdict != entry.issuedVerdict;
    return tr("{}, revision {}", entry.issue, entry.revision) +
           (!entry.duplicates.empty()          ? tr(", DUPLICATE")
            : !entry.replacedBy.empty()        ? tr(", replaced")
            : differs                          ? tr(", as {}", lab::titleOf(*entry.issuedVerdict))
            : !entry.changedSinceIssue.empty() ? tr(", changed after issue")
                                               : "");
}

std::string textIn(Column column, const lab::RegisterEntry& entry) {
    switch (column) {
    case Column::serial:
        return entry.serial;
    case Column::date:
        return entry.date();
    case Column::job:
        return entry.job;
    case Column::verdict:
        return verdictText(entry);
    case Column::issue:
        return issueText(entry);
    case Column::customer:
        return entry.customer;
    case Column::jobNumber:
        return entry.jobNumber;
    case Column::product:
        return !entry.item.empty() ? entry.item : !entry.recipe.empty() ? entry.recipe : entry.microphone;
    case Column::folder:
        return entry.folder;
    }
    throw std::logic_error("a column has no text");
}

} // namespace

void RegisterModel::setEntries(lab::RegisterEntries entries) {
    everything = std::move(entries);
    sort(static_cast<int>(sortedBy), direction);
}

void RegisterModel::setFilter(const lab::RegisterFilter& wanted) {
    lab::filtered({}, wanted);
    filter = wanted;
    refilter();
}

void RegisterModel::refilter() {
    beginResetModel();
    passing = lab::filtered(everything, filter);
    endResetModel();
}

void RegisterModel::sort(int column, Qt::SortOrder order) {
    sortedBy = static_cast<Column>(std::clamp(column, 0, columns - 1));
    direction = order;
    std::vector<std::pair<std::string, lab::RegisterEntries::value_type>> keyed;
    for (const auto& entry : everything)
        keyed.emplace_back(
            (sortedBy == Column::date ? "" : lab::sortingKey(textIn(sortedBy, *entry)) + '\n') + entry->time +
                '\n' + entry->folder,
            entry);
    std::ranges::sort(keyed, [order](const auto& a, const auto& b) {
        return order == Qt::AscendingOrder ? a.first < b.first : b.first < a.first;
    });
    std::ranges::transform(keyed, everything.begin(), [](const auto& pair) { return pair.second; });
    refilter();
}

int RegisterModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(passing.size());
}

int RegisterModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : columns;
}

QVariant RegisterModel::data(const QModelIndex& cell, int role) const {
    const lab::RegisterEntry& entry = *passing[static_cast<std::size_t>(cell.row())];
    const auto column = static_cast<Column>(cell.column());
    if (role == Qt::DisplayRole)
        return qt(lab::onOneLine(textIn(column, entry)));
    if (role == Qt::ForegroundRole && column == Column::verdict)
        return colourOf(toneOfEntry(entry));
    if (role == Qt::ForegroundRole && column == Column::issue && !entry.duplicates.empty())
        return colourOf(Tone::error);
    return {};
}

QVariant RegisterModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal || role != Qt::DisplayRole)
        return {};
    return QStringList{tr("Serial number"), tr("Date"),       tr("Job"),         tr("Verdict"), tr("Issued"),
                       tr("Customer"),      tr("Job number"), tr("Test object"), tr("Folder")}
        .value(section);
}

} // namespace ambilab::ui
