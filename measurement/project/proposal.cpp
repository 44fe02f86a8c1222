#include "measurement/project/proposal.hpp"

#include "dsp/core/linear_programme.hpp"
#include "measurement/core/codes.hpp"
#include "measurement/project/codes.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace ambilab::lab {

namespace {

/// Doors, windows and lamps take the rest of a surface.
constexpr double usableShare = 0.8;
/// Keeps a solution that lies on a limit from falling outside it by rounding.
constexpr double leastMargin = 1e-4;
// What a missing square metre costs, against one of the dearest material: of an echo's patch, and of
// absorption in one octave. So the target comes first, then the patches, then the price.
constexpr double costOfOpenPatch = 1e2;
constexpr double costOfShortfall = 1e4;
/// In the product of two normals. Surfaces beyond this face each other.
constexpr double facingEachOther = -0.9;

/// Where material may go.
struct Zone {
    const ShapedSurface* surface = nullptr; ///< Null for wherever there is room.
    SquareMetres capacity;

    [[nodiscard]] SquareMetres patch() const {
        return surface == nullptr ? SquareMetres{} : surface->echoPatch.area();
    }
};

/// Those with an echo first. Nothing is proposed for the floor.
std::vector<Zone> zonesOf(const RoomToTreat& room) {
    const bool isClosed = room.shape.volume().has_value();
    std::vector<Zone> zones;
    for (const ShapedSurface& each : room.shape.surfaces)
        if (const SquareMetres capacity =
                std::max(each.echoPatch.area(), isClosed ? each.area.value() * usableShare : SquareMetres{});
            !each.isFloor() && capacity > SquareMetres{})
            zones.push_back({&each, capacity});
    std::ranges::stable_sort(zones, std::greater{}, &Zone::patch);
    // No room has less ceiling and wall than a cube.
    if (!isClosed)
        zones.push_back({nullptr, SquareMetres{5 * std::pow(room.volume.value, 2.0 / 3)}});
    return zones;
}

/// The zones with just room for `total`, each in proportion to its size, but enough for its patch.
std::vector<Zone> sharing(std::vector<Zone> zones, SquareMetres total) {
    SquareMetres size;
    for (const Zone& zone : zones)
        size = size + zone.capacity;
    for (Zone& zone : zones) {
        const SquareMetres share = std::clamp(total * (zone.capacity / size), zone.patch(), zone.capacity);
        size = size - zone.capacity;
        total = total - (zone.capacity = share);
    }
    return zones;
}

std::vector<Zone> oneOfEachPair(const std::vector<Zone>& zones) {
    std::vector<Zone> kept;
    for (const Zone& zone : zones)
        if (zone.patch() > SquareMetres{} || std::ranges::none_of(kept, [&](const Zone& other) {
                return other.surface->surface.plane.normal.dot(zone.surface->surface.plane.normal) <
                       facingEachOther;
            }))
            kept.push_back(zone);
    return kept;
}

struct Solution {
    TreatmentPlan plan;
    SquareMetres area;
    double cost = 0; ///< With that of what it leaves undone.
    std::set<std::size_t> shortOctaves;
};

/// Its variables are the area of each material in each zone, then each zone's open patch, then each octave's
/// shortfall.
struct TreatmentProgramme {
    const RoomToTreat& room;
    std::vector<Material> materials;
    std::vector<double> prices; ///< The highest is 1.
    double margin = 0;
    std::set<std::size_t> givenUp; ///< Octaves that may stay too long.
    std::vector<TimeLimit> limits; ///< Each of one octave.

    /// What each variable adds to the absorption area in an octave, the shortfall aside.
    [[nodiscard]] std::vector<double> addedAt(const std::vector<Zone>& zones, std::size_t octave) const {
        std::vector<double> added;
        for (const Zone& zone : zones) {
            const double covered = room.coveredAlpha(zone.surface, octave);
            for (const Material& material : materials)
                added.push_back(bandOf(material, octave).alpha - covered);
        }
        added.resize(added.size() + zones.size() + room.measured.size());
        return added;
    }

