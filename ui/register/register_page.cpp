#include "ui/register/register_page.hpp"

#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/issuing/issue.hpp"
#include "measurement/register/register.hpp"
#include "measurement/register/register_index.hpp"
#include "measurement/register/register_views.hpp"
#include "measurement/session/lab_profile.hpp"
#include "ui/calibration/history_page.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/desktop.hpp"
#include "ui/common/page_stack.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/table_view.hpp"
#include "ui/plot/chart_grid.hpp"
#include "ui/register/filter_bar.hpp"
#include "ui/register/register_model.hpp"
#include "ui/report/finish_page.hpp"

#include <QHBoxLayout>
#include <QHeaderView>
#include <QItemSelection>
#include <QItemSelectionModel>
#include <QTableView>
#include <QVBoxLayout>
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace ambilab::ui {
namespace {

/// The rows are shown anew this often while verdicts come in.
constexpr Seconds betweenUpdates{2};

QString remarkOnEntry(const lab::RegisterEntry& entry) {
    QStringList parts{qt(entry.fault + entry.failed)};
    for (const std::string& remark : entry.remarksOnIssue())
        parts << qt(remark);
    if (entry.awaitsGainCheck())
        parts << RegisterPage::tr("The gains have not been checked since this unit was measured.");
    parts.removeAll(QString());
    if (parts.size() > 1 && !parts.front().endsWith('.'))
        parts.front() += '.';
    return parts.join(' ');
}

} // namespace

RegisterPage::RegisterPage()
    : folder(new PathField(PathKind::openFolder)), filters(new FilterBar), model(new RegisterModel(this)),
      table(new QTableView), remark(label()), state(label({}, "muted")), messages(new Banner) {
    QLabel* title = label(tr("Register"), "title");
    title->setWordWrap(false);
    folder->setAccessibleName(tr("Folder"));
    QHBoxLayout* heading = row({title, folder, button(tr("Rescan"), this, [this] {
                                    messages->attempt([this] { load(folder->required()); });
                                })});
    heading->setStretch(1, 1);
    heading->insertSpacing(1, 24);
    makeTable();
    remark->setFixedHeight(2 * fontMetrics().lineSpacing() + 4);
    remark->setAlignment(Qt::AlignTop);
    remark->setTextInteractionFlags(Qt::TextSelectableByMouse);

    auto* layout = new QVBoxLayout(this);
    layout->addLayout(heading);
    layout->addWidget(filters);
    layout->addWidget(table, 1);
    layout->addWidget(remark);
    layout->addWidget(messages);
    layout->addWidget(state);
    layout->addLayout(makeActions());

    connect(folder, &PathField::edited, this, [this] {
        if (const auto place = folder->path(); place && *place != root)
            load(*place);
    });
    connect(filters, &FilterBar::edited, this, [this] {
        messages->dismiss();
        messages->attempt([this] { model->setFilter(filters->filter()); });
    });
    for (BackgroundTask* each : {&task, &exporting})
        connect(each, &BackgroundTask::failed, this, [this](const QString& message) {
            messages->say(Tone::error, message);
            showState();
        });
    messages->attempt([this] {
        folder->setPath(lab::labFolder(lab::readLabProfile()));
        load(folder->required());
    });
    showState();
    filters->setFocus();
}

void RegisterPage::makeTable() {
    table->setAccessibleName(tr("Sessions"));
    table->setModel(model);
    table->setSelectionBehavior(QAbstractItemView::SelectRows);
    table->setTabKeyNavigation(false);
    table->setAlternatingRowColors(true);
    table->setShowGrid(false);
    table->setWordWrap(false);
    table->verticalHeader()->hide();
    table->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 7);
    QHeaderView* header = table->horizontalHeader();
    header->setHighlightSections(false);
    header->setStretchLastSection(true);
    header->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    header->setSortIndicator(static_cast<int>(RegisterModel::Column::date), Qt::DescendingOrder);
    table->setSortingEnabled(true);
    constexpr std::array widths{120, 90, 100, 195, 270, 130, 95, 140};
    for (std::size_t column = 0; column < widths.size(); ++column)
        table->setColumnWidth(static_cast<int>(column), widths[column]);

    connect(model, &QAbstractItemModel::modelAboutToBeReset, this, [this] {
        keptChoice.clear();
        for (const auto& entry : chosenEntries())
            keptChoice.insert(entry->folder);
    });
    connect(model, &QAbstractItemModel::modelReset, this, &RegisterPage::restoreChoice);
    connect(table->selectionModel(), &QItemSelectionModel::selectionChanged, this, &RegisterPage::showState);
    connect(table, &QAbstractItemView::activated, this, [this](const QModelIndex& cell) {
        emit sessionAsked(root / model->shown()[static_cast<std::size_t>(cell.row())]->folder);
    });
}

