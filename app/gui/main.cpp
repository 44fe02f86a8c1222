#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/language.hpp"
#include "measurement/core/memory.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/core/output_run.hpp"
#include "measurement/core/programs.hpp"
#include "measurement/core/system.hpp"
#include "measurement/core/version.hpp"
#include "measurement/issuing/issue.hpp"
#include "measurement/present/verdict_words.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/session/details_json.hpp"
#include "ui/common/picture.hpp"
#include "ui/common/text.hpp"
#include "ui/report/report_files.hpp"
#include "ui/shell/main_window.hpp"

#include <QApplication>
#include <QCommandLineOption>
#include <QCommandLineParser>
#include <QIcon>
#include <QMessageBox>
#include <QTimer>
#include <set>

namespace {

// How `ambilab-cli report` and `issue` have their documents drawn. Paths and texts come escaped.

std::string bytesOf(const QString& argument) {
    return ambilab::lab::unescaped(argument.toStdString());
}

std::string writeReport(const ambilab::lab::Path& session, const QCommandLineParser& parser) {
    using namespace ambilab;
    const lab::Path file = bytesOf(parser.value("report"));
    ui::requireReportName(file);
    lab::ReportSettings settings = lab::parseReportSettings(parser.value("report-settings").toStdString());
    settings.logo = bytesOf(parser.value("logo"));
    Progress progress;
    const lab::Report report = lab::makeReport(
        lab::checkedForCustomer(session, lab::readSession(session), progress), settings, progress);
    ui::saveReport(ui::drawReport(report, ui::loadImages(report), file), session, file);
    return lab::verdictLine(report.evaluation);
}

std::string issueSession(const ambilab::lab::Path& session, const QCommandLineParser& parser) {
    using namespace ambilab;
    lab::SessionFolder folder = lab::openSession(session);
    lab::Session changed = lab::withIssuesRecorded(folder.session(), folder.path());
    changed.delivery = lab::parseJson<lab::Delivery>(bytesOf(parser.value("delivery")));
    changed.limits = lab::parseJson<lab::LimitValues>(bytesOf(parser.value("limits")));
    changed.limitsReason = bytesOf(parser.value("limits-reason"));
    if (changed.details.lab == lab::LabIdentity{})
        changed.details.lab = lab::labProfileFor(session).lab;
    Progress progress;
    lab::IssueDraft draft(folder.path(), changed,
                          {bytesOf(parser.value("number")), bytesOf(parser.value("replaces")),
                           bytesOf(parser.value("reason")), bytesOf(parser.value("issue")),
                           parser.value("new-number") == "1"},
                          progress);
    draft.seal(ui::reportAsPdf(draft.report(), ui::loadImages(draft.report())));
    // Saving the session is the point of no return, and from there on the exit status must say "issued".
    lab::divertInterrupts([](int /*signal*/) {});
    folder.save(lab::withIssuesRecorded(changed, folder.path()));
    return fmt::format("{}\n{}\n{}", lab::verdictLine(draft.report().evaluation), draft.record().name(),
                       draft.document().parent_path().string());
}

/// The outcome, or what went wrong, goes to the standard output.
int runForCommandLine(const QCommandLineParser& parser) {
    using namespace ambilab;
    std::set<std::string> said;
    const lab::NoticeListener listener([&](const lab::Finding& notice) {
        if (const std::string line = lab::oneLine(notice); said.insert(line).second)
            std::fputs((line + "\n").c_str(), stderr);
    });
    try {
        lab::useNamedTranslation();
        const lab::Path subject = bytesOf(parser.positionalArguments().value(0));
        lab::OutputRun outputs(parser.isSet("issue") ? "issue" : "report");
        if (parser.isSet("check-photo"))
            ui::readPicture(subject, tr("The photo"), ui::largestPictureInDocument);
        else
            fmt::print("{}\n",
                       parser.isSet("issue") ? issueSession(subject, parser) : writeReport(subject, parser));
        outputs.keep();
        return 0;
    } catch (const std::exception& error) {
        fmt::print("{}\n", error.what());
        return 1;
    }
}

int runWindow(const QStringList& sessions, bool quitWhenReady) {
    using namespace ambilab;
    ui::MainWindow window;
    window.show();
    if (!sessions.isEmpty())
        window.openSession(ui::toPath(sessions.front()));
    if (quitWhenReady)
        QTimer::singleShot(0, &window, [&window] {
            window.repaint();
            QApplication::quit();
        });
    return QApplication::exec();
}

} // namespace

int main(int argc, char** argv) {
    using namespace ambilab;
    lab::keepFreedMemory();
    lab::useByteStreams();
    lab::takeBackOutputsOnInterrupt();
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("ambilab");
    QApplication::setApplicationName("ambilab");
    QApplication::setApplicationVersion(ui::qt(lab::programVersion()));

    QCommandLineParser parser;
    parser.setApplicationDescription("Measurements with Ambisonic microphones.");
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addPositionalArgument("session", "A session's folder to open.", "[session]");
    for (const char* name : {"quit-when-ready", "check-photo"}) {
        QCommandLineOption flag(name);
        flag.setFlags(QCommandLineOption::HiddenFromHelp);
        parser.addOption(flag);
    }
    for (const char* name : {"report", "report-settings", "logo", "issue", "number", "new-number", "replaces",
                             "reason", "delivery", "limits", "limits-reason"}) {
        QCommandLineOption option(name, {}, "text");
        option.setFlags(QCommandLineOption::HiddenFromHelp);
        parser.addOption(option);
    }
    parser.process(application);
    if (parser.isSet("report") || parser.isSet("issue") || parser.isSet("check-photo"))
        return runForCommandLine(parser);

    lab::nameInstalledTranslation();
    try {
        lab::useNamedTranslation();
    } catch (const InputError& error) {
        QMessageBox::warning(nullptr, "ambilab", error.what());
    }
    QApplication::setDesktopFileName("ambilab");
    QApplication::setWindowIcon(QIcon(":/ambilab.png"));
    try {
        return runWindow(parser.positionalArguments(), parser.isSet("quit-when-ready"));
    } catch (const std::exception& error) {
        fmt::print(stderr, "ambilab: {}\n", error.what());
        QMessageBox::critical(nullptr, "ambilab", error.what());
        return 1;
    }
}
