#pragma once

#include "ui/forms/form_page.hpp"

class QComboBox;

namespace ambilab::ui {

class PathField;
class RenderingFields;
class ShelfEditor;
class SourceFields;

/// Writes what the Listen page would play.
class RenderPage : public FormPage {
    Q_OBJECT
public:
    RenderPage();

protected:
    void start() override;

private:
    PathField* input;
    SourceFields* source;
    ShelfEditor* shelf;
    RenderingFields* rendering;
    QComboBox* samples;
    PathField* output;
};

} // namespace ambilab::ui
