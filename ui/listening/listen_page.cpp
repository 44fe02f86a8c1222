#include "ui/listening/listen_page.hpp"

#include "measurement/devices/device_choice.hpp"
#include "measurement/loudspeakers/decode.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/findings_view.hpp"
#include "ui/common/level_meters.hpp"
#include "ui/listening/direction_map.hpp"
#include "ui/listening/head_view.hpp"
#include "ui/listening/programme_fields.hpp"
#include "ui/listening/rendering_fields.hpp"
#include "ui/listening/tracker_fields.hpp"
#include "ui/listening/transport.hpp"
#include "ui/loudspeakers/shelf_editor.hpp"

#include <QHBoxLayout>
#include <QLayout>
#include <QPushButton>
#include <QShortcut>
#include <QVBoxLayout>
#include <algorithm>
#include <utility>

namespace ambilab::ui {

namespace {
std::vector<LevelMeters::Channel> numberedChannels(const std::vector<std::size_t>& channels) {
    std::vector<LevelMeters::Channel> named;
    for (const std::size_t channel : channels)
        named.push_back({QString::number(channel + 1), lab::Ink::capsule(named.size())});
    return named;
}
} // namespace

ListenPage::ListenPage()
    : messages(new Banner), findings(new FindingsView(90)), map(new DirectionMap),
      inputMeters(new LevelMeters), outputMeters(new LevelMeters), shelf(new ShelfEditor),
      alternative(comboBox()), transport(new Transport) {
    auto* forms = new QVBoxLayout;
    auto* head = new HeadView;
    programme = new ProgrammeFields(forms);
    rendering = new RenderingFields(formGroup(tr("Playback"), forms), shelf);
    tracking = std::make_unique<TrackerFields>(formGroup(tr("Head tracking"), forms), head,
                                               [this](const dsp::Rotation& turned) {
                                                   const std::scoped_lock lock(steering);
                                                   pose = turned;
                                                   if (player)
                                                       player->setHead(pose);
                                               });
    forms->addStretch();
    arrange(forms, head);

    const auto complain = [this](const QString& message) { messages->say(Tone::error, message); };
    connect(&loading, &BackgroundTask::failed, this, complain);
    connect(&designing, &BackgroundTask::failed, this, [this, complain](const QString& message) {
        closePlayer();
        complain(message);
    });
    connect(&opening, &BackgroundTask::failed, this,
            [this](const QString& message) { offerAnotherTry(Tone::error, message); });
    connect(programme, &ProgrammeFields::scanAsked, this, &ListenPage::lookForDevices);
    connect(programme, &ProgrammeFields::scanned, this, [this](const QString& failure) {
        if (failure.isEmpty())
            designOutput();
        else
            offerAnotherTry(Tone::error, failure);
    });
    new QShortcut(Qt::Key_Escape, this, this, &ListenPage::silence);
    connect(rendering, &RenderingFields::failed, this, complain);
    connect(transport, &Transport::failed, this, complain);
    connect(transport, &Transport::recorded, this,
            [this](const QString& file, const lab::Findings& warnings) {
                messages->say(Tone::good, tr("Saved %1.").arg(file));
                findings->showFindings(warnings);
            });
    connect(programme, &ProgrammeFields::edited, this, &ListenPage::loadSource);
    connect(rendering, &RenderingFields::edited, this, &ListenPage::designOutput);
    connect(&timer, &QTimer::timeout, this, &ListenPage::poll);
    onEdit({alternative}, this, [this] { useAlternative(); });
    timer.start(60);
    programme->scan();
    loadSource();
}

ListenPage::~ListenPage() {
    closePlayer();
}

void ListenPage::arrange(QLayout* forms, QWidget* head) {
    QWidget* left = scrolling(forms);
    left->setFixedWidth(430);
    inputMeters->setAccessibleName(tr("Source meters"));
    outputMeters->setAccessibleName(tr("Output meters"));
    alternative->setMinimumWidth(180);
    QPushButton* next = button(tr("Switch (F6)"), this, [this] {
        if (alternative->count() > 0)
            alternative->setCurrentIndex((alternative->currentIndex() + 1) % alternative->count());
        useAlternative();
    });
    QPushButton* zero = button(tr("Recentre head tracking (F7)"), this, [this] { tracking->zero(); });
    new QShortcut(Qt::Key_F6, this, next, &QPushButton::click);
    new QShortcut(Qt::Key_F7, this, zero, &QPushButton::click);

    QHBoxLayout* gauges = row({head, inputMeters, outputMeters});
    gauges->setSpacing(16);
    for (QWidget* meters : {inputMeters, outputMeters})
        gauges->setAlignment(meters, Qt::AlignTop);
    auto* right = new QVBoxLayout;
    right->addLayout(row({optionsBar({{tr("Calibration heard"), alternative}}), next, nullptr, zero}));
    right->addWidget(map, 1);
    right->addLayout(gauges);
    right->addWidget(shelf);
    QHBoxLayout* body = row({left});
    body->addLayout(right, 1);
    QHBoxLayout* bottom =
        row({button(Icon::back, tr("Back to the start"), this, [this] { emit backAsked(); }), transport});
    bottom->setStretchFactor(transport, 1);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(label(tr("Listen"), "title"));
    layout->addLayout(body, 1);
    layout->addWidget(findings);
    layout->addWidget(messages);
    layout->addLayout(bottom);
}

void ListenPage::loadSource() {
    messages->dismiss();
    findings->showFindings({});
    loading.abandon();
    designing.abandon();
    closePlayer();
    audition.reset();
    alternative->clear();
    messages->attempt([this] {
        loading.start([source = programme->source()](Progress&) { return lab::prepareAudition(source); },
                      [this](lab::Audition prepared) {
                          audition = std::move(prepared);
                          for (const lab::Alternative& each : audition->alternatives)
                              alternative->addItem(qt(each.name));
                          designOutput();
                      });
    });
}

void ListenPage::designOutput() {
    if (!audition || programme->isScanning())
        return;
    const dsp::FilterMatrix& toAmbix = audition->alternatives.front().toAmbix;
    designing.start(
        [decoder = rendering->decoder(), ears = rendering->headphones(), drawn = shelf->shelf(),
         nearField = rendering->compensatesNearField(), order = lab::orderOfChannels(toAmbix.outputs()),
         rate = toAmbix.rate(), warnings = audition->warnings](Progress&) {
            lab::Findings found = warnings;
            dsp::FilterMatrix filters =
                decoder ? lab::decoderFilters(*decoder, drawn, order, rate, {nearField, true}, found)
                        : lab::headphoneFilters(ears, order, rate);
            return std::pair{std::move(filters), std::move(found)};
        },
        [this](const std::pair<dsp::FilterMatrix, lab::Findings>& designed) {
            messages->dismiss();
            findings->showFindings(designed.second);
            messages->attempt([&] {
                if (player && designed.first.outputs() == outputs)
                    player->setDecoder(designed.first);
                else
                    openPlayer(designed.first);
            });
        });
}

void ListenPage::openPlayer(const dsp::FilterMatrix& toOutputs) {
    closePlayer();
    const lab::DeviceRequest request = programme->request(*audition, toOutputs.outputs());
    opening.start(
        [request, played = audition->programme, toAmbix = audition->alternatives.front().toAmbix,
         toOutputs](Progress& progress) {
            return std::make_shared<lab::RemotePlayer>(request, played, toAmbix, toOutputs, progress);
        },
        [this, request](std::shared_ptr<lab::RemotePlayer> opened) { adopt(std::move(opened), request); });
}

void ListenPage::adopt(std::shared_ptr<lab::RemotePlayer> opened, const lab::DeviceRequest& request) {
    outputs = request.outputs.size();
    dropouts = 0;
    inputMeters->setChannels(
        tr("Source (dBFS)"),
        numberedChannels(request.inputs.empty()
                             ? lab::consecutiveChannels(0, audition->alternatives.front().toAmbix.inputs())
                             : request.inputs));
    outputMeters->setChannels(tr("Outputs (dBFS)"), numberedChannels(request.outputs));
    // A sound server leaves a pair of headphones alone.
    if (const std::string mixer = opened->facts().mixingDevice;
        !mixer.empty() && (lab::channelsToReach(request.outputs) > 2 || !request.inputs.empty()))
        messages->say(Tone::warning, qt(lab::mixingWarning(mixer).message));
    transport->attach(opened, !audition->programme);
    {
        const std::scoped_lock lock(steering);
        player = std::move(opened);
        player->setHead(pose);
    }
    if (alternative->currentIndex() > 0)
        useAlternative();
}

void ListenPage::closePlayer() {
    opening.abandon();
    transport->pause();
    transport->attach(nullptr, false);
    inputMeters->setChannels({}, {});
    outputMeters->setChannels({}, {});
    const std::scoped_lock lock(steering);
    player.reset();
}

void ListenPage::lookForDevices() {
    messages->dismiss();
    designing.abandon();
    closePlayer();
    programme->scan();
    if (!audition && !loading.isRunning())
        loadSource();
}

void ListenPage::silence() {
    transport->pause();
    programme->stopScanning();
    if (!loading.isRunning() && !designing.isRunning() && !opening.isRunning())
        return;
    for (BackgroundTask* task : {&loading, &designing, &opening})
        task->abandon();
    offerAnotherTry(Tone::info, tr("Stopped."));
}

void ListenPage::offerAnotherTry(Tone tone, const QString& message) {
    messages->say(tone, message);
    messages->addAction(tr("Try again"), [this] { lookForDevices(); });
}

void ListenPage::useAlternative() {
    if (player)
        messages->attempt(
            [this] { player->setEncoder(audition->alternatives.at(alternative->currentIndex()).toAmbix); });
}

void ListenPage::poll() {
    tracking->poll();
    if (!player)
        return;
    const lab::Player::Status status = player->status();
    transport->showStatus(status);
    map->add(status.playing ? std::span(status.intensities) : std::span<const dsp::Vector>());
    inputMeters->showPeaks(status.peaks);
    outputMeters->showPeaks(std::span(status.peaks).last(outputs));
    if (std::ranges::max(std::span(status.peaks).last(outputs)) > 1)
        messages->say(Tone::warning, tr("The output has clipped. Turn the volume down."));
    if (std::exchange(dropouts, status.dropouts) != status.dropouts)
        messages->say(Tone::warning,
                      tr("Gaps in the sound so far: %1. Close other programs, or choose a longer buffer.")
                          .arg(dropouts));
    if (!status.failure.empty()) {
        closePlayer();
        offerAnotherTry(Tone::error, qt(status.failure));
    }
}

} // namespace ambilab::ui
