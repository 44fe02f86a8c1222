#include "ui/rig/level_panel.hpp"

#include "measurement/rig/level_check.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"

#include <QVBoxLayout>

namespace ambilab::ui {

LevelPanel::LevelPanel() : CheckPanel(tr("Level"), tr("Check the level")) {
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(
        label(tr("Connect the loudspeaker and the microphone, and put them in their places. Set all "
                 "preamplifiers to about the same gain, unless the gains have been measured already."),
              "lead"));
    layout->addWidget(
        label(tr("The check plays short sweeps. They start 30 dB down and rise, and stop before an "
                 "input would clip. Esc silences them at once."),
              "muted"));
    layout->addStretch();
}

void LevelPanel::start(const Run& run) {
    Banner* messages = &run.messages;
    messages->say(Tone::info, tr("Playing. Watch the meters."));
    run.task.start([device = run.device, setUp = run.setUp](
                       Progress& progress) { return lab::checkLevel(*device, setUp, progress); },
                   [this, messages](const lab::LevelCheck& check) {
                       using enum lab::LevelCheck::Verdict;
                       messages->say(check.verdict == good       ? Tone::good
                                     : check.verdict == tooQuiet ? Tone::warning
                                                                 : Tone::error,
                                     qt(check.message));
                       if (const auto amplitude = check.suggestedAmplitude)
                           messages->addAction(
                               tr("Set the amplitude to %1").arg(*amplitude), [this, messages, amplitude] {
                                   emit amplitudeChosen(*amplitude);
                                   messages->say(Tone::info, tr("Now check the level again."));
                               });
                       if (check.duration)
                           emit durationChosen(*check.duration);
                       emit judged(check.verdict == good);
                   });
}

} // namespace ambilab::ui
