#pragma once

#include <QTimer>
#include <QWidget>

namespace ambilab::ui {

class SessionModel;

/// A live peak meter for every input of the open device.
class Meters : public QWidget {
    Q_OBJECT

public:
    explicit Meters(const SessionModel& shared);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void rebuild();
    void poll();

    struct Meter {
        QString name;
        bool isReference = false;
        int level = -90; ///< In dBFS.
    };

    const SessionModel& model;
    std::vector<Meter> meters;
    QTimer timer;
};

} // namespace ambilab::ui
