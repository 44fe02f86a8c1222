#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/core/pending_output.hpp"
#include "measurement/issuing/issued_folder.hpp"
#include "measurement/issuing/numbers.hpp"
#include "measurement/present/report.hpp"
#include "measurement/procedure/session_checks.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace ambilab::lab {

/// What is not part of the session. Limits, texts and formats are.
struct IssueRequest {
    std::string number;   ///< Empty for the lab's next. A revision keeps its number.
    std::string replaces; ///< For a first issue: a document of another session, if any.
    std::string reason;   ///< Needed whenever something is replaced.
    Path destination;     ///< A new folder for the customer's copy; empty for none.
    bool newNumber =
        false; ///< The session has been issued, but now stands for another item: this is a first issue.

    [[nodiscard]] bool isRevisionOf(const Session& session) const {
        return !session.issues.empty() && !newNumber;
    }
};

/// A free name beside the session, for the customer's copy of its next issue.
Path suggestedCopyOf(const Session& session, const Path& sessionFolder);

/// The PDF of the last revision, as the session keeps it.
Path issuedDocument(const Session& session, const Path& sessionFolder);

/// Throws InputError for whatever can be told without computing.
void requireIssuable(const Session& session, const IssueRequest& request);

/// An issue between its computation and its document, which only the window's layer can draw. Nothing of it
/// shows, and no number is used up, unless it is sealed. The caller holds the session's folder meanwhile.
class IssueDraft {
public:
    /// Computes the result once, and writes all files but the document. `session` must know all its issues.
    IssueDraft(const Path& folder, const Session& session, const IssueRequest& request, Progress& progress);

    [[nodiscard]] const Report& report() const { return content; }
    [[nodiscard]] const IssueRecord& record() const { return manifest.record; }
    /// The document's file, once sealed: in the customer's copy, if there is one.
    [[nodiscard]] Path document() const;

    /// Adds the document and the checksums, and puts the folders in place, as outputs of this thread's run.
    /// withIssuesRecorded() then finds it.
    void seal(std::string_view pdf);

private:
    Report content;
    Manifest manifest;
    Path handedOver;
    IssueNumbers numbers;
    std::optional<PendingOutput> kept;
    std::optional<PendingOutput> delivered;
};

} // namespace ambilab::lab
