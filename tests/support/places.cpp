#include "support/places.hpp"

#include <QTemporaryDir>
#include <algorithm>

namespace ambilab::test {

Path referenceData(const Path& relative) {
    return Path(AMBILAB_REFERENCE_DATA) / relative;
}

Path projectFile(const Path& relative) {
    return Path(AMBILAB_PROJECT) / relative;
}

Path fixture(const Path& relative) {
    return projectFile("tests/fixtures") / relative;
}

Scratch::Scratch() {
    // The blank in the name keeps every test honest about quoting.
    QTemporaryDir made(QDir::tempPath() + "/ambilab test-XXXXXX");
    made.setAutoRemove(false);
    folder = made.path().toStdString();
}

Scratch::~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
}

std::vector<std::string> Scratch::contents() const {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(folder))
        names.push_back(entry.path().filename().string());
    std::ranges::sort(names);
    return names;
}

} // namespace ambilab::test
