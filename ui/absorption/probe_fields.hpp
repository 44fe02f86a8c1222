#pragma once

#include "measurement/absorption/settings.hpp"

#include <QObject>

class QComboBox;
class QDoubleSpinBox;
class QFormLayout;

namespace ambilab::ui {

/// The rows of a form that choose the kind of probe.
class ProbeFields : public QObject {
    Q_OBJECT

public:
    explicit ProbeFields(QFormLayout* form);

    [[nodiscard]] lab::Probe probe() const;
    [[nodiscard]] std::optional<Metres> spacing() const;
    void show(const lab::AbsorptionSettings& settings, bool changeable);

signals:
    void edited();

private:
    void showSpacing();

    QFormLayout* layout;
    QComboBox* kind;
    QDoubleSpinBox* distance;
};

} // namespace ambilab::ui
