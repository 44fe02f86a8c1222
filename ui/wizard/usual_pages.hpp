#pragma once

#include "measurement/procedure/step.hpp"

namespace ambilab::ui {

class SessionModel;
class StepPage;

/// For the steps that are alike in all jobs: the sweep, the gains and a take.
StepPage* makeUsualPage(const lab::Step& step, SessionModel& model);

} // namespace ambilab::ui
