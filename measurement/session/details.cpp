#include "measurement/session/details.hpp"

#include "dsp/core/error.hpp"

#include <QDate>
#include <QString>

namespace ambilab::lab {
namespace {

void requireDateOrNone(const std::string& what, const std::string& date) {
    if (!date.empty() && !QDate::fromString(QString::fromStdString(date), "yyyy-MM-dd").isValid())
        throw InputError("{}: \"{}\" is not a date. Write year, month and day, as 2031-05-24.", what, date);
}

} // namespace

void validate(const Instrument& instrument) {
    requireDateOrNone(tr("The due date"), instrument.due);
    if (instrument.uncertainty)
        requireRange("An instrument's uncertainty", instrument.uncertainty->value, 0, 10, " dB");
}

void validate(const Details& details) {
    validate(details.reference);
    validate(details.calibrator);
    requireDateOrNone(tr("The date of receipt"), details.received);
    requireDateOrNone(tr("The date of the measurement"), details.measured);
    if (details.humidity)
        requireRange("The relative humidity", details.humidity->value, 0, 100, " %");
    // Wide enough for any place on land, and narrow enough to catch hectopascals and bars.
    if (details.pressure)
        requireRange("The air pressure", details.pressure->value, 30, 120, " kPa");
}

} // namespace ambilab::lab
