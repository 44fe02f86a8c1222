#include "ui/calibration/import_page.hpp"

#include "measurement/calibration/import/import.hpp"
#include "measurement/calibration/import/sofa_import.hpp"
#include "ui/calibration/take_table.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/preferences.hpp"
#include "ui/forms/microphone_fields.hpp"

#include <QCheckBox>
#include <QDragEnterEvent>
#include <QDropEvent>
#include <QFileDialog>
#include <QHBoxLayout>
#include <QLineEdit>
#include <QSettings>
#include <algorithm>

namespace ambilab::ui {

ImportPage::ImportPage()
    : FormPage(tr("Import takes"),
               tr("Drop recordings or their folder here, and correct what is guessed from their names. Or "
                  "give a take list or a SOFA file. The files are copied, never changed."),
               tr("Import")) {
    setAcceptDrops(true);
    table = new TakeTable;
    QPushButton* turn = button(tr("Fill in one turn"), this, [this] { table->fillInTurn(); });
    turn->setToolTip(
        tr("Equal steps anticlockwise, from the first direction's azimuth and at its elevation."));
    tableButtons = new QWidget;
    tableButtons->setLayout(row({turn, button(tr("Clear the table"), this, [this] { showFiles({}); })}));
    fields->addLayout(
        row({button(tr("Add recordings…"), this, [this] { chooseFiles(); }), nullptr, tableButtons}));
    fields->addWidget(table);

    QFormLayout* files = formGroup(tr("Files"), fields);
    filesForm = files;
    takeList = addField(files, tr("Take list"),
                        new PathField(PathKind::openFile,
                                      tr("Take list or SOFA (*.csv *.txt *.sofa);;All files (*)"),
                                      tr("Or a CSV list, or a SOFA file")));
    sweep = addField(files, tr("Sweep"),
                     new PathField(PathKind::openFile, audioFilter(),
                                   tr("Leave empty if the takes are impulse responses")));
    destination = addField(files, tr("New session"), new PathField(PathKind::newFolder));

    auto* columns = new QHBoxLayout;
    fields->addLayout(columns);
    QFormLayout* array = formGroup(tr("Microphone"), columns);
    serial = addField(array, tr("Serial number"), new QLineEdit);
    array->addRow(fromSofa = new QCheckBox(tr("As the SOFA file has it")));
    fromSofa->setChecked(true);
    microphone = new MicrophoneFields(array);
    QFormLayout* rig = formGroup(tr("Rig"), columns);
    distance = addField(rig, tr("Distance"), numberField(0, 100, 3, "m", 0.01),
                        tr("From the loudspeaker to the array's centre."));
    distance->setSpecialValueText(tr("Far away"));
    temperature = addField(rig, tr("Temperature"), temperatureField());
    referenceChannel = addField(rig, tr("Reference channel"), numberField(0, 256, 0));
    referenceChannel->setSpecialValueText(tr("None"));
    referenceCalibration =
        addField(rig, tr("Reference calibration"), new PathField(PathKind::openFile, {}, tr("None")));
    loopbackChannel = addField(rig, tr("Loopback channel"), numberField(0, 256, 0));
    loopbackChannel->setSpecialValueText(tr("None"));
    columns->setStretch(0, 1);
    columns->setStretch(1, 1);

    const auto suggest = [this] {
        const QString folder = qtPath(takeList->path().value_or(lab::Path()).parent_path().filename());
        destination->suggest(preferences::suggestSessionFolder(
            "import " + (serial->text().isEmpty() ? folder : serial->text())));
    };
    suggest();
    connect(takeList, &PathField::edited, this, suggest);
    onEdit({serial}, this, suggest);
    connect(takeList, &PathField::edited, this, &ImportPage::showSource);
    onEdit({fromSofa}, this, [this] { showSource(); });
    connect(microphone, &MicrophoneFields::edited, this, [this] {
        // Only other capsules are worth losing the user's corrections for.
        if (!std::ranges::equal(guessedFor.capsules, microphone->microphone().capsules, {},
                                &dsp::Capsule::name, &dsp::Capsule::name))
            showFiles(dropped);
    });
    showSource();
    connect(microphone, &MicrophoneFields::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
}

bool ImportPage::readsSofa() const {
    return table->rowCount() == 0 && lab::isSofa(takeList->path().value_or(""));
}

void ImportPage::showSource() {
    const bool withTable = table->rowCount() > 0;
    table->setVisible(withTable);
    tableButtons->setVisible(withTable);
    filesForm->setRowVisible(takeList, !withTable);
    filesForm->setRowVisible(sweep, !readsSofa());
    fromSofa->setVisible(readsSofa());
    microphone->setVisible(!readsSofa() || !fromSofa->isChecked());
}

void ImportPage::showFiles(std::vector<lab::Path> paths) {
    messages->attempt([&] {
        guessedFor = microphone->microphone();
        const lab::GuessedTakes guessed = lab::guessTakes(paths, guessedFor);
        dropped = std::move(paths);
        table->showTakes(guessed.takes, guessedFor);
        if (guessed.sweep)
            sweep->suggest(*guessed.sweep);
        if (!guessed.takes.empty() && serial->text().isEmpty())
            destination->suggest(preferences::suggestSessionFolder(
                "import " + qtPath(guessed.takes.front().take.files.front().parent_path().filename())));
        const auto open = std::ranges::count(guessed.takes, false, &lab::GuessedTake::understood);
        messages->say(
            Tone::info,
            open > 0 ? tr("Files whose names give no direction: %1. Fill in their rows, or leave them out.")
                           .arg(open)
            : guessed.takes.empty() && !dropped.empty() ? tr("There are no recordings among these.")
                                                        : QString());
        showSource();
    });
}

void ImportPage::addFiles(const QStringList& names) {
    if (names.isEmpty())
        return;
    if (const lab::Path first = toPath(names.front());
        names.size() == 1 && (lab::isSofa(first) || names.front().endsWith(".csv", Qt::CaseInsensitive))) {
        takeList->setPath(first);
        showFiles({});
        return;
    }
    std::vector<lab::Path> paths = dropped;
    for (const QString& name : names)
        paths.push_back(toPath(name));
    showFiles(std::move(paths));
}

void ImportPage::chooseFiles() {
    addFiles(QFileDialog::getOpenFileNames(this, tr("Add recordings"),
                                           QSettings().value("lastFolder").toString(), audioFilter()));
}

void ImportPage::dragEnterEvent(QDragEnterEvent* event) {
    draggedFiles(*event);
}

void ImportPage::dropEvent(QDropEvent* event) {
    if (!isBusy())
        addFiles(draggedFiles(*event));
}

void ImportPage::start() {
    const bool withTable = table->rowCount() > 0;
    if (!withTable && !takeList->path())
        throw InputError("Fill in \"Take list\", or add recordings.");
    const int channel = wholeValue(referenceChannel);
    lab::ImportRequest request{
        .takeList = takeList->path().value_or(""),
        .sweep = readsSofa() ? std::nullopt : sweep->path(),
        .microphone = microphone->microphone(),
        .referenceChannel = channel > 0 ? std::optional(static_cast<std::size_t>(channel - 1)) : std::nullopt,
        .referenceCalibration = referenceCalibration->path(),
        .distance = distance->value() > 0 ? std::optional(Metres{distance->value()}) : std::nullopt,
        .temperature = temperatureIn(temperature),
        .serial = serial->text().trimmed().toStdString(),
        .destination = destination->required(),
        .loopbackChannel =
            countIn(loopbackChannel) > 0 ? std::optional(countIn(loopbackChannel) - 1) : std::nullopt};
    if (withTable)
        request.takes = table->takes(request.microphone);
    const lab::GeometryFrom geometry =
        fromSofa->isChecked() ? lab::GeometryFrom::file : lab::GeometryFrom::request;
    task.start(
        [request, geometry, sofa = readsSofa()](Progress& progress) {
            return sofa ? lab::importSofa(request, geometry, progress) : lab::importTakes(request, progress);
        },
        [this, folder = request.destination](const lab::Findings& warnings) {
            if (warnings.empty()) {
                emit sessionAsked(folder);
                return;
            }
            showDone(tr("The takes are imported."), warnings);
            messages->addAction(tr("Open the session"), [this, folder] { emit sessionAsked(folder); });
        });
}

} // namespace ambilab::ui
