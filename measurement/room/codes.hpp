#pragma once

#include "measurement/core/codes.hpp"

#include <array>

namespace ambilab::lab {

namespace codes {
inline constexpr Code shortDecay{"short-decay", translatable("Too little decay")};
inline constexpr Code curvedDecay{"curved-decay", translatable("Decay not straight")};
inline constexpr Code notAResponse{"not-a-response", translatable("No impulse response")};
inline constexpr Code soundBefore{"sound-before", translatable("Sound before the response")};
inline constexpr Code filterRinging{"filter-ringing", translatable("Decay too fast to measure")};
inline constexpr Code unevenDecay{"uneven-decay", translatable("Decay in steps")};
inline constexpr Code notAmbix{"not-ambix", translatable("No AmbiX")};
inline constexpr Code earAsOmni{"ear-as-omni", translatable("An ear for an omni")};
inline constexpr Code mixedRates{"mixed-rates", translatable("Sample rates differ")};
inline constexpr Code mixedConventions{"mixed-conventions", translatable("Conventions differ")};
inline constexpr Code partialMean{"partial-mean", translatable("Left out of the mean")};
inline constexpr Code sameResponse{"same-response", translatable("One response twice")};
inline constexpr Code fewPositions{"few-positions", translatable("Too few positions")};
inline constexpr Code misplacedSource{"misplaced-source", translatable("Source not at its place")};
inline constexpr Code noFreeField{"no-free-field", translatable("No free field")};
inline constexpr Code noLevels{"no-levels", translatable("Levels not known")};
inline constexpr Code noPicture{"no-picture", translatable("Picture missing")};
inline constexpr Code mendedRecording{"mended-recording", translatable("Recording mended")};
inline constexpr Code decaysLeftOut{"decays-left-out", translatable("Sounds left out")};
inline constexpr Code interruptedNoise{"interrupted-noise", translatable("Decay times only")};
inline constexpr Code bandNotExcited{"band-not-excited", translatable("Band not excited")};
inline constexpr Code bandLeak{"band-leak", translatable("Neighbouring band rings longer")};
inline constexpr Code likelyEcho{"echo", translatable("Echo likely")};
inline constexpr Code noReverberationTime{"no-reverberation-time",
                                          translatable("Reverberation time missing")};
} // namespace codes

inline constexpr std::array roomCodes{
    codes::shortDecay,     codes::curvedDecay,      codes::notAResponse,  codes::soundBefore,
    codes::filterRinging,  codes::unevenDecay,      codes::notAmbix,      codes::earAsOmni,
    codes::mixedRates,     codes::mixedConventions, codes::partialMean,   codes::sameResponse,
    codes::fewPositions,   codes::misplacedSource,  codes::noFreeField,   codes::noLevels,
    codes::noPicture,      codes::mendedRecording,  codes::decaysLeftOut, codes::interruptedNoise,
    codes::bandNotExcited, codes::bandLeak,         codes::likelyEcho,    codes::noReverberationTime};

} // namespace ambilab::lab
