#pragma once

#include "measurement/room/import.hpp"
#include "ui/forms/form_page.hpp"

class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLineEdit;
class QListWidget;

namespace ambilab::ui {

class PathField;
class SourceFields;

/// Makes a session of impulse responses that were measured elsewhere.
class ResponsePage : public FormPage {
    Q_OBJECT
public:
    ResponsePage();

protected:
    void start() override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void addFileFields();
    void addLevelFields();
    void addFiles(const QStringList& added);
    void showKind();
    [[nodiscard]] lab::ResponseFile reading() const;

    QFormLayout* form = nullptr;
    QFormLayout* content = nullptr;
    PathField* file = nullptr;
    PathField* sweep = nullptr;
    QListWidget* files = nullptr;
    QComboBox* kind;
    QLineEdit* channels = nullptr;
    QLineEdit* ears = nullptr;
    QDoubleSpinBox* spacing = nullptr;
    QDoubleSpinBox* temperature = nullptr;
    PathField* destination = nullptr;
    SourceFields* source = nullptr;
    PathField* freeField = nullptr;
    QDoubleSpinBox* distance = nullptr;
    PathField* background = nullptr;
    PathField* calibrator = nullptr;
    QDoubleSpinBox* calibratorLevel = nullptr;
};

} // namespace ambilab::ui
