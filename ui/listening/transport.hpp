#pragma once

#include "measurement/listening/player.hpp"

#include <QWidget>

class QCheckBox;
class QDoubleSpinBox;
class QLabel;
class QPushButton;
class QSlider;

namespace ambilab::ui {

/// Play, place, loop, volume and record, for one player at a time.
class Transport : public QWidget {
    Q_OBJECT
public:
    Transport();
    /// Null for none. A recording on the old player is finished first.
    void attach(lab::Player* next, bool live);
    void showStatus(const lab::Player::Status& status);
signals:
    void recorded(const QString& file, const ambilab::lab::Findings& warnings);
    void failed(const QString& message);

private:
    void toggleRecording();

    lab::Player* player = nullptr;
    bool playing = false;
    std::optional<lab::Path> recording;
    QPushButton* play;
    QPushButton* record;
    QSlider* place;
    QLabel* clock;
    QCheckBox* loop;
    QDoubleSpinBox* volume;
};

} // namespace ambilab::ui
