#pragma once

#include "dsp/calibration/array_takes.hpp"

namespace ambilab::dsp {

/// Farina's method as Schulze-Forster's thesis carries it out, from aligned takes: the plain matrix, then one
/// filter per channel that makes W and X right from the front, Y from the left and Z from above. The take
/// from the opposite side stands in for a missing one. With `matchCapsules`, each capsule is first equalised
/// on its own axis. Returns first-order AmbiX outputs × capsules; throws InputError if a take is missing.
SpectrumMatrix axisEncoder(const ArrayTakes& takes, bool matchCapsules);

} // namespace ambilab::dsp
