#include "support/documents.hpp"

#include "measurement/absorption/settings.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/text_file.hpp"
#include "support/programs.hpp"

#include <QString>
#include <QStringList>
#include <fmt/ranges.h>
#include <stdexcept>

namespace ambilab::test {

std::vector<std::string> pagesOf(const Path& pdf) {
    const Outcome outcome = run("pdftotext", {"-layout", pdf, "-"});
    if (outcome.status != 0)
        throw std::runtime_error(outcome.err);
    std::vector<std::string> pages;
    for (const QString& page : QString::fromStdString(outcome.out).split('\f', Qt::SkipEmptyParts))
        pages.push_back(page.simplified().toStdString());
    return pages;
}

std::string textOf(const std::vector<std::string>& pages) {
    return fmt::format("{}", fmt::join(pages, " "));
}

ReleasedSessions::ReleasedSessions() : usualLab(qgetenv("AMBILAB_LAB")) {
    qputenv("AMBILAB_LAB", (scratch / "settings/lab.json").string().c_str());
}

ReleasedSessions::~ReleasedSessions() {
    qputenv("AMBILAB_LAB", usualLab);
}

Path ReleasedSessions::copyOf(const std::string& session, const std::string& name) {
    std::filesystem::copy(fixture("release-0.1") / session, scratch / name,
                          std::filesystem::copy_options::recursive);
    return scratch / name;
}

Path ReleasedSessions::copyOfLab() {
    std::filesystem::copy(fixture("release-14c1b2b/lab"), scratch / "lab",
                          std::filesystem::copy_options::recursive);
    std::filesystem::create_directory(scratch / "settings");
    const auto moved = [&](const Path& file) {
        return QString::fromStdString(lab::readText(file))
            .replace("/srv/example-lab", QString::fromStdString((scratch / "lab").generic_string()))
            .toStdString();
    };
    overwrite(scratch / "settings/lab.json", moved(fixture("release-14c1b2b/lab.json")));
    for (const auto& entry : std::filesystem::directory_iterator(scratch / "lab"))
        if (const Path file = entry.path() / "session.json"; exists(file))
            overwrite(file, moved(file));
    return scratch / "lab";
}

std::string ReleasedSessions::firstSampleOf(const Path& session) {
    return lab::absorptionSettings(lab::readSession(session)).samples.front().name;
}

} // namespace ambilab::test
