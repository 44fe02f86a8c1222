#pragma once

#include "measurement/reverberation_room/evaluate.hpp"
#include "ui/wizard/results_page.hpp"

namespace ambilab::ui {

class ReverberationFields;

/// A sample's αs and ratings from a reverberation room, and their export.
class ReverberationResults : public ResultsPage {
    Q_OBJECT

public:
    explicit ReverberationResults(SessionModel& shared);

    void enter(const lab::Step& step) override;

protected:
    void compute() override;
    void forget() override;

private:
    std::optional<lab::ReverberationResult> result;
    ReverberationFields* measures = nullptr;
    TableView* table;
    QPushButton* save;
    QPushButton* toLibrary;
};

} // namespace ambilab::ui
