#pragma once

#include "ui/forms/form_page.hpp"

#include <array>

class QComboBox;
class QDoubleSpinBox;

namespace ambilab::ui {

class PathField;

/// A B-format response from a shoebox room, or from a list of arrivals.
class SynthesisPage : public FormPage {
    Q_OBJECT
public:
    SynthesisPage();

protected:
    void start() override;

private:
    using Numbers = std::vector<QDoubleSpinBox*>;

    QComboBox* origin;
    PathField* arrivals;
    Numbers size;
    Numbers source;
    Numbers listener;
    Numbers absorption;
    QDoubleSpinBox* order;
    QComboBox* rate;
    PathField* output;
};

} // namespace ambilab::ui
