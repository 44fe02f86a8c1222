#pragma once

#include <string>

class QComboBox;
class QPushButton;

namespace ambilab::ui {

class BackgroundTask;
class Banner;
class SessionModel;

/// What a sample must reach. It offers the usual requirements, and takes any other as it is typed.
QComboBox* requirementField();
std::string requirementIn(const QComboBox* field);

/// Adds the session's samples to the lab's library, and says so in the banner.
QPushButton* libraryButton(SessionModel& model, Banner* messages);

} // namespace ambilab::ui
