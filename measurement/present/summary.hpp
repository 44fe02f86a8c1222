#pragma once

#include "measurement/present/evaluation.hpp"

namespace ambilab::lab {

/// The evaluation of a session of this job, for scripts. A withheld figure is null, and "withheld" has its
/// cause.
std::string summaryAsJson(const Evaluation& evaluation, std::string_view job);

/// Reads that back. Throws InputError.
Evaluation parseSummary(std::string_view json);

} // namespace ambilab::lab
