#include "measurement/absorption/references.hpp"

#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/take_kinds.hpp"
#include "measurement/core/version.hpp"

#include <algorithm>
#include <cstdint>
#include <set>

namespace ambilab::lab {
namespace {

bool canServe(const Session& session, const Take& take) {
    if (!take.replaced)
        return true;
    const Take* current = session.takeFor(take.step);
    return !take.excluded && current != nullptr && current->number > take.number;
}

/// The first or the last take of a kind whose number lies between two others.
const Take* servingBetween(const Session& session, const TakeKind& kind, std::size_t after,
                           std::size_t before, bool last) {
    const Take* found = nullptr;
    for (const Take& take : session.takes)
        if (take.placement.kind == kind && take.number > after && take.number < before &&
            (last || found == nullptr) && canServe(session, take))
            found = &take;
    return found;
}

/// The last before this number, or else the first after it and before `limit`.
const Take* ofItsTime(const Session& session, const TakeKind& kind, std::size_t number,
                      std::size_t limit = SIZE_MAX) {
    const Take* earlier = servingBetween(session, kind, 0, number + 1, true);
    return earlier != nullptr ? earlier : servingBetween(session, kind, number, limit, false);
}

/// Whether the rig was put to use, or left for long, between two takes.
bool areOfOtherTimes(const Session& session, const Take& a, const Take& b) {
    const auto [first, last] = std::minmax(a.number, b.number);
    return std::abs(minutesBetween(a.time, b.time)) > freeFieldLifeInMinutes ||
           std::any_of(session.takes.begin() + static_cast<std::ptrdiff_t>(first),
                       session.takes.begin() + static_cast<std::ptrdiff_t>(std::max(last - 1, first)),
                       [](const Take& take) { return isOverSurface(take.placement); });
}

Reference referenceAt(const Session& session, std::size_t number) {
    Reference reference{ofItsTime(session, freeFieldTake, number)};
    if (reference.freeField == nullptr)
        return reference;
    const Take* next = servingBetween(session, freeFieldTake, reference.freeField->number, SIZE_MAX, false);
    const std::size_t end = next != nullptr ? next->number : SIZE_MAX;
    reference.plate = ofItsTime(session, plateTake, number, end);
    if (absorptionSettings(session).probe != Probe::tetra)
        return reference;
    reference.turned = ofItsTime(session, turnedTake, number, end);
    const Take* second = reference.second();
    if (second == nullptr)
        return reference;

    const Take* own = ofItsTime(session, freeFieldTake, second->number);
    if (own == reference.freeField) {
        const Take* nextTurned = servingBetween(session, turnedTake, second->number, end, false);
        const std::size_t last = nextTurned != nullptr ? nextTurned->number : end;
        reference.again =
            servingBetween(session, freeFieldAgainTake, second->number, std::min(last, number), true);
        if (reference.again == nullptr)
            reference.again = servingBetween(session, freeFieldAgainTake, second->number, last, false);
    } else if (second != reference.turned || areOfOtherTimes(session, *second, *reference.freeField)) {
        reference.freeFieldOfSecond = own;
    } else if (!areOfOtherTimes(session, *own, *second)) {
        reference.again = own;
    }
    return reference;
}

} // namespace

std::vector<const Take*> Reference::sources() const {
    std::vector<const Take*> all{freeField, turned, plate, freeFieldOfSecond};
    std::erase(all, nullptr);
    return all;
}

Reference referenceFor(const Session& session, const Take& take) {
    return referenceAt(session, take.number);
}

Reference currentReference(const Session& session) {
    return referenceAt(session, session.takes.size() + 1);
}

std::vector<const Take*> replacedReferences(const Session& session) {
    std::set<const Take*> used;
    const auto add = [&](const Reference& reference) {
        for (const Take* take : reference.sources())
            used.insert(take);
        if (reference.again != nullptr)
            used.insert(reference.again);
    };
    add(currentReference(session));
    for (const Take* take : session.currentTakes())
        if (isOverSurface(take->placement))
            add(referenceFor(session, *take));
    for (const Take* take : std::set(used))
        if (take->placement.kind == plateTake)
            add(referenceFor(session, *take));
    std::erase_if(used, [](const Take* take) { return !take->replaced; });
    return {used.begin(), used.end()};
}

} // namespace ambilab::lab
