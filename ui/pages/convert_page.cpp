#include "ui/pages/convert_page.hpp"

#include "measurement/files/text_file.hpp"
#include "measurement/jobs/convert.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"

#include <QFileDialog>
#include <QLineEdit>
#include <QSettings>
#include <QTreeWidget>

namespace ambilab::ui {

ConvertPage::ConvertPage()
    : JobPage(tr("Convert recordings"),
              tr("Turns the capsules' signals into B-format. Each output is as long as its recording, and in "
                 "time with it."),
              tr("Convert")),
      queue(new QTreeWidget) {
    queue->setAccessibleName(tr("Recordings"));
    queue->setHeaderLabels({tr("Recording"), tr("Outcome")});
    queue->setRootIsDecorated(false);
    queue->setSelectionMode(QAbstractItemView::ExtendedSelection);
    queue->setColumnWidth(0, 340);
    fields->addWidget(queue, 1);
    fields->addLayout(
        row({button(tr("Add recordings…"), this, [this] { addRecordings(false); }),
             button(tr("Add one recording's mono files…"), this, [this] { addRecordings(true); }),
             button(tr("Remove"), this, [this] { qDeleteAll(queue->selectedItems()); }), nullptr}));

    QFormLayout* form = formGroup(tr("Conversion"), fields);
    filters =
        addField(form, tr("Filters"),
                 new PathField(PathKind::openFile, tr("Filter set (filters.json);;Packed matrix (*.wav)"),
                               tr("A filter set's folder or its filters.json, or a packed matrix")));
    filters->setPath(toPath(QSettings().value("lastFilters").toString()));
    packedInputs = addField(form, tr("Inputs of a packed matrix"), numberField(0, 256, 0));
    packedInputs->setSpecialValueText(tr("As many as outputs"));
    gains =
        addField(form, tr("The recorder's gains"), new QLineEdit, tr("They are taken out of the recording."));
    gains->setPlaceholderText(tr("Equal; or in dB per input, as: 30 30.5 29 30"));
    format = addField(form, tr("Format"), choiceField<lab::BFormat>());
    samples = addField(form, tr("Samples"), choiceField<lab::SampleFormat>());
    folder = addField(form, tr("Output folder"), new PathField(PathKind::openFolder));
}

void ConvertPage::addRecordings(bool asOne) {
    QStringList files = QFileDialog::getOpenFileNames(
        this, tr("Recordings"), QSettings().value("lastFolder").toString(), audioFilter());
    if (files.isEmpty())
        return;
    files.sort();
    const qsizetype perRecording = asOne ? files.size() : 1;
    for (qsizetype first = 0; first < files.size(); first += perRecording) {
        const QStringList recording = files.mid(first, perRecording);
        QStringList names;
        for (const QString& file : recording)
            names << QFileInfo(file).fileName();
        (new QTreeWidgetItem(queue, {names.join(" | ")}))->setData(0, Qt::UserRole, recording);
    }
    folder->suggest(toPath(files.front()).parent_path() / "B-format");
}

void ConvertPage::start() {
    std::vector<std::vector<lab::Path>> recordings;
    for (int n = 0; n < queue->topLevelItemCount(); ++n) {
        queue->topLevelItem(n)->setText(1, {});
        recordings.emplace_back();
        for (const QString& file : queue->topLevelItem(n)->data(0, Qt::UserRole).toStringList())
            recordings.back().push_back(toPath(file));
    }
    if (recordings.empty())
        throw InputError("{}", tr("Add a recording first.").toStdString());
    const lab::ConversionSettings settings{
        .filters = filters->required(),
        .packedInputs = wholeValue(packedInputs) > 0
                            ? std::optional(static_cast<std::size_t>(wholeValue(packedInputs)))
                            : std::nullopt,
        .inputGains = lab::parseGains(gains->text().toStdString()),
        .format = chosen<lab::BFormat>(format),
        .samples = chosen<lab::SampleFormat>(samples)};
    const lab::Path place = folder->required();
    task.start(
        [settings, place, plan = lab::planConversions(recordings, place)](Progress& progress) {
            const lab::Converter converter(settings);
            lab::makeFolder(place);
            return converter.convertAll(plan, progress);
        },
        [this, place](const std::vector<lab::ConversionOutcome>& outcomes) {
            lab::Findings warnings;
            QStringList failures;
            for (std::size_t n = 0; n < outcomes.size(); ++n) {
                queue->topLevelItem(static_cast<int>(n))
                    ->setText(1, outcomes[n].failure.empty() ? tr("✓ Converted") : tr("✕ Failed"));
                lab::append(warnings, outcomes[n].warnings);
                if (!outcomes[n].failure.empty())
                    failures << qt(outcomes[n].failure);
            }
            showDone(tr("The B-format files are in %1.").arg(qtPath(place)), warnings);
            if (!failures.isEmpty())
                messages->say(Tone::error, failures.mid(0, 4).join('\n'));
        });
}

} // namespace ambilab::ui
