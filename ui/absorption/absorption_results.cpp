#include "ui/absorption/absorption_results.hpp"

#include "measurement/absorption/codes.hpp"
#include "measurement/absorption/evaluate.hpp"
#include "measurement/absorption/import.hpp"
#include "measurement/absorption/materials_table.hpp"
#include "measurement/absorption/report.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/core/finding_groups.hpp"
#include "measurement/filters/session_filters.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/take_charts.hpp"
#include "ui/absorption/absorption_settings_panel.hpp"
#include "ui/absorption/construction_drawing.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/table_view.hpp"
#include "ui/forms/window_fields.hpp"
#include "ui/materials/material_controls.hpp"
#include "ui/plot/chart_grid.hpp"

#include <QLabel>
#include <QVBoxLayout>
#include <algorithm>
#include <functional>
#include <utility>

namespace ambilab::ui {

AbsorptionResults::AbsorptionResults(SessionModel& shared)
    : ResultsPage(shared), settings(new AbsorptionSettingsPanel), sample(comboBox()),
      resolution(choiceField<lab::Resolution>()), shadingNote(label({}, "muted")),
      save(button(tr("Export the table…"), this,
                  [this] {
                      exportText(tr("Export the table"), ".csv", "absorption.csv", [this] {
                          return lab::absorptionAsCsv(*result, chosen<lab::Resolution>(resolution),
                                                      model.session().isSimulated());
                      });
                  })),
      saveMaterials(
          button(tr("Export the materials…"), this,
                 [this] {
                     exportText(tr("Export the materials"), "-materials.csv", "materials.csv", [this] {
                         return lab::materialsAsCsv(*result, speedOfSound(model.session().temperature()),
                                                    model.session().isSimulated());
                     });
                 })),
      toLibrary(libraryButton(model, messages)), overview(new TableView(tr("All samples"))),
      ratings(new TableView(tr("Ratings"))), materials(new TableView(tr("Materials"))),
      construction(new ConstructionDrawing), constructionNote(label({})) {
    setSettingsPanel(settings);
    actions->addWidget(toLibrary);
    actions->addWidget(saveMaterials);
    actions->addWidget(save);
    actions->addWidget(reportButton());
    sample->setMinimumContentsLength(12);
    views->addBesideTabs(optionsBar({{tr("Sample"), sample}}));
    QWidget* options = optionsBar({{tr("Bands"), resolution}}, shadingNote);
    views->addTab({tr("Summary"), [this] { return std::vector{lab::absorptionChart(view())}; }, options});
    views->addTab({.name = tr("Table"), .page = overview});
    auto* forRooms = new QWidget;
    auto* both = new QVBoxLayout(forRooms);
    both->setContentsMargins({});
    both->addWidget(materials);
    both->addWidget(ratings);
    both->addWidget(
        label(tr("* From the fitted construction. Values in round brackets rely on bands that cannot be "
                 "trusted. Square brackets hold the range that the uncertainty allows. %1")
                  .arg(qt(translated(lab::ratingsNote))),
              "muted"));
    views->addTab({.name = tr("Materials"), .page = forRooms});
    auto* found = new QWidget;
    auto* column = new QVBoxLayout(found);
    column->setContentsMargins({});
    column->addWidget(construction, 1);
    column->addWidget(constructionNote);
    views->addDetail({.name = tr("Construction"), .page = found});
    views->addDetail({tr("Methods"), [this] { return std::vector{lab::methodsChart(view())}; }, options});
    views->addDetail({tr("Positions"), [this] { return std::vector{lab::positionsChart(view())}; }, options});
    views->addDetail(
        {tr("Reflection and impedance"),
         [this] { return lab::impedanceCharts(lab::bandsOf(view().sample.positions, view().resolution)); },
         options});
    views->addDetail(
        {tr("Model and random incidence"), [this] { return lab::modelCharts(view()); }, options});
    views->addDetail(
        {tr("Time window"),
         [this] {
             std::vector<lab::Chart> charts{lab::absorptionChart(view())};
             charts.front().title = tr("Absorption").toStdString();
             const lab::Session& session = model.session();
             if (const lab::SampleResult& shown = view().sample; shown.window)
                 charts.insert(
                     charts.begin(),
                     lab::windowChart(lab::withReferences(session, lab::takesOfSample(session, shown.index)),
                                      model.analyses(), *shown.window));
             return charts;
         },
         options});

    onEdit({sample, resolution}, this, [this] { showSample(); });
    connect(&views->charts(), &ChartGrid::handleMoved, &settings->windowFields(), &WindowFields::dragEndTo);
    connect(settings, &AbsorptionSettingsPanel::edited, this,
            [this] { change([this](lab::Session& s) { settings->applyTo(s, shownSample); }); });
    connect(settings, &AbsorptionSettingsPanel::filtersAsked, this,
            [this] { change([this](lab::Session& s) { toggleFilters(s); }); });
    connect(settings, &AbsorptionSettingsPanel::tubeAsked, this,
            [this] { change([this](lab::Session& s) { toggleTube(s); }); });
}

void AbsorptionResults::enter(const lab::Step& /*step*/) {
    shownSample = std::min(shownSample, lab::absorptionSettings(model.session()).samples.size() - 1);
    settings->showSettings(model.session(), shownSample);
    recompute();
}

void AbsorptionResults::change(const std::function<void(lab::Session&)>& edit) {
    lab::Session session = model.session();
    if (messages->attempt([&] {
            edit(session);
            model.saveSettings(session);
        }))
        enter({});
}

void AbsorptionResults::toggleFilters(lab::Session& session) {
    if (!session.filters.empty())
        session.filters.clear();
    else if (const auto set = askForPath(this, PathKind::openFile, tr("The microphone's filter set"),
                                         tr("Filter set (filters.json)")))
        session = lab::withFiltersStored(*model.folder(), *set);
}

void AbsorptionResults::toggleTube(lab::Session& session) {
    if (!lab::absorptionSettings(session).tube.points.empty())
        lab::absorptionSettings(session).tube = {};
    else if (const auto file =
                 askForPath(this, PathKind::openFile, tr("An impedance tube's curve: frequency, then α")))
        lab::absorptionSettings(session).tube = lab::readTubeCurve(*file);
}

void AbsorptionResults::forget() {
    result.reset();
    save->setEnabled(false);
    saveMaterials->setEnabled(false);
    toLibrary->setEnabled(false);
}

void AbsorptionResults::compute() {
    save->setEnabled(false);
    saveMaterials->setEnabled(false);
    toLibrary->setEnabled(false);
    computing.start(
        [place = model.folder()->path(), session = model.session(), analyses = model.analyses(),
         checked = model.findings()](Progress& progress) {
            return lab::evaluateAbsorption(session, analyses, checked, lab::sessionFilters(place, session),
                                           progress);
        },
        [this](lab::AbsorptionResult computed) {
            if (!model.isAnalysed())
                return;
            result = std::move(computed);
            const QString before = sample->currentText();
            sample->clear();
            for (const lab::SampleResult& measured : result->samples)
                sample->addItem(qt(measured.name));
            sample->setCurrentText(before);

            overview->showTable(lab::samplesTable(*result));
            ratings->showTable(lab::ratingsTable(*result));
            materials->showTable(lab::materialsTable(*result, speedOfSound(model.session().temperature())));
            save->setEnabled(true);
            saveMaterials->setEnabled(true);
            toLibrary->setEnabled(true);
            showSample();
        });
}

lab::AbsorptionView AbsorptionResults::view() const {
    return {model.session(), *result, result->samples.at(static_cast<std::size_t>(sample->currentIndex())),
            chosen<lab::Resolution>(resolution)};
}

void AbsorptionResults::showSample() {
    const lab::SampleResult& shown = view().sample;
    if (std::exchange(shownSample, shown.index) != shown.index)
        settings->showSettings(model.session(), shownSample);
    if (shown.window)
        settings->windowFields().showUsed(*shown.window);
    shadingNote->setText(qt(lab::untrustedText(shown.thirds)));
    construction->showFit(shown.fit);
    constructionNote->setText(qt(lab::reactionText(shown)));
    showResult({{tr("Trusted range of \"%1\"").arg(qt(shown.name)),
                 qt(lab::trustedText(shown.thirds)),
                 qt(lab::untrustedText(shown.thirds)),
                 {"uncertainty"},
                 shown.name + ":"},
                {(shown.rating.isTrusted ? tr("From the estimate of αs: class %1")
                                         : tr("From αs, partly untrusted: class %1"))
                     .arg(qt(lab::classText(shown.rating))),
                 qt(lab::ratingsText(shown.rating)), qt(translated(lab::ratingsNote))},
                {shown.question.empty() ? tr("Fitted construction: %1").arg(qt(lab::reactionName(shown)))
                                        : qt(shown.question),
                 qt(lab::fitText(shown.fit)), qt(lab::reactionText(shown))}},
               [this](const lab::ReportSettings& limits) {
                   return lab::evaluationOf(model.session(), *result, limits);
               });
}

std::vector<Remedy> AbsorptionResults::remediesFor(const lab::FindingGroup& group) {
    namespace codes = lab::codes;
    const lab::Code code = group.first().code;
    if (code == codes::oldFreeField || code == codes::freeFieldMoved)
        return goTo(tr("Go to the free field"), "free-field");
    if (code == codes::noTurnedTake)
        return goTo(tr("Measure the turned free field"), "turned");
    if (code == codes::edgeWaves || code == codes::secondHeight || code == codes::negativeAbsorption ||
        code == codes::airGap || code == codes::noConstruction)
        return goTo(tr("Describe the sample"), "samples");
    if (code == codes::bodyScatters)
        return goTo(tr("Measure the hard plate"), "plate");
    if (code == codes::plateCheck || code == codes::heightOrLevel)
        return goTo(tr("Check the heights"), "geometry");
    if (code == codes::estimatedSpacing)
        return goTo(tr("Enter the spacing"), "set-up");
    if (code == codes::earlyReflection)
        return {{tr("Show the time window"), [this] { views->open(tr("Time window")); }}};
    if (code == codes::simplerMethod)
        return {{tr("Use the exact method"), [this] {
                     change([](lab::Session& s) {
                         lab::absorptionSettings(s).method = lab::AbsorptionMethod::exact;
                     });
                 }}};
    return {};
}

} // namespace ambilab::ui
