#include "ui/calibration/data_sheet_view.hpp"

#include "measurement/calibration/presentation/data_sheet_report.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/table_view.hpp"
#include "ui/plot/chart_grid.hpp"

#include <QHBoxLayout>
#include <QHeaderView>
#include <QVBoxLayout>

namespace ambilab::ui {

DataSheetView::DataSheetView()
    : table(new TableView(tr("Data sheet"))), note(label({}, "muted")), charts(new ChartGrid),
      remark(label({}, "muted")) {
    table->setFixedHeight(152);
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    QHBoxLayout* top = row({table, note});
    top->setStretch(0, 2);
    top->setStretch(1, 1);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(top);
    layout->addWidget(charts, 1);
    layout->addWidget(remark);
}

void DataSheetView::showCalibration(const lab::Calibration& calibration) {
    const lab::Table sheet = lab::dataSheetTable(calibration);
    table->showTable(sheet);
    note->setText(qt(sheet.note));
    charts->setCharts(lab::maskCharts(calibration), calibration.set.origin.simulated);
    remark->setText(qt(lab::remarkOnAxes(calibration)));
    remark->setVisible(!remark->text().isEmpty());
}

} // namespace ambilab::ui
