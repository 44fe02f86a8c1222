#include "measurement/room/grades.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace ambilab::lab {

namespace {

struct GradeNeeds {
    SurveyGrade grade;
    std::size_t pairs;
    std::size_t sources;
    std::size_t receivers;
};
/// From the least demanding.
constexpr std::array<GradeNeeds, 4> needsOfGrades{{{SurveyGrade::none, 0, 0, 0},
                                                   {SurveyGrade::survey, 2, 1, 2},
                                                   {SurveyGrade::engineering, 6, 2, 2},
                                                   {SurveyGrade::precision, 12, 2, 3}}};

const GradeNeeds& needsOf(SurveyGrade grade) {
    return *std::ranges::find(needsOfGrades, grade, &GradeNeeds::grade);
}

} // namespace

bool reachesGrade(std::span<const RoomPosition> positions, SurveyGrade grade) {
    std::set<std::size_t> sources;
    std::set<std::size_t> receivers;
    for (const RoomPosition& position : positions) {
        sources.insert(position.source);
        receivers.insert(position.receiver);
    }
    const GradeNeeds& needs = needsOf(grade);
    return positions.size() >= needs.pairs && sources.size() >= needs.sources &&
           receivers.size() >= needs.receivers;
}

std::string gradeNeeds(SurveyGrade grade) {
    const GradeNeeds& needs = needsOf(grade);
    return needs.sources > 1 ? tr("{} pairs of at least {} sources and {} receivers", needs.pairs,
                                  needs.sources, needs.receivers)
                             : tr("{} receivers", needs.receivers);
}

std::string gradeHint(std::span<const RoomPosition> positions, SurveyGrade wanted) {
    const auto next = std::ranges::find_if(
        needsOfGrades, [&](const GradeNeeds& each) { return !reachesGrade(positions, each.grade); });
    const SurveyGrade reached = std::prev(next)->grade;
    std::string hint =
        reached == SurveyGrade::none
            ? tr("There are {} source-receiver pairs. That is too few for any accuracy class of ISO 3382-2.",
                 positions.size())
            : tr("There are {} source-receiver pairs. That is enough for the accuracy class \"{}\" of ISO "
                 "3382-2.",
                 positions.size(), titleOf(reached));
    if (next == needsOfGrades.end() || (wanted != SurveyGrade::none && reachesGrade(positions, wanted)))
        return hint;
    const SurveyGrade aim = wanted == SurveyGrade::none ? next->grade : wanted;
    return hint + tr(" \"{}\" needs {}.", titleOf(aim), gradeNeeds(aim));
}

} // namespace ambilab::lab
