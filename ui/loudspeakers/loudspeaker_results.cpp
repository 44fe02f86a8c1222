#include "ui/loudspeakers/loudspeaker_results.hpp"

#include "measurement/core/finding_groups.hpp"
#include "measurement/loudspeakers/loudspeaker_charts.hpp"
#include "measurement/loudspeakers/report.hpp"
#include "measurement/loudspeakers/settings.hpp"
#include "measurement/loudspeakers/take_kinds.hpp"
#include "measurement/procedure/job.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/table_view.hpp"
#include "ui/wizard/session_model.hpp"

#include <QComboBox>

namespace ambilab::ui {

LoudspeakerResults::LoudspeakerResults(SessionModel& shared)
    : ResultsPage(shared), table(new TableView(tr("Loudspeakers as found"))),
      inversion(choiceField<dsp::Inversion>()), shelf(choiceField<dsp::ShelfPreset>()),
      save(button(tr("Save the decoder…"), this, [this] { saveDecoder(); })) {
    for (QComboBox* field : {inversion, shelf})
        field->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    inversion->setToolTip(
        tr("After a change, measure the adjusted loudspeakers again to see what it gains."));
    views->addTab({tr("Summary"), [this] { return lab::loudspeakerCharts(*result); },
                   optionsBar({{tr("Inverse filters"), inversion}, {tr("Shelf"), shelf}})});
    views->addTab({.name = tr("Positions"), .page = table});
    actions->addWidget(save);
    actions->addWidget(reportButton());
    onEdit({inversion}, this, [this] {
        lab::Session session = model.session();
        lab::loudspeakerSettings(session).inversion = chosen<dsp::Inversion>(inversion);
        // The adjusted take was played through the other filters.
        for (const lab::Step& step : lab::stepsOf(session))
            if (step.placement.kind == lab::adjustedTake &&
                lab::loudspeakerSettings(session).inversion !=
                    lab::loudspeakerSettings(model.session()).inversion)
                session = lab::withStepSkipped(session, step);
        messages->attempt([&] { model.save(session); });
    });
}

void LoudspeakerResults::enter(const lab::Step& /*step*/) {
    choose(inversion, lab::loudspeakerSettings(model.session()).inversion);
    recompute();
}

void LoudspeakerResults::forget() {
    result.reset();
    save->setEnabled(false);
}

void LoudspeakerResults::compute() {
    save->setEnabled(false);
    computing.start(
        [checked = model.checked()](Progress&) { return lab::adjustLoudspeakers(checked); },
        [this](lab::Adjustment computed) {
            result = std::move(computed);
            table->showTable(lab::adjustmentTable(*result));
            save->setEnabled(true);
            const QString meaning = tr("The spread between the loudspeakers' direct sounds, in level from "
                                       "200 Hz to 10 kHz and in arrival time.");
            showResult(
                {{tr("Loudspeakers"), QString::number(result->found.size())},
                 {tr("Spread before adjustment"), qt(lab::agreementText(result->before)), meaning},
                 {tr("Spread after adjustment"),
                  result->after ? qt(lab::agreementText(*result->after)) : tr("Not measured"), meaning}},
                [this](const lab::ReportSettings&) { return lab::evaluationOf(model.session(), *result); });
        });
}

void LoudspeakerResults::saveDecoder() {
    messages->attempt([this] {
        lab::requireNoErrors(result->findings);
        if (const auto folder = askForPath(this, PathKind::newFolder, tr("Save the decoder"), {},
                                           qtPath(model.folder()->path()) + " decoder")) {
            lab::writeAdjustedDecoder(*folder, *result,
                                      dsp::shelfOf(chosen<dsp::ShelfPreset>(shelf), result->found));
            messages->say(Tone::good,
                          tr("Saved %1. To play through it, load it as the layout on the Listen page.")
                              .arg(qtPath(*folder)));
        }
    });
}

} // namespace ambilab::ui
