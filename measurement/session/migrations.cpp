#include "measurement/session/migrations.hpp"

#include <QJsonArray>
#include <algorithm>
#include <functional>
#include <set>

namespace ambilab::lab {
namespace {

void editEach(QJsonObject& parent, const char* key, const std::function<void(QJsonObject&)>& edit) {
    if (!parent.value(key).isArray())
        return;
    QJsonArray edited;
    for (const QJsonValue element : parent.value(key).toArray()) {
        QJsonObject object = element.toObject();
        edit(object);
        edited.append(element.isObject() ? QJsonValue(object) : element);
    }
    parent.insert(key, edited);
}

void takesOfVersion1(QJsonObject& session) {
    constexpr int placesOfAPosition = 7;
    std::set<QString> stepsWithTake;
    for (const QJsonValue take : session.value("takes").toArray())
        if (!take["replaced"].toBool())
            stepsWithTake.insert(take["step"].toString());
    editEach(session, "takes", [&](QJsonObject& take) {
        const QString step = take.value("step").toString();
        take.insert("repeat", step.startsWith("closing-"));
        // Release 0.1 did not note why a take was replaced.
        if (!stepsWithTake.contains(step))
            take.insert("set_aside", true);
        // It packed a room's position, and the place within it, into "sample".
        if (take.value("kind") == "room" && !take.value("position").isDouble()) {
            const int packed = take.value("sample").toInt();
            take.insert("position", packed / placesOfAPosition);
            take.insert("place", packed % placesOfAPosition);
        }
        // Every take had the keys of all jobs.
        if (session.value("job") != "absorption")
            take.remove("sample");
        if (session.value("job") != "room")
            take.remove("place");
    });
}

/// Release 0.1 had one size, reaction and air gap for all samples.
QJsonObject absorptionOfVersion1(QJsonObject settings) {
    const QJsonValue size = settings.take("sample_size_m");
    const QJsonValue reaction = settings.take("reaction");
    const QJsonValue airGap = settings.take("air_gap_m");
    const bool hasOneSample = settings.value("samples").toArray().size() == 1;
    if (!settings.take("samples_described").toBool())
        editEach(settings, "samples", [&](QJsonObject& sample) {
            QJsonObject description{{"size_m", size}, {"mounting", size.isDouble() ? "unknown" : "endless"}};
            // "local" was the default, so it says nothing. A gap was meant for one sample, and is fitted if
            // it is not known for which.
            if (reaction == "extended")
                description.insert("reaction", reaction);
            if (airGap.toDouble() > 0 && hasOneSample)
                description.insert("air_gap_m", airGap);
            sample.insert("description", description);
        });
    return settings;
}

/// Release 0.1 only counted a room's positions. They get the names that it showed, and the form that it never
/// had counts as done.
void roomOfVersion1(QJsonObject& session) {
    // Far more than a room may have, so that the validation still refuses.
    constexpr int mostNamed = 1000;
    QJsonObject room = session.value("room").toObject();
    if (room.take("use_mls").toBool())
        room.insert("stimulus", "mls");
    const int count = std::min(room.take("positions").toInt(), mostNamed);
    if (room.value("sources").toArray().isEmpty()) {
        QJsonArray receivers;
        for (int n = 1; n <= count; ++n)
            receivers.append(QJsonObject{{"name", QString("Position %1").arg(n)}});
        room.insert("sources", QJsonArray{QJsonObject{{"name", "S1"}}});
        room.insert("receivers", receivers);
        QJsonArray confirmed = session.value("confirmed_steps").toArray();
        confirmed.append("survey");
        session.insert("confirmed_steps", confirmed);
    }
    session.insert("room", room);
}

} // namespace

QJsonObject migratedSession(QJsonObject session) {
    if (session.value("version") == 1) {
        takesOfVersion1(session);
        if (session.value("room").isObject())
            roomOfVersion1(session);
        if (session.value("absorption").isObject())
            session.insert("absorption", absorptionOfVersion1(session.value("absorption").toObject()));
    }
    return session;
}

} // namespace ambilab::lab
