#pragma once

#include <string>

namespace ambilab::lab {

std::string programVersion();

/// The present moment in ISO 8601, with the local offset.
std::string timestamp();

/// How long ago a timestamp() was, in minutes; 0 if it cannot be read.
double minutesBetween(const std::string& earlier, const std::string& later);

} // namespace ambilab::lab
