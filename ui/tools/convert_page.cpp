#include "ui/tools/convert_page.hpp"

#include "measurement/core/output_guard.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/convert.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/forms/source_fields.hpp"

#include <QAbstractItemView>
#include <QDir>
#include <QDragEnterEvent>
#include <QDropEvent>
#include <QFileDialog>
#include <QFileInfo>
#include <QHBoxLayout>
#include <QLineEdit>
#include <QSettings>
#include <QTreeWidget>
#include <QTreeWidgetItem>
#include <algorithm>

namespace ambilab::ui {

namespace {

QStringList filesOf(const QTreeWidgetItem& entry) {
    return entry.data(0, Qt::UserRole).toStringList();
}

/// Recorders name their files alike on every card, so each is shown with its folder.
void hold(QTreeWidgetItem& entry, const QStringList& files) {
    QStringList names;
    for (const QString& file : files)
        names << QFileInfo(file).dir().dirName() + "/" + QFileInfo(file).fileName();
    entry.setText(0, names.join(" | "));
    entry.setToolTip(0, "<p>" + files.join(" | ").toHtmlEscaped());
    entry.setData(0, Qt::UserRole, files);
}

} // namespace

ConvertPage::ConvertPage()
    : FormPage(
          tr("Convert recordings"),
          tr("Turns the capsules' signals into B-format. Each output is as long as its recording, and in "
             "time with it."),
          tr("Convert")),
      queue(new QTreeWidget) {
    setAcceptDrops(true);
    queue->setMinimumHeight(110);
    queue->setAccessibleName(tr("Recordings"));
    queue->setHeaderLabels({tr("Recordings: drop them here"), tr("Outcome")});
    queue->setRootIsDecorated(false);
    queue->setSelectionMode(QAbstractItemView::ExtendedSelection);
    queue->setColumnWidth(0, 480);
    fields->addWidget(queue, 1);
    fields->addLayout(
        row({button(tr("Add recordings…"), this, [this] { addRecordings(); }),
             button(tr("Join into one recording"), this, [this] { joinSelected(); }),
             button(tr("Remove"), this, [this] { qDeleteAll(queue->selectedItems()); }), nullptr}));

    auto* columns = new QHBoxLayout;
    fields->addLayout(columns);
    source = new SourceFields(formGroup(tr("Input"), columns));
    QFormLayout* form = formGroup(tr("Output"), columns);
    columns->setStretch(0, 1);
    columns->setStretch(1, 1);
    container = addField(form, tr("File"), choiceField<lab::Container>());
    format = addField(form, tr("Format"), choiceField<lab::BFormat>());
    samples = addField(form, tr("Samples"), choiceField<lab::SampleFormat>());
    folder = addField(form, tr("Output folder"), new PathField(PathKind::openFolder));
    onEdit({container}, this, [this] {
        if (chosen<lab::Container>(container) == lab::Container::amb)
            choose(format, lab::BFormat::fuma);
        if (chosen<lab::Container>(container) == lab::Container::flac &&
            chosen<lab::SampleFormat>(samples) == lab::SampleFormat::float32)
            choose(samples, lab::SampleFormat::pcm24);
    });
}

void ConvertPage::dragEnterEvent(QDragEnterEvent* event) {
    if (!isBusy())
        draggedFiles(*event);
}

void ConvertPage::dropEvent(QDropEvent* event) {
    enqueue(draggedFiles(*event));
}

void ConvertPage::addRecordings() {
    enqueue(QFileDialog::getOpenFileNames(this, tr("Recordings"), QSettings().value("lastFolder").toString(),
                                          audioFilter()));
}

void ConvertPage::enqueue(QStringList files) {
    if (files.isEmpty())
        return;
    files.sort();
    for (const QString& file : files)
        hold(*new QTreeWidgetItem(queue), {file});
    folder->suggest(toPath(files.front()).parent_path() / "B-format");
}

void ConvertPage::joinSelected() {
    std::vector<QTreeWidgetItem*> parts;
    for (int n = 0; n < queue->topLevelItemCount(); ++n)
        if (queue->topLevelItem(n)->isSelected())
            parts.push_back(queue->topLevelItem(n));
    if (parts.size() < 2)
        return messages->say(
            Tone::info,
            tr("Select the files of one recording. Their channels are joined in the list's order."));
    QStringList files;
    for (const QTreeWidgetItem* part : parts)
        files << filesOf(*part);
    hold(*parts.front(), files);
    qDeleteAll(parts.begin() + 1, parts.end());
    messages->dismiss();
}

void ConvertPage::start() {
    std::vector<std::vector<lab::Path>> recordings;
    for (int n = 0; n < queue->topLevelItemCount(); ++n) {
        queue->topLevelItem(n)->setText(1, {});
        recordings.emplace_back();
        for (const QString& file : filesOf(*queue->topLevelItem(n)))
            recordings.back().push_back(toPath(file));
    }
    if (recordings.empty())
        throw InputError("{}", tr("Add a recording first.").toStdString());
    const lab::ConversionSettings settings{source->source(), chosen<lab::BFormat>(format),
                                           chosen<lab::SampleFormat>(samples)};
    const lab::Path place = folder->required();
    task.start(
        [settings, place, plan = lab::planConversions(recordings, place, chosen<lab::Container>(container))](
            Progress& progress) {
            lab::makeFolder(place);
            return lab::convertAll(plan, settings, progress);
        },
        [this, place](const std::vector<lab::ConversionOutcome>& outcomes) {
            showOutcomes(outcomes, place);
        });
}

void ConvertPage::showOutcomes(const std::vector<lab::ConversionOutcome>& outcomes, const lab::Path& place) {
    lab::Findings warnings;
    QStringList failures;
    for (int n = 0; n < queue->topLevelItemCount(); ++n) {
        const lab::ConversionOutcome* outcome = n < std::ssize(outcomes) ? &outcomes[n] : nullptr;
        queue->topLevelItem(n)->setText(1, outcome == nullptr ? tr("– Cancelled")
                                           : outcome->failure.empty()
                                               ? tr("✓ Converted")
                                               : tr("✕ Failed: %1").arg(qt(outcome->failure)));
        if (outcome == nullptr)
            continue;
        for (const lab::Finding& finding : outcome->warnings)
            if (std::ranges::none_of(
                    warnings, [&](const lab::Finding& known) { return oneLine(known) == oneLine(finding); }))
                warnings.push_back(finding);
        if (!outcome->failure.empty())
            failures << qt(outcome->failure);
    }
    showDone(tr("The B-format files are in %1.").arg(qtPath(place)), warnings);
    if (!failures.isEmpty())
        messages->say(Tone::error, tr("%1 of %2 recordings were converted.\n%3")
                                       .arg(std::ssize(outcomes) - failures.size())
                                       .arg(queue->topLevelItemCount())
                                       .arg(failures.mid(0, 3).join('\n')));
    else if (std::ssize(outcomes) < queue->topLevelItemCount())
        messages->say(Tone::info, tr("Cancelled. No unfinished file was left."));
}

} // namespace ambilab::ui
