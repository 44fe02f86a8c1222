#include "ui/reverberation_room/reverberation_results.hpp"

#include "measurement/reverberation_room/report.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/table_view.hpp"
#include "ui/materials/material_controls.hpp"
#include "ui/reverberation_room/reverberation_fields.hpp"

#include <QPushButton>

namespace ambilab::ui {

ReverberationResults::ReverberationResults(SessionModel& shared)
    : ResultsPage(shared), table(new TableView(tr("Third octaves"))),
      save(button(tr("Export the table…"), this,
                  [this] {
                      exportText(tr("Export the table"), ".csv", "reverberation-room.csv",
                                 [this] { return lab::reverberationAsCsv(model.session(), *result); });
                  })),
      toLibrary(libraryButton(model, messages)) {
    auto* column = new QVBoxLayout;
    const std::array forms{formGroup(tr("Sample and room"), column), formGroup(tr("The empty room"), column),
                           formGroup(tr("With the sample"), column)};
    column->addStretch();
    measures = new ReverberationFields(forms[0], forms[1], forms[2]);
    QWidget* panel = scrolling(column);
    panel->setFixedWidth(320);
    setSettingsPanel(panel);
    for (QPushButton* action : {toLibrary, save, reportButton()})
        actions->addWidget(action);
    views->addTab(
        {tr("Summary"), [this] { return std::vector{lab::reverberationChart(model.session(), *result)}; }});
    views->addTab({.name = tr("Table"), .page = table});
    views->addDetail(
        {tr("Reverberation times"), [this] { return std::vector{lab::reverberationTimesChart(*result)}; }});
    connect(measures, &ReverberationFields::edited, this, [this] {
        if (messages->attempt([this] {
                lab::Session session = model.session();
                measures->applyTo(lab::reverberationRoomSettings(session));
                model.saveSettings(session);
            }))
            recompute();
    });
}

void ReverberationResults::enter(const lab::Step& /*step*/) {
    measures->show(lab::reverberationRoomSettings(model.session()));
    recompute();
}

void ReverberationResults::forget() {
    result.reset();
    save->setEnabled(false);
    toLibrary->setEnabled(false);
}

void ReverberationResults::compute() {
    computing.start(
        [session = model.session()](Progress&) { return lab::evaluateReverberationRoom(session); },
        [this](lab::ReverberationResult computed) {
            result = std::move(computed);
            table->showTable(lab::reverberationTable(model.session(), *result));
            save->setEnabled(true);
            toLibrary->setEnabled(!result->curve.bands.empty());
            std::vector<Figure> figures;
            if (const std::optional<lab::Rating>& rating = result->rating)
                figures = {{tr("Class"),
                            rating->value.absorberClass ? qt(lab::likeliestClass(*rating)) : tr("None"),
                            tr("Range within the uncertainty: %1").arg(qt(lab::classText(*rating)))},
                           {tr("Ratings"), qt(lab::ratingsText(*rating))}};
            showResult(figures, [this](const lab::ReportSettings&) {
                return lab::evaluationOf(model.session(), *result);
            });
        });
}

} // namespace ambilab::ui
