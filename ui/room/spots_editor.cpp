#include "ui/room/spots_editor.hpp"

#include "measurement/files/text_file.hpp"
#include "measurement/room/room_charts.hpp"
#include "measurement/room/take_kinds.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/table_view.hpp"
#include "ui/plot/chart_view.hpp"
#include "ui/room/pictures.hpp"
#include "ui/wizard/session_model.hpp"

#include <QHBoxLayout>
#include <QHeaderView>
#include <QSignalBlocker>
#include <QTableWidget>
#include <QVBoxLayout>
#include <algorithm>
#include <array>
#include <cmath>

namespace ambilab::ui {

namespace {
/// The columns after the name.
constexpr std::array spotCoordinates{&dsp::Vector::x, &dsp::Vector::y, &dsp::Vector::z};
// Of a standing talker's mouth, and of a seated listener's ears.
constexpr Metres usualSourceHeight{1.5};
constexpr Metres usualReceiverHeight{1.2};
} // namespace

SpotsEditor::SpotsEditor(SessionModel& shared, Banner& ofPage)
    : model(shared), messages(ofPage), sources(numberField(1, real(lab::RoomPosition::mostSources), 0)),
      receivers(numberField(1, real(lab::RoomPosition::mostReceivers), 0)),
      planWidth(numberField(1, 1000, 2, "m")), dropPlan(button(tr("Remove it"), this,
                                                               [this] {
                                                                   draft.plan.reset();
                                                                   showSpots();
                                                               })),
      table(new QTableWidget(0, 4)), plan(new ChartView) {
    table->setAccessibleName(tr("Sources and receivers"));
    table->setHorizontalHeaderLabels({tr("Name"), "x (m)", "y (m)", "z (m)"});
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 7);
    table->setSelectionMode(QAbstractItemView::SingleSelection);
    table->setTabKeyNavigation(false);
    planWidth->setToolTip(tr("How much of the room the picture spans, from its left edge to its right."));
    plan->makeCompact();

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(optionsBar({{tr("Sources"), sources}, {tr("Receivers"), receivers}}));
    column->addWidget(table, 2);
    column->addLayout(row({button(tr("Import a plan…"), this, [this] { choosePlan(); }), dropPlan,
                           optionsBar({{tr("Plan width"), planWidth}})}));
    column->addWidget(plan, 3);
    column->addWidget(label(tr("Coordinates are optional. With them, each reflection is traced to its "
                               "surface. Type them, or select a row and click on the plan."),
                            "muted"));

    onEdit({sources, receivers, planWidth}, this, [this] {
        draft.resize(countIn(sources), countIn(receivers));
        if (draft.plan)
            draft.plan->width = Metres{planWidth->value()};
        showSpots();
    });
    connect(table, &QTableWidget::cellChanged, this, &SpotsEditor::readCell);
    connect(plan, &ChartView::clicked, this, &SpotsEditor::placeSelected);
    connect(&loading, &BackgroundTask::failed, this,
            [this](const QString& message) { messages.say(Tone::error, message); });
}

void SpotsEditor::showSession() {
    const lab::Session& session = model.session();
    draft = lab::roomSettings(session);
    // What has been measured stays.
    lab::RoomPosition last;
    for (const lab::Take* take : session.currentTakes()) {
        const auto position = lab::RoomPosition::numbered(lab::seatOf(take->placement).position.value_or(0));
        last = {std::max(last.source, position.source), std::max(last.receiver, position.receiver)};
    }
    const QSignalBlocker quietSources(sources);
    const QSignalBlocker quietReceivers(receivers);
    sources->setMinimum(real(last.source + 1));
    receivers->setMinimum(real(last.receiver + 1));
    sources->setValue(real(draft.sources.size()));
    receivers->setValue(real(draft.receivers.size()));
    draft.resize(countIn(sources), countIn(receivers));
    sources->setEnabled(!session.imported);
    receivers->setEnabled(!session.imported);
    showSpots();
    if (draft.plan && !picture)
        loading.start([file = model.folder()->path() / draft.plan->file](
                          Progress&) { return std::make_shared<const std::string>(lab::readBytes(file)); },
                      [this](const std::shared_ptr<const std::string>& bytes) {
                          picture = bytes;
                          showSpots();
                      });
}

