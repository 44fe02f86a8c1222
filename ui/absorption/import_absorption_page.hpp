#pragma once

#include "ui/forms/form_page.hpp"

#include <vector>

class QCheckBox;
class QFormLayout;
class QLineEdit;

namespace ambilab::ui {

class GeometryFields;
class MicrophoneFields;
class PathField;
class ProbeFields;

/// Makes an absorption session from recordings that were made elsewhere.
class ImportAbsorptionPage : public FormPage {
    Q_OBJECT

public:
    ImportAbsorptionPage();

protected:
    void start() override;

private:
    void addSample();

    struct SampleRow {
        PathField* file;
        QLineEdit* name;
    };
    PathField* sweep;
    QCheckBox* impulseResponses;
    PathField* freeField;
    PathField* turned;
    PathField* plate;
    PathField* again;
    QFormLayout* sampleForm;
    std::vector<SampleRow> samples;
    PathField* destination;
    ProbeFields* probe;
    MicrophoneFields* microphone;
    GeometryFields* placement;
};

} // namespace ambilab::ui
