#include "measurement/core/pending_output.hpp"

#include "measurement/core/notices.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/core/system.hpp"

namespace ambilab::lab {

namespace fs = std::filesystem;
namespace {

/// The folder in which an output of this name is made. Throws InputError if there can be no such output.
Path folderFor(const Path& destination) {
    requireWritable(destination);
    std::error_code error;
    Path folder = fs::absolute(destination, error).parent_path();
    if (!fs::is_directory(folder, error))
        throw InputError("{}: Cannot be written, because there is no folder {}.", destination.string(),
                         folder.string());
    if (fs::is_other(destination, error))
        throw InputError("{}: Cannot be written, because it is a device or a pipe, not a file.",
                         destination.string());
    return folder;
}

/// The output has its name by now, so a failure can only be told.
void flushNames(const Path& folder) {
    if (const std::error_code error = flushToDisk(folder))
        aboutFile(folder, [&] {
            notify(warning(
                codes::unfinishedFile,
                "The disk reports a fault: {}. What was just written here may not survive a power cut.",
                error.message()));
        });
}

} // namespace

PendingOutput::PendingOutput(const Path& target)
    : destination(target.has_filename() ? target : target.parent_path()),
      scratch(temporaryNameIn(folderFor(destination)), Provisional::Removal::whole),
      standIn(temporary(), destination) {}

void PendingOutput::commit(Flush flush) {
    if (const std::error_code error = flush == Flush::toDisk ? flushToDisk(temporary()) : std::error_code())
        throw InputError("{}: Cannot be written: {}.", withFinalNames(destination.string()), error.message());
    putInPlace(std::array{FinishedOutput{temporary(), destination}}, OutputRun::Naming::byUser);
    if (flush == Flush::toDisk)
        flushNames(temporary().parent_path());
}

void fillFolder(const Path& folder, const std::function<void(const Path&)>& fill) {
    requireUsableName(folder);
    std::error_code error;
    const bool isThere = fs::is_directory(folder, error);
    if (!isThere && fs::exists(folder, error))
        throw InputError("{}: This is a file, where a folder is to be written. Choose another name.",
                         folder.string());
    makeFolder(fs::absolute(folder / "").parent_path().parent_path());
    PendingOutput output(isThere ? folder / "." : folder);
    aboutFile(folder, [&] {
        makeFolder(output.temporary());
        fill(output.temporary());
    });
    if (!isThere)
        return output.commit();
    std::vector<FinishedOutput> files;
    for (const fs::directory_entry& entry : fs::directory_iterator(output.temporary()))
        files.push_back({entry.path(), folder / entry.path().filename()});
    putInPlace(files, OutputRun::Naming::withinFolder);
    flushNames(folder);
}

} // namespace ambilab::lab
