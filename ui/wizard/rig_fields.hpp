#pragma once

#include "measurement/devices/device_info.hpp"
#include "measurement/session/session.hpp"
#include "ui/common/background_task.hpp"

#include <QObject>

class QBoxLayout;
class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QGridLayout;
class QPushButton;

namespace ambilab::ui {

class Banner;
class DeviceLink;

/// The form that chooses the audio interface and its channels, with advice below it.
class RigFields : public QObject {
    Q_OBJECT

public:
    RigFields(QBoxLayout* column, DeviceLink& shared);

    void show(const lab::Session& session);
    /// Offers an input for each of these capsules.
    void setCapsules(const dsp::Microphone& microphone);
    /// Sets the session's rig, but for the reference's input, and its rate and virtual room.
    void applyTo(lab::Session& session) const;

    /// For a session that has no interface.
    void hide();
    /// For a job whose scene is always the same room.
    void hideVirtualRooms() { offersRooms = false; }
    /// Lets go of any real interface, and looks for devices in the background.
    void scan();
    [[nodiscard]] bool isScanning() const { return scanning.isRunning(); }

signals:
    void edited();
    void scanned();

private:
    void showHostApis(const lab::Rig& chosenRig);
    void showDevices(const lab::Rig& preferred);

    /// Null if it has not been found.
    [[nodiscard]] const lab::DeviceInfo* deviceIn(const QComboBox* field) const;
    void suggestPlayer();
    void advise();

    DeviceLink& link;
    std::vector<lab::DeviceInfo> devices;
    QString scanTrouble;
    std::optional<bool> mustBeVirtual; ///< Real and simulated takes never share a session.
    bool offersRooms = true;
    QFormLayout* layout;
    QComboBox* hostApi;
    QComboBox* device;
    QComboBox* player;
    QComboBox* room;
    QComboBox* rate;
    QComboBox* buffer;
    Banner* advice;
    QCheckBox* mixingAllowed;
    QDoubleSpinBox* output;
    QDoubleSpinBox* loopbackOutput;
    QDoubleSpinBox* loopbackInput;
    QGridLayout* inputGrid;
    std::vector<QDoubleSpinBox*> inputs;
    BackgroundTask scanning;
};

} // namespace ambilab::ui
