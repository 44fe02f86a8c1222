#include "ui/shell/recent_work.hpp"

#include "measurement/register/register.hpp"
#include "measurement/register/register_index.hpp"
#include "ui/common/icons.hpp"
#include "ui/common/preferences.hpp"
#include "ui/common/text.hpp"

#include <QHeaderView>

namespace ambilab::ui {

namespace {

enum RecentColumn { nameColumn, dateColumn, verdictColumn, nextColumn };

/// What is unfinished has no verdict worth the wait.
bool isWorthJudging(const std::shared_ptr<const lab::RegisterEntry>& entry) {
    return entry->awaitsVerdict() && entry->nextStep.empty();
}

lab::Path recentIndex() {
    return lab::indexFileOf(lab::labProfileFile());
}

struct RecentState {
    QIcon icon;
    QString verdict;
    QString next;
};

RecentState stateOfEntry(const lab::RegisterEntry& entry) {
    if (!entry.fault.empty())
        return {makeIcon(Tone::warning), RecentWork::tr("No result"), qt(entry.fault)};
    if (!entry.nextStep.empty())
        return {makeIcon(Icon::open), RecentWork::tr("Unfinished"),
                RecentWork::tr("Resume: %1").arg(qt(entry.nextStep))};
    if (!entry.verdict)
        return {makeIcon(Icon::skipped), RecentWork::tr("Working …"), {}};
    const bool passes = entry.verdict == lab::Verdict::pass;
    return {makeIcon(passes                                ? Tone::good
                     : entry.verdict == lab::Verdict::fail ? Tone::error
                                                           : Tone::warning),
            qt(entry.verdictText()) + (entry.simulated ? RecentWork::tr(" (simulated)") : QString()),
            !entry.issue.empty() ? RecentWork::tr("Issued as %1").arg(qt(entry.issue))
            : passes             ? RecentWork::tr("Ready to issue")
                                 : qt(entry.failed)};
}

} // namespace

RecentWork::RecentWork() {
    setAccessibleName(tr("Recent sessions"));
    setHeaderLabels({tr("Session"), tr("Measured"), tr("Verdict"), tr("Next step")});
    setRootIsDecorated(false);
    setAllColumnsShowFocus(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    viewport()->setCursor(Qt::PointingHandCursor);
    header()->setSectionResizeMode(QHeaderView::Stretch);
    header()->setSectionResizeMode(dateColumn, QHeaderView::ResizeToContents);
    header()->setSectionResizeMode(verdictColumn, QHeaderView::ResizeToContents);

    std::vector<lab::Path> folders;
    for (const QString& folder : preferences::recentSessions()) {
        folders.push_back(toPath(folder));
        auto* item = new QTreeWidgetItem(this, {qtPath(folders.back().filename())});
        item->setData(nameColumn, Qt::UserRole, folder);
        item->setToolTip(nameColumn, "<p>" + folder.toHtmlEscaped());
        item->setSizeHint(nameColumn, {0, 26});
    }
    if (folders.empty()) {
        auto* none = new QTreeWidgetItem(this, {tr("There are no sessions yet. Without an audio interface, "
                                                   "every job runs in the virtual lab.")});
        none->setFlags(Qt::NoItemFlags);
        none->setFirstColumnSpanned(true);
        none->setSizeHint(nameColumn, {0, 26});
        setHeaderHidden(true);
        setFocusPolicy(Qt::NoFocus);
        viewport()->unsetCursor();
        return;
    }
    const auto open = [this](const QTreeWidgetItem* item) {
        emit sessionAsked(toPath(item->data(nameColumn, Qt::UserRole).toString()));
    };
    connect(this, &QTreeWidget::itemClicked, this, open);
    connect(this, &QTreeWidget::itemActivated, this, open);
    task.start(
        [folders, index = recentIndex()](Progress& progress) {
            return lab::listGivenSessions(folders, lab::readIndex(index), progress);
        },
        [this](const lab::RegisterEntries& listed) { showEntries(listed); });
}

void RecentWork::showEntries(const lab::RegisterEntries& entries) {
    for (const auto& entry : entries)
        for (int line = 0; line < topLevelItemCount(); ++line) {
            QTreeWidgetItem* item = topLevelItem(line);
            if (toPath(item->data(nameColumn, Qt::UserRole).toString()) != lab::Path(entry->folder))
                continue;
            const RecentState shown = stateOfEntry(*entry);
            item->setText(dateColumn, qt(entry->date()) + "  ");
            item->setIcon(verdictColumn, shown.icon);
            item->setText(verdictColumn, shown.verdict + "  ");
            item->setText(nextColumn, shown.next);
            item->setToolTip(nextColumn, "<p>" + shown.next.toHtmlEscaped());
        }
    judgeNext(entries);
}

void RecentWork::judgeNext(const lab::RegisterEntries& entries) {
    if (std::ranges::none_of(entries, isWorthJudging))
        return;
    task.start(
        [entries, index = recentIndex()](Progress& progress) {
            lab::RegisterEntries judged = entries;
            auto& next = *std::ranges::find_if(judged, isWorthJudging);
            next = std::make_shared<const lab::RegisterEntry>(lab::judgeEntry({}, *next, progress));
            lab::writeIndex(index, judged);
            return judged;
        },
        [this](const lab::RegisterEntries& judged) { showEntries(judged); });
}

} // namespace ambilab::ui
