#include "ui/common/path_field.hpp"

#include "dsp/core/error.hpp"
#include "ui/common/controls.hpp"

#include <QDir>
#include <QDragEnterEvent>
#include <QDropEvent>
#include <QFileDialog>
#include <QFileInfo>
#include <QLineEdit>
#include <QMimeData>
#include <QSettings>
#include <QUrl>

namespace ambilab::ui {

std::optional<std::filesystem::path> askForPath(QWidget* parent, PathKind kind, const QString& title,
                                                const QString& filter, const QString& suggestion) {
    QSettings settings;
    const QString start =
        QDir(settings.value("lastFolder", QDir::homePath()).toString()).filePath(suggestion);
    const QString name =
        kind == PathKind::openFile     ? QFileDialog::getOpenFileName(parent, title, start, filter)
        : kind == PathKind::openFolder ? QFileDialog::getExistingDirectory(parent, title, start)
                                       : QFileDialog::getSaveFileName(parent, title, start, filter);
    if (name.isEmpty())
        return std::nullopt;
    settings.setValue("lastFolder", QFileInfo(name).absolutePath());
    return toPath(name);
}

QString audioFilter() {
    return QObject::tr("Audio (*.wav *.flac *.aif *.aiff *.caf *.w64 *.amb *.m4a);;All files (*)");
}

PathField::PathField(PathKind kind, const QString& filter, const QString& placeholder) : line(new QLineEdit) {
    line->setPlaceholderText(placeholder);
    const auto changed = [this] {
        chosenByUser = true;
        emit edited();
    };
    setLayout(row({line, button(tr("Browse…"), this, [=, this] {
                       if (const auto picked =
                               askForPath(this, kind, accessibleName(), filter, line->text())) {
                           setPath(*picked);
                           changed();
                       }
                   })}));
    setFocusProxy(line);
    setAcceptDrops(true);
    line->setAcceptDrops(false);
    connect(line, &QLineEdit::textEdited, this, [this] { chosenByUser = true; });
    connect(line, &QLineEdit::editingFinished, this, [this] {
        if (!line->isModified())
            return;
        line->setModified(false);
        emit edited();
        line->setModified(false);
    });
}

std::optional<std::filesystem::path> PathField::path() const {
    QString text = line->text().trimmed();
    if (text.startsWith("~/"))
        text.replace(0, 1, QDir::homePath());
    return text.isEmpty() ? std::nullopt : std::optional(toPath(text));
}

std::filesystem::path PathField::required() const {
    if (const auto value = path())
        return *value;
    throw InputError("{}", tr("Fill in \"%1\".").arg(accessibleName()).toStdString());
}

void PathField::setPath(const std::filesystem::path& value) {
    line->setText(qtPath(value));
}

void PathField::suggest(const std::filesystem::path& value) {
    if (!chosenByUser)
        setPath(value);
}

QStringList draggedFiles(QDropEvent& event) {
    QStringList files;
    for (const QUrl& url : event.mimeData()->urls())
        if (url.isLocalFile())
            files << url.toLocalFile();
    if (!files.isEmpty())
        event.acceptProposedAction();
    return files;
}

void PathField::dragEnterEvent(QDragEnterEvent* event) {
    draggedFiles(*event);
}

void PathField::dropEvent(QDropEvent* event) {
    line->setText(draggedFiles(*event).value(0));
    chosenByUser = true;
    emit edited();
}

QString filtersFilter() {
    return QObject::tr("Filter set or packed matrix (filters.json *.wav);;All files (*)");
}

} // namespace ambilab::ui
