#pragma once

#include <QWidget>
#include <filesystem>
#include <optional>

class QLineEdit;

namespace ambilab::ui {

enum class PathKind { openFile, saveFile, openFolder, newFolder };

/// Asks for a path, starting where the user last was. None if they cancel.
std::optional<std::filesystem::path> askForPath(QWidget* parent, PathKind kind, const QString& title,
                                                const QString& filter = {}, const QString& suggestion = {});

QString audioFilter();
QString filtersFilter();

/// The local files in a drag. If there are any, the drag is accepted.
QStringList draggedFiles(QDropEvent& event);

/// A path that can be typed, browsed for or dropped.
class PathField : public QWidget {
    Q_OBJECT

public:
    explicit PathField(PathKind kind, const QString& filter = {}, const QString& placeholder = {});

    /// None while the field is empty.
    [[nodiscard]] std::optional<std::filesystem::path> path() const;
    /// Throws InputError, naming the field, while it is empty.
    [[nodiscard]] std::filesystem::path required() const;
    void setPath(const std::filesystem::path& value);

    /// Sets the path unless the user has chosen one.
    void suggest(const std::filesystem::path& value);

signals:
    void edited();

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QLineEdit* line;
    bool chosenByUser = false;
};

} // namespace ambilab::ui
