#pragma once

#include "dsp/spatial/rotation.hpp"

#include <QFrame>

namespace ambilab::ui {

/// The listener's head from above and from behind. The mouse and the arrow keys turn it.
class HeadView : public QFrame {
    Q_OBJECT
public:
    HeadView();
    void showHead(const dsp::Rotation& shown);
signals:
    void turned(const ambilab::dsp::Attitude& attitude);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void turnBy(QPointF way, Qt::KeyboardModifiers modifiers);

    dsp::Rotation head;
    dsp::Attitude dragged;
    QPointF grip;
};

} // namespace ambilab::ui
