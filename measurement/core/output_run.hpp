#pragma once

#include "measurement/core/paths.hpp"

#include <functional>
#include <mutex>
#include <set>

namespace ambilab::lab {

/// One run of a command, or of a page's work. All that its thread writes is taken back unless the run is
/// kept, also when the program is interrupted.
class OutputRun {
public:
    /// A run may replace what an earlier one of the same `command` has left. In a folder the user has not
    /// named the files, so there the two must also have the same `subjects`.
    explicit OutputRun(std::string command, std::vector<Path> subjects = {});
    ~OutputRun();
    OutputRun(const OutputRun&) = delete;
    OutputRun& operator=(const OutputRun&) = delete;

    /// What has been written so far stays.
    void keep();
    /// The same for this run and all those around it.
    void keepWithOuterRuns();

    /// One change on the disk. Neither function may throw.
    struct Change {
        std::function<void()> undo;
        std::function<void()> confirm;
        Path made; ///< The output's full path, if this change makes one.
    };
    void add(Change change);
    [[nodiscard]] bool hasMade(const Path& output) const;

    enum class Naming { byUser, withinFolder };
    /// What tells this run's outputs from others'. It is empty if they cannot be made again.
    [[nodiscard]] std::string maker(Naming naming) const;

    /// Calls `write` with this thread's run or, if it has none, with a new one that is kept afterwards.
    static void together(const std::function<void(OutputRun&)>& write);

    /// Any thread may call these.
    static void noteInput(const Path& file);
    static bool isInput(const Path& file);
    /// This thread's run records from a device, so what it writes cannot be made again.
    static void noteLiveInput();

private:
    friend bool takeBackOnInterrupt(int signal);
    void takeBack();

    std::string name;
    std::vector<Path> about;
    bool isRepeatable = true;
    std::set<Path> inputs;
    std::vector<Change> changes;
    OutputRun* outer;
};

/// A file or folder that is removed with this object, and when the program is interrupted.
class Provisional {
public:
    enum class Removal { whole, ifEmpty };
    Provisional(Path place, Removal how);
    ~Provisional();
    Provisional(const Provisional&) = delete;
    Provisional& operator=(const Provisional&) = delete;

    [[nodiscard]] const Path& path() const { return where; }

private:
    friend bool takeBackOnInterrupt(int signal);
    void remove() const;

    Path where;
    Removal removal;
};

/// An interrupt waits until this is released. Once one has come, this never returns.
[[nodiscard]] std::unique_lock<std::recursive_mutex> holdInterrupts();

/// From now on Ctrl-C, and a request to end, take back all runs before they end the program.
void takeBackOutputsOnInterrupt();

/// From now on they only call `instead`, with the signal's number.
void divertInterrupts(std::function<void(int)> instead);

} // namespace ambilab::lab
