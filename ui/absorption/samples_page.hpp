#pragma once

#include "measurement/absorption/settings.hpp"
#include "ui/wizard/step_page.hpp"

class QComboBox;
class QDoubleSpinBox;
class QGridLayout;
class QGroupBox;
class QLineEdit;
class QPushButton;

namespace ambilab::ui {

class Banner;
class PlacementDrawing;
class SampleFields;

/// Names and describes the samples, and says at how many positions each is measured.
class SamplesPage : public StepPage {
    Q_OBJECT

public:
    explicit SamplesPage(SessionModel& shared);

    void enter(const lab::Step& entered) override;
    bool commit() override;

private:
    [[nodiscard]] std::vector<lab::Sample> entered() const;
    void showSamples(const std::vector<lab::Sample>& samples);

    void describe(std::size_t sample);
    void showDescription();

    struct Row {
        QLineEdit* name;
        QDoubleSpinBox* positions;
        QComboBox* material;
        QPushButton* summary;
        lab::SampleDescription description;
        QComboBox* requirement;
    };
    lab::Step step;
    std::vector<Row> rows;
    QGridLayout* grid;
    Banner* messages;
    std::size_t described = 0; ///< The sample that the fields show.
    QGroupBox* box = nullptr;
    SampleFields* fields = nullptr;
    PlacementDrawing* drawing;
};

} // namespace ambilab::ui
