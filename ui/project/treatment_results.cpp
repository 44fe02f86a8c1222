#include "ui/project/treatment_results.hpp"

#include "measurement/catalogue/materials.hpp"
#include "measurement/materials/library.hpp"
#include "measurement/project/proposal.hpp"
#include "measurement/project/views.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/preferences.hpp"
#include "ui/common/table_view.hpp"
#include "ui/materials/library_page.hpp"
#include "ui/plot/chart_grid.hpp"
#include "ui/project/plan_editor.hpp"
#include "ui/room/audition_dialog.hpp"

#include <QEvent>
#include <QPlainTextEdit>
#include <QPushButton>

namespace ambilab::ui {

namespace {

QString messagesOf(const lab::Findings& findings) {
    QStringList lines;
    for (const lab::Finding& finding : findings)
        lines << qt(finding.message);
    return lines.join('\n');
}

QString middleOf(const dsp::PerOctave<Seconds>& times) {
    const Seconds mean = (times[2] + times[3]) / 2;
    return std::isnan(mean.value) ? QObject::tr("INR too low") : number(mean.value, 2) + " s";
}

} // namespace

TreatmentResults::TreatmentResults(SessionModel& shared)
    : ResultsPage(shared), editor(new PlanEditor), planChart(new ChartGrid), outlook(new Banner),
      heard(new TableView(tr("Audibility of the changes"))), works(new TableView(tr("Effect of the works"))),
      conclusions(new QPlainTextEdit), audition(button(tr("Listen…"), this, [this] { listen(); })) {
    views->addTab({tr("Summary"), [this] {
                       std::vector charts = lab::treatedOutline(*project, plan());
                       charts.insert(charts.begin(), lab::treatmentChart(*project, plan(), prediction));
                       charts.resize(std::min<std::size_t>(charts.size(), 2));
                       return charts;
                   }});
    views->addTab({.name = tr("Treatment"), .page = makePlanPage()});
    views->addTab({.name = tr("Before and after"), .page = makeComparisonPage()});
    views->addTab({.name = tr("Conclusions"), .page = makeConclusionsPage()});
    views->addDetail(
        {tr("Floor plan and section"), [this] { return lab::treatedOutline(*project, plan()); }});
    actions->addWidget(audition);
    actions->addWidget(reportButton());

    connect(editor, &PlanEditor::changed, this, &TreatmentResults::takePlan);
    connect(editor, &PlanEditor::proposalAsked, this, &TreatmentResults::propose);
    connect(editor, &PlanEditor::libraryAsked, this, [this] {
        auto* library = new LibraryPage(lab::labFolder(preferences::labProfile(model.folder()->path())), {});
        connect(library, &LibraryPage::backAsked, this, &TreatmentResults::recompute);
        library->openOver(this);
    });
    const auto refuse = [this](const QString& message) { messages->say(Tone::error, message); };
    connect(editor, &PlanEditor::refused, this, refuse);
    connect(&preparing, &BackgroundTask::failed, this, refuse);
    // The details hold the same text, as the notes.
    connect(&model, &SessionModel::changed, this, [this] {
        if (!conclusions->document()->isModified())
            conclusions->setPlainText(qt(model.session().details.notes));
    });
}

QWidget* TreatmentResults::makePlanPage() {
    auto* right = new QVBoxLayout;
    right->addWidget(planChart, 1);
    right->addWidget(outlook);
    auto* page = new QWidget;
    auto* columns = new QHBoxLayout(page);
    columns->setContentsMargins({});
    columns->addWidget(editor, 1);
    columns->addLayout(right, 1);
    return page;
}

QWidget* TreatmentResults::makeComparisonPage() {
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setContentsMargins({});
    column->addWidget(heard, 2);
    column->addWidget(works, 3);
    column->addWidget(label({}, "muted"));
    return page;
}

QWidget* TreatmentResults::makeConclusionsPage() {
    conclusions->setAccessibleName(tr("Conclusions"));
    conclusions->setTabChangesFocus(true);
    conclusions->setPlainText(qt(model.session().details.notes));
    conclusions->installEventFilter(this);
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setContentsMargins({});
    column->addWidget(label(tr("Your conclusions, with which the client's report begins."), "muted"));
    column->addWidget(conclusions, 1);
    return page;
}

bool TreatmentResults::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::FocusOut || event->type() == QEvent::Hide)
        commit();
    return ResultsPage::eventFilter(watched, event);
}

bool TreatmentResults::commit() {
    return !conclusions->document()->isModified() || messages->attempt([this] {
        lab::Session session = model.session();
        session.details.notes = conclusions->toPlainText().toStdString();
        model.saveSettings(session);
        conclusions->document()->setModified(false);
    });
}

void TreatmentResults::forget() {
    project.reset();
    audition->setEnabled(false);
}

