#pragma once

#include "measurement/session/session.hpp"

class QPainter;

namespace ambilab::ui {

void drawSeat(QPainter& painter, const lab::Session& session, const lab::Placement& placement);

/// On `sketch::emblemSheet`.
void drawRoomEmblem(QPainter& painter);

} // namespace ambilab::ui
