#include "ui/calibration/filters_page.hpp"

#include "measurement/filters/export_filters.hpp"
#include "measurement/filters/filter_charts.hpp"
#include "ui/calibration/array_view_fields.hpp"
#include "ui/calibration/export_page.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/findings_view.hpp"
#include "ui/common/path_field.hpp"

#include <QFormLayout>
#include <QSettings>

namespace ambilab::ui {

FiltersPage::FiltersPage()
    : ExplorerPage(tr("View and export filters")), description(label({}, "muted")),
      findings(new FindingsView(150)),
      exportButton(button(
          tr("Export for another tool…"), this,
          [this] { messages->attempt([this] { (new ExportPage(file->required()))->openOver(this); }); },
          "primary")) {
    QFormLayout* form = formGroup(tr("Filters"), fields);
    file = addField(form, tr("File"), new PathField(PathKind::openFile, filtersFilter()));
    file->setPath(toPath(QSettings().value("lastFilters").toString()));
    output = addField(form, tr("Output"), comboBox());
    fields->addWidget(description);
    aboveCharts->addWidget(findings);
    actions->addWidget(exportButton);
    connect(file, &PathField::edited, this, &FiltersPage::refresh);
    onEdit({output}, this, [this] { refresh(); });
}

ExplorerPage::Work FiltersPage::prepare() {
    exportButton->setEnabled(false);
    description->setText(tr("Choose a filter set's filters.json, or a packed matrix (a WAV file that holds a "
                            "whole filter matrix) from any program. To test it on real takes, add it under "
                            "Comparison in a calibration's results."));
    if (!file->path())
        return [] { return std::vector<lab::Chart>{}; };
    const lab::FilterSet set = lab::readAnyFilters(*file->path());
    const dsp::FilterMatrix& matrix = set.matrix;
    description->setText(tr("%1 %2\n%3 outputs from %4 inputs, %5 taps at %6 Hz.")
                             .arg(qt(set.microphone.name), qt(set.origin.serial),
                                  number(real(matrix.outputs()), 0), number(real(matrix.inputs()), 0),
                                  number(real(matrix.taps()), 0), number(matrix.rate().value, 0)));
    findings->showFindings(set.origin.findings);
    offerChannels(output, matrix.outputs());
    exportButton->setEnabled(true);
    return [set, channel = static_cast<std::size_t>(output->currentIndex())] {
        std::vector<lab::Chart> charts =
            lab::filterCharts(set.matrix, set.microphone, channel, {Hertz{1}, set.matrix.rate()});
        for (lab::Chart& chart : charts)
            chart.simulated = set.origin.simulated;
        return charts;
    };
}

} // namespace ambilab::ui
