#include "ui/common/edit_watch.hpp"

#include "ui/common/banner.hpp"

#include <QAbstractButton>
#include <QComboBox>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QShowEvent>
#include <QTableWidget>

namespace ambilab::ui {

QStringList EditWatch::values() const {
    QStringList all;
    for (const QWidget* widget : form.findChildren<QWidget*>()) {
        if (widget->window() != form.window())
            continue;
        if (const auto* line = qobject_cast<const QLineEdit*>(widget))
            all << line->text();
        else if (const auto* text = qobject_cast<const QPlainTextEdit*>(widget))
            all << text->toPlainText();
        else if (const auto* choice = qobject_cast<const QComboBox*>(widget))
            all << choice->currentText();
        else if (const auto* box = qobject_cast<const QAbstractButton*>(widget);
                 box != nullptr && box->isCheckable())
            all << box->text() + QString::number(box->isChecked() ? 1 : 0);
        else if (const auto* table = qobject_cast<const QTableWidget*>(widget))
            for (int cell = 0; cell < table->rowCount() * table->columnCount(); ++cell)
                all << table->model()
                               ->index(cell / table->columnCount(), cell % table->columnCount())
                               .data()
                               .toString() +
                           '\t';
    }
    // Widgets change places among their parent's children, as when a tab is shown.
    all.sort();
    return all;
}

bool EditWatch::mayLeave(Banner& messages, const std::function<void()>& leave) {
    if (!saved || *saved == values())
        return true;
    messages.say(Tone::warning, QObject::tr("The changes here have not been saved."));
    messages.addAction(QObject::tr("Discard the changes"), [this, leave] {
        markSaved();
        leave();
    });
    messages.addAction(QObject::tr("Keep editing"), [&messages] { messages.dismiss(); });
    return false;
}

EditorDialog::EditorDialog(QWidget* parent) : QDialog(parent), messages(new Banner) {}

void EditorDialog::reject() {
    if (edits.mayLeave(*messages, [this] { QDialog::reject(); }))
        QDialog::reject();
}

void EditorDialog::showEvent(QShowEvent* event) {
    QDialog::showEvent(event);
    if (!edits.isWatching())
        edits.markSaved();
}

} // namespace ambilab::ui
