#include "dsp/room/planes.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/room/early_field.hpp"

#include <algorithm>
#include <array>

namespace ambilab::dsp {

namespace {

// The standard deviations of a reflection: of its length by the places that were typed, and of its direction
// by the array and the heading.
constexpr Metres scatterOfLength{0.05};
constexpr Degrees scatterOfBearing{4};
/// A wave that is less of the field than this shows only its time, and one with less evidence not even that.
constexpr double purityForBearing = 0.93;
constexpr double evidenceForLength = 0.35;
// The mean evidence that a plane needs. Chance gives about the first, and scatters by a third of the second
// for one image.
constexpr double usualEvidence = 0.4;
constexpr double chanceOfEvidence = 0.72;
/// A lone, clear reflection has this.
constexpr double sureEvidence = 0.85;
/// Floor and ceiling answer early, when little else does.
constexpr double evidenceForLevel = 0.55;
/// A plane that is not square to the others could be any of far more, so chance favours it by this.
constexpr double moreIfOblique = 0.14;
/// Of planes behind each other the nearest is the surface, if it has this share of the best one's evidence.
constexpr double shareOfBest = 0.75;
/// Places are given along the room's own axes as a rule. This counts for that, beside the evidence of four
/// walls.
constexpr double favourForAxes = 0.3;
/// More positions add time and little else.
constexpr std::size_t mostPositionsForPlanes = 12;
/// With fewer, a wall is easily missed, and its mirror image taken for it. Only clear reflections from the
/// floor and the ceiling count then.
constexpr std::size_t fewestForSearch = 3;
constexpr std::size_t mostObliquePlanes = 8;
// The grid of that search, from the outermost place on.
constexpr std::size_t searchedAzimuths = 180;
constexpr int searchedSteps = 400;
constexpr Metres stepOfPlanes{0.06};
/// A plane that a clear arrival shows within this of level or upright is made so.
constexpr Degrees squareWithin{8};
/// The plane that halves the way to a mirror image of higher order touches the room at most in an edge. So a
/// true surface's reflections lie this far inside all others.
constexpr Metres insideOthers{0.15};

Vector pointOfReflection(const Plane& plane, const EarlyField& at) {
    const double share =
        plane.heightOf(at.receiver) / (plane.heightOf(at.receiver) + plane.heightOf(at.source));
    return at.receiver + (plane.mirrored(at.source) - at.receiver) * share;
}

/// Shifted along its normal by `by.x`, and tilted along its two axes by the other parts.
Plane moved(const Plane& plane, Vector by) {
    const auto [first, second] = plane.axes();
    return {plane.point + plane.normal * by.x, (plane.normal + first * by.y + second * by.z).normalised()};
}

bool isLevel(const Plane& plane) {
    return plane.normal.x == 0 && plane.normal.y == 0;
}

bool isUpright(const Plane& plane) {
    return plane.normal.z == 0;
}

/// A reflection as it was heard.
struct Witness {
    Vector source; ///< Or its image in the floor or the ceiling.
    Vector receiver;
    Metres length;
    std::optional<Vector> bearing;

