#include "measurement/session/details.hpp"

#include "dsp/core/error.hpp"
#include "measurement/core/version.hpp"
#include "measurement/session/session.hpp"

#include <QDate>
#include <QString>

namespace ambilab::lab {
namespace {

/// Before the first Ambisonic microphone, and before any digital recording.
constexpr std::string_view earliestDate = "1970";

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

std::string Session::reasonFor(std::size_t take, Code code) const {
    for (const AcceptanceReason& reason : reasons)
        if (reason.take == take && reason.code == code)
            return reason.text;
    return {};
}

void requirePossibleDates(const Session& session) {
    const Details& details = session.details;
    const std::string today = timestamp().substr(0, 10);
    for (const auto& [what, date] : {std::pair{tr("The date of receipt"), details.received},
                                     {tr("The date of the measurement"), details.measured}}) {
        if (date > today)
            throw InputError("{}, {}, lies in the future.", what, date);
        if (!date.empty() && date < earliestDate)
            throw InputError("{}, {}, lies before {}. Is the year mistyped?", what, date, earliestDate);
    }
    if (session.takes.empty())
        return;
    const std::string lastTake = std::max(session.created, session.takes.back().time).substr(0, 10);
    if (session.imported && details.measured > lastTake)
        throw InputError("The takes were imported on {}, so they cannot have been measured on {}.", lastTake,
                         details.measured);
    if (const std::string measured =
            session.imported && !details.measured.empty() ? details.measured : lastTake;
        details.received > measured)
        throw InputError("The item was measured by {}, so it cannot have been received on {}.", measured,
                         details.received);
}

Session forNextUnit(Session session, const Path& itsFolder) {
    const Details& last = session.details;
    session.details = {.lab = last.lab.seenFrom(itsFolder),
                       .reference = last.reference,
                       .calibrator = last.calibrator,
                       .customer = last.customer,
                       .site = last.site,
                       .jobNumber = last.jobNumber,
                       .humidity = last.humidity,
                       .pressure = last.pressure};
    session.accepted.clear();
    session.reasons.clear();
    session.limits.clear();
    session.limitsReason.clear();
    session.issues.clear();
    session.history.clear();
    return session;
}

} // namespace ambilab::lab
