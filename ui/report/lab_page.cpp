#include "ui/report/lab_page.hpp"

#include "measurement/session/lab_profile.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/picture.hpp"
#include "ui/common/preferences.hpp"
#include "ui/report/detail_controls.hpp"
#include "ui/report/lab_fields.hpp"
#include "ui/report/report_files.hpp"

#include <QBoxLayout>
#include <QLineEdit>
#include <utility>

namespace ambilab::ui {

LabPage::LabPage()
    : FormPage(tr("The lab and its equipment"),
               tr("Each new session takes a copy of this. Earlier sessions keep theirs."), tr("Save")),
      labFields(new LabFields) {
    fields->addWidget(labFields);
    QFormLayout* form = formGroup(tr("Sessions and documents"), fields);
    operatorName = addField(form, tr("Operator"), openField(tr("Default for new sessions")));
    folder = addField(form, tr("The lab's folder"),
                      new PathField(PathKind::openFolder, {}, qtPath(lab::labFolder({}))),
                      tr("New sessions go here. Computers that share it share these details, and never give "
                         "two documents one number."));
    prefix = addField(form, tr("Number prefix"), openField(tr("Optional; the year and a count follow")));

    const lab::LabProfile profile = preferences::labProfile();
    labFields->showFrom(profile);
    operatorName->setText(qt(profile.operatorName));
    folder->setPath(profile.folder);
    prefix->setText(qt(profile.numberPrefix));
    detailsOf = profile.folder;
    markSaved();
    connect(folder, &PathField::edited, this, [this] { messages->attempt([this] { takeOverFolder(); }); });
}

bool LabPage::takeOverFolder() {
    const lab::Path chosen = folder->path().value_or("");
    if (std::exchange(detailsOf, chosen) == chosen || chosen.empty() || !exists(chosen / lab::labDetailsName))
        return false;
    const lab::LabProfile theirs = lab::inLabFolder({}, chosen);
    labFields->showFrom(theirs);
    prefix->setText(qt(theirs.numberPrefix));
    messages->say(Tone::info, tr("This folder holds a lab's details, and they are shown above. Save to use "
                                 "them on this computer."));
    return true;
}

void LabPage::start() {
    if (takeOverFolder())
        return;
    lab::LabProfile profile{.operatorName = textIn(operatorName),
                            .folder = folder->path().value_or(""),
                            .numberPrefix = textIn(prefix)};
    labFields->applyTo(profile);
    task.start(
        [profile](Progress&) {
            if (!profile.lab.logo.empty())
                readPicture(profile.lab.logo, ambilab::tr("The logo"), largestPictureInDocument);
            lab::writeLabProfile(profile);
            return lab::sharedLabFolder(profile).value_or(lab::labProfileFile());
        },
        [this](const lab::Path& file) {
            markSaved();
            showDone(tr("Saved in %1.").arg(qtPath(file)));
        });
}

} // namespace ambilab::ui
