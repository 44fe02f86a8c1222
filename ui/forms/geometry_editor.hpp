#pragma once

#include "dsp/spatial/microphone.hpp"
#include "ui/common/edit_watch.hpp"

class QComboBox;
class QDoubleSpinBox;
class QLabel;
class QLineEdit;
class QTableWidget;
class QWidget;

namespace ambilab::ui {

class ArrayPicture;

/// Edits an array capsule by capsule, beside a picture of it.
class GeometryEditor : public EditorDialog {
    Q_OBJECT

public:
    GeometryEditor(const dsp::Microphone& microphone, QWidget* parent);

signals:
    void chosen(const ambilab::dsp::Microphone& microphone);

private:
    /// Throws InputError for a cell that holds no number, or a geometry that makes no sense.
    [[nodiscard]] dsp::Microphone entered() const;
    void showMicrophone(const dsp::Microphone& microphone);
    void showPicture();
    void generate(bool ring);
    void addCapsule();
    void save();

    QLineEdit* name;
    QComboBox* baffle;
    QDoubleSpinBox* count;
    QTableWidget* table;
    ArrayPicture* picture;
    QLabel* visible;
};

} // namespace ambilab::ui
