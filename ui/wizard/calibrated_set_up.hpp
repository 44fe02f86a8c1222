#pragma once

#include "ui/wizard/set_up_page.hpp"

class QFormLayout;

namespace ambilab::ui {

class PathField;

/// The set-up of a job that measures with a calibrated microphone: it adds the filter set.
class CalibratedSetUp : public SetUpPage {
    Q_OBJECT
public:
    explicit CalibratedSetUp(SessionModel& shared);
    void enter(const lab::Step& entered) override;
    bool commit() override;

protected:
    QFormLayout* measurementForm;
    PathField* filters;
};

} // namespace ambilab::ui
