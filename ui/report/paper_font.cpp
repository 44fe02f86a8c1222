#include "ui/report/paper_font.hpp"

#include <QApplication>
#include <QTextLayout>

namespace ambilab::ui {

QFont paperFont(TextStyle style) {
    QFont font = QApplication::font();
    // The system's default may be a font whose text a PDF reader cannot search, as under Wine.
    font.setFamilies({"DejaVu Sans", font.family()});
    font.setPixelSize(style.pixels);
    font.setBold(style.bold);
    font.setHintingPreference(QFont::PreferNoHinting);
    // Ligatures would keep a search from finding words.
    font.setLetterSpacing(QFont::AbsoluteSpacing, 0.02);
    return font;
}

QStringList linesOf(const QString& text, const QFont& font, int width) {
    QTextOption option;
    option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
    option.setUseDesignMetrics(true);
    QStringList lines;
    for (QString paragraph : text.split('\n')) {
        std::ranges::replace_if(
            paragraph, [](QChar c) { return c.category() == QChar::Other_Control; }, QChar(' '));
        QTextLayout layout(paragraph, font);
        layout.setTextOption(option);
        layout.beginLayout();
        for (QTextLine line = layout.createLine(); line.isValid(); line = layout.createLine()) {
            line.setLineWidth(width);
            lines << paragraph.mid(line.textStart(), line.textLength()).trimmed();
        }
        layout.endLayout();
    }
    return lines;
}

} // namespace ambilab::ui