    /// In standard deviations: of the length, and of the bearing's three parts.
    [[nodiscard]] std::array<double, 4> misfitsOf(const Plane& plane) const {
        const Vector image = plane.mirrored(source) - receiver;
        const Vector off =
            (image.normalised() - bearing.value_or(image.normalised())) * (180 / pi / scatterOfBearing.value);
        return {(image.length() - length.value) / scatterOfLength.value, off.x, off.y, off.z};
    }
};

/// A step of Gauss and Newton towards the witnesses. What is level or upright stays so.
FoundPlane fittedTo(const Plane& plane, const std::vector<Witness>& witnesses) {
    constexpr double nudge = 1e-5;
    // What is known beforehand keeps a plane with few witnesses in place: 1 m, and 10°.
    std::array rows{Vector{1, 0, 0}, Vector{0, 30, 0}, Vector{0, 0, 30}};
    const Vector isFree{1, isLevel(plane) ? 0.0 : 1, isLevel(plane) || isUpright(plane) ? 0.0 : 1};
    const std::array nudged{moved(plane, {nudge, 0, 0}), moved(plane, {0, nudge * isFree.y, 0}),
                            moved(plane, {0, 0, nudge * isFree.z})};
    Vector pull;
    for (const Witness& each : witnesses) {
        const std::array now = each.misfitsOf(plane);
        const std::array next{each.misfitsOf(nudged[0]), each.misfitsOf(nudged[1]),
                              each.misfitsOf(nudged[2])};
        for (std::size_t n = 0; n < now.size(); ++n) {
            const Vector slope = Vector{next[0][n] - now[n], (next[1][n] - now[n]) * isFree.y,
                                        (next[2][n] - now[n]) * isFree.z} *
                                 (1 / nudge);
            // Cauchy's weight, against a wave that is another's.
            const Vector weighted = slope * (1 / (1 + now[n] * now[n]));
            rows = {rows[0] + weighted * slope.x, rows[1] + weighted * slope.y, rows[2] + weighted * slope.z};
            pull = pull - weighted * now[n];
        }
    }
    const double scale = 1 / rows[0].dot(rows[1].cross(rows[2]));
    const std::array inverse{rows[1].cross(rows[2]) * scale, rows[2].cross(rows[0]) * scale,
                             rows[0].cross(rows[1]) * scale};
    // All reflections share the error of a source's place, so their number does not lessen that.
    return {moved(plane, {inverse[0].dot(pull), inverse[1].dot(pull), inverse[2].dot(pull)}),
            Metres{2 * std::sqrt(inverse[0].x + std::pow(scatterOfLength.value / 2, 2))},
            Degrees{std::hypot(2 * std::sqrt(std::max(inverse[1].y * isFree.y, inverse[2].z * isFree.z)) *
                                   180 / pi,
                               scatterOfBearing.value / 4)}};
}

class PlaneSearch {
public:
    explicit PlaneSearch(std::span<const HeardPaths> positions) {
        const std::size_t count = std::min(positions.size(), mostPositionsForPlanes);
        for (std::size_t n = 0; n < count; ++n) {
            const HeardPaths& at = positions[n * positions.size() / count];
            fields.emplace_back(*at.response, at.arrivals, at.paths, at.source, at.receiver);
            for (std::size_t a = 1; a < at.paths.each.size(); ++a)
                if (!at.arrivals.each[a].mixed && !at.paths.each[a].higherOrder)
                    suggested.push_back(squared({at.paths.each[a].point, at.paths.each[a].normal}));
        }
    }

    /// Floor and ceiling come first, since each shows every wall once more. Then come the four walls that are
    /// most
    /// likely square to each other, and last whatever cuts into the room that those leave.
    std::vector<FoundPlane> run() {
        takeNearestFacing({{0, 0, 1}, {0, 0, -1}});
        if (fields.size() < fewestForSearch)
            return found;
        for (const FoundPlane& each : found)
            levels.push_back(each.plane);
        constexpr std::size_t quarter = searchedAzimuths / 4;
        std::vector<Plane> oblique = suggested;
        std::array<double, quarter> squareness{favourForAxes};
        for (std::size_t n = 0; n < searchedAzimuths; ++n) {
            double best = 0;
            for (const Plane& plane : candidatesFacing(normalOfWall(n))) {
                best = std::max(best, evidenceFor(plane));
                oblique.push_back(plane);
            }
            squareness[n % quarter] += best;
        }
        const std::size_t first = indexOfMaximum(squareness);
        takeNearestFacing({normalOfWall(first), normalOfWall(first + 2 * quarter),
                           normalOfWall(first + quarter), normalOfWall(first + 3 * quarter)});
        // Every receiver hears a mirror image of any order in the same place. Only a plane mirrors two
        // sources alike.
        if (std::ranges::all_of(fields, [&](const EarlyField& at) {
                return (at.source - fields.front().source).length() == 0;
            }))
            return found;
        for (std::size_t n = 0; n < mostObliquePlanes; ++n)
            if (!takeOblique(oblique))
                break;
        return found;
    }

private:
    static Vector normalOfWall(std::size_t step) {
        const double azimuth = 2 * pi * real(step) / searchedAzimuths;
        return {std::cos(azimuth), std::sin(azimuth), 0};
    }

