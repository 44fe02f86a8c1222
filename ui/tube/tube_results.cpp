#include "ui/tube/tube_results.hpp"

#include "measurement/absorption/report_text.hpp"
#include "measurement/tube/codes.hpp"
#include "measurement/tube/report.hpp"
#include "ui/absorption/construction_drawing.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/table_view.hpp"
#include "ui/materials/material_controls.hpp"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>

namespace ambilab::ui {

TubeResults::TubeResults(SessionModel& shared)
    : ResultsPage(shared), sample(comboBox()), resolution(choiceField<lab::Resolution>()),
      note(label({}, "muted")), table(new TableView(tr("Third octaves"))),
      construction(new ConstructionDrawing),
      save(button(tr("Export the table…"), this,
                  [this] {
                      exportText(tr("Export the table"), ".csv", "tube.csv", [this] {
                          return lab::tubeAsCsv(model.session(), *result,
                                                chosen<lab::Resolution>(resolution));
                      });
                  })),
      toLibrary(libraryButton(model, messages)) {
    for (QPushButton* action : {toLibrary, save, reportButton()})
        actions->addWidget(action);
    sample->setMinimumContentsLength(12);
    views->addBesideTabs(optionsBar({{tr("Sample"), sample}}));
    QWidget* options = optionsBar({{tr("Bands"), resolution}}, note);
    views->addTab({tr("Summary"),
                   [this] {
                       return std::vector{lab::tubeChart(model.session(), *result, shown(),
                                                         chosen<lab::Resolution>(resolution))};
                   },
                   options});
    views->addTab({.name = tr("Table"), .page = table});
    views->addDetail(
        {tr("Specimens"), [this] { return std::vector{lab::specimensChart(model.session(), shown())}; }});
    views->addDetail({tr("Reflection and impedance"),
                      [this] {
                          std::vector<lab::Chart> charts = detailCharts();
                          charts.pop_back();
                          return charts;
                      },
                      options});
    views->addDetail({tr("Estimates for a diffuse field"),
                      [this] { return std::vector{detailCharts().back()}; }, options});
    views->addDetail({.name = tr("Construction"), .page = construction});
    onEdit({sample, resolution}, this, [this] { showSample(); });
}

void TubeResults::enter(const lab::Step& /*step*/) {
    recompute();
}

void TubeResults::forget() {
    result.reset();
    save->setEnabled(false);
    toLibrary->setEnabled(false);
}

void TubeResults::compute() {
    computing.start(
        [checked = model.checked()](Progress& progress) { return lab::evaluateTube(checked, progress); },
        [this](lab::TubeResult computed) {
            if (!model.isAnalysed())
                return;
            result = std::move(computed);
            const QString before = sample->currentText();
            sample->clear();
            for (const lab::TubeSampleResult& measured : result->samples)
                sample->addItem(qt(measured.name));
            sample->setCurrentText(before);
            save->setEnabled(true);
            toLibrary->setEnabled(true);
            showSample();
        });
}

const lab::TubeSampleResult& TubeResults::shown() const {
    return result->samples.at(static_cast<std::size_t>(sample->currentIndex()));
}

std::vector<lab::Chart> TubeResults::detailCharts() const {
    return lab::tubeDetailCharts(
        model.session(), lab::tubeBands(shown(), chosen<lab::Resolution>(resolution), model.session()));
}

void TubeResults::showSample() {
    const lab::TubeSampleResult& one = shown();
    table->showTable(lab::tubeTable(one));
    construction->showFit(one.fit);
    note->setText(qt(lab::untrustedText(one.thirds)));
    const QString basis = qt(lab::estimatesText(one));
    showResult({{tr("Trusted range of \"%1\"").arg(qt(one.name)),
                 qt(lab::trustedText(one.thirds)),
                 note->text(),
                 {"uncertainty"},
                 one.name + ":"},
                one.rating ? Figure{(one.rating->isTrusted ? tr("From the estimate of αs: class %1")
                                                           : tr("From αs, partly modelled: class %1"))
                                        .arg(qt(lab::classText(*one.rating))),
                                    qt(lab::ratingsText(*one.rating)), basis}
                           : Figure{tr("Ratings"), tr("Not given"), basis},
                {tr("Fitted construction"), qt(lab::fitText(one.fit))}},
               [this](const lab::ReportSettings& limits) {
                   return lab::evaluationOf(model.session(), *result, limits);
               });
}

std::vector<Remedy> TubeResults::remediesFor(const lab::FindingGroup& group) {
    const lab::Code code = group.first().code;
    if (code == lab::codes::tubeTemperature || code == lab::codes::tubeDistance ||
        code == lab::codes::tubesDiffer)
        return goTo(tr("Check the tube's dimensions"), "tubes");
    return code == lab::codes::noTubeCalibration ? goTo(tr("Calibrate"), "exchanged-1")
                                                 : std::vector<Remedy>{};
}

} // namespace ambilab::ui
