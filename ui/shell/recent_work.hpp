#pragma once

#include "measurement/register/register_entry.hpp"
#include "ui/common/background_task.hpp"

#include <QTreeWidget>

namespace ambilab::ui {

/// The sessions that were last open, each with its verdict and what is left to do. Verdicts are worked out in
/// the background, and kept until a session's files change.
class RecentWork : public QTreeWidget {
    Q_OBJECT

public:
    RecentWork();

signals:
    void sessionAsked(const std::filesystem::path& folder);

private:
    void showEntries(const lab::RegisterEntries& entries);
    void judgeNext(const lab::RegisterEntries& entries);

    BackgroundTask task;
};

} // namespace ambilab::ui
