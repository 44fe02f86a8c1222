#include "ui/calibration/history_page.hpp"

#include "measurement/calibration/production/history.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/table_view.hpp"
#include "ui/common/theme.hpp"
#include "ui/plot/chart_grid.hpp"

#include <QFormLayout>

namespace ambilab::ui {

HistoryPage::HistoryPage()
    : FormPage(tr("Compare two calibrations"),
               tr("Shows which capsule of one microphone has drifted, and by how much."), tr("Compare")),
      earlier(new PathField(PathKind::openFolder)), later(new PathField(PathKind::openFolder)),
      table(new TableView(tr("Drift"))), charts(new ChartGrid) {
    auto* form = new QFormLayout;
    addField(form, tr("Earlier session"), earlier);
    addField(form, tr("Later session"), later);
    fields->addLayout(form);
    table->setFixedHeight(135);
    table->hide();
    charts->setMinimumHeight(250);
    fields->addWidget(table);
    fields->addWidget(charts, 1);
}

void HistoryPage::compare(const std::filesystem::path& first, const std::filesystem::path& second) {
    earlier->setPath(first);
    later->setPath(second);
    start();
}

void HistoryPage::start() {
    task.start([first = earlier->required(), second = later->required()](
                   Progress& progress) { return lab::compareSessions(first, second, progress); },
               [this](const lab::History& history) {
                   table->showTable(history.table);
                   table->show();
                   charts->setCharts(history.charts);
                   showDone({}, history.findings);
                   messages->say(Tone::info, qt(history.verdict));
               });
}

} // namespace ambilab::ui
