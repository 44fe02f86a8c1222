#include "ui/project/new_project_page.hpp"

#include "measurement/catalogue/sessions.hpp"
#include "measurement/project/job.hpp"
#include "measurement/project/project.hpp"
#include "measurement/session/session_folder.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/preferences.hpp"

#include <QLineEdit>

namespace ambilab::ui {

NewProjectPage::NewProjectPage()
    : FormPage(tr("Advise on a room"),
               tr("A project holds a room's surveys before and after the works, the materials that were "
                  "measured for it, the "
                  "treatment plan and the client's report."),
               tr("Start the project")) {
    QFormLayout* form = formGroup(tr("Project"), fields);
    customer = addField(form, tr("Customer"), new QLineEdit);
    site = addField(form, tr("Site"), new QLineEdit);
    room = addField(form, tr("Room"), new QLineEdit);
    survey = addField(
        form, tr("Existing survey"),
        new PathField(PathKind::openFolder, {}, tr("A session to copy in, if the room is measured already")));
    destination = addField(form, tr("New project"), new PathField(PathKind::newFolder));
    destination->suggest(preferences::suggestSessionFolder("project"));
}

void NewProjectPage::start() {
    lab::Session session = lab::withLab(lab::projectJob().fresh(), preferences::labProfile());
    const std::optional<lab::Path> source = survey->path();
    const std::optional<lab::Session> measured =
        source ? std::optional(lab::readSession(*source)) : std::nullopt;
    for (const auto& [field, detail] : {std::pair{customer, &lab::Details::customer},
                                        {site, &lab::Details::site},
                                        {room, &lab::Details::item}})
        session.details.*detail = field->text().trimmed().isEmpty() && measured
                                      ? measured->details.*detail
                                      : field->text().trimmed().toStdString();
    task.start(
        [session, source, measured, place = destination->required()](Progress&) {
            lab::createFilledSession(place, session, [&](lab::SessionFolder& folder) {
                lab::Session filled = folder.session();
                if (source && measured)
                    lab::adoptSurvey(lab::projectSettings(filled),
                                     lab::copyIntoProject(*source, folder.path()), *measured);
                folder.save(filled);
            });
            return place;
        },
        [this](const lab::Path& folder) { emit sessionAsked(folder); });
}

} // namespace ambilab::ui
