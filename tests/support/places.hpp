#pragma once

#include "measurement/core/paths.hpp"

#include <map>

namespace ambilab::test {

using lab::Path;

#ifdef _WIN32
/// A path that serves as an argument or other UTF-8 text, as any path does on Linux.
struct Place : Path {
    Place(Path place) : Path(std::move(place)) {}
    operator std::string() const { return string(); }
    template <class Name>
    Place operator/(const Name& name) const {
        return static_cast<const Path&>(*this) / Path(name);
    }
};
#else
using Place = Path;
#endif

/// A file among the reference recordings, which are not part of the project.
Place referenceData(const Path& relative = {});

#define NEEDS_REFERENCE_DATA()                                                                               \
    if (!std::filesystem::exists(ambilab::test::referenceData()))                                            \
    GTEST_SKIP() << "The reference recordings are not in " << ambilab::test::referenceData()

Place projectFile(const Path& relative);
Place fixture(const Path& relative);

/// Writes a file as another program would, past all of ambilab's guards.
void overwrite(const Path& file, std::string_view bytes);

/// Every file below a folder, by its name within that.
std::map<std::string, std::string> bytesBelow(const Path& folder);

/// A new folder that is deleted with this object.
class Scratch {
public:
    Scratch();
    ~Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    Place operator/(const Path& name) const { return folder / name; }
    /// The names in it, hidden ones too, sorted.
    [[nodiscard]] std::vector<std::string> contents() const;

private:
    Path folder;
};

} // namespace ambilab::test
