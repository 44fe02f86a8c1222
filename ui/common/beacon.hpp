#pragma once

#include "ui/common/theme.hpp"

#include <QWidget>

namespace ambilab::ui {

/// Floods a window with one colour and one word for a moment, for a technician who stands across the room.
/// Clicks and keys pass through it.
class Beacon : public QWidget {
    Q_OBJECT
public:
    /// Over the window that `widget` is in, in place of any earlier one.
    static void flash(const QWidget& widget, Tone tone, const QString& word);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Beacon(QWidget* window, Tone shown);

    Tone tone;
};

} // namespace ambilab::ui
