#include "measurement/session/history.hpp"

#include "measurement/core/version.hpp"
#include "measurement/files/json.hpp"
#include "measurement/session/session.hpp"
#include "measurement/session/session_json.hpp"

#include <QJsonDocument>
#include <algorithm>
#include <array>
#include <fmt/ranges.h>
#include <utility>

namespace ambilab::lab {
namespace {

/// A key with more changes than this, such as another microphone's geometry, gets one line for them all.
constexpr std::size_t mostLinesPerKey = 6;
/// Longer lists are not spelled out.
constexpr qsizetype longestList = 120;
/// Turning one knob of a result's settings, within this time, is one change.
constexpr double minutesOfOneChange = 2;

constexpr auto subjectTitles = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"serial", translatable("Serial number")},
    {"operator", translatable("Operator")},
    {"temperature_c", translatable("Temperature (°C)")},
    {"distance_m", translatable("Distance (m)")},
    {"details.lab.name", translatable("Lab")},
    {"details.lab.address", translatable("The lab's address")},
    {"details.lab.approver", translatable("Approver")},
    {"details.customer", translatable("Customer")},
    {"details.site", translatable("Site")},
    {"details.job_number", translatable("Job number")},
    {"details.item", translatable("Test object")},
    {"details.received", translatable("Date of receipt")},
    {"details.measured", translatable("Date of the measurement")},
    {"details.humidity_percent", translatable("Humidity (%)")},
    {"details.pressure_kpa", translatable("Air pressure (kPa)")},
    {"details.notes", translatable("Notes")},
    {"limits_reason", translatable("Reason for the looser limits")},
});

std::string plainValue(const QJsonValue& value) {
    if (value.isString())
        return value.toString().toStdString();
    if (value.isUndefined() || value.isNull())
        return {};
    if (value.isArray()) {
        std::vector<std::string> entries;
        for (const auto& entry : value.toArray())
            entries.push_back(plainValue(entry));
        const std::string list = fmt::format("{}", fmt::join(entries, ", "));
        return std::ssize(list) > longestList ? "…" : list;
    }
    const QByteArray json = QJsonDocument(QJsonArray{value}).toJson(QJsonDocument::Compact);
    return json.size() > longestList ? "…" : json.mid(1, json.size() - 2).toStdString();
}

QStringList keysOfBoth(const QJsonObject& one, const QJsonObject& other) {
    QStringList keys = one.keys() + other.keys();
    keys.removeDuplicates();
    return keys;
}

void addDifferences(const std::string& key, const QJsonValue& before, const QJsonValue& after,
                    std::vector<Event>& events) {
    if (before == after)
        return;
    if (before.isObject() || after.isObject()) {
        for (const QString& own : keysOfBoth(before.toObject(), after.toObject()))
            addDifferences(key + "." + own.toStdString(), before[own], after[own], events);
    } else if (before[0].isObject() || after[0].isObject()) {
        const qsizetype count = std::max(before.toArray().size(), after.toArray().size());
        for (qsizetype n = 0; n < count; ++n) {
            const std::string entry = fmt::format("{}.{}", key, n + 1);
            if (before[n].isObject() && after[n].isObject())
                addDifferences(entry, before[n], after[n], events);
            else
                events.push_back({.subject = entry,
                                  .before = before[n].isObject() ? "…" : "",
                                  .after = after[n].isObject() ? "…" : ""});
        }
    } else if (!plainValue(before).empty() || !plainValue(after).empty()) {
        events.push_back({.subject = key, .before = plainValue(before), .after = plainValue(after)});
    }
}

bool isStatedOnDocuments(std::string_view subject) {
    return subject == "serial" || subject == "operator" || subject.starts_with("details") ||
           subject.starts_with("limits");
}

QJsonObject settingsAsJson(Session session) {
    session.takes.clear();
    session.history.clear();
    QJsonObject object = detail::parseObject(printSession(std::move(session)));
    if (object.take("temperature_assumed").toBool())
        object.remove("temperature_c");
    for (const char* key :
         {"issues", "accepted", "reasons", "confirmed_steps", "skipped_steps", "failed_steps", "virtual_lab"})
        object.remove(QLatin1String(key));
    return object;
}

std::vector<Event> changedSettings(const Session& before, const Session& after) {
    const QJsonObject old = settingsAsJson(before);
    const QJsonObject now = settingsAsJson(after);
    std::vector<Event> events;
    for (const QString& key : keysOfBoth(old, now)) {
        std::vector<Event> own;
        addDifferences(key.toStdString(), old[key], now[key], own);
        if (own.size() > mostLinesPerKey && !isStatedOnDocuments(key.toStdString()))
            own = {{.subject = key.toStdString(), .before = "…", .after = "…"}};
        events.insert(events.end(), own.begin(), own.end());
    }
    return events;
}

void addAcceptances(const std::vector<Code>& before, const std::vector<Code>& after, std::size_t take,
                    const Session& session, std::vector<Event>& events) {
    const auto nameOf = [&](Code code) {
        return take == 0 ? spellingOf(code)
                         : fmt::format("{} ({})", spellingOf(code), session.takes[take - 1].name);
    };
    for (const Code code : after)
        if (std::ranges::count(before, code) == 0)
            events.push_back({.subject = subjects::accepted,
                              .after = nameOf(code),
                              .reason = session.reasonFor(take, code)});
    for (const Code code : before)
        if (std::ranges::count(after, code) == 0)
            events.push_back({.subject = subjects::withdrawn, .after = nameOf(code)});
}

