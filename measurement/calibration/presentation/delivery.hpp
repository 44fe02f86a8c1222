#pragma once

#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/present/report.hpp"
#include "measurement/session/issue_record.hpp"

#include <memory>
#include <vector>

namespace ambilab::lab {

/// The filter set at each rate, and its export for each tool.
std::vector<Attachment> filterAttachments(const std::shared_ptr<const Calibration>& calibration,
                                          const Delivery& delivery, const std::string& sessionBegun);

} // namespace ambilab::lab
