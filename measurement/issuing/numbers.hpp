#pragma once

#include "measurement/core/output_run.hpp"
#include "measurement/session/issue_record.hpp"
#include "measurement/session/lab_profile.hpp"

#include <list>

namespace ambilab::lab {

/// A document that the lab has issued.
struct KnownIssue {
    IssueRecord record;
    Path session; ///< The full path of the one that holds it; empty if it is known from a copy or a ledger.
};

/// The numbers and revisions that a lab has given. The documents in its folder are the truth. Ledgers, one on
/// this computer and one in the lab's folder, remember those that have left it, and keep two computers from
/// taking one number at the same moment. What is reserved here is given back unless it is recorded.
class IssueNumbers {
public:
    /// Looks through the lab's folder, any other that `place` lies in, and the sessions beside it.
    IssueNumbers(const LabProfile& profile, const Path& place);

    [[nodiscard]] const std::vector<KnownIssue>& issues() const { return known; }

    // These throw InputError.
    /// The next of this year, as "2031-0007" after the lab's prefix. Simulations count apart, after "SIM-".
    std::string reserveNext(bool simulated);
    /// The user's own, unless it has been used.
    void reserve(const std::string& number);
    /// The first free revision of a number after this one.
    std::size_t reserveRevision(const std::string& number, std::size_t after);

    /// Notes the document under what was reserved, as an output of this thread's run.
    void record(const IssueRecord& issue) const;

private:
    bool claim(const std::string& name);

    Path chosenFolder;
    std::string prefix;
    std::vector<Path> ledgers;
    std::vector<KnownIssue> known;
    std::set<std::string> used; ///< The numbers, each as keyOfNumber() gives it.
    std::list<Provisional> marks;
};

/// Two numbers are one if they have the same key: capitals do not count, nor do the signs that no file's name
/// may have.
std::string keyOfNumber(const std::string& number);

} // namespace ambilab::lab
