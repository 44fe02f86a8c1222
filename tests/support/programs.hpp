#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace ambilab::test {

struct Outcome {
    int status = -1; ///< -1 if the program crashed or could not be started.
    std::string out;
    std::string err;
};

Outcome run(const std::string& program, const std::vector<std::string>& arguments);

/// The path of one of the project's programs, which lie beside the tests.
std::string programPath(const std::string& name);

/// Runs ambilab-cli.
Outcome cli(const std::vector<std::string>& arguments);

/// Runs ambilab-cli, and throws unless it succeeds.
Outcome succeed(const std::vector<std::string>& arguments);

/// Runs a line of sh in a folder.
Outcome shell(const std::filesystem::path& folder, const std::string& line);

} // namespace ambilab::test
