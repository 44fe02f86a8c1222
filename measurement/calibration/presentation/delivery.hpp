#pragma once

#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/present/report.hpp"
#include "measurement/procedure/checked_session.hpp"
#include "measurement/session/issue_record.hpp"

#include <memory>
#include <vector>

namespace ambilab::lab {

/// The filter sets for both purposes, the exports of the session's own, a JSFX, and a page for the owner.
std::vector<Attachment> filterAttachments(const CheckedSession& checked,
                                          const std::shared_ptr<const Calibration>& calibration);

} // namespace ambilab::lab