void TreatmentResults::compute() {
    const lab::Path folder = model.folder()->path();
    computing.start(
        [folder, settings = lab::projectSettings(model.session()),
         lab = lab::labFolder(preferences::labProfile(folder))](Progress& progress) {
            return std::pair(lab::loadProject(folder, settings, false, progress),
                             lab::materialsForProject(folder, settings.plan, lab, progress));
        },
        [this](std::pair<lab::Project, std::vector<lab::Material>> loaded) {
            project = std::move(loaded.first);
            audition->setEnabled(true);
            lab::Session session = model.session();
            lab::ProjectSettings& settings = lab::projectSettings(session);
            if (std::exchange(settings.hasSimulatedSurvey, project->isSimulated()) != project->isSimulated())
                messages->attempt([&] { model.saveSettings(session); });
            editor->offer(std::move(loaded.second), project->room.shape);
            editor->showPlan(settings.plan);
            editor->showMargin(settings.margin);
            showPrediction();
        });
}

void TreatmentResults::takePlan() {
    messages->dismiss();
    if (project && messages->attempt([this] {
            std::ignore = lab::predict(project->room, editor->plan());
            lab::Session session = model.session();
            lab::projectSettings(session).plan = editor->plan();
            lab::projectSettings(session).margin = editor->margin();
            model.saveSettings(session);
        }))
        showPrediction();
    else
        outlook->say(
            Tone::error,
            tr("This plan cannot be built, so it is not saved. The curves show the last valid plan."));
}

void TreatmentResults::showPrediction() {
    if (!messages->attempt([this] { prediction = lab::predict(project->room, plan()); }))
        prediction = lab::predict(project->room, {});
    planChart->setCharts({lab::treatmentChart(*project, plan(), prediction)}, model.session().isSimulated());
    outlook->say(
        prediction.meetsTarget() && prediction.findings.empty() ? Tone::good : Tone::warning,
        (qt(lab::outlookText(*project, prediction)) + "\n" + messagesOf(prediction.findings)).trimmed());

    const lab::Table change = project->after ? lab::noticeableTable(*project) : lab::Table{};
    const lab::Table added = project->after ? lab::worksTable(*project, prediction) : lab::Table{};
    heard->showTable(change);
    works->showTable(added);
    works->parentWidget()
        ->findChild<QLabel*>({}, Qt::FindDirectChildrenOnly)
        ->setText(project->after
                      ? qt(change.note + " " + added.note)
                      : tr("Once the works are done, measure again under \"Surveys and target\"."));

    adviceOnFailure.reset();
    if (!project->after)
        adviceOnFailure.emplace(
            plan().empty()
                ? tr("Next: plan the treatment. This verdict is for the untreated room.")
                : tr("Next: carry out the plan, and measure again. This verdict is for the untreated room."),
            Remedy{plan().empty() ? tr("Plan the treatment") : tr("Show the plan"),
                   [this] { views->open(tr("Treatment")); }});

    const QString middle = tr("The mean at 500 Hz and 1 kHz, for the room in use.");
    std::vector<Figure> figures{
        {tr("Mid-frequency T in use, before"), middleOf(project->before->survey.timesInUse()), middle},
        {tr("Mid-frequency T, predicted"), plan().empty() ? tr("No plan yet") : middleOf(prediction.times),
         middle}};
    if (project->after)
        figures.push_back(
            {tr("Mid-frequency T, after"), middleOf(project->after->survey.timesInUse()), middle});
    if (!plan().empty() && !prediction.criteria.empty())
        figures.push_back({tr("Treatment plan"),
                           prediction.meetsTarget() ? tr("Meets the target") : tr("Misses the target"),
                           qt(lab::outlookText(*project, prediction))});
    showResult(figures,
               [this](const lab::ReportSettings&) { return lab::evaluationOf(model.session(), *project); });
}

void TreatmentResults::propose() {
    messages->attempt([this] {
        const lab::Proposal proposal =
            lab::propose(project.value().room, editor->tickedMaterials(), editor->margin());
        editor->showPlan(proposal.plan);
        takePlan();
        if (!proposal.findings.empty())
            messages->say(Tone::warning, messagesOf(proposal.findings));
        else
            messages->say(Tone::good, proposal.plan.empty() ? tr("The room needs no treatment.")
                                      : proposal.isByCost   ? tr("This plan has the least cost.")
                                                            : tr("This plan has the least area."));
    });
}

void TreatmentResults::listen() {
    preparing.start(
        [measured = project.value().before, expected = prediction](Progress& progress) {
            const lab::Survey& survey = measured->survey;
            auto both = std::make_shared<lab::Survey>();
            for (std::size_t n = 0; n < survey.positions.size(); ++n) {
                progress.report(real(n) / real(survey.positions.size()));
                both->positions.insert(both->positions.end(),
                                       {survey.positions[n], lab::predictedAt(survey, n, expected)});
            }
            return both;
        },
        [this](const std::shared_ptr<lab::Survey>& both) { (new AuditionDialog(both, 1, this))->open(); });
}

} // namespace ambilab::ui
