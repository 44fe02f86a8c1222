#pragma once

#include "measurement/absorption/sample_description.hpp"

#include <QObject>

class QComboBox;
class QDoubleSpinBox;
class QFormLayout;

namespace ambilab::ui {

/// A sample's kind in plain words, "Not known" among them.
QComboBox* reactionField();
std::optional<dsp::Reaction> chosenReaction(const QComboBox* field);
void chooseReaction(QComboBox* field, std::optional<dsp::Reaction> reaction);

/// The rows of a form that describe one sample, and the heights over it.
class SampleFields : public QObject {
    Q_OBJECT

public:
    explicit SampleFields(QFormLayout* form);

    [[nodiscard]] lab::SampleDescription description() const;
    void show(const lab::SampleDescription& description);

signals:
    void edited();

private:
    void enableSides();

    QComboBox* kind;
    QComboBox* facing;
    QComboBox* mounting;
    QDoubleSpinBox* size;
    QDoubleSpinBox* length;
    QDoubleSpinBox* thickness;
    QDoubleSpinBox* airGap;
    QDoubleSpinBox* sourceHeight;
    QDoubleSpinBox* microphoneHeight;
    QDoubleSpinBox* secondHeight;
};

} // namespace ambilab::ui
