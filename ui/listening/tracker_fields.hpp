#pragma once

#include "measurement/listening/head_tracker.hpp"

#include <QObject>

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLabel;
class QLineEdit;

namespace ambilab::ui {

class HeadView;

/// The rows of a form that choose a head tracker, and the tracker itself.
class TrackerFields : public QObject {
    Q_OBJECT
public:
    /// `onPose` is called on the tracker's thread.
    TrackerFields(QFormLayout* form, HeadView* picture, std::function<void(const dsp::Rotation&)> onPose);
    void zero() { tracker->zero(); }
    /// Brings the picture and the tracker's message up to date.
    void poll();

private:
    void reconnect();
    void applySigns();

    QFormLayout* layout;
    HeadView* view;
    std::function<void(const dsp::Rotation&)> listener;
    QComboBox* kind;
    QLineEdit* serialPort;
    QDoubleSpinBox* udpPort;
    QCheckBox* open;
    std::array<QCheckBox*, 3> signs{};
    QLabel* trouble;
    std::optional<lab::HeadTracker> tracker;
};

} // namespace ambilab::ui
