#pragma once

#include "ui/forms/form_page.hpp"

class QDoubleSpinBox;
class QLineEdit;
class QPlainTextEdit;

namespace ambilab::ui {

/// Adds a typed or pasted data sheet, or a price, to a material of the library.
class DataSheetPage : public FormPage {
    Q_OBJECT

public:
    DataSheetPage(std::filesystem::path labFolder, const std::string& material);

signals:
    void added(const std::string& material);

protected:
    void start() override;

private:
    std::filesystem::path folder;
    QLineEdit* name = nullptr;
    QLineEdit* origin = nullptr;
    QDoubleSpinBox* price = nullptr;
    QPlainTextEdit* values = nullptr;
};

} // namespace ambilab::ui
