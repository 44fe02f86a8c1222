#pragma once

#include <QJsonObject>

namespace ambilab::lab {

/// A key that is added later is read withDefault(). A change of meaning raises this, and gets a migration.
inline constexpr int sessionVersion = 2;

/// A session.json of any earlier version as the present one would have it. All else is left to the reader.
QJsonObject migratedSession(QJsonObject session);

} // namespace ambilab::lab
