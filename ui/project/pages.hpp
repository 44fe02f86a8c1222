#pragma once

#include "ui/wizard/job_pages.hpp"

namespace ambilab::ui {

const JobPages& projectPages();

} // namespace ambilab::ui
