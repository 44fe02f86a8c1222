#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "measurement/procedure/session_checks.hpp"

namespace ambilab::lab {

/// From the inputs of a session's takes to AmbiX: its filter set, behind its preamplifiers' gains. Without a
/// set, the virtual lab's microphone gets its own calibration, and a real one filters from theory and a
/// warning.
dsp::FilterMatrix encoderOf(const CheckedSession& checked, Findings& warnings);

/// Which filters encoderOf() uses, for a report.
std::string encoderName(const Session& session);

} // namespace ambilab::lab
