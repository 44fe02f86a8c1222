#include "measurement/session/lab_profile.hpp"

#include "measurement/core/output_guard.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/session/details_json.hpp"
#include "measurement/session/session.hpp"

#include <QStandardPaths>
#include <QString>

namespace ambilab::lab {

namespace {

/// All of a profile that the lab's computers share.
struct SharedDetails {
    LabProfile profile;
};

void describe(JsonFields& json, SharedDetails& shared) {
    json.format("ambilab lab", 1);
    json.withDefault("lab", shared.profile.lab);
    json.withDefault("reference", shared.profile.reference);
    json.withDefault("calibrator", shared.profile.calibrator);
    json.withDefault("number_prefix", shared.profile.numberPrefix);
    validate(shared.profile.reference);
    validate(shared.profile.calibrator);
}

struct ComputerSettings : SharedDetails {};

void describe(JsonFields& json, ComputerSettings& settings) {
    describe(json, static_cast<SharedDetails&>(settings));
    json.withDefault("operator", settings.profile.operatorName);
    std::string folder = settings.profile.folder.string();
    json.withDefault("folder", folder);
    settings.profile.folder = folder;
}

template <class Form>
std::optional<LabProfile> readProfile(const Path& file) {
    if (std::error_code ignored; !std::filesystem::exists(file, ignored))
        return std::nullopt;
    LabProfile profile = aboutFile(file, [&] { return parseJson<Form>(readText(file)).profile; });
    profile.lab = profile.lab.seenFrom(file.parent_path());
    return profile;
}

LabProfile withDetailsIn(const Path& folder, const LabProfile& own) {
    LabProfile profile = readProfile<SharedDetails>(folder / labDetailsName).value_or(own);
    profile.operatorName = own.operatorName;
    profile.folder = own.folder;
    return profile;
}

/// Returns the lab as it is stored there.
LabIdentity writeSharedDetails(const Path& folder, LabProfile profile) {
    const Path file = folder / labDetailsName;
    const OwnFiles own(folder);
    const std::optional<LabProfile> before = readProfile<SharedDetails>(file);
    if (printJson(SharedDetails{profile}) == printJson(SharedDetails{before.value_or(LabProfile{})}))
        return profile.lab;
    makeFolder(folder);
    profile.lab.logo = keepLogo(profile.lab.logo, folder, {});
    writeText(file, printJson(SharedDetails{profile}));
    return profile.lab.seenFrom(folder);
}

Path standardFolder(QStandardPaths::StandardLocation location) {
    return Path(QStandardPaths::writableLocation(location).toStdU16String()) / "ambilab";
}

} // namespace

Path labProfileFile() {
    const QString named = qEnvironmentVariable("AMBILAB_LAB");
    return named.isEmpty() ? standardFolder(QStandardPaths::GenericConfigLocation) / "lab.json"
                           : std::filesystem::absolute(named.toStdU16String());
}

LabProfile readLabProfile() {
    const LabProfile own = readProfile<ComputerSettings>(labProfileFile()).value_or(LabProfile{});
    const std::optional<Path> folder = sharedLabFolder(own);
    return folder ? withDetailsIn(*folder, own) : own;
}

LabProfile labProfileFor(const Path& sessionFolder) {
    std::error_code ignored;
    for (Path part = fullPathOf(sessionFolder); part.has_relative_path(); part = part.parent_path())
        if (exists(part / labDetailsName, ignored))
            return withDetailsIn(part, readLabProfile());
    return readLabProfile();
}

LabProfile inLabFolder(LabProfile profile, const Path& folder) {
    profile.folder = folder.empty() ? folder : std::filesystem::absolute(folder);
    const std::optional<Path> shared = sharedLabFolder(profile);
    return shared ? withDetailsIn(*shared, profile) : profile;
}

void writeLabProfile(const LabProfile& profile) {
    LabProfile stored = profile;
    if (!profile.folder.empty())
        makeFolder(profile.folder);
    if (const std::optional<Path> folder = sharedLabFolder(profile))
        stored.lab = writeSharedDetails(*folder, profile);
    const OwnFiles own(labProfileFile().parent_path());
    makeFolder(labProfileFile().parent_path());
    writeText(labProfileFile(), printLabProfile(stored));
}

void shareLabDetails() {
    const LabProfile profile = readLabProfile();
    if (const std::optional<Path> folder = sharedLabFolder(profile); folder && is_directory(*folder))
        writeSharedDetails(*folder, profile);
}

std::string printLabProfile(const LabProfile& profile) {
    return printJson(ComputerSettings{{profile}});
}

std::optional<Path> sharedLabFolder(const LabProfile& profile) {
    if (profile.folder.empty() && !qEnvironmentVariableIsEmpty("AMBILAB_LAB"))
        return std::nullopt;
    return labFolder(profile);
}

std::string keepLogo(const std::string& logo, const Path& folder, const Path& subfolder) {
    std::error_code ignored;
    if (!Path(logo).is_absolute() || !std::filesystem::is_regular_file(logo, ignored))
        return logo;
    // Named by content, so that a new logo leaves the old one to whatever still names it.
    const Path name =
        subfolder / fmt::format("logo-{:.12}{}", sha256Of(logo), lowerCase(Path(logo).extension().string()));
    if (!exists(folder / name, ignored)) {
        const OwnFiles own(folder);
        makeFolder(folder / subfolder);
        copyFile(logo, folder / name);
    }
    return name.generic_string();
}

void keepLabOf(const Details& details) {
    LabProfile profile = readLabProfile();
    profile.lab = details.lab;
    profile.reference = details.reference;
    profile.calibrator = details.calibrator;
    writeLabProfile(profile);
}

Path labFolder(const LabProfile& profile) {
    return profile.folder.empty() ? standardFolder(QStandardPaths::DocumentsLocation) : profile.folder;
}

Session withLab(Session session, const LabProfile& profile) {
    session.details.lab = profile.lab;
    session.details.reference = profile.reference;
    session.details.calibrator = profile.calibrator;
    if (session.operatorName.empty())
        session.operatorName = profile.operatorName;
    return session;
}

} // namespace ambilab::lab
