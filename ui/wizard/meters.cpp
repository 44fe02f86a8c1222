#include "ui/wizard/meters.hpp"

#include "ui/common/text.hpp"
#include "ui/common/theme.hpp"
#include "ui/wizard/session_model.hpp"

#include <QPainter>
#include <algorithm>
#include <utility>

namespace ambilab::ui {
namespace {

constexpr int floorDb = -70;
constexpr int hotDb = -3;
constexpr int fallPerPoll = 2;
constexpr int lineHeight = 17;
constexpr int mostLabelled = 9;

} // namespace

Meters::Meters(const SessionModel& shared) : model(shared) {
    setAccessibleName(tr("Input meters"));
    connect(&model, &SessionModel::deviceChanged, this, &Meters::rebuild);
    connect(&timer, &QTimer::timeout, this, &Meters::poll);
    rebuild();
}

void Meters::rebuild() {
    meters.clear();
    timer.stop();
    if (model.device()) {
        const dsp::Microphone& microphone = model.deviceSetUp().microphone;
        for (const std::size_t input : lab::recordedInputs(model.deviceSetUp())) {
            const bool isReference = meters.size() == microphone.size();
            meters.push_back({QString("%1 %2").arg(input + 1).arg(
                                  isReference ? tr("Ref.") : qt(microphone.capsules[meters.size()].name)),
                              isReference, floorDb});
        }
        timer.start(60);
    }
    setFixedHeight(lineHeight * (1 + std::min(static_cast<int>(meters.size()), mostLabelled)));
    update();
}

void Meters::poll() {
    const std::vector<double> peaks = model.device()->takePeaks();
    for (std::size_t n = 0; n < meters.size(); ++n) {
        const int level =
            std::max({qRound(amplitudeLevel(peaks[n]).value), meters[n].level - fallPerPoll, floorDb});
        if (std::exchange(meters[n].level, level) != level)
            update();
    }
}

void Meters::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const Surface surface = surfaceOf();
    QFont small = font();
    small.setPixelSize(11);
    painter.setFont(small);
    painter.setPen(surface.mutedText);
    painter.drawText(QRect(0, 0, width(), lineHeight), Qt::AlignVCenter,
                     meters.empty() ? tr("No interface is open") : tr("Input peaks (dBFS)"));
    const double step = (height() - lineHeight) / std::max(real(meters.size()), 1.0);
    for (std::size_t n = 0; n < meters.size(); ++n) {
        const Meter& meter = meters[n];
        const QRectF line(0, lineHeight + step * real(n), width(), step);
        const QRectF track = line.adjusted(54, step / 5, -32, -step / 5);
        QRectF bar = track;
        bar.setWidth(track.width() * std::min(1.0, 1 - static_cast<double>(meter.level) / floorDb));
        painter.fillRect(track, surface.line);
        painter.fillRect(bar, meter.level > hotDb
                                  ? colourOf(Tone::error)
                                  : colourOf(meter.isReference ? lab::Ink::faint() : lab::Ink::capsule(n)));
        if (meters.size() > mostLabelled)
            continue;
        painter.setPen(meter.level > hotDb ? colourOf(Tone::error) : surface.text);
        painter.drawText(line.adjusted(0, 0, 52 - width(), 0), Qt::AlignVCenter, meter.name);
        painter.drawText(line, Qt::AlignVCenter | Qt::AlignRight,
                         meter.level >= 0        ? tr("CLIP")
                         : meter.level > floorDb ? number(meter.level, 0)
                                                 : "–");
    }
}

} // namespace ambilab::ui
