#include "ui/listening/transport.hpp"

#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"

#include <QCheckBox>
#include <QDateTime>
#include <QHBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QShortcut>
#include <QSlider>
#include <QTime>
#include <utility>

namespace ambilab::ui {

namespace {
constexpr int sliderSteps = 1000;

QString clockText(Seconds time) {
    return QTime::fromMSecsSinceStartOfDay(qRound(time.value * 1000))
        .toString(time.value < 3600 ? "m:ss" : "h:mm:ss");
}
} // namespace

Transport::Transport()
    : play(button(
          tr("Play (F5)"), this, [this] { player->play(playing = !playing); }, "primary")),
      record(button(tr("Record…"), this, [this] { toggleRecording(); })), place(new QSlider(Qt::Horizontal)),
      clock(new QLabel), loop(new QCheckBox(tr("Loop"))), volume(numberField(-60, 20, 0, "dB", 1, -6)) {
    place->setAccessibleName(tr("Position"));
    place->setRange(0, sliderSteps);
    place->setSingleStep(10);
    place->setPageStep(100);
    place->setTracking(false);
    loop->setChecked(true);
    play->setMinimumWidth(120);
    QHBoxLayout* line = row({play, record, place, clock, loop, optionsBar({{tr("Volume"), volume}})});
    line->setStretchFactor(place, 1);
    setLayout(line);
    new QShortcut(Qt::Key_F5, this, play, &QPushButton::click);
    connect(place, &QSlider::valueChanged, this,
            [this](int value) { player->seek(static_cast<double>(value) / sliderSteps); });
    onEdit({loop}, this, [this] { player->setLoop(loop->isChecked()); });
    onEdit({volume}, this, [this] { player->setVolume(Decibels{volume->value()}); });
    connect(&filing, &BackgroundTask::runningChanged, record, &QWidget::setDisabled);
    connect(&filing, &BackgroundTask::failed, this, &Transport::failed);
    attach(nullptr, false);
}

void Transport::pause() {
    if (player)
        player->play(playing = false);
}

void Transport::attach(std::shared_ptr<lab::RemotePlayer> next, bool live) {
    if (recording)
        toggleRecording();
    player = std::move(next);
    setEnabled(player != nullptr);
    record->setHidden(!live);
    place->setEnabled(!live);
    loop->setEnabled(!live);
    showStatus({});
    if (player == nullptr)
        return;
    player->setLoop(loop->isChecked());
    player->setVolume(Decibels{volume->value()});
}

void Transport::showStatus(const lab::Player::Status& status) {
    playing = status.playing;
    play->setText(playing ? tr("Pause (F5)") : tr("Play (F5)"));
    clock->setText(clockText(status.position) + " / " + clockText(status.duration));
    const QSignalBlocker quiet(place);
    if (!place->isSliderDown())
        place->setValue(status.duration.value > 0
                            ? qRound(sliderSteps * status.position.value / status.duration.value)
                            : 0);
}

void Transport::toggleRecording() {
    if (const auto finished = std::exchange(recording, std::nullopt)) {
        filing.start(
            [held = player](Progress& progress) { return held->stopRecording(progress); },
            [this, finished](const lab::Findings& warnings) { emit recorded(qtPath(*finished), warnings); });
    } else if (const auto file =
                   askForPath(this, PathKind::saveFile, tr("Record the inputs"), audioFilter(),
                              QDateTime::currentDateTime().toString("'recording' yyyy-MM-dd HH.mm.ss'.wav'"));
               file && player != nullptr) {
        filing.start(
            [held = player, file](Progress& progress) {
                held->startRecording(*file, progress);
                return held;
            },
            [this, file](const std::shared_ptr<lab::RemotePlayer>& held) {
                if (held == player)
                    recording = file;
                showRecording();
            });
    }
    showRecording();
}

void Transport::showRecording() {
    record->setText(recording ? tr("● Stop recording") : tr("Record…"));
}

} // namespace ambilab::ui
