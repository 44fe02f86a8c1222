#include "measurement/room/grades.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace ambilab::lab {

namespace {

struct ClassNeeds {
    AccuracyClass grade;
    std::size_t pairs;
    std::size_t sources;
    std::size_t receivers;
};
/// From the least demanding.
constexpr std::array<ClassNeeds, 4> needsOfClasses{{{AccuracyClass::none, 0, 0, 0},
                                                    {AccuracyClass::survey, 2, 1, 2},
                                                    {AccuracyClass::engineering, 6, 2, 2},
                                                    {AccuracyClass::precision, 12, 2, 3}}};

const ClassNeeds& needsOf(AccuracyClass grade) {
    return *std::ranges::find(needsOfClasses, grade, &ClassNeeds::grade);
}

} // namespace

bool reachesClass(std::span<const RoomPosition> positions, AccuracyClass grade) {
    std::set<std::size_t> sources;
    std::set<std::size_t> receivers;
    for (const RoomPosition& position : positions) {
        sources.insert(position.source);
        receivers.insert(position.receiver);
    }
    const ClassNeeds& needs = needsOf(grade);
    return positions.size() >= needs.pairs && sources.size() >= needs.sources &&
           receivers.size() >= needs.receivers;
}

std::string classNeeds(AccuracyClass grade) {
    const ClassNeeds& needs = needsOf(grade);
    return needs.sources > 1 ? tr("{} pairs of at least {} sources and {} receivers", needs.pairs,
                                  needs.sources, needs.receivers)
                             : tr("{} receivers", needs.receivers);
}

std::string classHint(std::span<const RoomPosition> positions, AccuracyClass wanted) {
    const auto next = std::ranges::find_if(
        needsOfClasses, [&](const ClassNeeds& each) { return !reachesClass(positions, each.grade); });
    const AccuracyClass reached = std::prev(next)->grade;
    std::string hint =
        reached == AccuracyClass::none
            ? tr("Source-receiver pairs: {}. That is too few for any accuracy class of ISO 3382-2.",
                 positions.size())
            : tr("Source-receiver pairs: {}. That is enough for the accuracy class \"{}\" of ISO "
                 "3382-2.",
                 positions.size(), titleOf(reached));
    if (next == needsOfClasses.end() || (wanted != AccuracyClass::none && reachesClass(positions, wanted)))
        return hint;
    const AccuracyClass aim = wanted == AccuracyClass::none ? next->grade : wanted;
    return hint + tr(" \"{}\" needs {}.", titleOf(aim), classNeeds(aim));
}

} // namespace ambilab::lab
