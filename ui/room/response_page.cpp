#include "ui/room/response_page.hpp"

#include "dsp/room/strength.hpp"
#include "measurement/session/session_folder.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/preferences.hpp"
#include "ui/forms/source_fields.hpp"

#include <QCollator>
#include <QDragEnterEvent>
#include <QFileDialog>
#include <QFormLayout>
#include <QHBoxLayout>
#include <QLineEdit>
#include <QListWidget>
#include <algorithm>

namespace ambilab::ui {

namespace {
enum ResponseKind { responseAsMarked, pressureResponse, ambisonicResponse, earResponses, sevenResponses };
} // namespace

ResponsePage::ResponsePage()
    : FormPage(tr("Analyse a room's responses"),
               tr("Import impulse responses, balloon bursts, interrupted noise or recorded sweeps. They "
                  "become a session with the same results as a measured survey."),
               tr("Analyse")),
      kind(comboBox()) {
    setAcceptDrops(true);
    addFileFields();
    content = formGroup(tr("Ambisonic microphone"), fields);
    source = new SourceFields(content);
    addLevelFields();
    onEdit({kind}, this, [this] { showKind(); });
    showKind();
}

void ResponsePage::addFileFields() {
    form = formGroup(tr("Impulse responses"), fields);
    file = addField(form, tr("File"), new PathField(PathKind::openFile, audioFilter()));
    files = addField(form, tr("More files"), new QListWidget,
                     tr("Names such as hall_S1_R2.wav tell the source and the receiver. Files or a folder "
                        "can be dropped here."));
    files->setSelectionMode(QAbstractItemView::ExtendedSelection);
    files->setFixedHeight(72);
    form->addRow(QString(),
                 row({button(tr("Add files…"), this,
                             [this] {
                                 addFiles(QFileDialog::getOpenFileNames(this, tr("Impulse responses"), {},
                                                                        audioFilter()));
                             }),
                      button(tr("Add a folder…"), this,
                             [this] {
                                 if (const QString folder = QFileDialog::getExistingDirectory(
                                         this, tr("A folder of recordings"));
                                     !folder.isEmpty())
                                     files->addItem(folder);
                             }),
                      button(tr("Remove"), this, [this] { qDeleteAll(files->selectedItems()); }), nullptr}));
    sweep = addField(
        form, tr("Played sweep"),
        new PathField(PathKind::openFile, audioFilter(), tr("Only if the files are recordings of it")),
        tr("Each time that it is played becomes a position. One long recording may hold them all."));
    kind->addItems({tr("Automatic, from each file"), tr("One pressure microphone"),
                    tr("An Ambisonic microphone"), tr("A dummy head"),
                    tr("One omni at the centre, +x, -x, +y, -y, +z and -z")});
    addField(form, tr("Microphone"), kind);
    channels = addField(form, tr("Channels"), new QLineEdit);
    ears = addField(form, tr("Dummy head channels"), new QLineEdit,
                    tr("A dummy head's two channels in the same files, for the IACC."));
    ears->setPlaceholderText(tr("None, or for example 5-6"));
    spacing = addField(form, tr("Spacing"), numberField(5, 100, 1, "mm", 1, 20));
    temperature = addField(form, tr("Temperature"), temperatureField());
    destination = addField(form, tr("New session"), new PathField(PathKind::newFolder));
    destination->suggest(preferences::suggestSessionFolder("room"));
}

void ResponsePage::addLevelFields() {
    QFormLayout* levels = formGroup(tr("Levels, through the same microphone and gain (optional)"), fields);
    const auto addPair = [&](const QString& name, const QString& purpose, const QString& numberName,
                             QDoubleSpinBox* beside) {
        auto* path = new PathField(PathKind::openFile, audioFilter(), purpose);
        path->setAccessibleName(name);
        QHBoxLayout* line = row({path});
        line->setStretch(0, 1);
        if (beside != nullptr)
            line->addWidget(optionsBar({{numberName, beside}}));
        levels->addRow(name, line);
        return path;
    };
    distance = numberField(dsp::nearestFreeField.value, 50, 2, "m", 0.5, 10);
    calibratorLevel = numberField(60, 140, 1, "dB", 1, lab::usualCalibratorLevel.value);
    freeField = addPair(tr("Free field"), tr("A response, for the strength G"), tr("Distance"), distance);
    background = addPair(tr("Background"), tr("A recording, for NR and NC"), {}, nullptr);
    calibrator = addPair(tr("Calibrator"), tr("A recording of its tone"), tr("Level"), calibratorLevel);
}

void ResponsePage::addFiles(const QStringList& added) {
    QStringList sorted = added;
    QCollator byNumber;
    byNumber.setNumericMode(true);
    std::ranges::sort(sorted, byNumber);
    for (const QString& name : sorted)
        if (!file->path())
            file->setPath(toPath(name));
        else if (file->path() != toPath(name) && files->findItems(name, Qt::MatchExactly).isEmpty())
            files->addItem(name);
}

void ResponsePage::dragEnterEvent(QDragEnterEvent* event) {
    draggedFiles(*event);
}

void ResponsePage::dropEvent(QDropEvent* event) {
    addFiles(draggedFiles(*event));
}

void ResponsePage::showKind() {
    const int entry = kind->currentIndex();
    channels->setPlaceholderText(entry == pressureResponse ? tr("The first, or for example 7")
                                 : entry == earResponses   ? tr("The first two, or for example 5-6")
                                                           : tr("All, or for example 1-4"));
    form->setRowVisible(ears, entry != earResponses);
    form->setRowVisible(spacing, entry == sevenResponses);
    content->parentWidget()->setVisible(entry == ambisonicResponse);
}

lab::ResponseFile ResponsePage::reading() const {
    const int entry = kind->currentIndex();
    lab::ResponseFile request{
        .channels = lab::parseChannelList(channels->text().toStdString()),
        .ears = lab::parseChannelList(entry == earResponses ? "" : ears->text().toStdString()),
        .temperature = temperatureIn(temperature)};
    if (entry == pressureResponse || entry == earResponses) {
        const std::vector<std::size_t> first =
            entry == pressureResponse ? std::vector<std::size_t>{0} : std::vector<std::size_t>{0, 1};
        if (request.channels.empty())
            request.channels = first;
        if (request.channels.size() != first.size())
            throw InputError("{} channels are chosen, but that microphone has {}.", request.channels.size(),
                             first.size());
    } else if (entry == sevenResponses) {
        request.spacing = millimetres(spacing->value());
    } else if (entry == ambisonicResponse) {
        request.source = source->source();
    }
    return request;
}

void ResponsePage::start() {
    lab::RoomFiles survey{{},           reading(), freeField->path(), calibrator->path(), background->path(),
                          sweep->path()};
    if (file->path() || files->count() == 0)
        survey.responses.push_back(lab::splitJoinedFiles(file->required().string()));
    for (int n = 0; n < files->count(); ++n)
        survey.responses.push_back({toPath(files->item(n)->text())});
    lab::RoomSettings settings;
    if (survey.freeField)
        settings.referenceDistance = Metres{distance->value()};
    if (survey.calibrator)
        settings.calibratorLevel = Decibels{calibratorLevel->value()};
    task.start(
        [survey, settings, place = destination->required()](Progress& progress) {
            lab::requireRoomForSession(place);
            lab::storeImportedRoom(lab::importRoom(survey, settings, progress), place, progress);
            return place;
        },
        [this](const lab::Path& folder) { emit sessionAsked(folder); });
}

} // namespace ambilab::ui
