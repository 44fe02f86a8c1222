#pragma once

#include "measurement/tube/settings.hpp"
#include "ui/wizard/set_up_page.hpp"

class QComboBox;
class QGridLayout;
class QPushButton;

namespace ambilab::ui {

class PlacementDrawing;
class TubeFields;

/// Adds the microphones and the stimulus to the set-up.
class TubeSetUp : public SetUpPage {
    Q_OBJECT

public:
    explicit TubeSetUp(SessionModel& shared);

protected:
    [[nodiscard]] bool hasOwnProbe(const lab::Session& /*session*/) const override { return true; }
    void showOwnFields(const lab::Session& session) override;
    void applyOwnFields(lab::Session& session) const override;

private:
    QComboBox* microphones;
    QComboBox* stimulus;
};

/// Describes the tubes or spacings, and shows the bands that they give together.
class TubesPage : public StepPage {
    Q_OBJECT

public:
    explicit TubesPage(SessionModel& shared);

    void enter(const lab::Step& entered) override;
    bool commit() override;

private:
    [[nodiscard]] lab::Session entered() const;
    void showTubes(const std::vector<lab::Tube>& tubes);
    void showBands(std::size_t drawn);

    lab::Step step;
    std::vector<TubeFields*> fields;
    QBoxLayout* boxes;
    PlacementDrawing* drawing;
    Banner* messages;
    QPushButton* add;
    QPushButton* remove;
};

/// Names the samples, and says how many specimens each has and what it must reach.
class SpecimensPage : public StepPage {
    Q_OBJECT

public:
    explicit SpecimensPage(SessionModel& shared);

    void enter(const lab::Step& entered) override;
    bool commit() override;

private:
    [[nodiscard]] std::vector<lab::TubeSample> entered() const;
    void showSamples(const std::vector<lab::TubeSample>& samples);

    struct Row {
        QLineEdit* name;
        QDoubleSpinBox* specimens;
        QComboBox* reaction;
        QComboBox* requirement;
        QComboBox* material;
    };
    lab::Step step;
    std::vector<Row> rows;
    QGridLayout* grid;
    Banner* messages;
};

} // namespace ambilab::ui
