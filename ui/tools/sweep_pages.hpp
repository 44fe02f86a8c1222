#pragma once

#include "ui/forms/form_page.hpp"
#include "ui/forms/sweep_fields.hpp"

namespace ambilab::ui {

class PathField;

/// Writes a sweep, to be played and recorded with other equipment.
class WriteSweepPage : public FormPage {
    Q_OBJECT

public:
    WriteSweepPage();

protected:
    void start() override;

private:
    std::optional<SweepFields> sweep;
    QComboBox* rate;
    QComboBox* format;
    PathField* output;
};

/// Turns a recording of a sweep into impulse responses.
class DeconvolvePage : public FormPage {
    Q_OBJECT

public:
    DeconvolvePage();

protected:
    void start() override;

private:
    PathField* recording;
    PathField* sweep;
    PathField* output;
};

} // namespace ambilab::ui
