#pragma once

#include <string>

namespace ambilab::lab {

/// One line of a session's history.
struct Event {
    std::string time;
    std::string by; ///< The operator at that time.
    std::string
        subject; ///< The key in session.json that changed, as "details.customer", or one of those below.
    std::string before;
    std::string after;
    std::string reason;

    bool operator==(const Event&) const = default;
};

} // namespace ambilab::lab
