#include "ui/common/banner.hpp"

#include "measurement/core/finding_groups.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/icons.hpp"
#include "ui/common/text.hpp"

#include <QPainter>
#include <functional>

namespace ambilab::ui {

namespace {
constexpr int symbolWidth = 34;
}

Banner::Banner() : text(label()), actions(row({})) {
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(symbolWidth, 6, 8, 6);
    layout->addWidget(text, 1);
    layout->addLayout(actions);
    text->setTextInteractionFlags(Qt::TextSelectableByMouse);
    text->setFocusPolicy(Qt::NoFocus);
    // A long path has no place to break, and must not widen the window.
    text->setMinimumWidth(100);
    hide();
}

void Banner::say(Tone newTone, const QString& message) {
    tone = newTone;
    text->setText(qt(lab::withoutScriptTerms(message.toStdString())));
    clear(actions);
    setVisible(!message.isEmpty());
    update();
}

void Banner::addAction(const QString& name, const std::function<void()>& action, const QString& tip) {
    QPushButton* made = button(name, this, action);
    made->setToolTip(tip);
    actions->addWidget(made);
    // Shown at once, so that it counts in the banner's height.
    made->show();
}

bool Banner::attempt(const std::function<void()>& action) {
    try {
        action();
        return true;
    } catch (const std::exception& error) {
        say(Tone::error, QString::fromUtf8(error.what()));
        return false;
    }
}

void Banner::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const QColor colour = colourOf(tone);
    QColor fill = colour;
    fill.setAlpha(28);
    painter.setPen(colour);
    painter.setBrush(fill);
    painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5);
    paintIcon(painter, iconOf(tone), QRectF(symbolWidth / 2.0 - 8, height() / 2.0 - 8, 16, 16), colour);
}

} // namespace ambilab::ui
