#pragma once

#include "measurement/room/evaluate.hpp"
#include "measurement/room/parameters.hpp"

#include <cmath>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ambilab::lab {

/// The arithmetic mean of those values that are no NaN, and their sample standard deviation.
struct Spread {
    double mean = NAN;
    double deviation = NAN;
    std::size_t count = 0;
};
Spread spreadOf(std::span<const double> values);

/// One band over all positions.
struct MeanBand {
    Hertz centre;
    std::map<std::string_view, Spread> values; ///< By each parameter's key.
    /// The one kind of decay time that `parameters::time` is the mean of; null for none.
    const RoomParameter* timeKind = nullptr;

    [[nodiscard]] const Spread& operator[](const RoomParameter& parameter) const {
        return values.at(parameter.key);
    }
};

/// A position without a decay counts for nothing. A rendered IACC does not count beside measured ones.
///
/// Kinds of decay time are never mixed in a band. Its time is T30 if all positions have it, or else T20 if
/// all have that, or else the first kind that half of them have.
std::vector<MeanBand> spatialMeans(std::span<const RoomResult> positions);

/// Names each position that those means do not rest on alike.
Findings checkMeans(std::span<const RoomResult> positions, std::span<const MeanBand> means);

/// A parameter's single number. It is NaN unless all of its middle bands have a value.
double midValue(const RoomResult& position, const RoomParameter& parameter);
/// The mean is that of the bands' means, and the deviation that of the positions' single numbers.
Spread midValue(std::span<const RoomResult> positions, std::span<const MeanBand> means,
                const RoomParameter& parameter);

/// The kinds of decay time in the middle bands: "T30", or "T20/T15".
std::string midTimeKind(const RoomResult& position);
std::string midTimeKind(std::span<const MeanBand> means);

} // namespace ambilab::lab
