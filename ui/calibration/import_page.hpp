#pragma once

#include "dsp/spatial/microphone.hpp"
#include "measurement/core/paths.hpp"
#include "ui/forms/form_page.hpp"

#include <QStringList>
#include <vector>

class QCheckBox;
class QDoubleSpinBox;
class QFormLayout;
class QLineEdit;

namespace ambilab::ui {

class MicrophoneFields;
class PathField;
class TakeTable;

/// Makes a calibration session from recordings that were made elsewhere.
class ImportPage : public FormPage {
    Q_OBJECT

public:
    ImportPage();

protected:
    void start() override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    [[nodiscard]] bool readsSofa() const;
    /// Shows the fields that the table, a take list or a SOFA file needs.
    void showSource();
    void showFiles(std::vector<lab::Path> paths);
    void addFiles(const QStringList& names);
    void chooseFiles();

    std::vector<lab::Path> dropped;
    dsp::Microphone guessedFor;
    TakeTable* table;
    QWidget* tableButtons;
    QFormLayout* filesForm;
    QCheckBox* fromSofa;
    PathField* takeList;
    PathField* sweep;
    PathField* referenceCalibration;
    PathField* destination;
    MicrophoneFields* microphone;
    QLineEdit* serial;
    QDoubleSpinBox* referenceChannel;
    QDoubleSpinBox* loopbackChannel;
    QDoubleSpinBox* distance;
    QDoubleSpinBox* temperature;
};

} // namespace ambilab::ui
