#pragma once

#include "dsp/absorption/tube_reading.hpp"
#include "measurement/takes/take_analysis.hpp"
#include "measurement/tube/settings.hpp"
#include "measurement/tube/take_kinds.hpp"

namespace ambilab::lab {

/// Reads the takes of one tube, with its calibration and what its empty take shows. The session and the
/// analyses must outlive it.
class TubeReader {
public:
    TubeReader(const Session& of, const Analyses& analysed, std::size_t tubeIndex);

    /// Null if it has not been made.
    [[nodiscard]] const Take* takeOf(const TakeKind& kind, InTube place = {}) const;

    /// A take's second channel over its first, or one microphone over the loopback.
    [[nodiscard]] dsp::Transfer asRecorded(const Take& take) const;

    /// The nearer place over the farther, free of the mismatch. None unless the takes are there.
    [[nodiscard]] std::optional<dsp::Transfer> transferOf(const TakeKind& kind, InTube place = {}) const;

    [[nodiscard]] dsp::TubeReading read(dsp::Transfer transfer) const;

    /// Whether the microphones' mismatch is known, or is none.
    [[nodiscard]] bool isCalibrated() const;

    dsp::TubeGeometry geometry;
    dsp::TubeAir air;
    Band range;
    std::optional<dsp::EmptyTube> empty;

private:
    const Session& session;
    const Analyses& analyses;
    std::size_t tube;
    std::optional<dsp::Mismatch> mismatch;
    dsp::TubeTolerances tolerances;
};

/// A tube with a good seal absorbs less than this when it is empty.
inline constexpr double mostEmptyAlpha = 0.05;

} // namespace ambilab::lab
