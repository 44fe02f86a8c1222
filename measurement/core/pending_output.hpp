#pragma once

#include "measurement/core/output_run.hpp"

#include <functional>

namespace ambilab::lab {

/// A file or folder that is written under a temporary name, and appears whole or not at all.
class PendingOutput {
public:
    explicit PendingOutput(const Path& target);
    ~PendingOutput() = default;
    PendingOutput(const PendingOutput&) = delete;
    PendingOutput& operator=(const PendingOutput&) = delete;

    [[nodiscard]] const Path& temporary() const { return scratch.path(); }

    enum class Flush { toDisk, whenever };
    /// Gives it its name. With `toDisk` it also survives a power cut from here on.
    void commit(Flush flush = Flush::toDisk);

private:
    Path destination;
    Provisional scratch;
    NameStandIn standIn;
};

/// Has `fill` write files into a temporary folder, and then moves them into `folder`. They appear together or
/// not at all.
void fillFolder(const Path& folder, const std::function<void(const Path&)>& fill);

} // namespace ambilab::lab
