#pragma once

#include "measurement/core/codes.hpp"

#include <array>

namespace ambilab::lab {

namespace codes {
inline constexpr Code noTurnedTake{"no-turned-take", translatable("Turned free field missing"),
                                   "The turned free field is missing", "Measure it"};
inline constexpr Code simplerMethod{"simpler-method", translatable("Simplified method"),
                                    "The chosen method simplifies the sound field", "Use the exact method"};
inline constexpr Code noWindow{"no-window", translatable("No time window"),
                               "Takes of noise include room reflections", "Use sweeps"};
inline constexpr Code estimatedSpacing{"estimated-spacing", translatable("Spacing estimated"),
                                       "The spacing of two microphones was estimated", "Enter it"};
inline constexpr Code plateCheck{"plate-check", translatable("Hard plate"),
                                 "The plate gives another height or gain, or seems to absorb",
                                 "Check the heights, the turn and the gains"};
inline constexpr Code oldFreeField{"old-free-field", translatable("Free-field reference is old"),
                                   "More than an hour lies between the free field and a sample",
                                   "Measure the free field again"};
inline constexpr Code negativeAbsorption{"negative-absorption", translatable("Negative absorption"),
                                         "α is clearly below 0",
                                         "Check the heights, the sample's size and the gains"};
inline constexpr Code freeFieldMoved{"free-field-moved", translatable("Free-field reference has changed"),
                                     "The repeated free field differs from the first",
                                     "Measure the free field and the turned take again"};
inline constexpr Code takesExchanged{"takes-exchanged", translatable("Takes exchanged"),
                                     "The free field is exchanged with another take",
                                     "Give each file its right role"};
inline constexpr Code sameTake{"same-take", translatable("Same recording used twice"),
                               "One recording is given twice", "Give the right file"};
inline constexpr Code probeSwapped{"probe-swapped", translatable("Probe channels swapped"),
                                   "Two channels are swapped, or velocity comes before pressure",
                                   "Correct the cables or the files"};
inline constexpr Code edgeWaves{"edge-waves", translatable("Edge diffraction"),
                                "There are reflections that the sample's description does not explain",
                                "Give or check its size and mounting"};
inline constexpr Code secondHeight{"second-height", translatable("Second source height"),
                                   "Two source heights do not show the sample's reaction, or contradict it",
                                   "Use heights further apart, or change the description"};
inline constexpr Code noConstruction{"no-construction", translatable("No construction fits"),
                                     "No facing, porous layer and air gap fit the sample",
                                     "Check the heights, and raise the source"};
inline constexpr Code airGap{
    "air-gap", translatable("Air behind the sample"),
    "A locally reacting sample has an open air gap, so it is read with extended reaction",
    "Change its description"};
inline constexpr Code positionsDiffer{"positions-differ", translatable("Positions differ"),
                                      "A sample's positions give very different α",
                                      "Check the takes, and measure more positions"};
inline constexpr Code heightOrLevel{"height-or-level", translatable("Height or level is wrong"),
                                    "The reflection's level or time contradicts the heights",
                                    "Check the heights and the gains, and measure the hard plate"};
inline constexpr Code bodyScatters{"body-scatters", translatable("Scattering from the microphone's body"),
                                   "The microphone's body scatters too much for some bands",
                                   "Measure the hard plate, or raise the microphone"};
} // namespace codes

inline constexpr std::array absorptionCodes{
    codes::noTurnedTake,       codes::simplerMethod,  codes::noWindow,
    codes::estimatedSpacing,   codes::plateCheck,     codes::oldFreeField,
    codes::negativeAbsorption, codes::freeFieldMoved, codes::takesExchanged,
    codes::sameTake,           codes::probeSwapped,   codes::edgeWaves,
    codes::secondHeight,       codes::noConstruction, codes::airGap,
    codes::positionsDiffer,    codes::heightOrLevel,  codes::bodyScatters};

} // namespace ambilab::lab
