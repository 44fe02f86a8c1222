#pragma once

#include "measurement/reverberation_room/settings.hpp"

#include <QObject>
#include <array>

class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLineEdit;

namespace ambilab::ui {

/// The rows of forms for all but the reverberation times.
class ReverberationFields : public QObject {
    Q_OBJECT

public:
    /// The last two forms are for the empty room, and for the room with the sample.
    ReverberationFields(QFormLayout* sample, QFormLayout* empty, QFormLayout* withSample);

    void show(const lab::ReverberationRoomSettings& settings);

    /// Throws InputError, naming the field, for one that is not filled in.
    void applyTo(lab::ReverberationRoomSettings& settings) const;

signals:
    void edited();

private:
    QLineEdit* name;
    QDoubleSpinBox* volume;
    QDoubleSpinBox* area;
    QDoubleSpinBox* objects;
    QComboBox* requirement;
    std::array<QDoubleSpinBox*, 2> temperatures{};
    std::array<QDoubleSpinBox*, 2> humidities{};
};

} // namespace ambilab::ui
