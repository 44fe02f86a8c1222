#pragma once

#include "measurement/core/paths.hpp"
#include "measurement/present/evaluation.hpp"
#include "measurement/session/session.hpp"

#include <string>
#include <vector>

namespace ambilab::lab {

inline constexpr auto manifestName = "issue.json";
inline constexpr auto summaryName = "summary.json";

/// What an issued folder says of itself.
struct Manifest {
    IssueRecord record;
    std::string program;
    std::string job;
    std::string operatorName;
    std::optional<Celsius> temperature;
    Details details;
    LimitValues limits; ///< All that were applied, the defaults too.
    Delivery delivery;
    std::string limitsReason;
    std::string fingerprint; ///< Of the session as it was issued.
};

/// Changes with all that the session's evaluation depends on, and with the program's version.
std::string fingerprintOf(Session session);

/// The evaluation that the session last issued, if it would give the same now.
std::optional<Evaluation> issuedEvaluation(const Session& session, const Path& sessionFolder);

Manifest readManifest(const Path& folder);
void writeManifest(const Path& folder, const Manifest& manifest);

/// The folders in a session that were issued as a whole, oldest first.
std::vector<Path> issuedFoldersOf(const Path& sessionFolder);

/// The session with a record of each of them. A folder is complete before the session learns of it, so this
/// also makes up for a run that ended between the two.
Session withIssuesRecorded(Session session, const Path& sessionFolder);

struct VerifiedIssue {
    Path folder;
    std::string name; ///< Its number and revision, if they can be read.
    std::vector<std::string> faults;
    bool comparedWithOriginal = false;
};

/// Throws InputError if this is no issued folder. If it is a copy of one of the `originals`, its list of
/// checksums must be that one's too.
VerifiedIssue verifyIssue(const Path& folder, std::span<const IssueRecord> originals = {});

/// All that a session has issued. It remembers each list of checksums, so a rewritten list shows too.
std::vector<VerifiedIssue> verifyIssuesOf(const Session& session, const Path& sessionFolder);

} // namespace ambilab::lab
