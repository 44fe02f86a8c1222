#pragma once

#include "command.hpp"
#include "measurement/session/session.hpp"

namespace ambilab::cli {

/// Runs work that uses an audio interface, whose helper process needs Qt's event loops. Other commands start
/// faster without them.
int withEventLoops(const std::function<int()>& work);

/// PortAudio's name for what the user has typed, where that is shorter or in other letters.
std::string systemNamed(const std::string& typed);

/// The interface of a new session, and how it is patched. What is not given stays as the session has it.
struct RigOptions {
    std::optional<std::string> system;
    std::optional<std::string> device;
    std::optional<std::string> playbackDevice;
    std::optional<std::size_t> output;
    std::vector<std::size_t> inputs;
    std::optional<std::size_t> referenceInput;

    void addTo(const Command& command);
    /// Without a device, it takes the system's only one that has the channels. Throws InputError.
    void applyTo(lab::Session& session) const;
};

} // namespace ambilab::cli
