#include "ui/calibration/comparison_view.hpp"

#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/table_view.hpp"
#include "ui/common/task_progress.hpp"
#include "ui/plot/chart_grid.hpp"
#include "ui/wizard/session_model.hpp"

#include <QModelIndex>
#include <QPushButton>
#include <QShowEvent>
#include <QVBoxLayout>
#include <algorithm>

namespace ambilab::ui {

ComparisonView::ComparisonView(const SessionModel& shared)
    : model(shared), table(new TableView(tr("Ranking"))), note(label({}, "muted")), charts(new ChartGrid),
      use(button(tr("Use this method"), this,
                 [this] { emit settingsChosen(*comparison->ranking.at(table->currentRow()).settings); })),
      messages(new Banner) {
    QPushButton* add = button(tr("Add other filters…"), this, [this] {
        if (const auto file = askForPath(this, PathKind::openFile, tr("Filters to judge on these takes"),
                                         filtersFilter())) {
            others.push_back(*file);
            invalidate();
        }
    });
    QPushButton* plot = button(tr("Plot"), this, [this] { charts->setVisible(charts->isHidden()); });
    plot->setCheckable(true);
    plot->setToolTip(tr("The selected rows over frequency, or else the first four."));
    charts->hide();
    note->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(table, 2);
    layout->addWidget(charts, 3);
    layout->addWidget(note);
    layout->addWidget(messages);
    layout->addLayout(row({use, plot, add,
                           button(tr("Export the table…"), this,
                                  [this] { messages->attempt([this] { table->exportTable(); }); }),
                           taskProgress(comparing), nullptr}));

    connect(table, &TableView::itemSelectionChanged, this, &ComparisonView::showSelection);
    connect(&comparing, &BackgroundTask::failed, this, [this](const QString& message) {
        others.clear();
        messages->say(Tone::error, message);
        messages->addAction(tr("Try again"), [this] { compare(); });
    });
}

void ComparisonView::invalidate() {
    comparison.reset();
    comparing.cancel();
    table->showTable({});
    if (isVisible())
        compare();
}

void ComparisonView::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    if (!comparison)
        compare();
}

void ComparisonView::compare() {
    messages->dismiss();
    use->setEnabled(false);
    if (!model.isAnalysed())
        return;
    note->setText(tr("Running every method on the takes …"));
    comparing.start(
        [session = model.session(), analyses = model.analyses(), files = others](Progress& progress) {
            return lab::compareMethods(session, analyses, files, progress);
        },
        [this](lab::Comparison result) {
            comparison = std::move(result);
            const lab::Table ranking = lab::comparisonTable(*comparison);
            table->showTable(ranking);
            note->setText(qt(ranking.title) + ". " + qt(ranking.note) +
                          (comparison->excluded.empty()
                               ? QString()
                               : tr(" Methods that these takes do not allow: %1 (point here to see why).")
                                     .arg(comparison->excluded.size())));
            QString reasons;
            for (const std::string& reason : comparison->excluded)
                reasons += "<p>" + qt(reason).toHtmlEscaped();
            note->setToolTip(reasons);
            showSelection();
        });
}

void ComparisonView::showSelection() {
    if (!comparison)
        return;
    std::vector<std::size_t> rows;
    for (const QModelIndex& index : table->selectionModel()->selectedRows())
        rows.push_back(index.row());
    use->setEnabled(rows.size() == 1 && comparison->ranking[rows.front()].settings);
    for (std::size_t n = 0;
         !table->selectionModel()->hasSelection() && n < std::min<std::size_t>(4, comparison->ranking.size());
         ++n)
        rows.push_back(n);
    charts->setCharts(lab::comparisonCharts(*comparison, rows), model.session().isSimulated());
}

} // namespace ambilab::ui
