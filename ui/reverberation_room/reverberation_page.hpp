#pragma once

#include "ui/forms/form_page.hpp"

#include <array>

namespace ambilab::ui {

class PathField;
class ReverberationFields;

/// Makes a session of two surveys, or two tables of reverberation times.
class ReverberationPage : public FormPage {
    Q_OBJECT

public:
    ReverberationPage();

protected:
    void start() override;

private:
    std::array<PathField*, 2> sources{};
    ReverberationFields* measures = nullptr;
    PathField* destination = nullptr;
};

} // namespace ambilab::ui
