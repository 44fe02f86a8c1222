#pragma once

#include "command.hpp"

namespace ambilab::cli {

void addTreat(const Command& command);

} // namespace ambilab::cli
