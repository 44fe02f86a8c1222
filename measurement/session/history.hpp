#pragma once

#include "measurement/session/event.hpp"

#include <string>
#include <vector>

namespace ambilab::lab {

struct Session;

namespace subjects {
inline constexpr auto accepted = "accepted";
inline constexpr auto withdrawn = "acceptance-withdrawn";
inline constexpr auto retaken = "retaken";
inline constexpr auto excluded = "set-aside";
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
