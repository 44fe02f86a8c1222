#pragma once

#include "dsp/core/units.hpp"
#include "dsp/room/recording.hpp"
#include "dsp/room/speech.hpp"
#include "dsp/signal/signal.hpp"
#include "dsp/spatial/geometry.hpp"

#include <array>
#include <optional>
#include <span>
#include <vector>

namespace ambilab::dsp {

/// Why a band lacks values, where that is not for want of range.
enum class BandLimit {
    none,
    notExcited,  ///< It holds only what the filter lets through of its neighbours.
    spoiltStart, ///< The start is clipped or ducked, so only the later decay is used.
    spoilt,      ///< The recorder's gain changed all through the decay.
    noDecay,     ///< The recording holds none.
    noise,       ///< Interrupted noise gives decay times alone.
    fewDecays    ///< Of noise, so that a time would be too uncertain.
};

/// ISO 3382-1 in one band. A value is missing where the response does not decay far enough to give it.
struct RoomBand {
    Hertz centre;
    Band edges;
    Decibels range; ///< Of the decay curve.
    std::optional<Seconds> edt;
    std::optional<Seconds> t10; ///< From -5 dB, as the next three.
    std::optional<Seconds> t15;
    std::optional<Seconds> t20;
    std::optional<Seconds> t30;
    std::optional<Decibels> c50;
    std::optional<Decibels> c80;
    std::optional<double> d50;
    std::optional<Seconds> centreTime;
    std::optional<double> lateralFraction; ///< Also missing for a response of one channel.
    std::optional<double> energy;          ///< Of the whole response, without its noise.
    std::optional<Modulation> modulation;  ///< In the octaves of speech.
    // See strength.hpp and interaural.hpp.
    std::optional<Decibels> strength;
    std::optional<Decibels> lateLateralLevel;
    std::optional<double> earlyCorrelation;
    std::optional<double> lateCorrelation;
    std::vector<Decibels> curve; ///< Every `decayCurveStep`.
    bool ringing = false;        ///< A decay time is so short that it is partly the octave filter's own.
    bool uneven = false; ///< A decay time is missing because the curve falls in steps, not for lack of range.
    bool spilt = false;  ///< The ratios are missing because neighbouring octaves are far louder.
    bool leaking = false; ///< A neighbour rings on through the filter, so the times are of the band's middle.
    BandLimit limit = BandLimit::none;
    std::size_t noiseDecays = 0; ///< How many were averaged; 0 for an impulse response.
};

/// How much of a deconvolved response was recorded. A sweep's bass has had longer to decay than its treble.
struct RecordedSpan {
    Hertz top;     ///< Where the sweep ended.
    Seconds atTop; ///< From the response's first frame.
    Seconds perOctave;

    [[nodiscard]] Seconds at(Hertz frequency) const;
};

/// The part of a response that can be relied on.
struct UsablePart {
    std::size_t first = 0; ///< Any frame after the onset that comes before this one is spoilt.
    std::optional<RecordedSpan> recorded;
};

inline constexpr Seconds decayCurveStep = milliseconds(5);
/// The share of a band that its decay times are of, where a neighbour leaks into it.
inline constexpr double widthOfMiddle = 0.4;

/// With less decay than this, too much of a band's energy would be extrapolated.
inline constexpr Decibels leastRangeForRatios{15};

/// For the octaves, or third octaves, within `covered`. The response is one pressure, or AmbiX.
std::vector<RoomBand> roomParameters(const Signal& response, Band covered, int perOctave = 1,
                                     const UsablePart& usable = {});

/// The same bands, with no values for this reason.
std::vector<RoomBand> withheldBands(Band covered, Hertz rate, int perOctave, BandLimit limit);

/// The decay times of interrupted noise, after ISO 3382-2. The squared decays are averaged before the fit.
std::vector<RoomBand> noiseDecayParameters(const Samples& pressure, Hertz rate,
                                           std::span<const RoomEvent> decays, Band covered,
                                           int perOctave = 1);

/// From the octaves of roomParameters(). None unless all from 125 Hz to 8 kHz have their modulation.
std::optional<std::array<Modulation, speechOctaves>> speechModulation(const std::vector<RoomBand>& octaves);

/// Of AmbiX: a figure of eight with its null towards the source.
Samples lateralPart(const Signal& ambix);

} // namespace ambilab::dsp
