#pragma once

#include "ui/wizard/step_page.hpp"

namespace ambilab::ui {

/// The page for a kind of step in the model's job. This is the one place where the wizard learns of a job's
/// pages.
StepPage* makePage(lab::StepKind kind, SessionModel& model);

} // namespace ambilab::ui
