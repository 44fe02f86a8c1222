#pragma once

#include "support/places.hpp"

#include <benchmark/benchmark.h>
#include <string>

namespace ambilab::test {

/// Runs one program with its arguments in `folder` for each iteration, and notes its peak memory.
void timeProgram(benchmark::State& state, const Path& folder, const std::string& command);

/// ambilab-cli, quoted for the shell, and a space.
std::string cliCommand();

/// Writes 24-bit noise at 48 kHz, of any length.
void writeNoise(const Path& file, std::size_t channels, std::size_t seconds);

} // namespace ambilab::test