    static Plane squared(Plane plane) {
        const double elevation = std::abs(directionOf(plane.normal).elevation.value);
        if (elevation < squareWithin.value)
            plane.normal = Vector{plane.normal.x, plane.normal.y, 0}.normalised();
        else if (elevation > 90 - squareWithin.value)
            plane.normal = {0, 0, std::copysign(1.0, plane.normal.z)};
        return plane;
    }

    /// The places from which a position's sound reaches a plane.
    [[nodiscard]] std::vector<Vector> sourcesOf(const Plane& plane, const EarlyField& at) const {
        std::vector sources{at.source};
        for (const Plane& level : levels)
            if (isUpright(plane))
                sources.push_back(level.mirrored(at.source));
        return sources;
    }

    [[nodiscard]] double clearanceOf(const Plane& plane) const {
        double least = INFINITY;
        for (const EarlyField& at : fields)
            least = std::min({least, plane.heightOf(at.source), plane.heightOf(at.receiver)});
        return least;
    }

    [[nodiscard]] double neededFor(const Plane& plane) const {
        const double images = real(fields.size() * sourcesOf(plane, fields.front()).size());
        return isLevel(plane) ? evidenceForLevel
                              : std::min(usualEvidence + chanceOfEvidence / std::sqrt(images), sureEvidence);
    }

    /// The mean over all its images. It is zero as soon as it lags far behind what chance gives.
    [[nodiscard]] double evidenceFor(const Plane& plane) const {
        constexpr double hopelessLag = 1;
        double sum = 0;
        double count = 0;
        for (const EarlyField& at : fields) {
            for (const Vector source : sourcesOf(plane, at)) {
                sum += at.listenFor(plane.mirrored(source)).evidence;
                ++count;
            }
            if (sum < usualEvidence * count - hopelessLag)
                return 0;
        }
        return clearanceOf(plane) > 0 ? sum / count : 0;
    }

    /// Those that clear arrivals suggest, and the distances at which the evidence peaks.
    [[nodiscard]] std::vector<Plane> candidatesFacing(Vector normal) const {
        std::vector<Plane> all;
        std::ranges::copy_if(suggested, std::back_inserter(all), [&](const Plane& plane) {
            return (isLevel(plane) || isUpright(plane)) &&
                   angleBetween(directionOf(plane.normal), directionOf(normal)) < scatterOfBearing;
        });
        const Plane touching{normal * clearanceOf({{}, normal}), normal};
        std::array<double, 3> last{};
        for (int n = 2; n < searchedSteps && fields.size() >= fewestForSearch; ++n) {
            last = {last[1], last[2], evidenceFor(moved(touching, {-n * stepOfPlanes.value, 0, 0}))};
            if (last[1] > usualEvidence && last[1] >= std::max(last[0], last[2]))
                all.push_back({touching.point - normal * ((n - 1) * stepOfPlanes.value), normal});
        }
        return all;
    }

    [[nodiscard]] FoundPlane refined(Plane plane) const {
        FoundPlane fit{plane};
        for (int step = 0; step < 4; ++step) {
            std::vector<Witness> witnesses;
            Vector middle;
            for (const EarlyField& at : fields) {
                middle = middle + pointOfReflection(fit.plane, at) * (1 / real(fields.size()));
                for (const Vector source : sourcesOf(fit.plane, at))
                    if (const EarlyField::Heard heard = at.listenFor(fit.plane.mirrored(source));
                        heard.evidence > evidenceForLength)
                        witnesses.push_back({source, at.receiver, heard.length,
                                             heard.purity > purityForBearing
                                                 ? std::optional(at.bearingAt(heard.length))
                                                 : std::nullopt});
            }
            fit = fittedTo({middle, fit.plane.normal}, witnesses);
        }
        return fit;
    }