void SpotsEditor::applyTo(lab::RoomSettings& settings) const {
    settings.sources = draft.sources;
    settings.receivers = draft.receivers;
    settings.plan = draft.plan;
}

lab::Spot& SpotsEditor::spotIn(int tableRow) {
    const auto n = static_cast<std::size_t>(tableRow);
    return n < draft.sources.size() ? draft.sources[n] : draft.receivers.at(n - draft.sources.size());
}

void SpotsEditor::showSpots() {
    const QSignalBlocker quiet(table);
    table->setRowCount(static_cast<int>(draft.sources.size() + draft.receivers.size()));
    QStringList kinds;
    for (int r = 0; r < table->rowCount(); ++r) {
        const lab::Spot& spot = spotIn(r);
        kinds << (r < std::ssize(draft.sources) ? tr("Source") : tr("Receiver"));
        QStringList texts{qt(spot.name)};
        for (const auto coordinate : spotCoordinates)
            texts << (spot.place ? QString::number((*spot.place).*coordinate, 'f', 2) : QString());
        for (int c = 0; c < table->columnCount(); ++c) {
            if (table->item(r, c) == nullptr)
                table->setItem(r, c, new QTableWidgetItem);
            table->item(r, c)->setText(texts[c]);
        }
    }
    table->setVerticalHeaderLabels(kinds);
    dropPlan->setEnabled(draft.plan.has_value());
    planWidth->setEnabled(draft.plan.has_value());
    setQuietly(planWidth, draft.plan.value_or(lab::RoomPlan{}).width.value);
    plan->setChart(lab::planChart(draft, picture));
    emit edited();
}

void SpotsEditor::readCell(int tableRow, int column) {
    lab::Spot& spot = spotIn(tableRow);
    const QString text = table->item(tableRow, column)->text().trimmed();
    messages.dismiss();
    messages.attempt([&] {
        if (column == 0) {
            spot.name = text.toStdString();
        } else if (text.isEmpty()) {
            spot.place.reset();
        } else {
            dsp::Vector place = spot.place.value_or(dsp::Vector{
                0, 0,
                (tableRow < std::ssize(draft.sources) ? usualSourceHeight : usualReceiverHeight).value});
            place.*spotCoordinates.at(static_cast<std::size_t>(column - 1)) =
                numberInCell(*table, tableRow, column);
            spot.place = place;
        }
    });
    showSpots();
}

void SpotsEditor::placeSelected(double x, double y) {
    const int selected = table->currentRow();
    if (selected < 0)
        return messages.say(Tone::info, tr("First select a source or a receiver in the table."));
    messages.dismiss();
    lab::Spot& spot = spotIn(selected);
    const bool isNew = !spot.place;
    const Metres usual = selected < std::ssize(draft.sources) ? usualSourceHeight : usualReceiverHeight;
    spot.place = {std::round(x * 100) / 100, std::round(y * 100) / 100,
                  spot.place ? spot.place->z : usual.value};
    showSpots();
    if (isNew && selected + 1 < table->rowCount() && !spotIn(selected + 1).place)
        table->setCurrentCell(selected + 1, 0);
}

void SpotsEditor::choosePlan() {
    if (const auto file = askForPath(this, PathKind::openFile, tr("Import a plan"), roomPictureFilter()))
        loading.start([path = *file](Progress&) { return readRoomPicture(path); },
                      [this](const RoomPicture& read) {
                          messages.attempt([&] {
                              draft.plan = {storeRoomPicture(*model.folder(), read),
                                            Metres{planWidth->value()}, read.aspect};
                              picture = std::make_shared<const std::string>(read.bytes);
                              showSpots();
                          });
                      });
}

} // namespace ambilab::ui
