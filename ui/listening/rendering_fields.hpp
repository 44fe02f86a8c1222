#pragma once

#include "dsp/loudspeakers/decoder.hpp"
#include "measurement/listening/headphones.hpp"

#include <QObject>

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLabel;

namespace ambilab::ui {

class LayoutField;
class PathField;
class ShelfEditor;

/// The rows of a form that say how B-format reaches the listener: over headphones or loudspeakers.
class RenderingFields : public QObject {
    Q_OBJECT
public:
    /// The page places `editor`; it is shown only for loudspeakers.
    RenderingFields(QFormLayout* form, ShelfEditor* editor);

    [[nodiscard]] lab::HeadphoneSettings headphones() const;
    /// Null for headphones.
    [[nodiscard]] std::shared_ptr<const dsp::Decoder> decoder() const;
    [[nodiscard]] bool compensatesNearField() const;
signals:
    void edited();
    void failed(const QString& message);

private:
    void showChoice();

    QFormLayout* layout;
    ShelfEditor* shelf;
    QComboBox* method;
    QComboBox* virtualLayout;
    PathField* head;
    QLabel* credit;
    QDoubleSpinBox* azimuth;
    QDoubleSpinBox* elevation;
    QDoubleSpinBox* patternCoefficient;
    QDoubleSpinBox* spread;
    PathField* response;
    LayoutField* loudspeakers;
    QCheckBox* nearField;
    bool nearFieldAsked = false;
};

} // namespace ambilab::ui
