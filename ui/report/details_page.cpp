#include "ui/report/details_page.hpp"

#include "measurement/procedure/job.hpp"
#include "measurement/procedure/report_frame.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/session/lab_profile.hpp"
#include "measurement/session/session_json.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/picture.hpp"
#include "ui/common/preferences.hpp"
#include "ui/common/table_view.hpp"
#include "ui/report/lab_fields.hpp"
#include "ui/report/limit_fields.hpp"
#include "ui/report/order_fields.hpp"
#include "ui/report/report_files.hpp"

#include <QBoxLayout>
#include <QCheckBox>
#include <QHeaderView>
#include <QTabBar>
#include <QTabWidget>
#include <optional>

namespace ambilab::ui {

DetailsPage::DetailsPage(SessionAccess opened)
    : DetailsPage(std::move(opened), tr("Details"),
                  tr("These details are kept with the session, and appear on its documents. Any of them may "
                     "be left blank."),
                  tr("Save")) {}

DetailsPage::DetailsPage(SessionAccess opened, const QString& title, const QString& explanation,
                         const QString& action)
    : FormPage(title, explanation, action), access(std::move(opened)), tabs(new QTabWidget),
      job(new OrderFields(access.session().imported)), labFields(new LabFields),
      keepLab(new QCheckBox(tr("Start new sessions with these too"))),
      limits(new LimitFields(access.session())), history(new TableView(tr("History"))) {
    fields->addWidget(tabs);
    tabs->setDocumentMode(true);
    tabs->tabBar()->setAccessibleName(tr("Parts of the details"));
    insertTab(-1, tr("Job"), {job});
    auto* labActions = new QWidget;
    labActions->setLayout(row({keepLab, nullptr, button(tr("Use the lab's current details"), this, [this] {
                                   labFields->showFrom(preferences::labProfile(access.folder().path()));
                               })}));
    labActions->layout()->setContentsMargins({});
    insertTab(-1, tr("Lab and equipment"), {labFields, labActions});
    insertTab(-1, tr("Limits"), {limits, label(tr("Changes here apply to this session only."), "muted")});
    tabs->setTabVisible(tabs->count() - 1, !lab::jobOf(access.session()).limits().each.empty());
    tabs->addTab(history, tr("History"));
    showSession();

    // A lab's name holds for old and imported sessions too. Today's equipment may not.
    const lab::LabProfile profile = preferences::labProfile(access.folder().path());
    if (access.session().details.lab == lab::LabIdentity{})
        labFields->showIdentity(profile.lab);
    keepLab->setChecked(profile.lab == lab::LabIdentity{} && profile.reference == lab::Instrument{} &&
                        profile.calibrator == lab::Instrument{} &&
                        access.session().details.lab == lab::LabIdentity{});
    markSaved();
}

void DetailsPage::insertTab(int place, const QString& name, std::initializer_list<QWidget*> widgets) {
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setContentsMargins(0, 6, 0, 0);
    for (QWidget* widget : widgets)
        column->addWidget(widget);
    column->addStretch();
    tabs->insertTab(place, page, name);
}

void DetailsPage::showSession() {
    const lab::Session& session = access.session();
    job->showSession(session, access.folder().path());
    labFields->showFrom(session.details);
    labFields->showIdentity(session.details.lab.seenFrom(access.folder().path()));
    limits->showSession(session);
    history->showTable(lab::historyTable(session));
    for (int line = 0; line < history->rowCount(); ++line)
        history->item(line, history->columnCount() - 1)->setTextAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    history->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    history->horizontalHeader()->setSectionResizeMode(history->columnCount() - 1, QHeaderView::Stretch);
    history->verticalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
}

lab::Session DetailsPage::entered() const {
    lab::Session session = access.session();
    job->applyTo(session);
    labFields->applyTo(session.details);
    limits->applyTo(session);
    lab::validate(session);
    lab::requirePossibleDates(session);
    return session;
}

void DetailsPage::saveAnd(const std::function<void()>& next) {
    // The folder outlives the work: `access` is copied into it, and a task is waited for when its page goes.
    task.start(
        [session = entered(), photos = job->photos(), held = access, folder = &access.folder(),
         keep = keepLab->isChecked()](Progress&) {
            lab::Session changed = session;
            changed.details.photos.clear();
            for (const PhotoList::Entry& entry : photos)
                if (!entry.source.empty())
                    readPicture(entry.source, ambilab::tr("The photo"), largestPictureInDocument);
            for (const PhotoList::Entry& entry : photos)
                changed.details.photos.push_back(
                    {entry.source.empty() ? entry.photo.file : folder->storePhoto(entry.source),
                     entry.photo.caption});
            if (keep)
                lab::keepLabOf(changed.details);
            return changed;
        },
        [this, next](const lab::Session& changed) {
            messages->attempt([&] {
                lab::Session compared = access.session();
                compared.details.lab = compared.details.lab.seenFrom(access.folder().path());
                if (const std::string name = job->sessionName();
                    qt(name) != qt(access.folder().path().filename().string()).trimmed()) {
                    access.rename(name, changed);
                    preferences::addRecentSession(access.folder().path());
                } else if (lab::printSession(changed) != lab::printSession(compared)) {
                    access.save(changed);
                }
                showSession();
                emit saved();
                markSaved();
                next();
            });
        });
}

void DetailsPage::start() {
    saveAnd([this] { showDone(tr("Saved.")); });
}

} // namespace ambilab::ui
