#pragma once

#include "measurement/session/session.hpp"

#include <QFrame>

namespace ambilab::ui {

/// Shows how to set things up for a take, drawn from the microphone's geometry.
class PlacementDrawing : public QFrame {
    Q_OBJECT

public:
    PlacementDrawing();
    void showPlacement(const lab::Session& of, const lab::Placement& shown);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    lab::Session session;
    lab::Placement placement;
};

} // namespace ambilab::ui
