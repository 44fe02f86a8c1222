#include "measurement/calibration/settings_json.hpp"

#include "measurement/calibration/settings.hpp"
#include "measurement/files/json_forms.hpp"
#include "measurement/filters/design_settings_json.hpp"
#include "measurement/session/details_json.hpp"

#include <algorithm>

namespace ambilab::lab {

static void describe(JsonFields& json, dsp::MagnitudeCurve::Point& point) {
    json("hz", point.frequency);
    json("db", point.level);
    requireRange("The frequency", point.frequency.value, 1e-6, 1e6, " Hz");
}

static void describe(JsonFields& json, ReferenceCalibration& calibration) {
    json("file", calibration.fileName);
    json("response", calibration.response.points);
    json("sensitivity_mv_pa", calibration.sensitivity);
    if (!std::ranges::is_sorted(calibration.response.points, {}, &dsp::MagnitudeCurve::Point::frequency))
        throw InputError("The frequencies must rise.");
}

void describe(JsonFields& json, PolarTurn& turn) {
    json("planes", turn.planes);
    json("step", turn.step);
    json("table", turn.table.kind);
    json("address", turn.table.address);
    json("command_port", turn.table.commandPort);
    json("read_port", turn.table.readPort);
    json("local_port", turn.table.localPort);
    json("forward_is_clockwise", turn.table.forwardIsClockwise);
}

static void describe(JsonFields& json, Connection& connection) {
    json("input", connection.input);
    json("inverted", connection.inverted);
}

static void describe(JsonFields& json, MaskPoint& point) {
    json("hz", point.frequency);
    json("lowest_db", point.lowest);
    json("highest_db", point.highest);
}

static void describe(JsonFields& json, ProductLimits& limits) {
    json.withDefault("capsule_mask", limits.capsuleMask);
    json.withDefault("w_mask", limits.outputMask);
    json("least_sensitivity_mv_pa", limits.leastSensitivity);
    json("most_sensitivity_mv_pa", limits.mostSensitivity);
    json("most_distortion_percent", limits.mostDistortion);
    json("most_self_noise_dba", limits.mostSelfNoise);
    json.withDefault("golden_unit", limits.goldenUnit);
    json("golden_plan", limits.goldenPlan);
}

void describe(JsonFields& json, RecipeTerms& terms) {
    json("name", terms.name);
    json("calibration", terms.design);
    json("limits", terms.tolerances);
    json("product_limits", terms.limits);
    json("delivery", terms.delivery);
}

static void describe(JsonFields& json, Batch& batch) {
    json("id", batch.id);
    json("unit", batch.unit);
    json("units_per_check", batch.unitsPerCheck);
    json("units_since_check", batch.unitsSinceCheck);
    json("gains", batch.gains);
    json("checked_with", batch.checkedWith);
}

void describeCalibrationSettings(JsonFields& json, Session& session) {
    if (json.reading())
        session.settings = CalibrationSettings{};
    CalibrationSettings& settings = calibrationSettings(session);
    json("calibration", settings.design);
    json("reference_calibration", settings.referenceCalibration);
    json("reference_gain_db", settings.referenceGain);
    json("wiring", settings.wiring);
    json("closing_gain_check", settings.closingGainCheck);
    json("turn", settings.turn);
    json.withDefault("plan", settings.plan);
    json.withDefault("virtual_body", settings.virtualRig.body);
    json.withDefault("virtual_two_way", settings.virtualRig.twoWayLoudspeaker);
    json("calibrator_db", settings.calibratorLevel);
    json("recipe", settings.recipe);
    json("batch", settings.batch);
}

} // namespace ambilab::lab
