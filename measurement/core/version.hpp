#pragma once

#include <string>

namespace ambilab::lab {

std::string programVersion();

/// The present moment in ISO 8601, with the local offset.
std::string timestamp();

/// From one timestamp() to another; 0 if either cannot be read.
double minutesBetween(const std::string& earlier, const std::string& later);

} // namespace ambilab::lab
