#pragma once

#include "measurement/listening/audition.hpp"

#include <QObject>

class QBoxLayout;
class QComboBox;
class QDoubleSpinBox;
class QFormLayout;

namespace ambilab::ui {

class PathField;
class SourceFields;

/// The forms that say what is listened to, and on which device.
class ProgrammeFields : public QObject {
    Q_OBJECT
public:
    explicit ProgrammeFields(QBoxLayout* column);
    /// Throws InputError.
    [[nodiscard]] lab::ListeningSource source() const;
    [[nodiscard]] lab::DeviceRequest request(const lab::Audition& audition, std::size_t outputs) const;
signals:
    void edited();

private:
    void offerDevices();
    void showChoice();

    std::vector<lab::DeviceInfo> devices; ///< The first is none at all.
    QFormLayout* layout;
    QFormLayout* contentForm;
    QComboBox* kind;
    QWidget* explanation;
    PathField* file;
    QDoubleSpinBox* firstInput;
    QDoubleSpinBox* inputs;
    QComboBox* device;
    QDoubleSpinBox* firstOutput;
    QComboBox* rate;
    SourceFields* content;
    PathField* otherFilters;
};

} // namespace ambilab::ui