std::vector<Event> changedTakes(const Session& before, const Session& after) {
    std::vector<Event> events;
    addAcceptances(before.accepted, after.accepted, 0, after, events);
    for (std::size_t n = 0; n < std::min(before.takes.size(), after.takes.size()); ++n) {
        const Take& old = before.takes[n];
        const Take& now = after.takes[n];
        addAcceptances(old.accepted, now.accepted, n + 1, after, events);
        const std::string name = fmt::format("{} ({})", n + 1, now.name);
        if (now.replaced != old.replaced)
            events.push_back({.subject = now.excluded   ? subjects::excluded
                                         : now.replaced ? subjects::retaken
                                                        : subjects::restored,
                              .after = name});
        const auto direction = [](const Take& take) {
            return fmt::format("{:g}°, {:g}°", take.placement.direction.azimuth.value,
                               take.placement.direction.elevation.value);
        };
        if (direction(old) != direction(now))
            events.push_back({.subject = fmt::format("takes.{}.direction", n + 1),
                              .before = direction(old),
                              .after = direction(now)});
        if (old.step != now.step)
            events.push_back(
                {.subject = fmt::format("takes.{}.step", n + 1), .before = old.step, .after = now.step});
    }
    return events;
}

} // namespace

std::vector<Event> continuedHistory(const Session& before, const Session& after) {
    std::vector<Event> history = before.history;
    if (before.takes.empty())
        return history;
    const auto stamped = [&](Event event) {
        event.time = timestamp();
        event.by = after.operatorName;
        return event;
    };
    for (const Event& event : changedSettings(before, after)) {
        if (!history.empty() && history.back().subject == event.subject &&
            !isStatedOnDocuments(event.subject) &&
            minutesBetween(history.back().time, timestamp()) < minutesOfOneChange)
            history.back().after = event.after;
        else
            history.push_back(stamped(event));
    }
    for (const Event& event : changedTakes(before, after))
        history.push_back(stamped(event));
    for (std::size_t n = before.issues.size(); n < after.issues.size(); ++n)
        history.push_back(stamped({.subject = subjects::issued,
                                   .after = after.issues[n].name(),
                                   .reason = after.issues[n].reason}));
    return history;
}

std::string subjectTitle(const std::string& subject) {
    for (const auto& [key, title] : subjectTitles)
        if (key == subject)
            return translated(title);
    QString words = QString::fromStdString(subject.starts_with("details.") ? subject.substr(8) : subject);
    words.replace('_', ' ').replace(".", ", ");
    return (words.left(1).toUpper() + words.mid(1)).toStdString();
}

std::vector<std::string> changesSinceIssue(const Session& session) {
    if (session.issues.empty())
        return {};
    std::vector<std::string> changes;
    const auto add = [&](const std::string& change) {
        if (std::ranges::count(changes, change) == 0)
            changes.push_back(change);
    };
    const std::string& issuedAt = session.issues.back().time;
    const auto issued = std::ranges::find(session.history.rbegin(), session.history.rend(),
                                          session.issues.back().name(), &Event::after);
    for (const Event& event : std::ranges::subrange(issued.base(), session.history.end())) {
        // Neither a new name nor a good check of the gains makes a document untrue.
        const bool isHarmless = event.subject == subjects::renamed ||
                                (event.subject.starts_with("batch.") && event.after != "moved");
        if (!isHarmless && minutesBetween(issuedAt, event.time) >= 0)
            add(subjectTitle(event.subject));
    }
    for (const Take& take : session.takes)
        if (minutesBetween(issuedAt, take.time) > 0)
            add(tr("New takes"));
    return changes;
}

std::string eventText(const Event& event) {
    const std::string why = event.reason.empty() ? "" : tr(" Reason: {}", event.reason);
    // It is stored as its code, before the take's name.
    std::string error = event.after;
    std::ranges::replace(error.begin(), std::ranges::find(error, ' '), '-', ' ');
    if (event.subject == subjects::accepted)
        return tr("The error {} was accepted.{}", error, why);
    if (event.subject == subjects::withdrawn)
        return tr("The error {} is no longer accepted.", error);
    if (event.subject == subjects::retaken)
        return tr("Take {} was replaced by another.", event.after);
    if (event.subject == subjects::excluded)
        return tr("Take {} was excluded.", event.after);
    if (event.subject == subjects::restored)
        return tr("Take {} is in use again.", event.after);
    if (event.subject == subjects::issued)
        return tr("{} was issued.{}", event.after, why);
    if (event.subject == subjects::renamed)
        return tr("The session was renamed from \"{}\" to \"{}\".", event.before, event.after);
    const std::string title = subjectTitle(event.subject);
    if (event.before.empty())
        return event.after == "…" ? tr("{}: added.", title) : tr("{}: set to \"{}\".", title, event.after);
    if (event.after.empty())
        return event.before == "…" ? tr("{}: removed.", title)
                                   : tr("{}: \"{}\" removed.", title, event.before);
    if (event.before == "…" || event.after == "…")
        return tr("{}: changed.", title);
    return tr("{}: changed from \"{}\" to \"{}\".", title, event.before, event.after);
}

} // namespace ambilab::lab
