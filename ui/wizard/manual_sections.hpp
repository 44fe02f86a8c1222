#pragma once

#include "measurement/procedure/step.hpp"

#include <QString>

namespace ambilab::ui {

/// Where the manual explains a step, as `showManual` takes it.
QString manualSectionOf(lab::Job job, const lab::Step& step);

} // namespace ambilab::ui
