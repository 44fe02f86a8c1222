#pragma once

#include "dsp/loudspeakers/layout.hpp"
#include "ui/common/edit_watch.hpp"

class QTableWidget;

namespace ambilab::ui {

/// A table of loudspeakers to type in.
class LayoutEditor : public EditorDialog {
    Q_OBJECT
public:
    LayoutEditor(const dsp::Layout& layout, QWidget* parent);
signals:
    void chosen(const ambilab::dsp::Layout& layout);

private:
    void addRow(const dsp::Loudspeaker& loudspeaker);
    [[nodiscard]] dsp::Layout entered() const;

    QTableWidget* table;
};

} // namespace ambilab::ui
