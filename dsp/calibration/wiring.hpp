#pragma once

#include "dsp/calibration/array_takes.hpp"

namespace ambilab::dsp {

// A measured matrix would absorb a swapped or inverted cable, and then spoil every recording made with sound
// cables. These compare takes with the array's geometry first. The takes need not be aligned.

struct WiringFault {
    enum class Kind { swapped, inverted };
    Kind kind;
    std::size_t capsule;
    std::size_t other; ///< The second capsule of a swap.
};

struct AimFault {
    std::size_t take;
    Direction heardFrom;
};

/// A fault that one take has and the others do not.
struct PassingFault {
    std::size_t take;
    WiringFault fault;
};

struct WiringDiagnosis {
    std::vector<WiringFault> wiring; ///< In the order in which they are to be undone.
    std::vector<AimFault> aim;       ///< With the wiring put right.
    std::vector<PassingFault> passing;
    /// Takes that fit the geometry from no direction at all.
    std::vector<std::size_t> unexplained;

    /// Every take that is named above.
    [[nodiscard]] std::vector<std::size_t> doubtedTakes() const;
};

WiringDiagnosis diagnoseWiring(const ArrayTakes& takes);

/// The direction from which the ideal array best explains one take.
Direction bestFittingDirection(const ArrayTakes& takes, std::size_t take);

/// The capsule that takes this one's place when the array is turned by 180° about its vertical axis.
std::optional<std::size_t> partnerAfterHalfTurn(const Microphone& microphone, std::size_t capsule);

} // namespace ambilab::dsp
