#pragma once

#include "dsp/spatial/geometry.hpp"

#include <QFrame>
#include <deque>
#include <span>

namespace ambilab::ui {

/// Where sound has come from in the last half second, all around the listener.
class DirectionMap : public QFrame {
    Q_OBJECT
public:
    DirectionMap();
    /// With none, the oldest ones fade away.
    void add(std::span<const dsp::Vector> intensities);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    std::deque<dsp::Vector> recent;
};

} // namespace ambilab::ui
