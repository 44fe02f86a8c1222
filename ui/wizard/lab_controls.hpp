#pragma once

#include <QWidget>

namespace ambilab::ui {

class SessionModel;

/// Marks a session as simulated, and steers the virtual lab. Hidden for a real one.
class LabControls : public QWidget {
    Q_OBJECT

public:
    explicit LabControls(SessionModel& model);
};

} // namespace ambilab::ui
