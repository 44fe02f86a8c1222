#pragma once

class QWidget;

namespace ambilab::ui {

/// Moves the focus to the next or the previous control as the layouts place them, whenever each was made.
/// False if the focus is on none of them.
bool moveFocusByLayout(QWidget& window, bool forward);

/// Lets Ctrl+Enter press the large button that a window shows.
void addPrimaryShortcut(QWidget& window);

} // namespace ambilab::ui
