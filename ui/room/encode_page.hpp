#pragma once

#include "measurement/room/encode.hpp"
#include "ui/forms/form_page.hpp"

class QComboBox;
class QDoubleSpinBox;
class QTableWidget;

namespace ambilab::ui {

class PathField;

/// Mixes dry tracks into B-format.
class EncodePage : public FormPage {
    Q_OBJECT
public:
    EncodePage();

protected:
    void start() override;

private:
    void addTrack(const lab::DryTrack& track);
    [[nodiscard]] lab::DryTrack trackIn(int line) const;

    QTableWidget* table;
    QDoubleSpinBox* order;
    QDoubleSpinBox* fade;
    QComboBox* format;
    QComboBox* samples;
    PathField* output;
};

} // namespace ambilab::ui
