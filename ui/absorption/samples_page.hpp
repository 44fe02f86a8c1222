#pragma once

#include "ui/wizard/step_page.hpp"

class QComboBox;
class QDoubleSpinBox;
class QGridLayout;
class QLineEdit;

namespace ambilab::ui {

class Banner;

/// Names the samples, and says at how many positions each is measured.
class SamplesPage : public StepPage {
    Q_OBJECT

public:
    explicit SamplesPage(SessionModel& shared);

    void enter(const lab::Step& entered) override;
    bool commit() override;

private:
    [[nodiscard]] std::vector<lab::Sample> entered() const;
    void showSamples(const std::vector<lab::Sample>& samples);

    struct Row {
        QLineEdit* name;
        QDoubleSpinBox* positions;
        QComboBox* material;
    };
    lab::Step step;
    std::vector<Row> rows;
    QGridLayout* grid;
    Banner* messages;
};

} // namespace ambilab::ui
