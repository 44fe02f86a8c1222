#pragma once

#include <cstddef>
#include <vector>

namespace ambilab::dsp {

struct GaussNode {
    double position;
    double weight;
};

/// For the integral of f(x) from -1 to 1.
std::vector<GaussNode> gaussLegendre(std::size_t count);

/// For the integral of exp(-x)·f(x) from 0 to infinity.
std::vector<GaussNode> gaussLaguerre(std::size_t count);

} // namespace ambilab::dsp
