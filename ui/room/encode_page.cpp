#include "ui/room/encode_page.hpp"

#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/table_view.hpp"

#include <QFormLayout>
#include <QHeaderView>
#include <QTableWidget>
#include <QTableWidgetItem>

namespace ambilab::ui {

namespace {
enum TrackColumn {
    trackColumn,
    responseColumn,
    azimuthColumn,
    elevationColumn,
    gainColumn,
    channelColumn,
    trackColumns
};
} // namespace

EncodePage::EncodePage()
    : FormPage(
          tr("Encode tracks"),
          tr("Each dry track goes through its B-format response or, with none, is panned to its direction."),
          tr("Encode")),
      table(new QTableWidget(0, trackColumns)) {
    table->setAccessibleName(tr("Tracks"));
    table->setHorizontalHeaderLabels({tr("Track"), tr("Response"), tr("Azimuth (°)"), tr("Elevation (°)"),
                                      tr("Gain (dB)"), tr("Channel")});
    for (const int column : {trackColumn, responseColumn})
        table->horizontalHeader()->setSectionResizeMode(column, QHeaderView::Stretch);
    table->setTabKeyNavigation(false);
    table->setMinimumHeight(200);
    fields->addWidget(table);
    const auto add = [this] {
        if (const auto file = askForPath(this, PathKind::openFile, tr("Add a track"), audioFilter()))
            addTrack({*file, {}, dsp::front});
    };
    const auto load = [this] {
        messages->attempt([this] {
            if (const auto list =
                    askForPath(this, PathKind::openFile, tr("Load a list of tracks"), "CSV (*.csv *.txt)"))
                for (const lab::DryTrack& track : lab::readTrackList(*list))
                    addTrack(track);
        });
    };
    fields->addLayout(
        row({button(tr("Add a track…"), this, add), button(tr("Load a list…"), this, load),
             button(tr("Remove"), this, [this] { table->removeRow(table->currentRow()); }), nullptr}));

    QFormLayout* form = formGroup(tr("Mix"), fields);
    order = addField(form, tr("Order of panning"), numberField(1, dsp::highestOrder, 0));
    fade = addField(form, tr("Fade the responses from"), numberField(0, 60, 2, "s", 0.1),
                    tr("The fade-out starts this long after the direct sound, and ends at twice this time."));
    fade->setSpecialValueText(tr("Never"));
    format = addField(form, tr("Convention"), choiceField<lab::BFormat>());
    samples = addField(form, tr("Samples"), choiceField<lab::SampleFormat>());
    output = addField(form, tr("Write to"), new PathField(PathKind::saveFile, audioFilter()));
}

void EncodePage::addTrack(const lab::DryTrack& track) {
    const int last = table->rowCount();
    table->insertRow(last);
    const auto addFile = [&](int column, const lab::Path& file, const QString& empty) {
        auto* field = new PathField(PathKind::openFile, audioFilter(), empty);
        field->setAccessibleName(
            QString("%1 %2").arg(table->horizontalHeaderItem(column)->text()).arg(last + 1));
        field->setPath(file);
        table->setCellWidget(last, column, field);
    };
    const auto* response = std::get_if<lab::Path>(&track.place);
    const dsp::Direction direction = response != nullptr ? dsp::front : std::get<dsp::Direction>(track.place);
    addFile(trackColumn, track.file, {});
    addFile(responseColumn, response != nullptr ? *response : lab::Path(), tr("Panned"));
    int column = responseColumn;
    for (const double value : {direction.azimuth.value, direction.elevation.value, track.gain.value})
        table->setItem(last, ++column, new QTableWidgetItem(QString::number(value)));
    table->setItem(last, channelColumn,
                   new QTableWidgetItem(track.channel ? QString::number(*track.channel + 1) : QString()));
    table->resizeRowToContents(last);
}

lab::DryTrack EncodePage::trackIn(int line) const {
    const auto fileIn = [&](int column) { return qobject_cast<PathField*>(table->cellWidget(line, column)); };
    lab::DryTrack track{fileIn(trackColumn)->required(),
                        {},
                        dsp::Direction{Degrees{numberInCell(*table, line, azimuthColumn)},
                                       Degrees{numberInCell(*table, line, elevationColumn)}},
                        Decibels{numberInCell(*table, line, gainColumn)}};
    if (const auto response = fileIn(responseColumn)->path())
        track.place = *response;
    if (const QString channel = table->item(line, channelColumn)->text().trimmed(); !channel.isEmpty()) {
        if (channel.toUInt() == 0)
            throw InputError("Row {}: The channel must be a whole number from 1.", line + 1);
        track.channel = channel.toUInt() - 1;
    }
    return track;
}

void EncodePage::start() {
    if (table->rowCount() == 0)
        throw InputError("Add a track first.");
    lab::EncodingRequest request{{},
                                 wholeValue(order),
                                 fade->value() > 0 ? std::optional(Seconds{fade->value()}) : std::nullopt,
                                 chosen<lab::BFormat>(format),
                                 chosen<lab::SampleFormat>(samples),
                                 output->required()};
    for (int line = 0; line < table->rowCount(); ++line)
        request.tracks.push_back(trackIn(line));
    task.start(
        [request](Progress& progress) {
            return lab::encodeTracks(request, [&](double done) { progress.report(done); });
        },
        [this, file = request.output](const lab::Findings& warnings) {
            showDone(tr("Wrote %1.").arg(qtPath(file)), warnings);
        });
}

} // namespace ambilab::ui
