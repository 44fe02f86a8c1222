#include "ui/loudspeakers/layout_editor.hpp"

#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/table_view.hpp"

#include <QHeaderView>
#include <QPushButton>
#include <QTableWidget>
#include <QTableWidgetItem>
#include <QVBoxLayout>

namespace ambilab::ui {

LayoutEditor::LayoutEditor(const dsp::Layout& layout, QWidget* parent)
    : EditorDialog(parent), table(new QTableWidget(0, 4)) {
    setWindowTitle(tr("Loudspeaker positions"));
    setAttribute(Qt::WA_DeleteOnClose);
    resize(620, 480);
    table->setAccessibleName(tr("Loudspeakers"));
    table->setHorizontalHeaderLabels(
        {tr("Name"), tr("Azimuth (°)"), tr("Elevation (°)"), tr("Distance (m)")});
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table->setTabKeyNavigation(false);
    for (const dsp::Loudspeaker& loudspeaker : layout.loudspeakers)
        addRow(loudspeaker);

    auto* column = new QVBoxLayout(this);
    column->addWidget(
        label(tr("In the order of the outputs. Azimuth counts from the front to the left."), "muted"));
    column->addWidget(table, 1);
    column->addWidget(messages);
    const auto use = [this] {
        if (messages->attempt([this] { emit chosen(entered()); }))
            accept();
    };
    column->addLayout(row({button(tr("Add a loudspeaker"), this,
                                  [this] { addRow({std::to_string(table->rowCount() + 1), dsp::above}); }),
                           button(tr("Remove"), this, [this] { table->removeRow(table->currentRow()); }),
                           nullptr, button(tr("Cancel"), this, [this] { done(Rejected); }),
                           button(tr("Use this layout"), this, use, "primary")}));
    for (QPushButton* each : findChildren<QPushButton*>())
        each->setAutoDefault(false);
}

void LayoutEditor::addRow(const dsp::Loudspeaker& loudspeaker) {
    const int last = table->rowCount();
    table->insertRow(last);
    table->setItem(last, 0, new QTableWidgetItem(qt(loudspeaker.name)));
    int column = 0;
    for (const double value : {loudspeaker.direction.azimuth.value, loudspeaker.direction.elevation.value,
                               loudspeaker.distance.value})
        table->setItem(last, ++column, new QTableWidgetItem(QString::number(value)));
}

dsp::Layout LayoutEditor::entered() const {
    dsp::Layout layout{tr("Edited layout").toStdString()};
    for (int r = 0; r < table->rowCount(); ++r)
        layout.loudspeakers.push_back(
            {table->item(r, 0)->text().trimmed().toStdString(),
             {Degrees{numberInCell(*table, r, 1)}, Degrees{numberInCell(*table, r, 2)}},
             Metres{numberInCell(*table, r, 3)}});
    dsp::validate(layout);
    return layout;
}

} // namespace ambilab::ui
