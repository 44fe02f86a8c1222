#include "ui/report/finish_page.hpp"

#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/present/verdict_words.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/session_report.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/desktop.hpp"
#include "ui/common/path_field.hpp"
#include "ui/report/delivery_fields.hpp"
#include "ui/report/detail_controls.hpp"
#include "ui/report/report_files.hpp"

#include <QBoxLayout>
#include <QCheckBox>
#include <QLineEdit>
#include <QTabWidget>
#include <utility>

namespace ambilab::ui {

namespace {

/// With what a signed document is expected to name, and this one would leave open.
QString notYetIssued(const lab::Session& session) {
    QStringList open;
    for (const auto& [name, text] : {std::pair{FinishPage::tr("the lab"), session.details.lab.name},
                                     {FinishPage::tr("the operator"), session.operatorName},
                                     {FinishPage::tr("the customer"), session.details.customer}})
        if (text.empty())
            open << name;
    return FinishPage::tr("This session has not been issued yet.") +
           (open.isEmpty() ? QString()
                           : FinishPage::tr(" Not given yet, on the other tabs: %1.").arg(open.join(", ")));
}

} // namespace

FinishPage::FinishPage(const lab::Path& sessionFolder) : FinishPage(accessTo(sessionFolder)) {}

FinishPage::FinishPage(SessionAccess opened)
    : DetailsPage(
          std::move(opened), tr("Finish"),
          tr("The document and all results are computed once, and go into one folder that never changes."),
          tr("Issue")),
      verdict(new Banner), standing(label()),
      delivery(new DeliveryFields(lab::jobOf(access.session()).deliveryOffer())) {
    auto* box = new QWidget;
    auto* column = new QVBoxLayout(box);
    column->setContentsMargins({});
    verdict->setAccessibleName(tr("Verdict"));
    column->addWidget(verdict);
    form = formGroup(tr("Issue"), column);
    form->addRow(standing);
    newNumber = new QCheckBox(tr("This session is now for another test object: issue it under a new number"));
    form->addRow(newNumber);
    number = addField(form, tr("Number"), openField(tr("The lab's next number")));
    replaces = addField(form, tr("Replaces"), openField(tr("Another session's document, if any")));
    reason = addField(form, tr("Reason for the revision"), openField());
    folder = addField(form, tr("The customer's copy"), new PathField(PathKind::newFolder, {}, tr("None")),
                      tr("A new folder. The session keeps its own copy in any case."));
    insertTab(0, tr("Issue"), {box, delivery});
    tabs->setCurrentIndex(0);
    delivery->showSession(access.session());
    onEdit({replaces, newNumber}, this, [this] { showKindOfIssue(); });
    messages->attempt([this] {
        if (lab::Session found = lab::withIssuesRecorded(access.session(), access.folder().path());
            found.issues.size() > access.session().issues.size())
            access.save(std::move(found));
    });
    showNextIssue();
    showVerdict();
    connect(&judging, &BackgroundTask::failed, this,
            [this](const QString& message) { verdict->say(Tone::error, message); });
    if (!access.session().issues.empty())
        reason->setFocus();
    connect(tabs, &QTabWidget::currentChanged, this, [this] {
        try {
            if (access.session().issues.empty())
                standing->setText(notYetIssued(entered()));
            if (tabs->currentIndex() == 0)
                showVerdict();
        } catch (const InputError&) {
            // Issuing names the field that is wrong.
        }
    });
    connect(this, &DetailsPage::saved, this,
            [this] { folder->suggest(lab::suggestedCopyOf(access.session(), access.folder().path())); });
}

void FinishPage::showVerdict() {
    verdict->say(Tone::info, tr("Working out the verdict …"));
    judging.start(
        [place = access.folder().path(), session = entered()](Progress& progress) {
            return lab::evaluateSession(lab::recheck({place, session}, progress), {}, progress);
        },
        [this](const lab::Evaluation& evaluation) {
            const std::vector<std::string> reasons = lab::reasonsOfVerdict(evaluation);
            verdict->say(
                evaluation.verdict() == lab::Verdict::pass ? Tone::good : Tone::warning,
                tr("The document will say %1. %2")
                    .arg(qt(lab::verdictLine(evaluation)),
                         qt(reasons.empty() ? lab::explanationOf(evaluation) : reasons.front() + ".")));
        });
}

void FinishPage::showNextIssue() {
    const std::vector<lab::IssueRecord>& issues = access.session().issues;
    standing->setText(issues.empty()
                          ? notYetIssued(access.session())
                          : tr("Issued as %1 on %2. Issuing again makes revision %3, which replaces it.")
                                .arg(qt(issues.back().name()), qt(issues.back().time.substr(0, 10)),
                                     QString::number(issues.back().revision + 1)));
    newNumber->setChecked(false);
    form->setRowVisible(newNumber, !issues.empty());
    for (QLineEdit* field : {number, replaces, reason})
        field->clear();
    showKindOfIssue();
    folder->suggest(lab::suggestedCopyOf(access.session(), access.folder().path()));
    markSaved();
}

void FinishPage::showKindOfIssue() {
    const bool isRevision = request().isRevisionOf(access.session());
    nameAction(isRevision ? tr("Issue revision %1").arg(access.session().issues.back().revision + 1)
                          : tr("Issue"));
    form->setRowVisible(number, !isRevision);
    form->setRowVisible(replaces, !isRevision);
    form->setRowVisible(reason, isRevision || !textIn(replaces).empty());
}

lab::Session FinishPage::entered() const {
    lab::Session session = DetailsPage::entered();
    delivery->applyTo(session);
    return session;
}

lab::IssueRequest FinishPage::request() const {
    lab::IssueRequest asked{.destination = folder->path().value_or(""), .newNumber = newNumber->isChecked()};
    if (!asked.isRevisionOf(access.session())) {
        asked.number = textIn(number);
        asked.replaces = textIn(replaces);
    }
    if (asked.isRevisionOf(access.session()) || !asked.replaces.empty())
        asked.reason = textIn(reason);
    return asked;
}

void FinishPage::start() {
    lab::IssueRequest asked = request();
    // Whether the folder is free is for the disk to say, later.
    asked.destination.clear();
    const lab::Session session = entered();
    // What may be refused from here on is entered on the first tab.
    tabs->setCurrentIndex(0);
    lab::requireIssuable(session, asked);
    saveAnd([this] { compute(); });
}

void FinishPage::compute() {
    judging.abandon();
    verdict->dismiss();
    task.start(
        [place = access.folder().path(), session = access.session(), asked = request()](Progress& progress) {
            auto draft = std::make_shared<lab::IssueDraft>(place, lab::withIssuesRecorded(session, place),
                                                           asked, progress);
            ReportImages images = loadImages(draft->report());
            return std::pair(std::move(draft), std::move(images));
        },
        [this](const std::pair<std::shared_ptr<lab::IssueDraft>, ReportImages>& made) {
            messages->attempt([&] { seal(made.first, reportAsPdf(made.first->report(), made.second)); });
        });
}

void FinishPage::seal(const std::shared_ptr<lab::IssueDraft>& draft, std::string pdf) {
    task.start(
        [draft, document = std::move(pdf), session = access.session(),
         place = access.folder().path()](Progress&) {
            draft->seal(document);
            return lab::withIssuesRecorded(session, place);
        },
        [this, draft](const lab::Session& recorded) {
            try {
                access.save(recorded);
            } catch (const InputError& error) {
                // The issued folder is the truth, and the session learns of it when it is next finished.
                lab::notify(lab::warning(lab::codes::unfinishedFile,
                                         "It is issued, but the session could not note that. {}",
                                         error.what()));
            }
            conclude(*draft);
        });
}

void FinishPage::conclude(const lab::IssueDraft& draft) {
    showSession();
    showNextIssue();
    // A serial number that is scanned too early must not become a reason.
    setFocus();
    const lab::Report& report = draft.report();
    const lab::Path document = draft.document();
    messages->say(report.evaluation.verdict() == lab::Verdict::pass ? Tone::good : Tone::warning,
                  tr("Issued %1 into %2. It says: %3. %4")
                      .arg(qt(draft.record().name()), qtPath(document.parent_path()),
                           qt(verdictLine(report.evaluation)), qt(explanationOf(report.evaluation))));
    for (const auto& [words, target] :
         {std::pair{tr("Open it"), document}, {tr("Open the folder"), document.parent_path()}})
        messages->addAction(words,
                            [this, path = target] { messages->attempt([&] { showOnDesktop(path); }); });
    emit issued();
}

} // namespace ambilab::ui
