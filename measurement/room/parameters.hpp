#pragma once

#include "dsp/room/parameters.hpp"

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace ambilab::lab {

/// One value that a band may have, with all that tables, charts and means must know of it.
struct RoomParameter {
    std::string_view key; ///< Its column in a CSV file. It never changes.
    std::string_view title;
    std::string_view unit;
    int decimals;                       ///< For people. Files have one more.
    double (*of)(const dsp::RoomBand&); ///< NaN where the band has none.
    /// The bands whose mean is its single number.
    Band middle{Hertz{354}, Hertz{1414}};
    bool addsAsEnergy = false; ///< Over those bands.

    /// "T30 (s)"
    [[nodiscard]] std::string label() const;
    /// "0.82 s"; empty for NaN.
    [[nodiscard]] std::string text(double value) const;
    bool operator==(const RoomParameter& other) const { return key == other.key; }
};

namespace parameters {
extern const RoomParameter edt;
extern const RoomParameter t10;
extern const RoomParameter t15;
extern const RoomParameter t20;
extern const RoomParameter t30;
/// The first of T30, T20, T15 and T10 that there is.
extern const RoomParameter time;
/// Its expanded uncertainty (k = 2), after ISO 3382.
extern const RoomParameter timeUncertainty;
extern const RoomParameter c50;
extern const RoomParameter c80;
extern const RoomParameter d50;
extern const RoomParameter centreTime;
extern const RoomParameter lateralFraction;
extern const RoomParameter range;
extern const RoomParameter strength;
extern const RoomParameter lateLateralLevel;
extern const RoomParameter earlyCorrelation;
extern const RoomParameter lateCorrelation;
} // namespace parameters

using RoomParameters = std::span<const RoomParameter* const>;

/// In the order of the tables.
RoomParameters allRoomParameters();
/// T30, T20, T15 and T10.
RoomParameters decayTimes();

/// The expanded uncertainty of one of those, in seconds. NaN where the band lacks it.
double uncertaintyOf(const RoomParameter& kind, const dsp::RoomBand& band);

/// The one that stands for the band's `parameters::time`; null for none.
const RoomParameter* decayTimeOf(const dsp::RoomBand& band);

} // namespace ambilab::lab
