#pragma once

#include "dsp/spatial/microphone.hpp"
#include "measurement/calibration/import/take_names.hpp"

#include <QTableWidget>
#include <vector>

namespace ambilab::ui {

/// The takes to import, one per row, in which the user corrects what was guessed from the files' names.
class TakeTable : public QTableWidget {
    Q_OBJECT

public:
    TakeTable();

    void showTakes(const std::vector<lab::GuessedTake>& guessed, const dsp::Microphone& microphone);

    /// The rows that are not left out. Throws InputError, naming the row, for one that is not filled in.
    [[nodiscard]] std::vector<lab::ListedTake> takes(const dsp::Microphone& microphone) const;

    /// Gives the rows of directions equal steps of one whole turn, anticlockwise from the first of them.
    void fillInTurn();

private:
    void showFieldsOfKind(int line);

    std::vector<lab::ListedTake> listed;
};

} // namespace ambilab::ui