    [[nodiscard]] std::vector<double> costsFor(const std::vector<Zone>& zones) const {
        std::vector<double> costs;
        for (std::size_t z = 0; z < zones.size(); ++z)
            costs.insert(costs.end(), prices.begin(), prices.end());
        costs.resize(costs.size() + zones.size(), costOfOpenPatch);
        costs.resize(costs.size() + room.measured.size(), costOfShortfall);
        return costs;
    }

    [[nodiscard]] std::vector<dsp::Inequality> inequalitiesFor(const std::vector<Zone>& zones) const {
        const std::size_t areas = zones.size() * materials.size();
        const std::vector<double> none(areas + zones.size() + room.measured.size());
        std::vector<dsp::Inequality> all;
        for (std::size_t z = 0; z < zones.size(); ++z) {
            dsp::Inequality capacity{none, zones[z].capacity.value};
            dsp::Inequality patch{none, -zones[z].patch().value};
            patch.factors[areas + z] = -1;
            for (std::size_t m = 0; m < materials.size(); ++m) {
                capacity.factors[z * materials.size() + m] = 1;
                patch.factors[z * materials.size() + m] = stopsEchoes(materials[m]) ? -1 : 0;
            }
            all.insert(all.end(), {capacity, patch});
        }
        for (std::size_t k = 0; k < room.measured.size(); ++k) {
            const TimeLimit limit = limitAt(limits, k);
            const SquareMetres present = room.areaFor(room.measured[k]) + room.inUse[k];
            std::vector<double> added = addedAt(zones, k);
            // An octave that is too dry already must not keep the others from being treated.
            if (limit.shortest && room.areaFor(*limit.shortest) >= present)
                all.push_back(
                    {added, std::max((room.areaFor(*limit.shortest * (1 + margin)) - present).value, 0.0)});
            std::ranges::transform(added, added.begin(), std::negate{});
            added[areas + zones.size() + k] = -1;
            if (limit.longest && !givenUp.contains(k))
                all.push_back({added, (present - room.areaFor(*limit.longest * (1 - margin))).value});
        }
        return all;
    }

    /// Adds a limit for each octave of a mean, in the proportions of the cheapest plan that meets it. A mean
    /// time is convex in the areas, so that plan is found by cutting planes.
    void shareOut(const TimeLimit& mean) {
        constexpr int mostCuts = 40;
        constexpr double nearEnough = 1 + 1e-5;
        const std::vector<Zone> zones = zonesOf(room);
        const std::vector<double> costs = costsFor(zones);
        const double count = real(mean.last + 1 - mean.first);
        std::vector<dsp::Inequality> all = inequalitiesFor(zones);
        dsp::PerOctave<Seconds> times;
        Seconds sum;
        for (int cut = 0; cut < mostCuts; ++cut) {
            const std::vector<double> amounts = dsp::cheapestAmounts(costs, all).value();
            dsp::Inequality tangent{std::vector<double>(costs.size()),
                                    count * mean.longest.value_or(Seconds{}).value};
            sum = {};
            for (std::size_t k = mean.first; k <= mean.last; ++k) {
                std::vector<double> added = addedAt(zones, k);
                added[added.size() - room.measured.size() + k] = 1;
                const SquareMetres present = room.areaFor(room.measured[k]) + room.inUse[k];
                const SquareMetres area{
                    std::inner_product(added.begin(), added.end(), amounts.begin(), present.value)};
                times[k] = room.timeFor(area);
                sum = sum + times[k];
                for (std::size_t n = 0; n < added.size(); ++n)
                    tangent.factors[n] -= added[n] * times[k].value / area.value;
                tangent.bound -= times[k].value * (2 - present / area);
            }
            if (!mean.longest || sum <= *mean.longest * (count * nearEnough))
                break;
            all.push_back(std::move(tangent));
        }
        for (std::size_t k = mean.first; k <= mean.last; ++k) {
            const auto shareOf = [&](std::optional<Seconds> limit) {
                return limit ? std::optional(times[k] * (*limit * count / sum)) : std::nullopt;
            };
            limits.push_back({k, k, shareOf(mean.shortest), shareOf(mean.longest)});
        }
    }

