#pragma once

#include "measurement/filters/sound_source.hpp"

#include <QObject>
#include <array>

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLineEdit;

namespace ambilab::ui {

class PathField;

/// The rows of a form that say what a recording holds, and how the microphone was held.
class SourceFields : public QObject {
    Q_OBJECT

public:
    explicit SourceFields(QFormLayout* form);

    /// Throws InputError.
    [[nodiscard]] lab::SoundSource source() const;

    /// Chooses the content that a file is marked with, and returns whether that is B-format.
    bool followMarks(const std::optional<lab::Path>& file);

signals:
    void edited();

private:
    void showChoice();

    QFormLayout* layout;
    QComboBox* content;
    PathField* filters;
    QDoubleSpinBox* packedInputs;
    QCheckBox* resample;
    QLineEdit* channels;
    QLineEdit* gains;
    QDoubleSpinBox* gain;
    QComboBox* mount;
    std::array<QDoubleSpinBox*, 3> turn{};
};

/// Capsules' signals, with the data -1, then each convention of B-format.
QComboBox* contentField();

} // namespace ambilab::ui
