#pragma once

#include "measurement/session/session.hpp"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;

class QLineEdit;
class QPushButton;

namespace ambilab::ui {

class WindowFields;

/// The expert settings of an absorption result.
class AbsorptionSettingsPanel : public QWidget {
    Q_OBJECT

public:
    AbsorptionSettingsPanel();

    /// `sample` is the one whose kind is shown and changed.
    void showSettings(const lab::Session& session, std::size_t sample);
    /// Throws InputError for gains that are no numbers.
    void applyTo(lab::Session& session, std::size_t sample) const;
    [[nodiscard]] WindowFields& windowFields() const { return *window; }

signals:
    void edited();
    /// To choose one, or to remove the one that the session has.
    void filtersAsked();
    void tubeAsked();

private:
    QComboBox* method;
    WindowFields* window;
    QCheckBox* findConstruction;
    QCheckBox* allowForRig;
    QCheckBox* heightFromPlate;
    QDoubleSpinBox* ratedArea = nullptr;
    QComboBox* reaction;

    QPushButton* filters;
    QLineEdit* gains;
    QPushButton* tube;
};

} // namespace ambilab::ui
