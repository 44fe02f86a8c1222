#pragma once

#include "dsp/signal/signal.hpp"

#include <vector>

namespace ambilab::dsp {

/// Per channel: the second and third harmonics of a tone at `frequency` together, as a share of the tone's
/// amplitude. Noise counts too. `responses` is the deconvolution by a logarithmic `sweep`, with the direct
/// sound at frame `direct`. Empty if the sweep does not pass the three frequencies, or does so too fast.
std::vector<double> thdPerChannel(const Signal& responses, std::size_t direct, const Signal& sweep,
                                  Hertz frequency);

} // namespace ambilab::dsp
