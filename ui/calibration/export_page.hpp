#pragma once

#include "measurement/calibration/design/calibrate.hpp"
#include "ui/forms/form_page.hpp"

#include <memory>

class QComboBox;
class QPlainTextEdit;

namespace ambilab::ui {

class PathField;

/// Writes filters in the form that another tool loads.
class ExportPage : public FormPage {
    Q_OBJECT

public:
    /// For a filter set or a packed matrix on disk.
    explicit ExportPage(const lab::Path& setOrWav);
    /// For the result of an open session.
    ExportPage(std::shared_ptr<const lab::Calibration> result, const lab::Path& sessionFolder);

protected:
    void start() override;

private:
    lab::Path origin;
    std::shared_ptr<const lab::Calibration> calibration;
    QComboBox* tool;
    QComboBox* format;
    QComboBox* rate;
    PathField* folder;
    QPlainTextEdit* instructions;
};

} // namespace ambilab::ui
