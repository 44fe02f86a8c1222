#include "ui/room/surfaces_view.hpp"

#include "measurement/room/shape_views.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/table_view.hpp"
#include "ui/plot/chart_grid.hpp"

#include <QPushButton>

namespace ambilab::ui {

namespace {

/// Those of lab::surfacesTable() that can be typed into.
enum SurfaceColumn { nameColumn, xColumn, yColumn, zColumn, turnColumn, tiltColumn, alphaColumn };

} // namespace

SurfacesView::SurfacesView(Banner& banner)
    : messages(banner), charts(new ChartGrid), table(new TableView(tr("Surfaces"))),
      note(label({}, "muted")) {
    const std::array names{tr("Length"), tr("Width"), tr("Height")};
    for (std::size_t n = 0; n < box.size(); ++n) {
        box[n] = numberField(1, 250, 2, "m", 0.1, std::array{9.0, 7.0, 3.0}[n]);
        box[n]->setAccessibleName(names[n]);
        box[n]->setToolTip(names[n]);
    }
    table->setEditTriggers(QAbstractItemView::DoubleClicked | QAbstractItemView::EditKeyPressed |
                           QAbstractItemView::AnyKeyPressed);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(charts, 5);
    column->addWidget(table, 4);
    column->addWidget(note);
    column->addLayout(row({button(tr("Add a surface"), this, [this] { addSurface(); }),
                           button(tr("Remove it"), this, [this] { removeSurface(); }),
                           button(tr("Detect the surfaces again"), this, [this] { emit changed({}); }),
                           nullptr, box[0], box[1], box[2], button(tr("Use this box"), this, [this] {
                               emit changed(
                                   lab::surfacesOfBox({box[0]->value(), box[1]->value(), box[2]->value()}));
                           })}));
    // The table is filled anew, which must wait until its editor has closed.
    connect(table, &QTableWidget::cellChanged, this, &SurfacesView::takeCell, Qt::QueuedConnection);
}

void SurfacesView::showSurvey(const std::shared_ptr<const lab::Survey>& ofRoom) {
    survey = ofRoom;
    const lab::Table shown = lab::surfacesTable(survey->shape);
    const QSignalBlocker quiet(table);
    table->showTable(shown);
    for (int line = 0; line < table->rowCount(); ++line)
        for (int column = 0; column < table->columnCount(); ++column)
            table->item(line, column)
                ->setFlags(
                    table->item(line, column)->flags().setFlag(Qt::ItemIsEditable, column <= alphaColumn));
    note->setText(shown.rows.empty()
                      ? tr("No surface was found. That needs an Ambisonic microphone, and the coordinates of "
                           "the sources and receivers. You can also enter the room as a box.")
                      : qt(shown.note) + tr(" Type into a cell to correct it."));
    charts->setCharts(lab::outlineCharts(*survey), survey->isSimulated());
}

std::vector<lab::RoomSurface> SurfacesView::surfaces() const {
    std::vector<lab::RoomSurface> all;
    for (const lab::ShapedSurface& each : survey->shape.surfaces) {
        all.push_back(each.surface);
        if (!each.face.corners.empty())
            all.back().plane.point = each.face.centre();
    }
    return all;
}

void SurfacesView::takeCell(int row, int column) {
    std::vector<lab::RoomSurface> all = surfaces();
    const bool isTaken = messages.attempt([&] {
        lab::RoomSurface& surface = all.at(static_cast<std::size_t>(row));
        const QString text = table->item(row, column)->text().trimmed();
        if (column == nameColumn) {
            surface.name = text.toStdString();
        } else if (column == alphaColumn) {
            surface.alpha = text.isEmpty() ? std::nullopt : std::optional(numberInCell(*table, row, column));
        } else {
            dsp::Direction facing = dsp::directionOf(surface.plane.normal);
            dsp::Vector& point = surface.plane.point;
            *std::array{&point.x, &point.y, &point.z, &facing.azimuth.value, &facing.elevation.value}.at(
                static_cast<std::size_t>(column - xColumn)) = numberInCell(*table, row, column);
            surface = {.name = surface.name, .plane = {point, facing.unitVector()}, .alpha = surface.alpha};
        }
    });
    if (isTaken)
        emit changed(all);
    else
        showSurvey(survey);
}

void SurfacesView::addSurface() {
    std::vector<lab::RoomSurface> all = surfaces();
    int count = 1;
    while (survey->shape.named(tr("Surface %1").arg(count).toStdString()) != nullptr)
        ++count;
    all.push_back({tr("Surface %1").arg(count).toStdString(), {{0, 0, -1}, {0, 0, 1}}});
    emit changed(all);
}

void SurfacesView::removeSurface() {
    if (table->currentRow() < 0)
        return messages.say(Tone::info, tr("Select the surface in the table first."));
    std::vector<lab::RoomSurface> all = surfaces();
    all.erase(all.begin() + table->currentRow());
    emit changed(all);
}

} // namespace ambilab::ui
