#include "ui/common/beacon.hpp"

#include <QPainter>
#include <QTimer>
#include <algorithm>

namespace ambilab::ui {

Beacon::Beacon(QWidget* window, Tone shown) : QWidget(window), tone(shown) {
    // Long enough to look up from the microphone.
    constexpr std::chrono::milliseconds lifetime(1200);
    setAttribute(Qt::WA_TransparentForMouseEvents);
    setGeometry(window->rect());
    QTimer::singleShot(lifetime, this, &QObject::deleteLater);
}

void Beacon::flash(const QWidget& widget, Tone tone, const QString& word) {
    delete widget.window()->findChild<Beacon*>();
    auto* beacon = new Beacon(widget.window(), tone);
    beacon->setAccessibleName(word);
    beacon->show();
}

void Beacon::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const QColor fill = colourOf(tone);
    painter.fillRect(rect(), fill);
    QFont large = font();
    large.setBold(true);
    large.setPixelSize(std::min(height() / 3, width() / static_cast<int>(accessibleName().size() + 1)));
    painter.setFont(large);
    painter.setPen(palette().color(QPalette::Window));
    painter.drawText(rect(), Qt::AlignCenter, accessibleName());
}

} // namespace ambilab::ui
