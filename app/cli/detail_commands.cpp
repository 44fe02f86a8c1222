#include "changes.hpp"
#include "commands.hpp"
#include "issue_commands.hpp"
#include "limit_options.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/core/programs.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/session/details_json.hpp"
#include "measurement/session/history.hpp"
#include "measurement/session/lab_profile.hpp"
#include "measurement/session/session_json.hpp"

#include <algorithm>
#include <functional>
#include <set>

namespace ambilab::cli {
namespace {

/// `Holder` is the lab's profile or a session's details.
template <class Holder>
void addLabOptions(const Command& command, Changes<Holder>& changes) {
    const auto ofLab = [&](const char* name, const char* help, std::string lab::LabIdentity::* member) {
        changes.add(command, name, help, [member](Holder& holder) -> auto& { return holder.lab.*member; });
    };
    ofLab("--lab-name", "The lab's name", &lab::LabIdentity::name);
    ofLab("--address", "The lab's address", &lab::LabIdentity::address);
    ofLab("--approver", "Who signs for the lab", &lab::LabIdentity::approver);
    ofLab("--logo", "A PNG or JPEG file", &lab::LabIdentity::logo);
    for (const auto& each :
         {std::pair{"--reference", &Holder::reference}, {"--calibrator", &Holder::calibrator}}) {
        const auto ofInstrument = [&](const char* ending, const char* help, auto member) {
            changes.add(command, std::string(each.first) + ending, help,
                        [instrument = each.second, member](Holder& holder) -> auto& {
                            return holder.*instrument.*member;
                        });
        };
        ofInstrument("-type", "Its maker and type", &lab::Instrument::name);
        ofInstrument("-serial", "Its serial number", &lab::Instrument::serial);
        ofInstrument("-certificate", "The number of its last certificate", &lab::Instrument::certificate);
        ofInstrument("-due", "The last day on which that holds, as 2031-05-24", &lab::Instrument::due);
        ofInstrument("-uncertainty", "The expanded uncertainty that it states, in dB",
                     &lab::Instrument::uncertainty);
    }
}

/// So that it is found from any folder.
void anchorLogo(lab::LabIdentity& identity, const std::string& before) {
    if (identity.logo.empty() || identity.logo == before)
        return;
    lab::requireFile(identity.logo);
    identity.logo = std::filesystem::absolute(identity.logo).string();
}

void addLab(const Command& command) {
    auto& changes = command.arguments<Changes<lab::LabProfile>>();
    addLabOptions(command, changes);
    changes.add(command, "--operator", "For sessions that name none", &lab::LabProfile::operatorName);
    auto& folder = command.arguments<std::optional<lab::Path>>();
    command.option("--folder", folder,
                   "Where the lab keeps its sessions and these details. Those that it holds are taken over.");
    changes.add(command, "--number-prefix", "Stands before each document's number",
                &lab::LabProfile::numberPrefix);
    command.run([&changes, &folder] {
        lab::LabProfile profile = lab::readLabProfile();
        if (folder)
            profile = lab::inLabFolder(profile, *folder);
        if (const std::string logo = profile.lab.logo; changes.applyTo(profile) || folder) {
            anchorLogo(profile.lab, logo);
            lab::writeLabProfile(profile);
        }
        fmt::print("{}", lab::printLabProfile(lab::readLabProfile()));
        return exitDone;
    });
}

struct DetailArguments {
    lab::Path session;
    Changes<lab::Session> ofSession;
    Changes<lab::Details> ofDetails;
    LimitOptions limits;
    bool fromLab = false;
    bool defaultLimits = false;
    std::optional<lab::Path> photo;
    std::string caption;
    std::vector<std::size_t> photosToRemove;
    std::optional<std::string> name;
    std::vector<std::string> sampleNames;
    std::vector<lab::Code> accept;
    std::vector<lab::Code> withdraw;
    std::string reason;
};

void renameSample(lab::Session& session, const std::vector<std::string>& names) {
    if (names.size() != 2)
        throw UsageError("--rename-sample takes the present name and the new one.");
    std::vector<lab::Sample>& samples = lab::absorptionSettings(session).samples;
    const auto sample = std::ranges::find(samples, names[0], &lab::Sample::name);
    if (sample == samples.end())
        throw InputError("This session has no sample \"{}\".", names[0]);
    sample->name = names[1];
}

void removePhotos(std::vector<lab::Photo>& photos, const std::vector<std::size_t>& numbers) {
    for (const std::size_t number : std::set<std::size_t, std::greater<>>(numbers.begin(), numbers.end())) {
        if (number < 1 || number > photos.size())
            throw InputError("There is no photo {}: the session has {}, and they count from 1.", number,
                             photos.size());
        photos.erase(photos.begin() + static_cast<std::ptrdiff_t>(number - 1));
    }
}

void changeAcceptances(const DetailArguments& a, lab::Session& session) {
    if (!a.accept.empty() && lab::trimmed(a.reason).empty())
        throw UsageError("--accept needs --reason.");
    Progress progress;
    const lab::Findings findings = lab::loadAndCheck(a.session, progress).findings;
    for (const bool accepting : {false, true})
        for (const lab::Code code : accepting ? a.accept : a.withdraw) {
            bool found = false;
            for (const lab::Finding& finding : findings) {
                if (finding.code != code || finding.severity != lab::Severity::error ||
                    (!accepting && !finding.accepted))
                    continue;
                if (accepting && finding.hopeless)
                    throw InputError("This cannot be accepted. {}", lab::oneLine(finding));
                session = accepting ? lab::withAccepted(std::move(session), finding, a.reason)
                                    : lab::withAcceptanceWithdrawn(std::move(session), finding);
                found = true;
            }
            if (!found)
                throw InputError("This session has no {} \"{}\".", accepting ? "error" : "accepted error",
                                 lab::spellingOf(code));
        }
}

lab::Session changed(const DetailArguments& a, lab::Session session) {
    if (a.fromLab)
        session = lab::withLab(std::move(session), lab::labProfileFor(a.session));
    const std::string logo = session.details.lab.logo;
    a.ofSession.applyTo(session);
    a.ofDetails.applyTo(session.details);
    anchorLogo(session.details.lab, logo);
    const lab::LimitValues limits = session.limits;
    if (a.defaultLimits)
        session.limits.clear();
    a.limits.applyTo(session);
    lab::giveReasonForLimits(session, limits, a.reason);
    removePhotos(session.details.photos, a.photosToRemove);
    if (!a.sampleNames.empty())
        renameSample(session, a.sampleNames);
    if (!a.accept.empty() || !a.withdraw.empty())
        changeAcceptances(a, session);
    lab::validate(session);
    return session;
}

void printDetails(const lab::Session& session) {
    QJsonArray history;
    for (const lab::Event& event : session.history) {
        QJsonObject line = lab::toJson(event).toObject();
        line.insert("text", lab::toJson(lab::eventText(event)));
        history.append(line);
    }
    fmt::print("{}", lab::detail::print({{"serial", lab::toJson(session.serial)},
                                         {"operator", lab::toJson(session.operatorName)},
                                         {"temperature_c", lab::toJson(session.temperature())},
                                         {"temperature_assumed", !session.givenTemperature},
                                         {"details", lab::toJson(session.details)},
                                         {"limits", lab::toJson(session.limits)},
                                         {"limits_reason", lab::toJson(session.limitsReason)},
                                         {"delivery", lab::toJson(session.delivery)},
                                         {"issues", lab::toJson(session.issues)},
                                         {"history", history}}));
}

void addDetails(const Command& command) {
    using lab::Details;
    auto& a = command.arguments<DetailArguments>();
    command.option("session", a.session, "The session's folder").required();
    a.ofSession.add(command, "--serial", "The microphone's serial number", &lab::Session::serial);
    a.ofSession.add(command, "--operator", "Who measured", &lab::Session::operatorName);
    a.ofSession.add(command, "--temperature", "In °C; the result depends on it",
                    &lab::Session::givenTemperature);
    a.ofDetails.add(command, "--customer", "With their address", &Details::customer);
    a.ofDetails.add(command, "--site", "Where it was measured", &Details::site);
    a.ofDetails.add(command, "--job-number", "The lab's or the customer's", &Details::jobNumber);
    a.ofDetails.add(command, "--item", "What was measured, as the customer calls it", &Details::item);
    a.ofDetails.add(command, "--received", "When the test object reached the lab, as 2031-05-24",
                    &Details::received);
    a.ofDetails.add(command, "--measured", "When imported takes were made", &Details::measured);
    a.ofDetails.add(command, "--humidity", "Relative, in per cent", &Details::humidity);
    a.ofDetails.add(command, "--pressure", "Of the air, in kPa", &Details::pressure);
    a.ofDetails.add(command, "--notes", "For the document", &Details::notes);
    command.option("--photo", a.photo, "Add this PNG or JPEG file");
    command.option("--caption", a.caption, "... with this caption");
    command.option("--remove-photo", a.photosToRemove, "Take these photos out of the documents, from 1")
        .commaSeparated();
    command.flag("--from-lab", a.fromLab,
                 "Take the lab and its equipment as the command \"lab\" has them now");
    addLabOptions(command, a.ofDetails);
    command.option("--rename", a.name, "A new name for the session's folder");
    command.option("--rename-sample", a.sampleNames, "A sample's present name, and its new one");
    addAcceptOption(command, a.accept);
    command.option("--reason", a.reason, "Why those errors are accepted, or a recipe's limits loosened");
    command.option("--withdraw", a.withdraw, "Accept the errors with these codes no longer").commaSeparated();
    command.flag("--default-limits", a.defaultLimits, "First forget the limits that the session has");
    a.limits.addTo(command);
    command.run([&a] {
        // Only a change claims the session, so an open or archived one can be looked at.
        const lab::Session stored = lab::readSession(a.session);
        if (lab::printSession(changed(a, stored)) == lab::printSession(stored) && !a.photo && !a.name) {
            printDetails(stored);
            return exitDone;
        }
        lab::SessionFolder folder = lab::openSession(a.session);
        lab::Session session = changed(a, folder.session());
        if (a.photo) {
            lab::runOffScreen("ambilab", {"--check-photo", lab::escaped(a.photo->string())});
            session.details.photos.push_back({folder.storePhoto(*a.photo), a.caption});
        }
        if (a.name)
            folder.rename(*a.name, std::move(session));
        else
            folder.save(std::move(session));
        printDetails(folder.session());
        return exitDone;
    });
}

} // namespace

void addDetailCommands(const Command& program) {
    addLab(program.add("lab", "Set and print the lab and its equipment"));
    addDetails(
        program.add("details", "Set and print a session's customer, conditions and limits, and its history"));
}

} // namespace ambilab::cli
