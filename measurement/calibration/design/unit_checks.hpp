#pragma once

#include "dsp/calibration/array_takes.hpp"
#include "dsp/calibration/capsule_condition.hpp"
#include "dsp/core/units.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/session/session.hpp"
#include "measurement/takes/take_analysis.hpp"

#include <optional>
#include <span>
#include <vector>

namespace ambilab::lab {

// Whether the microphone itself is sound. Beyond these limits a finding names the capsule, and by default the
// report fails.

inline constexpr Band shapeBand{Hertz{200}, Hertz{12500}};
/// It is judged as far down as the takes reach. Sound capsules roll off from 30 to 55 Hz, which parts them by
/// 2.7 dB here.
inline constexpr Band capsuleBassBand{Hertz{40}, Hertz{160}};
/// Capsules of one batch stay within 1 dB or so, and a body seen from few poses adds up to 1.5 dB.
inline constexpr Decibels usualShapeLimit{3};
/// From a cardioid, 0.15 is beyond a supercardioid. Sound capsules differ by 0.05.
inline constexpr double usualPatternCoefficientLimit = 0.15;
/// A handle bends a sound capsule's axis by up to 8°, and a real microphone on a rough rig has shown 13°.
inline constexpr Degrees usualAxisLimit{14};
/// Sound capsules differ by 3 dB, and a short stretch of noise is measured to 2 dB.
inline constexpr Decibels usualNoiseLimit{10};

/// One capsule against the others. What the takes cannot show is absent.
struct CapsuleCondition {
    std::optional<dsp::ShapeDeviation> shape;
    std::optional<dsp::CapsulePattern> pattern;
    std::optional<Decibels> excessNoise;
    dsp::ShapeCurve curve; ///< Of which `shape` is the worst.
    std::optional<dsp::ShapeDeviation> bass;
};

/// Per capsule. `array` holds these takes, aligned; `usable` is where they can be trusted.
std::vector<CapsuleCondition> capsuleConditions(const Session& session, std::span<const Take* const> takes,
                                                const Analyses& analyses, const dsp::ArrayTakes& array,
                                                Band usable);

/// The one capsule, if any, that stands or points far from where its description has it.
std::optional<std::size_t> misdescribedCapsule(std::span<const CapsuleCondition> conditions);

Findings checkCapsules(const dsp::Microphone& microphone, std::span<const CapsuleCondition> conditions);

} // namespace ambilab::lab
