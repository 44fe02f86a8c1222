#include "measurement/files/json_forms.hpp"

namespace ambilab::lab {

void describe(JsonFields& json, dsp::Capsule& capsule) {
    // Rounded so that 14.7 is written as 14.7 and comes back unchanged.
    double radius = std::round(capsule.radius.value * 1e9) / 1e6;
    json.withDefault("name", capsule.name);
    json("azimuth", capsule.direction.azimuth);
    json("elevation", capsule.direction.elevation);
    json("radius_mm", radius);
    json("omni_share", capsule.patternCoefficient);
    capsule.radius = millimetres(radius);
}

void describe(JsonFields& json, dsp::Microphone& microphone) {
    json.withDefault("name", microphone.name);
    json.passOver("note");
    json("capsules", microphone.capsules);
    json.withDefault("baffle", microphone.baffle);
    if (!json.reading())
        return;
    for (std::size_t c = 0; c < microphone.size(); ++c)
        if (microphone.capsules[c].name.empty())
            microphone.capsules[c].name = std::to_string(c + 1);
    dsp::validate(microphone);
}

void describe(JsonFields& json, Band& band) {
    json("from_hz", band.low);
    json("to_hz", band.high);
}

void describe(JsonFields& json, dsp::SweepSettings& sweep) {
    describe(json, sweep.band);
    json("seconds", sweep.duration);
    json("amplitude", sweep.amplitude);
    json("tail_s", sweep.tail);
    json.withDefault("follows_noise", sweep.followsNoise);
}

void describe(JsonFields& json, dsp::TimeWindow& window) {
    json("before_s", window.before);
    json("after_s", window.after);
}

void describe(JsonFields& json, Finding& finding) {
    json("code", finding.code);
    json("severity", finding.severity);
    json("take", finding.take);
    json("message", finding.message);
    json("accepted", finding.accepted);
    if (json.reading() || !finding.reason.empty())
        json.withDefault("reason", finding.reason);
}

std::string findingsAsJson(const Findings& findings) {
    return detail::print({{"findings", toJson(findings)}});
}

} // namespace ambilab::lab
