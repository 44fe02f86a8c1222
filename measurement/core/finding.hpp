#pragma once

#include "measurement/core/codes.hpp"
#include "measurement/core/names.hpp"

#include <fmt/format.h>
#include <functional>
#include <optional>

namespace ambilab::lab {

enum class Severity { warning, error };
constexpr auto namesOf(Severity) {
    return std::to_array<Name<Severity>>({{Severity::warning, "warning", translatable("Warning")},
                                          {Severity::error, "error", translatable("Error")}});
}

struct Session;

/// A correction of the session that needs no new measurement.
struct Repair {
    std::string action; ///< On its button.
    std::function<void(Session&)> apply;
    std::string afterwards; ///< What the user must know once it is done; may be empty.
};

/// Something that the user must know about a take or a result, with its remedy.
struct Finding {
    Code code;
    Severity severity = Severity::warning;
    std::string message;
    std::string take;           ///< Its name; empty if the finding is about the whole session.
    std::size_t takeNumber = 0; ///< 0 likewise.
    bool accepted = false;      ///< The user has chosen to go on in spite of this error.
    std::optional<Repair> repair;
    bool hopeless = false; ///< Nothing was measured, so there is nothing to accept.
    std::string reason;    ///< Why it was accepted.

    [[nodiscard]] bool blocks() const { return severity == Severity::error && !accepted; }
};

using Findings = std::vector<Finding>;

template <class... Args>
Finding warning(Code code, fmt::format_string<Args...> format, Args&&... args) {
    return {code, Severity::warning, tr(format, std::forward<Args>(args)...)};
}

template <class... Args>
Finding error(Code code, fmt::format_string<Args...> format, Args&&... args) {
    return {code, Severity::error, tr(format, std::forward<Args>(args)...)};
}

/// "error: front.wav: ... [clipped]"
std::string oneLine(const Finding& finding);

void append(Findings& findings, const Findings& more);

} // namespace ambilab::lab
