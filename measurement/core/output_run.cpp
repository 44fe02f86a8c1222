#include "measurement/core/output_run.hpp"

#include "measurement/core/system.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

namespace ambilab::lab {
namespace {

/// For all that follows, and for every step on the disk that an interrupt must not cut in two.
std::recursive_mutex runsMutex;
std::vector<OutputRun*> liveRuns;
std::vector<const Provisional*> provisionals;
std::function<void(int)> diversion;

thread_local OutputRun* runOfThread = nullptr;

} // namespace

bool takeBackOnInterrupt(int signal) {
    std::unique_lock hold(runsMutex);
    if (diversion) {
        diversion(signal);
        return false;
    }
    for (OutputRun* run : liveRuns | std::views::reverse)
        run->takeBack();
    for (const Provisional* provisional : provisionals | std::views::reverse)
        provisional->remove();
    // It stays locked, so that nothing is written from here on.
    std::ignore = hold.release();
    return true;
}

std::unique_lock<std::recursive_mutex> holdInterrupts() {
    return std::unique_lock(runsMutex);
}

void takeBackOutputsOnInterrupt() {
    handleInterrupts(takeBackOnInterrupt);
}

void divertInterrupts(std::function<void(int)> instead) {
    const auto hold = holdInterrupts();
    diversion = std::move(instead);
}

OutputRun::OutputRun(std::string command, std::vector<Path> subjects)
    : name(std::move(command)), about(std::move(subjects)), outer(std::exchange(runOfThread, this)) {
    const auto hold = holdInterrupts();
    liveRuns.push_back(this);
}

OutputRun::~OutputRun() {
    const auto hold = holdInterrupts();
    takeBack();
    std::erase(liveRuns, this);
    runOfThread = outer;
}

void OutputRun::takeBack() {
    for (const Change& change : changes | std::views::reverse)
        change.undo();
    changes.clear();
}

void OutputRun::keep() {
    const auto hold = holdInterrupts();
    for (const Change& change : std::exchange(changes, {}))
        if (change.confirm)
            change.confirm();
}

void OutputRun::keepWithOuterRuns() {
    for (OutputRun* run = this; run != nullptr; run = run->outer)
        run->keep();
}

void OutputRun::add(Change change) {
    const auto hold = holdInterrupts();
    changes.push_back(std::move(change));
}

bool OutputRun::hasMade(const Path& output) const {
    return std::ranges::count(changes, output, &Change::made) > 0;
}

std::string OutputRun::maker(Naming naming) const {
    if (!isRepeatable)
        return {};
    std::string text = name;
    if (naming == Naming::withinFolder)
        for (const Path& subject : about)
            text += "|" + fullPathOf(subject).string();
    return text;
}

void OutputRun::together(const std::function<void(OutputRun&)>& write) {
    if (runOfThread != nullptr)
        return write(*runOfThread);
    OutputRun own("window");
    write(own);
    own.keep();
}

void OutputRun::noteInput(const Path& file) {
    const auto hold = holdInterrupts();
    for (OutputRun* run : liveRuns)
        run->inputs.insert(file);
}

bool OutputRun::isInput(const Path& file) {
    const auto hold = holdInterrupts();
    std::error_code absent;
    for (const OutputRun* run = runOfThread; run != nullptr; run = run->outer)
        if (std::ranges::any_of(run->inputs, [&](const Path& input) {
                return std::filesystem::equivalent(file, input, absent);
            }))
            return true;
    return false;
}

void OutputRun::noteLiveInput() {
    if (runOfThread != nullptr)
        runOfThread->isRepeatable = false;
}

Provisional::Provisional(Path place, Removal how) : where(std::move(place)), removal(how) {
    const auto hold = holdInterrupts();
    provisionals.push_back(this);
}

Provisional::~Provisional() {
    remove();
    const auto hold = holdInterrupts();
    std::erase(provisionals, this);
}

void Provisional::remove() const {
    if (std::error_code ignored; removal == Removal::ifEmpty)
        std::filesystem::remove(where, ignored);
    else
        removeWhole(where);
}

} // namespace ambilab::lab
