#pragma once

#include "measurement/files/json.hpp"
#include "measurement/session/details.hpp"
#include "measurement/session/event.hpp"
#include "measurement/session/issue_record.hpp"

namespace ambilab::lab {

void describe(JsonFields& json, StoredFile& file);
void describe(JsonFields& json, LabIdentity& lab);
void describe(JsonFields& json, Instrument& instrument);
void describe(JsonFields& json, Photo& photo);
void describe(JsonFields& json, Details& details);
void describe(JsonFields& json, LimitValues& limits);
void describe(JsonFields& json, Delivery& delivery);
void describe(JsonFields& json, IssueRecord& issue);
void describe(JsonFields& json, Event& event);

/// The temperature that was used, and whether it was assumed.
void describeTemperature(JsonFields& json, std::optional<Celsius>& given);

} // namespace ambilab::lab
