#pragma once

#include <QDialog>
#include <QStringList>
#include <functional>
#include <optional>

namespace ambilab::ui {

class Banner;

/// Keeps what was typed into a form from being discarded without a question.
class EditWatch {
public:
    explicit EditWatch(const QWidget& watched) : form(watched) {}

    /// What the fields hold now needs no saving. Nothing counts as an edit before the first call.
    void markSaved() { saved = values(); }
    [[nodiscard]] bool isWatching() const { return saved.has_value(); }

    /// Whether the form can be left at once. If not, this asks in the banner, and calls `leave` if the user
    /// agrees.
    bool mayLeave(Banner& messages, const std::function<void()>& leave);

private:
    [[nodiscard]] QStringList values() const;

    const QWidget& form;
    std::optional<QStringList> saved;
};

/// A dialog that asks before Esc, or its close button, discards edits.
class EditorDialog : public QDialog {
public:
    explicit EditorDialog(QWidget* parent);
    void reject() override;

protected:
    void showEvent(QShowEvent* event) override;

    Banner* messages;

private:
    EditWatch edits{*this};
};

} // namespace ambilab::ui
