#pragma once

#include "measurement/listening/audition.hpp"
#include "ui/common/background_task.hpp"

#include <QTimer>
#include <QWidget>
#include <mutex>

class QLayout;

class QComboBox;

namespace ambilab::ui {

class Banner;
class DirectionMap;
class FindingsView;
class LevelMeters;
class ProgrammeFields;
class RenderingFields;
class ShelfEditor;
class TrackerFields;
class Transport;

/// Plays a file, the live microphone or the demonstration, over headphones or loudspeakers.
class ListenPage : public QWidget {
    Q_OBJECT
public:
    ListenPage();
    ~ListenPage() override;
signals:
    void backAsked();

private:
    void arrange(QLayout* forms, QWidget* head);
    void loadSource();
    void designOutput();
    void openPlayer(const dsp::FilterMatrix& toOutputs);
    void closePlayer();
    void useAlternative();
    void poll();

    Banner* messages;
    FindingsView* findings;
    DirectionMap* map;
    LevelMeters* inputMeters;
    LevelMeters* outputMeters;
    ShelfEditor* shelf;
    QComboBox* alternative;
    Transport* transport;
    ProgrammeFields* programme;
    RenderingFields* rendering;

    std::optional<lab::Audition> audition;
    std::size_t outputs = 0;
    std::size_t dropouts = 0;
    std::mutex steering; ///< The tracker's thread uses `player` and `pose`.
    std::unique_ptr<lab::Player> player;
    dsp::Rotation pose;
    std::unique_ptr<TrackerFields> tracking;
    BackgroundTask loading;
    BackgroundTask designing;
    QTimer timer;
};

} // namespace ambilab::ui
