#include "measurement/calibration/presentation/delivery.hpp"

#include "measurement/filters/export_filters.hpp"

#include <optional>
#include <set>

namespace ambilab::lab {

std::vector<Attachment> filterAttachments(const std::shared_ptr<const Calibration>& calibration,
                                          const Delivery& delivery, const std::string& sessionBegun) {
    const Hertz own = calibration->set.matrix.rate();
    std::set<Hertz> rates(delivery.rates.begin(), delivery.rates.end());
    rates.insert(own);
    std::vector<Attachment> attachments;
    for (const Hertz rate : rates) {
        // Designed when it is first written, and then shared by its exports.
        const auto setAtRate = [=, designed =
                                       std::make_shared<std::optional<FilterSet>>()]() -> const FilterSet& {
            if (!*designed)
                designed->emplace(designAtRate(*calibration, rate)).origin.session = sessionBegun;
            return designed->value();
        };
        attachments.push_back({rate == own ? "filters" : fmt::format("filters-{:g}", rate.value),
                               [setAtRate](const Path& folder) { writeFilterSet(folder, setAtRate()); }});
        for (const std::string& tool : std::set(delivery.tools.begin(), delivery.tools.end()))
            attachments.push_back({fmt::format("exports/{}-{:g}", safeFileName(tool), rate.value),
                                   [setAtRate, tool, format = delivery.format](const Path& folder) {
                                       exportFilters(
                                           setAtRate(),
                                           {fromSpelling<Tool>(tool), format, ExportPaths::relative}, folder);
                                   }});
    }
    return attachments;
}

} // namespace ambilab::lab
