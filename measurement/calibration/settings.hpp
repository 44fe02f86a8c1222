#pragma once

#include "measurement/calibration/plane.hpp"
#include "measurement/calibration/pose_plan.hpp"
#include "measurement/calibration/product_limits.hpp"
#include "measurement/devices/settings.hpp"
#include "measurement/files/reference_calibration.hpp"
#include "measurement/filters/design_settings.hpp"
#include "measurement/session/session.hpp"

#include <optional>
#include <string>
#include <vector>

namespace ambilab::lab {

/// It reaches the bass of the filters for recording.
inline constexpr Band calibrationSweepBand{Hertz{20}, Hertz{21000}};

/// Which input a capsule really feeds.
struct Connection {
    std::size_t input = 0;
    bool inverted = false;
};

/// Takes all round the microphone, in equal steps.
struct PolarTurn {
    std::vector<Plane> planes{Plane::horizontal};
    Degrees step{10};
    TurntableSettings table;
};

/// How unkind the virtual lab is to a calibration.
struct VirtualRig {
    bool body = false; ///< The microphone has housings and a handle.
    bool twoWayLoudspeaker = false;
};

/// Whether the gains were still as measured, when they were next checked.
enum class GainCheck { pending, held, moved };
constexpr auto namesOf(GainCheck) {
    return std::to_array<Name<GainCheck>>({{GainCheck::pending, "pending", translatable("not yet rechecked")},
                                           {GainCheck::held, "held", translatable("rechecked, unchanged")},
                                           {GainCheck::moved, "moved", translatable("one has changed")}});
}

/// A unit's place among those that share one measurement of the gains.
struct Batch {
    std::string id;
    std::size_t unit = 1;
    std::size_t unitsPerCheck = 10;
    std::size_t unitsSinceCheck = 1;      ///< With this one.
    GainCheck gains = GainCheck::pending; ///< As a later unit's check has found them.
    std::string checkedWith;              ///< Names that unit.

    [[nodiscard]] bool isDueForCheck() const { return unitsSinceCheck >= unitsPerCheck; }
};

inline constexpr std::size_t mostUnitsPerCheck = 1000;

/// A calibrator's certificate, and the correction for a free-field microphone, stay within this of its
/// nominal level.
inline constexpr Decibels largestCalibratorCorrection{2};

/// 94 or 114 dB, whichever is nearer.
constexpr Decibels nominalCalibratorLevel(Decibels level) {
    return Decibels{level < Decibels{104} ? 94.0 : 114.0};
}

/// How a recipe has each unit evaluated, judged and delivered. A session keeps a copy, so a later change of
/// the recipe leaves its verdict alone, and a concession for one unit does not reach the next.
struct RecipeTerms {
    std::string name;
    DesignSettings design = defaultDesignAt(Hertz{48000});
    LimitValues tolerances;
    ProductLimits limits;
    Delivery delivery;
};

struct CalibrationSettings {
    DesignSettings design;
    ReferenceCalibration referenceCalibration;
    std::optional<Decibels> referenceGain; ///< Of its input, relative to the mean of the capsules'.
    std::vector<Connection> wiring; ///< Per capsule, after a repair; empty while the cables are as labelled.
    bool closingGainCheck = false;  ///< The preamplifier takes are repeated at the end.
    std::optional<PolarTurn> turn;
    PosePlan plan = PosePlan::capsulesAndAxes;
    VirtualRig virtualRig;
    std::optional<Decibels> calibratorLevel; ///< In dB SPL. With it come the takes for a data sheet.
    std::optional<RecipeTerms> recipe;
    std::optional<Batch> batch;
};

inline const CalibrationSettings& calibrationSettings(const Session& session) {
    return session.settingsOf<CalibrationSettings>(translatable("a calibration"));
}
inline CalibrationSettings& calibrationSettings(Session& session) {
    return session.settingsOf<CalibrationSettings>(translatable("a calibration"));
}

/// The capsules that a repair has found on another input, or inverted.
std::vector<std::size_t> rewiredCapsules(const CalibrationSettings& settings);

/// Throws InputError, with the reason. The design is checked only when it is used, so that a session whose
/// rate has changed can still be saved.
void validate(const CalibrationSettings& settings, const dsp::Microphone& microphone);

} // namespace ambilab::lab
