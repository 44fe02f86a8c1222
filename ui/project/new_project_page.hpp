#pragma once

#include "ui/forms/form_page.hpp"

class QLineEdit;

namespace ambilab::ui {

class PathField;

/// Makes a project's folder.
class NewProjectPage : public FormPage {
    Q_OBJECT

public:
    NewProjectPage();

protected:
    void start() override;

private:
    QLineEdit* customer = nullptr;
    QLineEdit* site = nullptr;
    QLineEdit* room = nullptr;
    PathField* survey = nullptr;
    PathField* destination = nullptr;
};

} // namespace ambilab::ui
