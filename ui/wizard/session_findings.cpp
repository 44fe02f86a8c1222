#include "ui/wizard/session_findings.hpp"

#include "measurement/procedure/job.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/step.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/findings_view.hpp"
#include "ui/common/text.hpp"
#include "ui/wizard/step_page.hpp"

#include <QInputDialog>

namespace ambilab::ui {

namespace {

// Until the takes are checked anew the findings on screen are stale, and a second click would undo a repair.

void repair(SessionModel& model, Banner& messages, const lab::Repair& remedy) {
    const QString afterwards = qt(remedy.afterwards);
    if (model.isAnalysed() && messages.attempt([&] { model.save(lab::repaired(model.session(), remedy)); }) &&
        !afterwards.isEmpty())
        messages.say(Tone::info, afterwards);
}

void accept(SessionModel& model, Banner& messages, const lab::Findings& shown) {
    if (!model.isAnalysed())
        return;
    // The list may be rebuilt while the question is open.
    const auto errors = std::make_shared<const lab::Findings>(shown);
    bool confirmed = false;
    const QString reason =
        QInputDialog::getText(
            messages.window(), QObject::tr("Accept the error"),
            QObject::tr("Why can the result be used in spite of it? The certificate will quote this."),
            QLineEdit::Normal, {}, &confirmed)
            .trimmed();
    if (confirmed && reason.isEmpty())
        messages.say(Tone::warning, QObject::tr("An error is accepted only with a reason."));
    else if (confirmed)
        messages.attempt([&] {
            lab::Session session = model.session();
            for (const lab::Finding& finding : *errors)
                session = lab::withAccepted(std::move(session), finding, reason.toStdString());
            model.save(session);
        });
}

void withdraw(SessionModel& model, Banner& messages, const lab::Findings& accepted) {
    lab::Session session = model.session();
    for (const lab::Finding& finding : accepted)
        session = lab::withAcceptanceWithdrawn(std::move(session), finding);
    if (model.isAnalysed())
        messages.attempt([&] { model.save(session); });
}

/// The step, or the turn, that made a finding's take.
std::optional<lab::Step> stepAbout(const lab::Finding& finding, const lab::Session& session) {
    if (finding.takeNumber == 0 || finding.takeNumber > session.takes.size())
        return std::nullopt;
    const std::string& id = session.takes[finding.takeNumber - 1].step;
    for (lab::Step& step : lab::stepsOf(session))
        if (step.id == id || std::ranges::count(step.parts, id, &lab::Step::id) > 0)
            return std::move(step);
    return std::nullopt;
}

} // namespace

FindingsView* sessionFindingsView(SessionModel& model, Banner* messages, StepPage* page) {
    auto* view = new FindingsView;
    view->takeTitle = [&model](const lab::Finding& finding) {
        const lab::Session& session = model.session();
        return qt(session.imported && finding.takeNumber > 0 && finding.takeNumber <= session.takes.size()
                      ? jobOf(session).titleOfImported(session, session.takes[finding.takeNumber - 1])
                      : finding.take);
    };
    view->remediesFor = [&model, messages, page](const lab::FindingGroup& group) {
        std::vector<Remedy> remedies;
        const lab::Findings& all = group.members;
        if (const auto mendable =
                std::ranges::find_if(all, [](const lab::Finding& f) { return f.repair && !f.accepted; });
            mendable != all.end())
            remedies.push_back(
                {qt(mendable->repair->action),
                 [&model, messages, remedy = *mendable->repair] { repair(model, *messages, remedy); },
                 QObject::tr("Correct the session, with no new measurement.")});
        if (const auto step = page != nullptr ? stepAbout(all.front(), model.session()) : std::nullopt)
            remedies.push_back(
                {model.session().imported ? QObject::tr("Show the take") : QObject::tr("Measure again"),
                 [page, id = step->id] { emit page->stepAsked(id); },
                 "<p>" + QObject::tr("Goes to \"%1\".").arg(qt(step->title)).toHtmlEscaped()});

        lab::Findings acceptable = all;
        std::erase_if(acceptable,
                      [](const lab::Finding& finding) { return !finding.blocks() || finding.hopeless; });
        if (!acceptable.empty())
            remedies.push_back(
                {acceptable.size() > 1 ? QObject::tr("Accept all %1").arg(acceptable.size())
                                       : QObject::tr("Accept"),
                 [&model, messages, acceptable] { accept(model, *messages, acceptable); },
                 QObject::tr(
                     "Leaves the fault in the result. The filter set and the report will state it.")});
        if (group.first().accepted)
            remedies.push_back({QObject::tr("Undo"),
                                [&model, messages, all] { withdraw(model, *messages, all); },
                                QObject::tr("Do not accept this error after all.")});
        return remedies;
    };
    return view;
}

} // namespace ambilab::ui
