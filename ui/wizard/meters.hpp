#pragma once

#include "ui/common/level_meters.hpp"

#include <QTimer>

namespace ambilab::ui {

class SessionModel;

/// A live peak meter for every input of the open device.
class Meters : public LevelMeters {
    Q_OBJECT
public:
    explicit Meters(const SessionModel& shared);

private:
    void rebuild();

    const SessionModel& model;
    QTimer timer;
};

} // namespace ambilab::ui
