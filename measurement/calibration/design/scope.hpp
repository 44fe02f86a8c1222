#pragma once

#include "measurement/calibration/design/prepared_takes.hpp"

#include <optional>

namespace ambilab::lab {

/// The directions of which the takes let anything be said.
enum class Scope {
    none,    ///< They are too few.
    takes,   ///< Only their own: the model fits badly, and they leave gaps that only a model could fill.
    allRound ///< The whole sphere or, for a flat ring, the whole horizon.
};

Scope scopeOf(const PreparedTakes& prepared);

/// If the microphone is far from its description in the headline's band, the lowest frequency where it is.
std::optional<Hertz> modelFailsFrom(const PreparedTakes& prepared);

/// What the takes say of each capsule's response on its axis.
struct AxisScope {
    bool modelled = false; ///< Some capsule has no take near its axis.
    Band trusted;          ///< If so, only as far up as the model fits the takes; empty if they lack height.
};

AxisScope axisScopeOf(const PreparedTakes& prepared, Band trusted);

} // namespace ambilab::lab
