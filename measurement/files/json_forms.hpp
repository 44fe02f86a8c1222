#pragma once

#include "dsp/signal/sweep.hpp"
#include "dsp/signal/time_window.hpp"
#include "dsp/spatial/microphone.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/files/baffle_names.hpp"
#include "measurement/files/json.hpp"

namespace ambilab::lab {

// The JSON forms that several file formats share.

void describe(JsonFields& json, dsp::Capsule& capsule);
void describe(JsonFields& json, dsp::Microphone& microphone);
void describe(JsonFields& json, Band& band);
void describe(JsonFields& json, dsp::SweepSettings& sweep);
void describe(JsonFields& json, dsp::TimeWindow& window);
void describe(JsonFields& json, Finding& finding);

/// {"findings": [...]}
std::string findingsAsJson(const Findings& findings);

} // namespace ambilab::lab
