#pragma once

#include "dsp/calibration/array_takes.hpp"
#include "measurement/calibration/settings.hpp"

namespace ambilab::lab {

/// The encoder that the chosen method makes of aligned takes, before equalisation. `theory` is the flawless
/// array's least-squares encoder. Throws InputError if the method needs a take that is not there.
dsp::SpectrumMatrix encoderFor(const CalibrationSettings& settings, const dsp::ArrayTakes& takes,
                               const dsp::SpectrumMatrix& theory);

/// Whether the method's own filters already make a mean capsule flat from the front.
bool isFlatOnAxisByItself(Method method);

} // namespace ambilab::lab