    [[nodiscard]] Solution solve(const std::vector<Zone>& zones) const {
        const std::vector<double> costs = costsFor(zones);
        const std::size_t areas = zones.size() * materials.size();
        // Building nothing, and falling short by all, always meets the inequalities.
        const std::vector<double> amounts = dsp::cheapestAmounts(costs, inequalitiesFor(zones)).value();
        Solution solution;
        for (std::size_t n = 0; n < amounts.size(); ++n) {
            solution.cost += amounts[n] * costs[n];
            if (n >= areas + zones.size() && amounts[n] > 0)
                solution.shortOctaves.insert(n - areas - zones.size());
            if (n >= areas || amounts[n] == 0)
                continue;
            const ShapedSurface* surface = zones[n / materials.size()].surface;
            solution.plan.push_back({materials[n % materials.size()], SquareMetres{amounts[n]},
                                     surface == nullptr ? "" : surface->surface.name});
            solution.area = solution.area + solution.plan.back().area;
        }
        return solution;
    }

    /// Of the plans that cost least, one that leaves the sound field diffuse: on three surfaces that meet in
    /// a corner if those hold it, else on all.
    [[nodiscard]] Solution solveAndSpread() const {
        constexpr double sameCost = 1 + 1e-6;
        const std::vector<Zone> zones = zonesOf(room);
        Solution cheapest = solve(zones);
        if (room.shape.volume())
            for (const std::vector<Zone>& chosen : {oneOfEachPair(zones), zones})
                if (Solution spread = solve(sharing(chosen, cheapest.area * sameCost));
                    spread.cost <= cheapest.cost * sameCost)
                    return spread;
        return cheapest;
    }
};

/// In whole square metres or tenths, and without scraps, if such a plan is as good.
TreatmentPlan rounded(const TreatmentPlan& exact, const RoomToTreat& room, double margin) {
    // A plan with no margin is to be the least, so it may not grow by much.
    for (const auto& [step, least] :
         {std::pair{margin > 0 ? 1.0 : 0.1, 0.1}, {margin > 0 ? 1.0 : 0.1, 0.0}, {0.1, 0.0}, {0.01, 0.0}}) {
        TreatmentPlan plan = exact;
        std::erase_if(plan,
                      [scrap = SquareMetres{least}](const Covering& each) { return each.area < scrap; });
        for (Covering& each : plan)
            each.area = SquareMetres{std::ceil(each.area.value / step - 0.01) / (1 / step)};
        std::erase_if(plan, [](const Covering& each) { return each.area <= SquareMetres{}; });
        try {
            if (std::ranges::equal(predict(room, plan).criteria, predict(room, exact).criteria, {},
                                   &Criterion::state, &Criterion::state))
                return plan;
        } catch (const InputError&) {
            // It has outgrown its surface, and a finer step may not.
        }
    }
    return exact;
}

TreatmentPlan bestPlanOf(TreatmentProgramme programme, double margin) {
    // So few octaves are left to another absorber, rather than the others made as dry as they may be.
    constexpr std::size_t mostGivenUp = 2;
    programme.margin = leastMargin;
    // A mean comes after the limits of single octaves.
    for (const TimeLimit& limit : programme.room.limits)
        if (limit.first == limit.last)
            programme.limits.push_back(limit);
        else
            programme.shareOut(limit);
    const Solution nearest = programme.solveAndSpread();
    if (nearest.shortOctaves.size() > mostGivenUp)
        return rounded(nearest.plan, programme.room, 0);
    programme.givenUp = nearest.shortOctaves;
    for (const double tried : {margin, margin / 2, 0.0}) {
        programme.margin = std::max(tried, leastMargin);
        if (const Solution solution = programme.solveAndSpread(); solution.shortOctaves.empty())
            return rounded(solution.plan, programme.room, tried);
    }
    return nearest.plan;
}

std::string absorberFor(std::size_t octave) {
    return octave < 2 ? tr("a low-frequency absorber: a membrane or a panel over a cavity, or a porous layer "
                           "in front of a deep air gap")
           : octave < 4
               ? tr("a mid-frequency absorber: a perforated or slotted panel with a porous layer behind it")
               : tr("a high-frequency absorber: a thin porous layer, a carpet or a curtain");
}

Findings resistanceOf(const RoomToTreat& room, const TreatmentPlan& plan) {
    const Prediction nearest = predict(room, plan);
    Findings findings;
    std::vector<TimeLimit> missed = room.limits;
    std::erase_if(missed, [&](const TimeLimit& limit) {
        return limit.judge(nearest.times).state == CriterionState::pass;
    });
    for (std::size_t k = 0; k < room.measured.size(); ++k) {
        const TimeLimit limit = limitAt(missed, k);
        const double hertz = dsp::buildingOctaves[k].value;
        if (limit.longest && nearest.times[k] > *limit.longest)
            findings.push_back(
                warning(codes::resistingBand,
                        "The target cannot be reached at {:g} Hz: the reverberation time stays at {:.2f} s, "
                        "and the target is {}. More of these materials would make other octaves too dry, or "
                        "would not fit. The room needs {:.0f} m² more absorption, from {}.",
                        hertz, nearest.times[k].value, limit.text(),
                        std::ceil((room.areaFor(*limit.longest) - room.areaFor(nearest.times[k])).value),
                        absorberFor(k)));
        else if (limit.shortest && nearest.times[k] < *limit.shortest)
            findings.push_back(
                warning(codes::resistingBand,
                        "The target cannot be reached at {:g} Hz: the room is already too dry there, and the "
                        "target is {}. Some of the existing absorption must be removed.",
                        hertz, limit.text()));
    }
    return findings;
}

} // namespace

