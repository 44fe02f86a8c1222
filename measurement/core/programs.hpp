#pragma once

#include "measurement/core/paths.hpp"

#include <string>

namespace ambilab::lab {

/// A file in the folder of the running program.
Path besidePrograms(const std::string& name);

/// One of ambilab's own programs, which lie beside the running one.
Path siblingProgram(const std::string& name);

/// Runs one of them with no display, passes its warnings on, and returns what it printed. If it fails, that
/// is thrown as an InputError. From here on interrupts go to it alone, so that this program ends as it did.
std::string runOffScreen(const std::string& name, const std::vector<std::string>& arguments);

/// Any bytes as plain ASCII, and back. Qt would spoil an argument that is not UTF-8, such as a Latin-1 name.
std::string escaped(const std::string& bytes);
std::string unescaped(const std::string& argument);

} // namespace ambilab::lab
