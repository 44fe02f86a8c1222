#include "ui/project/surveys_page.hpp"

#include "measurement/absorption/job.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/codes.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/project/project.hpp"
#include "measurement/room/job.hpp"
#include "measurement/tube/job.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/preferences.hpp"
#include "ui/common/table_view.hpp"
#include "ui/common/task_progress.hpp"
#include "ui/room/target_fields.hpp"

#include <QPushButton>

namespace ambilab::ui {

namespace {

bool isMeasuredSurvey(const std::map<std::string, lab::Session>& sessions, const QComboBox* choice) {
    const auto survey = sessions.find(choice->currentData().toString().toStdString());
    return survey != sessions.end() && !survey->second.takes.empty();
}

} // namespace

SurveysPage::SurveysPage(SessionModel& shared)
    : StepPage(shared), messages(new Banner), list(new TableView(tr("Sessions"))) {
    measure = button(tr("Measure the room"), this, [this] { measureRoom(); });
    const auto material = [this](const QString& text, const lab::Job& job) {
        return button(text, this, [this, &job] { measureMaterial(preferences::withLastSetUp(job.fresh())); });
    };
    auto* left = new QVBoxLayout;
    left->addWidget(label(tr("The sessions in this project"), "heading"));
    left->addWidget(list, 1);
    left->addLayout(row({measure, button(tr("Add a session…"), this, [this] { addSession(); }),
                         button(tr("Open it"), this, [this] { openSelected(); })}));
    left->addLayout(row({material(tr("Measure a material in situ"), lab::absorptionJob()),
                         material(tr("Measure a material in a tube"), lab::tubeJob())}));

    auto* right = new QVBoxLayout;
    QFormLayout* form = formGroup(tr("Room"), right);
    before = addField(form, tr("Before the works"), comboBox());
    after = addField(form, tr("After the works"), comboBox());
    volume = addField(form, tr("Volume"), fieldOrNone(tr("Not stated"), 1e7, 0, "m³", 10));
    target = new TargetFields(right);
    right->addStretch();

    auto* columns = new QHBoxLayout;
    columns->addLayout(left, 1);
    columns->addWidget(scrolling(right), 1);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(columns, 1);
    layout->addWidget(messages);
    layout->addLayout(row({taskProgress(task), nullptr,
                           button(tr("Continue"), this, [this] { emit nextAsked(); }, "primary")}));
    connect(list, &QTableWidget::cellDoubleClicked, this, &SurveysPage::openSelected);
    connect(before, &QComboBox::currentIndexChanged, this, [this] {
        measure->setText(isMeasuredSurvey(sessions, before) ? tr("Measure after the works")
                                                            : tr("Measure the room"));
    });
    connect(&task, &BackgroundTask::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
}

void SurveysPage::enter(const lab::Step& entered) {
    step = entered;
    messages->dismiss();
    refresh();
}

void SurveysPage::refresh(const std::string& added) {
    isShown = false;
    measure->setEnabled(false);
    task.start(
        [folder = model.folder()->path()](Progress&) {
            std::map<std::string, lab::Session> found;
            for (const std::string& name : lab::sessionsInProject(folder))
                try {
                    found.emplace(name, lab::readSession(folder / name));
                } catch (const InputError& error) {
                    lab::notify(lab::warning(lab::codes::unusedText, "{}", error.what()));
                }
            return found;
        },
        [this, added](std::map<std::string, lab::Session> found) {
            sessions = std::move(found);
            showSessions(added);
        });
}

void SurveysPage::showSessions(const std::string& added) {
    lab::ProjectSettings settings = lab::projectSettings(model.session());
    lab::Table table{
        "", {ambilab::tr("Session"), ambilab::tr("Job"), ambilab::tr("Takes"), ambilab::tr("Begun on")}};
    for (QComboBox* choice : {before, after}) {
        choice->clear();
        choice->addItem(tr("Not measured yet"), QString());
    }
    for (const auto& [name, session] : sessions) {
        table.rows.push_back({name,
                              std::string(session.job->spelling()),
                              {real(session.currentTakes().size()), 0},
                              session.created.substr(0, 10)});
        if (session.job != &lab::roomJob())
            continue;
        for (QComboBox* choice : {before, after})
            choice->addItem(qt(name), qt(name));
        if (name == added || name == settings.before)
            lab::adoptSurvey(settings, name, session);
    }
    list->showTable(table);
    before->setCurrentIndex(std::max(before->findData(qt(settings.before)), 0));
    after->setCurrentIndex(std::max(after->findData(qt(settings.after)), 0));
    volume->setValue(settings.volume.value_or(0));
    target->show(settings.target);
    isShown = true;
    measure->setEnabled(true);
}

bool SurveysPage::save(bool isConfirmed) {
    return !isShown || messages->attempt([&] {
        lab::Session session = isConfirmed ? confirmed(model.session(), step) : model.session();
        lab::ProjectSettings& settings = lab::projectSettings(session);
        settings.before = before->currentData().toString().toStdString();
        settings.after = after->currentData().toString().toStdString();
        settings.volume = givenIn(volume);
        settings.target = target->target();
        model.saveSettings(session);
    });
}

bool SurveysPage::commit() {
    return save(isMeasuredSurvey(sessions, before));
}

void SurveysPage::addSession() {
    if (!save(false))
        return;
    if (const auto source = askForPath(this, PathKind::openFolder, tr("A session to copy into the project")))
        task.start(
            [from = *source, folder = model.folder()->path()](Progress&) {
                std::ignore = lab::readSession(from);
                return lab::copyIntoProject(from, folder);
            },
            [this](const std::string& name) { refresh(name); });
}

void SurveysPage::openSelected() {
    if (list->currentRow() < 0)
        messages->say(Tone::info, tr("Select the session in the list first."));
    else if (save(false))
        emit sessionAsked(model.folder()->path() / std::next(sessions.begin(), list->currentRow())->first);
}

void SurveysPage::measureRoom() {
    if (!save(false))
        return;
    const lab::Path folder = model.folder()->path();
    const lab::ProjectSettings settings = lab::projectSettings(model.session());
    // A survey that was begun goes on.
    for (const std::string& name : {settings.before, settings.after})
        if (sessions.contains(name) && sessions.at(name).takes.empty()) {
            emit sessionAsked(folder / name);
            return;
        }
    const bool isFirst = settings.before.empty();
    task.start(
        [folder, project = model.session(), fresh = preferences::withLastSetUp(lab::roomJob().fresh())](
            Progress& progress) { return lab::startSurvey(project, folder, fresh, progress); },
        [this, folder, isFirst](const std::string& name) {
            QComboBox* choice = isFirst ? before : after;
            choice->addItem(qt(name), qt(name));
            choice->setCurrentIndex(choice->count() - 1);
            if (save(false))
                emit sessionAsked(folder / name);
        });
}

void SurveysPage::measureMaterial(const lab::Session& fresh) {
    if (save(false))
        task.start(
            [folder = model.folder()->path(), project = model.session(), fresh](Progress&) {
                lab::Path place = folder / lab::freeNameIn(folder, ambilab::tr("Material"));
                lab::createFilledSession(place, lab::asPartOf(project, folder, fresh),
                                         [](lab::SessionFolder&) {});
                return place;
            },
            [this](const lab::Path& place) { emit sessionAsked(place); });
}

} // namespace ambilab::ui