    /// It takes its waves with it, and so the evidence for planes that are nearly the same. Those behind it
    /// go.
    void take(const FoundPlane& fit) {
        found.push_back(fit);
        for (EarlyField& at : fields)
            for (const Vector source : sourcesOf(fit.plane, at))
                at.remove(fit.plane.mirrored(source));
        for (std::size_t n = found.size() - 1; n-- > 0;)
            if (!isInRoom(found[n].plane))
                found.erase(found.begin() + static_cast<std::ptrdiff_t>(n));
    }

    void takeNearest(const std::vector<Plane>& parallel) {
        // Fits that end this close are of one surface.
        constexpr Metres sameSurface{0.4};
        std::vector<std::pair<double, FoundPlane>> fits;
        double best = 0;
        for (const Plane& plane : parallel) {
            const FoundPlane fit = refined(plane);
            if (isInRoom(fit.plane))
                best = std::max(best, fits.emplace_back(evidenceFor(fit.plane), fit).first);
        }
        std::erase_if(fits, [&](const auto& each) {
            return each.first < std::max(neededFor(each.second.plane), shareOfBest * best);
        });
        double nearest = INFINITY;
        for (const auto& [evidence, fit] : fits)
            nearest = std::min(nearest, clearanceOf(fit.plane));
        std::erase_if(fits, [&](const auto& each) {
            return clearanceOf(each.second.plane) > nearest + sameSurface.value;
        });
        if (!fits.empty())
            take(std::ranges::max(fits, {}, &std::pair<double, FoundPlane>::first).second);
    }

    /// Whether most of its reflections lie within the room that the other planes leave.
    [[nodiscard]] bool isInRoom(const Plane& plane) const {
        const auto inside = std::ranges::count_if(fields, [&](const EarlyField& at) {
            return std::ranges::all_of(found, [&](const FoundPlane& other) {
                return &other.plane == &plane ||
                       other.plane.heightOf(pointOfReflection(plane, at)) > insideOthers.value;
            });
        });
        return 3 * inside > 2 * std::ssize(fields);
    }

    bool takeOblique(const std::vector<Plane>& planes) {
        std::optional<FoundPlane> best;
        double most = 0;
        for (const Plane& plane : planes) {
            if (!isInRoom(plane) || evidenceFor(plane) < usualEvidence + moreIfOblique)
                continue;
            const FoundPlane fit = refined(plane);
            if (const double spare =
                    evidenceFor(fit.plane) - std::min(neededFor(fit.plane) + moreIfOblique, sureEvidence);
                spare > most && isInRoom(fit.plane)) {
                most = spare;
                best = fit;
            }
        }
        if (best)
            take(*best);
        return best.has_value();
    }

    /// Twice over, since a surface may show only once the waves of the one that faces it are out.
    void takeNearestFacing(const std::vector<Vector>& normals) {
        for (int round = 0; round < 2; ++round)
            for (const Vector normal : normals)
                takeNearest(candidatesFacing(normal));
    }

    std::vector<EarlyField> fields;
    std::vector<Plane> suggested;
    std::vector<Plane> levels; ///< The floor and the ceiling, once they are found.
    std::vector<FoundPlane> found;
};

} // namespace

std::vector<FoundPlane> findPlanes(std::span<const HeardPaths> positions) {
    return positions.empty() ? std::vector<FoundPlane>{} : PlaneSearch(positions).run();
}

bool isReflectedIn(const Plane& plane, Vector source, Vector receiver, const SoundPath& path) {
    const Vector image = plane.mirrored(source) - receiver;
    return std::abs(image.length() - path.length.value) < 5 * scatterOfLength.value &&
           angleBetween(directionOf(image), directionOf(path.bearing)) < scatterOfBearing * 4;
}

} // namespace ambilab::dsp
