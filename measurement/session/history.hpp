#pragma once

#include <string>
#include <vector>

namespace ambilab::lab {

struct Session;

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

namespace subjects {
inline constexpr auto accepted = "accepted";
inline constexpr auto withdrawn = "acceptance-withdrawn";
inline constexpr auto retaken = "retaken";
inline constexpr auto setAside = "set-aside";
inline constexpr auto restored = "restored";
inline constexpr auto issued = "issued";
inline constexpr auto renamed = "renamed";
} // namespace subjects

/// The history of `before`, with all that is different in `after`. It begins with the first take: until then
/// a session is only being set up.
std::vector<Event> continuedHistory(const Session& before, const Session& after);

/// An event's subject, for people.
std::string subjectTitle(const std::string& subject);

/// What has changed since the session was last issued, in a few words each.
std::vector<std::string> changesSinceIssue(const Session& session);

/// What happened, in a sentence.
std::string eventText(const Event& event);

} // namespace ambilab::lab
