#include "ui/tools/sweep_pages.hpp"

#include "measurement/takes/sweep_files.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"

namespace ambilab::ui {

WriteSweepPage::WriteSweepPage()
    : FormPage(tr("Write a sweep"), tr("Play and record it with any equipment, then import the recordings."),
               tr("Write")) {
    QFormLayout* form = formGroup(tr("Logarithmic sweep"), fields);
    sweep.emplace(form);
    rate = addField(form, tr("Sample rate"), rateField());
    format = addField(form, tr("Samples"), choiceField<lab::SampleFormat>());
    output = addField(form, tr("Write to"), new PathField(PathKind::saveFile, audioFilter()));
}

void WriteSweepPage::start() {
    task.start(
        [settings = sweep->settings(), chosenHertz = chosenRate(rate), file = output->required(),
         samples = chosen<lab::SampleFormat>(format)](Progress&) {
            lab::writeSweepFile(settings, chosenHertz, file, samples);
            return file;
        },
        [this](const lab::Path& file) { showDone(tr("Wrote %1.").arg(qtPath(file))); });
}

DeconvolvePage::DeconvolvePage()
    : FormPage(tr("Deconvolve a recording"),
               tr("Gives the impulse response of every channel, with zero delay at the first sample."),
               tr("Deconvolve")) {
    QFormLayout* form = formGroup(tr("Files"), fields);
    recording = addField(form, tr("Recording"), new PathField(PathKind::openFile, audioFilter()));
    sweep = addField(form, tr("Sweep"), new PathField(PathKind::openFile, audioFilter()));
    output = addField(form, tr("Write to"), new PathField(PathKind::saveFile, audioFilter()));
}

void DeconvolvePage::start() {
    const lab::Path file = output->required();
    task.start(
        [input = lab::splitJoinedFiles(recording->required().string()), played = sweep->required(),
         file](Progress&) { return lab::deconvolveFile(input, played, file, lab::SampleFormat::usual); },
        [this, file](const lab::Findings& warnings) {
            showDone(tr("Wrote %1.").arg(qtPath(file)), warnings);
        });
}

} // namespace ambilab::ui
