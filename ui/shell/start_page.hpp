#pragma once

#include "ui/common/background_task.hpp"
#include "ui/common/icons.hpp"

#include <QWidget>
#include <filesystem>
#include <functional>

namespace ambilab::lab {
class Job;
}

namespace ambilab::ui {

class Banner;

/// Something that the user can start, from the start page and from the menu.
struct StartEntry {
    QString title;
    QString description;
    std::function<void()> start;
};

/// One of the jobs that most users come for.
struct MainEntry {
    StartEntry entry;
    void (*drawEmblem)(QPainter&); ///< On `sketch::emblemSheet`.
    const lab::Job* example;
    std::vector<StartEntry> related;
};

struct EntryGroup {
    Icon icon;
    QString title;
    std::vector<StartEntry> entries;
};

struct StartEntries {
    std::vector<MainEntry> main;
    StartEntry allSessions;
    std::vector<EntryGroup> tools;
};

/// Offers the main jobs and the user's recent work first, and the tools beside them.
class StartPage : public QWidget {
    Q_OBJECT

public:
    explicit StartPage(const StartEntries& jobs);

signals:
    void sessionAsked(const std::filesystem::path& folder);
    void browseAsked();

private:
    QWidget* makeCard(const MainEntry& job);
    QWidget* makeTools(const std::vector<EntryGroup>& groups);
    void showExample(const lab::Job& job);

    Banner* messages;
    BackgroundTask making;
};

} // namespace ambilab::ui
