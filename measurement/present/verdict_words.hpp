#pragma once

#include "measurement/present/evaluation.hpp"
#include "measurement/present/table.hpp"

namespace ambilab::lab {

/// PASS, FAIL or INCOMPLETE, and in a test report VALID or NOT VALID too.
std::string verdictWord(const Evaluation& evaluation);
/// The same, and that errors were accepted or the takes simulated.
std::string verdictLine(const Evaluation& evaluation);
/// In a sentence.
std::string explanationOf(const Evaluation& evaluation);

/// "Span of the response: 2.04 dB (limit: 2 dB)"
std::string oneLine(const Criterion& criterion);
/// What keeps it from passing, in a few words each: the kinds of its open errors, and every criterion that is
/// not met or is left open.
std::vector<std::string> reasonsOfVerdict(const Evaluation& evaluation);

enum class CriteriaShown { all, checks, unmetChecks, requirements };
Table criteriaTable(const Evaluation& evaluation, CriteriaShown shown);

} // namespace ambilab::lab
