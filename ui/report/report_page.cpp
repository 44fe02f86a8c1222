#include "ui/report/report_page.hpp"

#include "measurement/catalogue/sessions.hpp"
#include "measurement/present/verdict_words.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/session_report.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/desktop.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/preferences.hpp"
#include "ui/common/theme.hpp"
#include "ui/report/detail_controls.hpp"
#include "ui/report/limit_fields.hpp"
#include "ui/report/report_files.hpp"

#include <QBoxLayout>
#include <QFormLayout>
#include <QLineEdit>
#include <utility>

namespace ambilab::ui {

ReportPage::ReportPage(SessionAccess opened)
    : FormPage(
          tr("Report"),
          tr("The document as it stands now, with no number; \"Finish\" issues it. End the file's name in "
             ".pdf or .html."),
          tr("Write the report")),
      access(std::move(opened)), limits(new LimitFields(access.session())) {
    const lab::LabIdentity& own = access.session().details.lab;
    const lab::LabIdentity shown = own == lab::LabIdentity{}
                                       ? preferences::labProfile(access.folder().path()).lab
                                       : own.seenFrom(access.folder().path());
    QFormLayout* form = formGroup(tr("Report"), fields);
    labName = addField(form, tr("The lab's name"), new QLineEdit(qt(shown.name)));
    logo = addField(form, tr("Logo"),
                    new PathField(PathKind::openFile, tr("Image (*.png *.jpg *.jpeg)"), tr("None")));
    logo->setPath(shown.logo);
    file = addField(form, tr("Write to"), new PathField(PathKind::saveFile, "PDF (*.pdf);;HTML (*.html)"));
    file->setPath(access.folder().path().string() + ".pdf");
    fields->addWidget(limits);
    limits->showSession(access.session());
    markSaved();
}

void ReportPage::start() {
    const lab::Path output = file->required();
    lab::Session session = access.session();
    lab::LabIdentity& identity = session.details.lab;
    if (identity == lab::LabIdentity{})
        identity = preferences::labProfile(access.folder().path()).lab;
    identity.name = textIn(labName);
    identity.logo = logo->path().value_or("").string();
    limits->applyTo(session);
    if (identity != access.session().details.lab.seenFrom(access.folder().path()) ||
        session.limits != access.session().limits || session.limitsReason != access.session().limitsReason)
        access.save(session);
    limits->showSession(session);
    markSaved();
    task.start(
        [place = access.folder().path(), output, identity, stored = access.session()](Progress& progress) {
            requireReportName(output);
            lab::Report report =
                lab::makeReport(lab::checkedForCustomer(place, stored, progress), {}, progress);
            ReportImages images = loadImages(report);
            if (lab::LabProfile profile = lab::readLabProfile();
                profile.lab == lab::LabIdentity{} && identity != profile.lab) {
                profile.lab = identity;
                lab::writeLabProfile(profile);
            }
            return std::pair(std::move(report), std::move(images));
        },
        [this, output](const std::pair<lab::Report, ReportImages>& made) {
            messages->attempt([&] {
                write(output, drawReport(made.first, made.second, output),
                      qt(lab::verdictLine(made.first.evaluation)),
                      made.first.evaluation.verdict() == lab::Verdict::pass);
            });
        });
}

void ReportPage::write(const lab::Path& output, std::string bytes, const QString& verdict, bool passes) {
    task.start(
        [place = access.folder().path(), output, document = std::move(bytes)](Progress&) {
            saveReport(document, place, output);
            return qtPath(output);
        },
        [this, verdict, passes](const QString& written) {
            messages->say(passes ? Tone::good : Tone::warning,
                          tr("Wrote %1. It says: %2.").arg(written, verdict));
            messages->addAction(tr("Open it"), [this, written] {
                messages->attempt([&] { showOnDesktop(toPath(written)); });
            });
        });
}

} // namespace ambilab::ui
