#include "ui/common/keyboard.hpp"

#include <QAbstractItemView>
#include <QFormLayout>
#include <QPushButton>
#include <QShortcut>

namespace ambilab::ui {
namespace {

void addInOrder(QLayoutItem* item, QWidgetList& widgets) {
    if (item == nullptr)
        return;
    if (auto* form = qobject_cast<QFormLayout*>(item->layout())) {
        for (int line = 0; line < form->rowCount(); ++line)
            for (const auto role : {QFormLayout::LabelRole, QFormLayout::FieldRole})
                addInOrder(form->itemAt(line, role), widgets);
    } else if (QLayout* layout = item->layout()) {
        for (int n = 0; n < layout->count(); ++n)
            addInOrder(layout->itemAt(n), widgets);
    } else if (item->widget() != nullptr) {
        widgets << item->widget();
    }
}

void collectTabStops(QWidget& widget, QWidgetList& stops) {
    if (!widget.isVisible() || !widget.isEnabled())
        return;
    if ((widget.focusPolicy() & Qt::TabFocus) != 0 && widget.focusProxy() == nullptr)
        stops << &widget;
    if (qobject_cast<QAbstractItemView*>(&widget) != nullptr)
        return;
    QWidgetList children;
    addInOrder(widget.layout(), children);
    for (QWidget* child : widget.findChildren<QWidget*>(Qt::FindDirectChildrenOnly))
        if (!child->isWindow() && !children.contains(child))
            children << child;
    for (QWidget* child : children)
        collectTabStops(*child, stops);
}

} // namespace

bool moveFocusByLayout(QWidget& window, bool forward) {
    QWidgetList stops;
    collectTabStops(window, stops);
    const qsizetype at = stops.indexOf(window.focusWidget());
    if (at < 0)
        return false;
    stops[(at + (forward ? 1 : stops.size() - 1)) % stops.size()]->setFocus(forward ? Qt::TabFocusReason
                                                                                    : Qt::BacktabFocusReason);
    window.setAttribute(Qt::WA_KeyboardFocusChange);
    return true;
}

void addPrimaryShortcut(QWidget& window) {
    auto* shortcut = new QShortcut(&window);
    shortcut->setKeys({Qt::CTRL | Qt::Key_Return, Qt::CTRL | Qt::Key_Enter});
    shortcut->setAutoRepeat(false);
    QObject::connect(shortcut, &QShortcut::activated, &window, [&window] {
        for (QPushButton* each : window.findChildren<QPushButton*>())
            if (each->property("role") == "primary" && each->isVisible() && each->window() == &window) {
                // The field that is being typed in takes its value when it loses the focus.
                each->setFocus();
                return each->click();
            }
    });
}

} // namespace ambilab::ui
