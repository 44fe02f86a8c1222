#pragma once

#include "dsp/calibration/array_takes.hpp"

namespace ambilab::dsp {

/// Farina's method as Schulze-Forster's thesis carries it out, from aligned takes: the plain matrix, then one
/// filter per channel that makes W and X right from the front, Y from the left and Z from above. The take
/// from the opposite side stands in for a missing one. With `matchCapsules`, each capsule is first equalised
/// on its own axis. Returns first-order AmbiX outputs × capsules; throws InputError if a take is missing.
SpectrumMatrix axisEncoder(const ArrayTakes& takes, bool matchCapsules);

/// The limit that Faller and Kolundžija put on a filter for W from a single measurement: above 7 kHz its gain
/// rises no further. That frequency is for a radius of 14.7 mm, and is scaled to the array's.
void limitTrebleOfW(SpectrumMatrix& encoder, Metres radius);

} // namespace ambilab::dsp
