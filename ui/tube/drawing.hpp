#pragma once

#include "measurement/session/session.hpp"

class QPainter;

namespace ambilab::ui {

/// The tube in section, with the microphones and what closes it for this take.
void drawTube(QPainter& painter, const lab::Session& session, const lab::Placement& placement);

} // namespace ambilab::ui
