#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ambilab::lab {

// Open Sound Control 1.0.

/// Big-endian.
std::string oscInteger(std::int32_t value);

std::string oscMessage(std::string_view path, std::int32_t value);
std::string oscMessage(std::string_view path, std::string_view text);

struct OscNumbers {
    std::string path;
    std::vector<double> values;
};

/// The messages in a packet, or in its bundles, whose arguments are all finite numbers. Anything else is
/// passed over.
std::vector<OscNumbers> parseOsc(std::string_view packet);

} // namespace ambilab::lab