QBoxLayout* RegisterPage::makeActions() {
    QHBoxLayout* line =
        row({button(Icon::back, tr("Back to the start"), this, [this] { emit backAsked(); }), nullptr});
    const auto add = [&](const QString& text, std::size_t rows, const QString& tip,
                         const std::function<void()>& action, const char* role = nullptr) {
        QPushButton* made = button(
            text, this,
            [this, action] {
                messages->dismiss();
                messages->attempt(action);
            },
            role);
        made->setToolTip(tip);
        line->addWidget(made);
        rowActions.push_back({made, rows});
    };
    add(tr("Export CSV…"), 0, tr("Exports the rows that are shown, with all their columns."),
        [this] { exportTable(); });
    add(tr("Yield"), 0, tr("The yield of the calibrations that are shown."),
        [this] { showOverview(tr("Yield"), lab::yieldTable(model->shown()), {}); });
    add(tr("Overlay"), 0,
        tr("Overlays the selected rows, the batch of one selected row, or else all rows that are shown."),
        [this] { overlay(); });
    add(tr("Drift"), 1, tr("Plots all calibrations of the selected row's serial number."),
        [this] { showDrift(); });
    add(tr("Compare two"), 2, tr("Choose two calibrations, the second with Ctrl."), [this] { compare(); });
    add(tr("Document"), 1, tr("Opens the certificate or report that was last issued."),
        [this] { openDocument(); });
    add(tr("Reissue…"), 1, tr("Issues the chosen session, or its next revision."), [this] { reissue(); });
    add(tr("Open"), 1, {}, [this] { emit sessionAsked(root / chosenEntries().front()->folder); }, "primary");
    return line;
}

void RegisterPage::load(const std::filesystem::path& place) {
    root = place;
    checked = false;
    messages->dismiss();
    model->setEntries({});
    task.start([place](Progress&) { return lab::readIndex(lab::indexFileOf(place)); },
               [this](const lab::RegisterEntries& indexed) {
                   refresh(indexed);
                   showEntries(indexed);
               });
}

void RegisterPage::offerAsLabFolder() {
    if (root == lab::labFolder(lab::readLabProfile()))
        return;
    messages->say(Tone::info, tr("New sessions and recipes go to another folder than this."));
    messages->addAction(tr("Make this the lab's folder"), [this] {
        messages->attempt([this] {
            lab::writeLabProfile(lab::inLabFolder(lab::readLabProfile(), root));
            messages->dismiss();
        });
    });
}

void RegisterPage::refresh(const lab::RegisterEntries& known) {
    task.start(
        [place = root, known](Progress& progress) {
            // A new lab has no folder until its first session.
            const bool isNew =
                !exists(place) && known.empty() && place == lab::labFolder(lab::readLabProfile());
            return isNew ? known : lab::listSessions(place, known, progress);
        },
        [this](const lab::RegisterEntries& listed) {
            checked = true;
            showEntries(listed);
            judgeMore();
            offerAsLabFolder();
        });
}

void RegisterPage::judgeMore() {
    lab::RegisterEntries entries = model->all();
    if (std::ranges::none_of(entries, &lab::RegisterEntry::awaitsVerdict))
        return;
    // What the user has searched for comes first.
    const std::set shown(model->shown().begin(), model->shown().end());
    std::ranges::stable_partition(entries, [&](const auto& entry) { return shown.contains(entry); });
    task.start(
        [place = root, entries](Progress& progress) {
            lab::RegisterEntries judged = lab::judgeSessions(place, entries, betweenUpdates, progress);
            lab::writeIndex(lab::indexFileOf(place), judged);
            return judged;
        },
        [this](const lab::RegisterEntries& judged) {
            model->setEntries(judged);
            judgeMore();
        });
}

void RegisterPage::showEntries(const lab::RegisterEntries& entries) {
    filters->offerCustomers(entries);
    model->setEntries(entries);
}

lab::RegisterEntries RegisterPage::chosenEntries() const {
    lab::RegisterEntries entries;
    for (const QItemSelectionRange& range : table->selectionModel()->selection())
        for (int line = range.top(); line <= range.bottom(); ++line)
            entries.push_back(model->shown()[static_cast<std::size_t>(line)]);
    return entries;
}

void RegisterPage::restoreChoice() {
    const lab::RegisterEntries& shown = model->shown();
    QItemSelection choice;
    for (std::size_t n = 0; n < shown.size(); ++n)
        // A search that finds one session has chosen it.
        if (const int line = static_cast<int>(n); shown.size() == 1 || keptChoice.contains(shown[n]->folder))
            choice.select(model->index(line, 0), model->index(line, RegisterModel::columns - 1));
    table->selectionModel()->select(choice, QItemSelectionModel::ClearAndSelect);
    showState();
}

