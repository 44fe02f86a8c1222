#pragma once

#include "measurement/register/register_entry.hpp"

#include <optional>
#include <string>

namespace ambilab::lab {

// Every session below a lab's folder. The folders are the truth; `known` only saves work.

/// One entry per session, newest first. Those of `known` whose files are unchanged are kept; the others await
/// their verdict, or have a fault. Throws InputError if the lab's folder is none.
RegisterEntries listSessions(const Path& labFolder, const RegisterEntries& known, Progress& progress);

/// The same for sessions that lie anywhere, in the order given. Each entry's `folder` is a whole path, so
/// they are judged with an empty `labFolder`.
RegisterEntries listGivenSessions(const std::vector<Path>& folders, const RegisterEntries& known,
                                  Progress& progress);

/// Judges entries that await it, in order, until none is left or `budget` is spent.
RegisterEntries judgeSessions(const Path& labFolder, RegisterEntries entries, Seconds budget,
                              Progress& progress);

/// Lists and judges all sessions, by way of the folder's index.
RegisterEntries wholeRegister(const Path& labFolder, Progress& progress);

/// Why this serial number for a new calibration should be queried: it is empty, or the lab has had it before.
std::optional<std::string> doubtAboutSerial(const std::string& serial, const Path& labFolder,
                                            Progress& progress);

} // namespace ambilab::lab
