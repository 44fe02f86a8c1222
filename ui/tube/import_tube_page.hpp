#pragma once

#include "ui/forms/form_page.hpp"

#include <array>

class QCheckBox;
class QDoubleSpinBox;
class QFormLayout;
class QLineEdit;

namespace ambilab::ui {

class PathField;
class TubeFields;

/// Makes a session of a tube's recordings from elsewhere.
class ImportTubePage : public FormPage {
    Q_OBJECT

public:
    ImportTubePage();

protected:
    void start() override;

private:
    /// One file or, for one microphone that was moved, the farther and the nearer.
    using TakeRow = std::array<PathField*, 2>;

    TakeRow addTake(const QString& title, const QString& hint);

    QFormLayout* takes = nullptr;
    QCheckBox* moved;
    PathField* straight = nullptr;
    PathField* exchanged = nullptr;
    TakeRow empty{};
    std::vector<TakeRow> specimens;
    TubeFields* tube = nullptr;
    QLineEdit* name = nullptr;
    QDoubleSpinBox* temperature = nullptr;
    PathField* joined = nullptr;
    PathField* destination = nullptr;
};

} // namespace ambilab::ui
