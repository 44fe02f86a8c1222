#pragma once

#include "measurement/core/finding.hpp"

namespace ambilab::lab {

/// Findings that say the same of several takes.
struct AlikeFindings {
    Findings members;
    /// True of them all: where their figures differ, it gives the range, as in "after 1.2 to 1.9 ms".
    std::string message;
};

/// Findings of one code, of which all or none keep a result from being used.
struct FindingGroup {
    Findings members;
    std::vector<AlikeFindings> alike;

    [[nodiscard]] const Finding& first() const { return members.front(); }
};

/// Open errors come first, and otherwise the order is kept.
std::vector<FindingGroup> groupedByCause(const Findings& findings);

/// As oneLine(), but findings that are alike share a line, which names all their takes.
std::vector<std::string> groupedLines(const Findings& findings);

/// Throws InputError, listing them, while any errors are neither repaired nor accepted.
void requireNoErrors(const Findings& findings);

/// For the window and for documents: a message without the codes and options that it names for scripts.
std::string withoutScriptTerms(const std::string& message);

} // namespace ambilab::lab
