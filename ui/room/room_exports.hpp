#pragma once

#include "measurement/room/evaluate.hpp"

class QWidget;

namespace ambilab::ui {

class Banner;

/// The buttons that save a result's table and its response.
QWidget* roomExports(Banner& messages, const std::function<const lab::RoomResult&()>& result);

} // namespace ambilab::ui
