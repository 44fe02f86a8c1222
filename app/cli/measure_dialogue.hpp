#pragma once

#include "measurement/present/verdict.hpp"
#include "measurement/procedure/runner.hpp"

namespace ambilab::cli {

/// Leads through a session's open steps, with a JSON line out for each event and a command line in for each
/// prompt. See docs/reference/scripts.md.
lab::Verdict converse(lab::Runner& runner, lab::AudioDevice& device, bool unattended);

} // namespace ambilab::cli
