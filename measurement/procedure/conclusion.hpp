#pragma once

#include "measurement/present/evaluation.hpp"

namespace ambilab::lab {

/// A job's evaluation with what holds for every job: the item's name, and criteria on missing takes and open
/// errors. Only a valid measurement judges a requirement, and a check that fails gets a finding.
Evaluation concluded(const Session& session, Evaluation evaluation);

} // namespace ambilab::lab
