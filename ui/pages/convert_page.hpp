#pragma once

#include "ui/pages/job_page.hpp"

class QComboBox;
class QDoubleSpinBox;
class QLineEdit;
class QTreeWidget;

namespace ambilab::ui {

class PathField;

/// Turns recordings into B-format with a filter set.
class ConvertPage : public JobPage {
    Q_OBJECT

public:
    ConvertPage();

protected:
    void start() override;

private:
    void addRecordings(bool asOne);

    QTreeWidget* queue;
    PathField* filters;
    QDoubleSpinBox* packedInputs;
    QLineEdit* gains;
    QComboBox* format;
    QComboBox* samples;
    PathField* folder;
};

} // namespace ambilab::ui