void RegisterPage::showState() {
    const lab::RegisterEntries entries = chosenEntries();
    for (const RowAction& action : rowActions)
        action.button->setEnabled(action.rows == 0 ? !model->shown().empty() : entries.size() == action.rows);
    remark->setText(entries.size() == 1 ? remarkOnEntry(*entries.front()) : QString());

    QString text = tr("%1 of %2 sessions.").arg(model->shown().size()).arg(model->all().size());
    if (const auto faults =
            std::ranges::count_if(model->all(), [](const auto& entry) { return !entry->fault.empty(); }))
        text += tr(" Cannot be read: %1.").arg(faults);
    if (const auto twins =
            std::ranges::count_if(model->all(), [](const auto& entry) { return !entry->duplicates.empty(); }))
        text += tr(" Sessions that share a document's number: %1.").arg(twins);
    if (!checked)
        text += task.isRunning() ? tr(" Looking through the folder…")
                                 : tr(" They have not been checked against their folders.");
    else if (const auto open = std::ranges::count_if(model->all(), &lab::RegisterEntry::awaitsVerdict))
        text += tr(" Verdicts still to be worked out: %1.").arg(open);
    state->setText(text);
}

void RegisterPage::openDocument() {
    const lab::Path session = root / chosenEntries().front()->folder;
    showOnDesktop(lab::issuedDocument(lab::withIssuesRecorded(lab::readSession(session), session), session));
}

void RegisterPage::reissue() {
    auto* page = new FinishPage(root / chosenEntries().front()->folder);
    connect(page, &FinishPage::issued, this, [this] { refresh(model->all()); });
    page->openOver(this);
}

void RegisterPage::compare() {
    lab::RegisterEntries two = chosenEntries();
    std::ranges::sort(two, {}, &lab::RegisterEntry::time);
    auto* page = new HistoryPage;
    page->openOver(this);
    page->compare(root / two.front()->folder, root / two.back()->folder);
}

void RegisterPage::overlay() {
    lab::RegisterEntries units = chosenEntries();
    if (units.size() == 1 && !units.front()->batch.empty()) {
        const std::string batch = units.front()->batch;
        units = model->all();
        std::erase_if(units, [&](const auto& entry) { return entry->batch != batch; });
    } else if (units.size() < 2) {
        units = model->shown();
    }
    showOverview(tr("Overlay"), std::nullopt, lab::overlayCharts(units));
}

void RegisterPage::showDrift() {
    const lab::Drift drift = lab::driftOf(*chosenEntries().front(), model->all());
    showOverview(tr("Drift"), drift.table, {drift.chart});
}

void RegisterPage::exportTable() {
    const auto file =
        askForPath(this, PathKind::saveFile, tr("Export the register"), "CSV (*.csv)", "register.csv");
    if (!file)
        return;
    // Rows that await their verdict are judged first, so that the file has no gaps.
    messages->say(Tone::info, tr("Exporting…"));
    exporting.start(
        [place = root, entries = model->shown(), target = *file](Progress& progress) {
            lab::writeText(target, lab::tableAsCsv(lab::registerTable(
                                       lab::judgeSessions(place, entries, Seconds{HUGE_VAL}, progress))));
            return entries.size();
        },
        [this, target = *file](std::size_t rows) {
            messages->say(Tone::good, tr("Saved %1 rows in %2.").arg(QString::number(rows), qtPath(target)));
        });
}

void RegisterPage::showOverview(const QString& title, const std::optional<lab::Table>& figures,
                                const std::vector<lab::Chart>& charts) {
    auto* page = new QWidget;
    auto* layout = new QVBoxLayout(page);
    auto* trouble = new Banner;
    QHBoxLayout* buttons =
        row({button(Icon::back, tr("Back"), page, [page] { PageStack::around(*page).pop(page); }), nullptr});
    layout->addWidget(label(title, "title"));
    if (!charts.empty()) {
        auto* grid = new ChartGrid;
        grid->setCharts(charts, charts.front().simulated);
        layout->addWidget(grid, 2);
    }
    if (figures) {
        auto* view = new TableView(title);
        view->showTable(*figures);
        layout->addWidget(view, 1);
        layout->addWidget(label(qt(figures->note), "muted"));
        buttons->addWidget(button(tr("Export CSV…"), page,
                                  [trouble, view] { trouble->attempt([view] { view->exportTable(); }); }));
    }
    if (!isSettled())
        layout->addWidget(
            label(tr("Sessions whose verdict is still to be worked out are left out."), "muted"));
    layout->addWidget(trouble);
    layout->addLayout(buttons);
    PageStack::around(*this).push(page);
}

} // namespace ambilab::ui
