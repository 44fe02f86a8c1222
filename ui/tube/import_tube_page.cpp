#include "ui/tube/import_tube_page.hpp"

#include "measurement/tube/import.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/preferences.hpp"
#include "ui/tube/tube_fields.hpp"

#include <QCheckBox>
#include <QLineEdit>
#include <QPushButton>

namespace ambilab::ui {

ImportTubePage::ImportTubePage()
    : FormPage(tr("Import tube takes"),
               tr("Each take is a recording of a sweep or of noise. Its first channel is the microphone "
                  "farther from "
                  "the sample."),
               tr("Import")),
      moved(
          new QCheckBox(tr("One microphone was moved, and the second channel is the loudspeaker's signal"))) {
    takes = formGroup(tr("Takes"), fields);
    takes->addRow(moved);
    straight = addField(takes, tr("Calibration, normal"),
                        new PathField(PathKind::openFile, {}, tr("Over an absorber")));
    exchanged = addField(
        takes, tr("Calibration, exchanged"),
        new PathField(PathKind::openFile, {}, tr("The microphones exchanged, each on its own input")));
    const auto addSpecimen = [this] {
        specimens.push_back(addTake(tr("Specimen %1").arg(specimens.size() + 1), {}));
    };
    takes->addRow(row({button(tr("Add a specimen"), this, addSpecimen), nullptr}));
    empty = addTake(tr("Empty tube"), tr("Optional"));
    addSpecimen();
    for (PathField* field : {straight, exchanged})
        connect(moved, &QCheckBox::toggled, field, &QWidget::setDisabled);

    auto* columns = new QHBoxLayout;
    fields->addLayout(columns);
    tube = new TubeFields(formGroup(tr("Tube"), columns));
    QFormLayout* session = formGroup(tr("Session"), columns);
    name = addField(session, tr("Sample"), new QLineEdit(tr("Sample 1")));
    temperature = addField(session, tr("Temperature"), temperatureField());
    joined = addField(
        session, tr("Join with"),
        new PathField(PathKind::openFolder, {}, tr("Optional: a session of another tube or spacing")));
    destination = addField(session, tr("New session"), new PathField(PathKind::newFolder));
    destination->suggest(preferences::suggestSessionFolder("tube"));
    columns->setStretch(0, 1);
    columns->setStretch(1, 2);
}

ImportTubePage::TakeRow ImportTubePage::addTake(const QString& title, const QString& hint) {
    const TakeRow pair{new PathField(PathKind::openFile, {}, hint),
                       new PathField(PathKind::openFile, {}, tr("At the nearer port"))};
    pair[0]->setAccessibleName(title);
    pair[1]->setAccessibleName(tr("%1, near").arg(title));
    takes->insertRow(takes->rowCount() - 1, title, row({pair[0], pair[1]}));
    pair[1]->setVisible(moved->isChecked());
    connect(moved, &QCheckBox::toggled, pair[1], &QWidget::setVisible);
    return pair;
}

void ImportTubePage::start() {
    lab::TubeFiles files{.tube = {tube->geometry()},
                         .isMoved = moved->isChecked(),
                         .sample = {name->text().trimmed().toStdString()},
                         .temperature = temperatureIn(temperature),
                         .joined = joined->path()};
    if (!files.isMoved && (straight->path() || exchanged->path())) {
        files.straight = straight->required().string();
        files.exchanged = exchanged->required().string();
    }
    const auto add = [&](const TakeRow& pair, std::vector<std::string>& list) {
        for (const PathField* field : std::span(pair).first(files.isMoved ? 2 : 1))
            list.push_back(field->required().string());
    };
    if (empty[0]->path())
        add(empty, files.empty);
    for (const TakeRow& pair : specimens)
        if (pair[0]->path() || files.specimens.empty())
            add(pair, files.specimens);
    task.start(
        [files, place = destination->required()](Progress& progress) {
            lab::storeTube(lab::loadTube(files, progress), place);
            return place;
        },
        [this](const lab::Path& folder) { emit sessionAsked(folder); });
}

} // namespace ambilab::ui
