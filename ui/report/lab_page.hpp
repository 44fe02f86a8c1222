#pragma once

#include "ui/forms/form_page.hpp"

class QLineEdit;

namespace ambilab::ui {

class LabFields;
class PathField;

/// Edits what every new session starts with.
class LabPage : public FormPage {
    Q_OBJECT

public:
    LabPage();

protected:
    void start() override;

private:
    /// Shows the details that a newly chosen folder holds, so that saving does not replace them. False if it
    /// has none.
    bool takeOverFolder();

    std::filesystem::path detailsOf;
    LabFields* labFields;
    QLineEdit* operatorName;
    PathField* folder;
    QLineEdit* prefix;
};

} // namespace ambilab::ui
