#include "measurement/core/finding.hpp"

namespace ambilab::lab {

std::string oneLine(const Finding& finding) {
    return fmt::format("{}{}: {}{}{} [{}]", finding.accepted ? "accepted " : "", spellingOf(finding.severity),
                       finding.take, finding.take.empty() ? "" : ": ", finding.message,
                       spellingOf(finding.code));
}

void append(Findings& findings, const Findings& more) {
    findings.insert(findings.end(), more.begin(), more.end());
}

} // namespace ambilab::lab
