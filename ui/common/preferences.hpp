#pragma once

#include "measurement/session/lab_profile.hpp"
#include "measurement/session/session.hpp"
#include "ui/common/theme.hpp"

#include <QStringList>

namespace ambilab::ui::preferences {

// What the window remembers between runs.

/// Newest first; only those that are still there.
QStringList recentSessions();
void addRecentSession(const lab::Path& folder);

/// A folder that does not exist yet, named after today and `subject`, beside the most recent session.
lab::Path suggestSessionFolder(const QString& subject);

/// `fresh` with the interface, microphone and operator that were last used for its job, and with the typed
/// numbers that were last vouched for.
lab::Session withLastSetUp(lab::Session fresh);
void rememberSetUp(const lab::Session& session);
void vouchForSetUp(const lab::Session& session);

/// The lab's details, or those of the lab in whose folder a session lies. A damaged file gives a notice and
/// empty ones, so that it keeps nobody from measuring.
lab::LabProfile labProfile(const lab::Path& session = {});

Theme theme();
void setTheme(Theme theme);

} // namespace ambilab::ui::preferences
