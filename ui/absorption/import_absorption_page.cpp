#include "ui/absorption/import_absorption_page.hpp"

#include "measurement/absorption/import.hpp"
#include "measurement/absorption/job.hpp"
#include "measurement/absorption/settings.hpp"
#include "ui/absorption/geometry_fields.hpp"
#include "ui/absorption/probe_fields.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/common/preferences.hpp"
#include "ui/forms/microphone_fields.hpp"

#include <QCheckBox>
#include <QLineEdit>
#include <algorithm>

namespace ambilab::ui {

ImportAbsorptionPage::ImportAbsorptionPage()
    : FormPage(tr("Import absorption takes"),
               tr("The files are copied, never changed. Describe each sample afterwards, in the session's "
                  "list of samples."),
               tr("Import")),
      impulseResponses(new QCheckBox(tr("The files are impulse responses"))) {
    QFormLayout* files = formGroup(tr("Files"), fields);
    const auto addFile = [&](const QString& name, const QString& hint = {}) {
        return addField(files, name, new PathField(PathKind::openFile, audioFilter(), hint));
    };
    sweep = addFile(tr("Sweep"), tr("Leave empty for recordings of noise"));
    files->addRow(QString(), impulseResponses);
    freeField = addFile(tr("Free field"));
    turned = addFile(tr("Free field, turned"),
                     tr("The free field with the microphone turned by 180°; needed below 1.2 kHz"));
    again = addFile(tr("Free field, turned back"), tr("Optional: after turning back"));
    plate = addFile(tr("Hard plate"), tr("Recommended: it removes the microphone's scattering"));

    destination = addField(files, tr("New session"), new PathField(PathKind::newFolder));
    destination->suggest(preferences::suggestSessionFolder("absorption"));

    sampleForm = formGroup(tr("Samples"), fields);
    QHBoxLayout* below = row({button(tr("Add a sample"), this, [this] { addSample(); }),
                              label(tr("Takes of one name are positions on one sample."), "muted")});
    below->setStretch(1, 1);
    sampleForm->addRow(below);
    addSample();

    auto* columns = new QHBoxLayout;
    fields->addLayout(columns);
    QFormLayout* probeForm = formGroup(tr("Probe"), columns);
    probe = new ProbeFields(probeForm);
    microphone = new MicrophoneFields(probeForm);
    QFormLayout* geometryForm = formGroup(tr("Geometry"), columns);
    placement = new GeometryFields(geometryForm, geometryForm);
    placement->askForHeights();
    columns->setStretch(0, 1);
    columns->setStretch(1, 1);

    connect(impulseResponses, &QCheckBox::toggled, sweep, &QWidget::setDisabled);
    connect(probe, &ProbeFields::edited, this, [this] {
        microphone->setVisible(probe->probe() == lab::Probe::tetra);
        turned->setEnabled(probe->probe() == lab::Probe::tetra);
        again->setEnabled(probe->probe() == lab::Probe::tetra);
    });
    connect(microphone, &MicrophoneFields::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
}

void ImportAbsorptionPage::addSample() {
    const SampleRow& added =
        samples.emplace_back(SampleRow{new PathField(PathKind::openFile, audioFilter()), new QLineEdit});
    const QString title = samples.size() == 1 ? tr("Sample") : tr("Sample %1").arg(samples.size());
    added.file->setAccessibleName(title);
    added.name->setAccessibleName(tr("Name of sample %1").arg(samples.size()));
    added.name->setPlaceholderText(tr("Named as its file"));
    QHBoxLayout* line = row({added.file, added.name});
    line->setStretch(0, 3);
    line->setStretch(1, 1);
    sampleForm->insertRow(sampleForm->rowCount() - 1, title, line);
}

void ImportAbsorptionPage::start() {
    const auto ifGiven = [](const PathField* field) {
        return field->isEnabled() ? field->path() : std::nullopt;
    };
    const auto nameIfGiven = [&](const PathField* field) {
        const auto path = ifGiven(field);
        return path ? std::optional(path->string()) : std::nullopt;
    };
    lab::AbsorptionFiles files{ifGiven(sweep),
                               impulseResponses->isChecked(),
                               freeField->required().string(),
                               nameIfGiven(turned),
                               nameIfGiven(plate),
                               nameIfGiven(again)};
    for (const SampleRow& entry : samples) {
        const std::string typed = entry.name->text().trimmed().toStdString();
        if (&entry != &samples.front() && typed.empty() && !entry.file->path())
            continue;
        const lab::Path file = entry.file->required();
        const std::string name = typed.empty() ? file.stem().string() : typed;
        auto same = std::ranges::find(files.samples, name, &lab::SampleFiles::name);
        if (same != files.samples.end() && typed.empty())
            throw InputError("Two files are called \"{}\". Name their samples, and use one name if they are "
                             "positions on the same sample.",
                             name);
        if (same == files.samples.end())
            same = files.samples.insert(files.samples.end(), {.name = name, .namedAfterFile = typed.empty()});
        same->positions.push_back(file.string());
    }
    lab::Session session =
        lab::withProbe(lab::newAbsorption(), probe->probe(), probe->spacing(), microphone->microphone());
    lab::absorptionSettings(session).geometry = placement->geometry();
    task.start(
        [session, files, place = destination->required()](Progress& progress) {
            lab::storeAbsorption(lab::loadAbsorption(session, files, progress).session, files, place);
            return place;
        },
        [this](const lab::Path& folder) { emit sessionAsked(folder); });
}

} // namespace ambilab::ui
