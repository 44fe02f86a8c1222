#pragma once

#include <functional>
#include <string>
#include <vector>

namespace ambilab::lab {

/// What a recorder's iXML chunk says. Of one that is broken, all that stands before the fault.
struct Ixml {
    std::vector<std::string> tracks; ///< Their names, in the order of the file's channels.
    std::string text;                ///< That of all other elements, one to a line.
};

Ixml parseIxml(std::string_view chunk);

/// A chunk that holds only this note.
std::string ixmlWithNote(std::string_view note);

/// The chunk with another list of tracks, and with each element's text passed through `edit`. `userText` is
/// added unless it is empty, or the chunk has such an element.
std::string editedIxml(std::string_view chunk, const std::vector<std::string>& tracks,
                       const std::function<std::string(const std::string&)>& edit,
                       const std::string& userText);

} // namespace ambilab::lab
