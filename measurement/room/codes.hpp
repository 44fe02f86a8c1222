#pragma once

#include "measurement/core/codes.hpp"

#include <array>

namespace ambilab::lab {

namespace codes {
inline constexpr Code shortDecay{"short-decay", translatable("INR too low"),
                                 "A band's INR is too low for some decay times",
                                 "Lengthen the sweep or the capture, or raise the level"};
inline constexpr Code curvedDecay{"curved-decay", translatable("Curved decay"),
                                  "T30 and T20 differ by more than 10 %, and more than by chance",
                                  "Look for room modes, a coupled room or unsteady noise"};
inline constexpr Code notAResponse{"not-a-response", translatable("No impulse response"),
                                   "The recording holds speech, steady noise or a sweep",
                                   "Choose the right channel, or give the sweep that was played"};
inline constexpr Code soundBefore{"sound-before", translatable("Sound before the response"),
                                  "A click, crosstalk or harmonics before the response are left out",
                                  "Check the stated start"};
inline constexpr Code filterRinging{
    "filter-ringing", translatable("Decay too fast to measure"),
    "A decay time is below twice the filter's own, which is 0.27 s at 63 Hz and halves per octave",
    "Take it as an upper limit"};
inline constexpr Code unevenDecay{"uneven-decay", translatable("Stepped decay"),
                                  "The decay falls in steps, so some times are withheld",
                                  "Look at the decay curve"};
inline constexpr Code notAmbix{
    "not-ambix", translatable("Channel balance is not AmbiX"),
    "X, Y and Z hold over 1.6 or under 0.6 times the energy of W, or are unbalanced",
    "Give the right convention, or the inputs' gains"};
inline constexpr Code earAsOmni{"ear-as-omni", translatable("Dummy head used as an omni"),
                                "A dummy head's left ear gives all but the IACC",
                                "Measure with an omni too, if clarity matters"};
inline constexpr Code mixedRates{"mixed-rates", translatable("Sample rates differ"),
                                 "The responses' sample rates differ",
                                 "Check that the files are of one survey"};
inline constexpr Code mixedConventions{"mixed-conventions", translatable("Conventions differ"),
                                       "The responses are not all in one format",
                                       "Import each format as what it is"};
inline constexpr Code partialMean{"partial-mean", translatable("Left out of the mean"),
                                  "A position lacks values that others give, so the means leave it out",
                                  "Measure it again with a higher INR"};
inline constexpr Code sameResponse{"same-response", translatable("Same response used twice"),
                                   "Two positions have the same response", "Exclude one"};
inline constexpr Code fewPositions{"few-positions", translatable("Too few positions"),
                                   "There are too few positions for the accuracy class",
                                   "Measure more, or choose a lower class"};
inline constexpr Code misplacedSource{
    "misplaced-source", translatable("Source coordinates do not fit"),
    "The direct sound comes from 15° above or below the source's coordinates",
    "Check the heights, and that the microphone stood upright"};
inline constexpr Code noFreeField{
    "no-free-field", translatable("No free-field reference"),
    "A tenth of the reference's energy comes after 5 ms, or it is nearer than 3 m",
    "Measure it in an anechoic room"};
inline constexpr Code noLevels{"no-levels", translatable("Absolute levels not known"),
                               "The background has no calibrator take, or lacks an octave of speech",
                               "Record the calibrator, at 44.1 kHz or more"};
inline constexpr Code noPicture{"no-picture", translatable("Picture missing"),
                                "A plan or a photo is missing from the session", "Import it again"};
inline constexpr Code mendedRecording{"mended-recording", translatable("Recording repaired"),
                                      "An offset was removed, or the response began at the file's end",
                                      "Nothing needs to be done"};
inline constexpr Code decaysLeftOut{"decays-left-out", translatable("Impulses excluded"),
                                    "Some impulses are weak, clipped, cut short or disturbed",
                                    "The others are used"};
inline constexpr Code interruptedNoise{"interrupted-noise", translatable("Decay times only"),
                                       "Interrupted noise gives only reverberation times",
                                       "Use a sweep or an impulse for the rest"};
inline constexpr Code bandNotExcited{"band-not-excited", translatable("Band not excited"),
                                     "The source gave no sound in a band", "Use a source that covers it"};
inline constexpr Code bandLeak{"band-leak", translatable("Leakage from a neighbouring band"),
                               "A neighbouring band decays much more slowly, so the band's centre is used",
                               "Use third octaves for more detail"};
inline constexpr Code likelyEcho{"echo", translatable("Echo likely"), "An echo is likely to be heard",
                                 "Find its patch under **Surfaces**"};
inline constexpr Code noReverberationTime{
    "no-reverberation-time", translatable("Reverberation time missing"),
    "A band lacks the [time that the survey needs](rooms.md#the-results)",
    "Increase the capture length, or use a louder source"};
} // namespace codes

inline constexpr std::array roomCodes{
    codes::shortDecay,     codes::curvedDecay,      codes::notAResponse,  codes::soundBefore,
    codes::filterRinging,  codes::unevenDecay,      codes::notAmbix,      codes::earAsOmni,
    codes::mixedRates,     codes::mixedConventions, codes::partialMean,   codes::sameResponse,
    codes::fewPositions,   codes::misplacedSource,  codes::noFreeField,   codes::noLevels,
    codes::noPicture,      codes::mendedRecording,  codes::decaysLeftOut, codes::interruptedNoise,
    codes::bandNotExcited, codes::bandLeak,         codes::likelyEcho,    codes::noReverberationTime};

} // namespace ambilab::lab
