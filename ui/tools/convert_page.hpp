#pragma once

#include "measurement/filters/convert.hpp"
#include "ui/forms/form_page.hpp"

class QComboBox;

class QTreeWidget;

namespace ambilab::ui {

class SourceFields;
class PathField;

/// Turns recordings into B-format with a filter set.
class ConvertPage : public FormPage {
    Q_OBJECT

public:
    ConvertPage();

    /// Each file is a recording of its own, until it is joined with others.
    void enqueue(QStringList files);

protected:
    void start() override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void addRecordings();
    void joinSelected();

    void showOutcomes(const std::vector<lab::ConversionOutcome>& outcomes, const lab::Path& place);

    QTreeWidget* queue;
    SourceFields* source;
    QComboBox* container;
    QComboBox* format;
    QComboBox* samples;
    PathField* folder;
};

} // namespace ambilab::ui
