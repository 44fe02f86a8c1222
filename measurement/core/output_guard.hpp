#pragma once

#include "measurement/core/output_run.hpp"

namespace ambilab::lab {

// Every file and folder gets its name through these functions, so no command or page can destroy anything.
// An output:
//  - never goes into an issued folder, or among a session's own files;
//  - never replaces a file that its run has read;
//  - replaces what an earlier run of the same kind left there, if nobody has changed it since;
//  - replaces anything else only with a notice, and after that has been renamed to NAME.bak.

/// While it lives, this thread writes a session's or the lab's own files in `place`, and only the rule on
/// issued folders holds. Replacing one of them cannot be taken back, so that also keeps all that was written
/// before.
class OwnFiles {
public:
    explicit OwnFiles(const Path& place);
    ~OwnFiles();
    OwnFiles(const OwnFiles&) = delete;
    OwnFiles& operator=(const OwnFiles&) = delete;

    static bool include(const Path& path);

private:
    Path folder;
    const OwnFiles* outer;
};

/// Throws InputError if the rules forbid an output of this name.
void requireWritable(const Path& output);

/// A recording cannot be made again. Throws InputError if a file has this name already.
void requireRoomForRecording(const Path& file);

struct FinishedOutput {
    Path temporary;
    Path destination;
};
/// Gives all of them their names, or none. Throws InputError.
void putInPlace(std::span<const FinishedOutput> outputs, OutputRun::Naming naming);

/// A hidden name in this folder, for something that is not finished.
Path temporaryNameIn(const Path& folder);

/// Whether this is a session's own file, or lies among its takes, stimuli, filters, pictures or issued
/// results.
bool belongsToSession(const Path& path);

/// Throws InputError unless `file` exists and is no folder.
void requireFile(const Path& file);

/// Makes a folder and its parents, or throws InputError. Those that stay empty go if their run is taken back.
void makeFolder(const Path& folder);

} // namespace ambilab::lab
