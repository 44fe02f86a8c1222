#include "ui/wizard/step_list.hpp"

#include "ui/common/text.hpp"
#include "ui/common/theme.hpp"

#include <QPainter>
#include <utility>

namespace ambilab::ui {
namespace {

struct Mark {
    QString symbol;
    QColor colour;
    QString meaning;
};

Mark markOf(lab::StepState state) {
    const auto toned = [](Tone tone, const QString& meaning) {
        return Mark{symbolOf(tone), colourOf(tone), meaning};
    };
    switch (state) {
    case lab::StepState::done:
        return toned(Tone::good, QObject::tr("done"));
    case lab::StepState::warned:
        return toned(Tone::warning, QObject::tr("done, with a warning"));
    case lab::StepState::failed:
        return toned(Tone::error, QObject::tr("has an error"));
    case lab::StepState::skipped:
        return {"–", surfaceOf().mutedText, QObject::tr("skipped")};
    case lab::StepState::open:
        break;
    }
    return {"○", surfaceOf().mutedText, QObject::tr("to do")};
}

QIcon iconOf(const Mark& mark) {
    QIcon icon;
    for (const QIcon::Mode mode : {QIcon::Normal, QIcon::Selected}) {
        QPixmap picture(48, 48);
        picture.fill(Qt::transparent);
        QPainter painter(&picture);
        QFont font = painter.font();
        font.setPixelSize(42);
        font.setBold(true);
        painter.setFont(font);
        painter.setPen(mode == QIcon::Selected ? QColor(Qt::white) : mark.colour);
        painter.drawText(picture.rect(), Qt::AlignCenter, mark.symbol);
        painter.end();
        icon.addPixmap(picture, mode);
    }
    return icon;
}

} // namespace

StepList::StepList() {
    setAccessibleName(tr("Steps"));
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setTextElideMode(Qt::ElideMiddle);
    setIconSize({16, 16});
    // Queued, because the choice leads to showSteps(), which deletes the item that is being clicked.
    connect(this, &QListWidget::currentItemChanged, this, [this](const QListWidgetItem* item) {
        if (item != nullptr)
            QMetaObject::invokeMethod(
                this, [this, id = item->data(Qt::UserRole).toString().toStdString()] { emit stepChosen(id); },
                Qt::QueuedConnection);
    });
}

void StepList::showSteps(const std::vector<lab::Step>& steps, const lab::Session& session,
                         const lab::Findings& findings, const std::string& current) {
    const QSignalBlocker quiet(this);
    int rows = 0;
    // Items are reused, so that the list keeps its place.
    const auto nextItem = [&](const QString& text, bool heading) {
        QListWidgetItem* next = rows < count() ? item(rows) : new QListWidgetItem(this);
        ++rows;
        QFont lettering = font();
        lettering.setBold(heading);
        next->setFont(lettering);
        next->setText(text);
        next->setIcon({});
        next->setSizeHint({0, 22});
        next->setFlags(heading ? Qt::NoItemFlags : Qt::ItemIsEnabled | Qt::ItemIsSelectable);
        next->setForeground(heading ? surfaceOf().mutedText : surfaceOf().text);
        return next;
    };
    std::string group;
    for (const lab::Step& step : steps) {
        if (std::exchange(group, step.group) != step.group && !group.empty())
            nextItem(qt(group), true);
        const Mark mark = markOf(stateOf(step, session, findings));
        QListWidgetItem* entry =
            nextItem(qt(step.title) + (step.optional ? tr(" (optional)") : QString()), false);
        entry->setIcon(iconOf(mark));
        entry->setData(Qt::UserRole, qt(step.id));
        entry->setData(Qt::AccessibleDescriptionRole, mark.meaning);
        entry->setToolTip(mark.meaning);
        if (step.id == current)
            setCurrentItem(entry);
    }
    while (count() > rows)
        delete takeItem(rows);
}

} // namespace ambilab::ui
