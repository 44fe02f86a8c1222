#pragma once

#include "dsp/signal/signal.hpp"
#include "dsp/spatial/geometry.hpp"

namespace ambilab::dsp {

/// What the four channels of a first-order response say of their own gains, from 250 Hz to 2 kHz. In AmbiX,
/// X, Y and Z together hold the energy of W in any sound field, and a diffuse tail carries no net intensity.
struct ChannelBalance {
    /// The energy of the last three against that of the first: 1 in AmbiX, 2 in FuMa, 3 in N3D and for
    /// capsules.
    double share = 1;
    double directShare = 1; ///< The same, of the direct sound alone.
    Vector direct;          ///< The direct sound's intensity, read as AmbiX.
    /// Of the diffuse tail, read as AmbiX. Without such a tail they are those of an ideal one.
    Vector tailShares{1.0 / 3, 1.0 / 3, 1.0 / 3};
    Vector tailFlow; ///< Its net intensity, where a plane wave has 1.
    bool hasTail = false;

    /// Whether X, Y and Z have unequal gains, or the capsules had, so that directions are bent.
    [[nodiscard]] bool isUneven() const;
    /// Whether the share is this one, within what real microphones give.
    [[nodiscard]] bool hasShare(double wanted) const;
    /// Whether these are evenly balanced channels of FuMa, or of N3D.
    [[nodiscard]] bool fitsFuma() const;
    [[nodiscard]] bool fitsN3d() const;
};

ChannelBalance channelBalanceOf(const Signal& response);

} // namespace ambilab::dsp
