#include "support/places.hpp"

#include "measurement/core/system.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/issuing/checksums.hpp"

#include <QTemporaryDir>
#include <algorithm>
#include <fstream>

namespace ambilab::test {

// On Windows a path needs its drive, or the command line takes it for an option.

Place referenceData(const Path& relative) {
    return absolute(Path(AMBILAB_REFERENCE_DATA)) / relative;
}

Place projectFile(const Path& relative) {
    return absolute(Path(AMBILAB_PROJECT)) / relative;
}

Place fixture(const Path& relative) {
    return projectFile("tests/fixtures") / relative;
}

Scratch::Scratch() {
    // The blank in the name keeps every test honest about quoting.
    QTemporaryDir made(QDir::tempPath() + "/ambilab test-XXXXXX");
    made.setAutoRemove(false);
    folder = made.path().toStdString();
}

Scratch::~Scratch() {
    lab::removeWhole(folder);
}

std::vector<std::string> Scratch::contents() const {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(folder))
        names.push_back(entry.path().filename().string());
    std::ranges::sort(names);
    return names;
}

void overwrite(const Path& file, std::string_view bytes) {
    std::filesystem::remove(file);
    std::ofstream(file, std::ios::binary) << bytes;
}

std::map<std::string, std::string> bytesBelow(const Path& folder) {
    std::map<std::string, std::string> bytes;
    for (const std::string& file : lab::filesBelow(folder))
        bytes[file] = lab::readBytes(folder / file);
    return bytes;
}

} // namespace ambilab::test
