#pragma once

#include "ui/rig/check_panel.hpp"

namespace ambilab::ui {

/// Plays rising sweeps, and says whether the level suits the loudest take.
class LevelPanel : public CheckPanel {
    Q_OBJECT

public:
    LevelPanel();
    void start(const Run& run) override;

signals:
    void judged(bool good);
    void amplitudeChosen(double amplitude);
    void durationChosen(ambilab::Seconds duration);
};

} // namespace ambilab::ui
