#pragma once

namespace ambilab::lab {

/// All that ambilab-audio does: it obeys the messages on its standard input until that is closed, and then
/// ends the process.
[[noreturn]] void serveAudio();

} // namespace ambilab::lab