Proposal propose(const RoomToTreat& room, std::span<const Material> materials, double margin) {
    if (room.limits.empty())
        throw InputError("A proposal needs a target for the reverberation time.");
    requireRange("The margin", 100 * margin, 0, 20, " %");
    for (std::size_t k = 0; k < room.measured.size(); ++k)
        if (!limitAt(room.limits, k).text().empty() && std::isnan(room.measured[k].value))
            throw InputError("The target needs T20 or T30 at {:g} Hz, and the survey has none.",
                             dsp::buildingOctaves[k].value);
    Proposal proposal;
    TreatmentProgramme programme{room};
    for (const Material& material : materials)
        try {
            programme.materials.push_back(forTreatment(material));
        } catch (const InputError& error) {
            proposal.findings.push_back(warning(codes::unusedText, "{} It is left out.", error.what()));
        }
    if (programme.materials.empty())
        throw InputError("There is no material to propose. {}", proposal.findings.empty()
                                                                    ? tr("Add some to the library.")
                                                                    : proposal.findings.front().message);

    const auto priced = std::ranges::count_if(programme.materials,
                                              [](const Material& each) { return each.price.has_value(); });
    proposal.isByCost = priced == std::ssize(programme.materials);
    if (priced > 0 && !proposal.isByCost)
        proposal.findings.push_back(
            warning(codes::unusedText, "Only {} of {} materials have a price, so the least area is proposed.",
                    priced, programme.materials.size()));
    // Even what is free is not to be used without need.
    constexpr double leastPrice = 1e-4;
    const double dearest = std::ranges::max(programme.materials, {}, &Material::price).price.value_or(0);
    for (const Material& each : programme.materials)
        programme.prices.push_back(
            proposal.isByCost && dearest > 0 ? std::max(each.price.value() / dearest, leastPrice) : 1);

    proposal.plan = bestPlanOf(programme, margin);
    append(proposal.findings, resistanceOf(room, proposal.plan));
    return proposal;
}

} // namespace ambilab::lab
