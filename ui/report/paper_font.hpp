#pragma once

#include <QColor>
#include <QFont>
#include <QStringList>

namespace ambilab::ui {

struct TextStyle {
    int pixels = 11;
    bool bold = false;
    bool muted = false;

    [[nodiscard]] int lineHeight() const { return (pixels * 13 + 5) / 10; }
};

QFont paperFont(TextStyle style);

/// Plain text in lines of at most this width. A word that is longer, such as a checksum, is broken anywhere.
QStringList linesOf(const QString& text, const QFont& font, int width);

} // namespace ambilab::ui
