#pragma once

#include "dsp/spatial/microphone.hpp"

#include <QObject>

class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLabel;

namespace ambilab::ui {

/// The rows of a form that choose a microphone: a preset or a file, and a radius and pattern of one's own.
class MicrophoneFields : public QObject {
    Q_OBJECT

public:
    explicit MicrophoneFields(QFormLayout* form);

    [[nodiscard]] const dsp::Microphone& microphone() const { return current; }
    void setMicrophone(const dsp::Microphone& microphone);

    void setVisible(bool visible);

signals:
    void edited();
    void failed(const QString& message);

private:
    void pick(int index);

    dsp::Microphone current;
    QFormLayout* layout;
    QComboBox* model;
    QDoubleSpinBox* radius;
    QDoubleSpinBox* patternCoefficient;
    QLabel* note;
};

} // namespace ambilab::ui
