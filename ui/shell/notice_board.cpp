#include "ui/shell/notice_board.hpp"

#include "measurement/core/paths.hpp"
#include "ui/common/text.hpp"

#include <algorithm>

namespace ambilab::ui {

namespace {

/// More would push the page out of the window.
constexpr qsizetype mostNoticesShown = 3;

} // namespace

NoticeBoard::NoticeBoard()
    : listener([this](const lab::Finding& notice) {
          const QString file = qtPath(lab::Path(notice.take).filename());
          const QString line = (file.isEmpty() ? file : file + ": ") + qt(notice.message);
          QMetaObject::invokeMethod(this, [this, line] { post(line); }, Qt::QueuedConnection);
      }) {}

void NoticeBoard::post(const QString& line) {
    if (!lines.contains(line))
        lines << line;
    QStringList shown = lines.first(std::min(lines.size(), mostNoticesShown));
    if (lines.size() > shown.size())
        shown << tr("%1 more follow.").arg(lines.size() - shown.size());
    say(Tone::warning, shown.join('\n'));
    addAction(tr("Dismiss"), [this] {
        const QStringList rest = lines.mid(mostNoticesShown);
        takeDown();
        for (const QString& next : rest)
            post(next);
    });
}

void NoticeBoard::takeDown() {
    lines.clear();
    dismiss();
}

} // namespace ambilab::ui
