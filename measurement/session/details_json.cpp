#include "measurement/session/details_json.hpp"

namespace ambilab::lab {

void describe(JsonFields& json, StoredFile& file) {
    json("path", file.path);
    json("sha256", file.sha256);
}

void describe(JsonFields& json, LabIdentity& lab) {
    json.withDefault("name", lab.name);
    json.withDefault("address", lab.address);
    json.withDefault("approver", lab.approver);
    json.withDefault("logo", lab.logo);
}

void describe(JsonFields& json, Instrument& instrument) {
    json.withDefault("name", instrument.name);
    json.withDefault("serial", instrument.serial);
    json.withDefault("certificate", instrument.certificate);
    json.withDefault("due", instrument.due);
    json("uncertainty_db", instrument.uncertainty);
}

void describe(JsonFields& json, Photo& photo) {
    describe(json, photo.file);
    json.withDefault("caption", photo.caption);
}

void describe(JsonFields& json, Details& details) {
    json.withDefault("lab", details.lab);
    json.withDefault("reference", details.reference);
    json.withDefault("calibrator", details.calibrator);
    json.withDefault("customer", details.customer);
    json.withDefault("site", details.site);
    json.withDefault("job_number", details.jobNumber);
    json.withDefault("item", details.item);
    json.withDefault("received", details.received);
    json.withDefault("measured", details.measured);
    json("humidity_percent", details.humidity);
    json("pressure_kpa", details.pressure);
    json.withDefault("notes", details.notes);
    json.withDefault("photos", details.photos);
}

void describe(JsonFields& json, LimitValues& limits) {
    if (json.reading()) {
        limits.clear();
        for (const QString& key : json.result().keys())
            limits.emplace(key.toStdString(), 0);
    }
    for (auto& [key, value] : limits)
        json(key.c_str(), value);
}

void describe(JsonFields& json, Delivery& delivery) {
    json.withDefault("tools", delivery.tools);
    json.withDefault("rates", delivery.rates);
    json.withDefault("b_format", delivery.format);
    json.withDefault("compare_methods", delivery.compareMethods);
}

void describe(JsonFields& json, IssueRecord& issue) {
    json("number", issue.number);
    json("revision", issue.revision);
    json("time", issue.time);
    json("verdict", issue.verdict);
    json("folder", issue.folder);
    json("replaces", issue.replaces);
    json("reason", issue.reason);
    json("serial", issue.serial);
    if (json.reading() || !issue.checksum.empty())
        json.withDefault("sha256", issue.checksum);
}

void describe(JsonFields& json, Event& event) {
    json("time", event.time);
    json("by", event.by);
    json("subject", event.subject);
    json("before", event.before);
    json("after", event.after);
    json("reason", event.reason);
}

void describeTemperature(JsonFields& json, std::optional<Celsius>& given) {
    Celsius used = given.value_or(roomTemperature);
    json("temperature_c", used);
    // A file that does not say has the default wherever nobody gave a temperature.
    bool assumed = json.reading() ? used == roomTemperature : !given;
    json.withDefault("temperature_assumed", assumed);
    given = assumed && used == roomTemperature ? std::nullopt : std::optional(used);
}

} // namespace ambilab::lab
