#pragma once

#include "ui/common/theme.hpp"

#include <QFrame>
#include <functional>

class QHBoxLayout;
class QLabel;

namespace ambilab::ui {

/// A message within a page. It is hidden while it has nothing to say.
class Banner : public QFrame {
    Q_OBJECT

public:
    Banner();

    /// Replaces the message and removes the actions. An empty text hides the banner.
    void say(Tone newTone, const QString& message);
    void dismiss() { say(Tone::info, {}); }
    void addAction(const QString& text, const std::function<void()>& action, const QString& tip = {});

    /// Runs `action`. If it throws, shows the message and returns false.
    bool attempt(const std::function<void()>& action);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Tone tone = Tone::info;
    QLabel* text;
    QHBoxLayout* actions;
};

} // namespace ambilab::ui
