#include "measurement/calibration/presentation/delivery.hpp"

#include "measurement/calibration/presentation/owners_page.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/export_filters.hpp"
#include "measurement/filters/jsfx.hpp"

#include <map>
#include <optional>
#include <set>

namespace ambilab::lab {

namespace {

/// Designs each set when it is first written.
class DeliveredSets {
public:
    DeliveredSets(CheckedSession session, const std::shared_ptr<const Calibration>& own)
        : checked(std::move(session)), calibrations{{own->set.settings.purpose, own}} {}

    const FilterSet& at(Purpose purpose, Hertz rate) {
        if (!calibrations.contains(purpose)) {
            Session other = checked.session;
            DesignSettings& design = calibrationSettings(other).design;
            design = forPurpose(design, purpose, other.rate);
            Progress progress;
            calibrations[purpose] = std::make_shared<const Calibration>(
                calibrate(other, checked.analyses, checked.findings, progress));
        }
        if (!sets.contains({purpose, rate}))
            sets.emplace(std::pair(purpose, rate), designAtRate(*calibrations[purpose], rate))
                .first->second.origin.session = checked.session.created;
        return sets.at({purpose, rate});
    }

private:
    CheckedSession checked;
    std::map<Purpose, std::shared_ptr<const Calibration>> calibrations;
    std::map<std::pair<Purpose, Hertz>, FilterSet> sets;
};

} // namespace

std::vector<Attachment> filterAttachments(const CheckedSession& checked,
                                          const std::shared_ptr<const Calibration>& calibration) {
    const Delivery& delivery = checked.session.delivery;
    const Hertz ownRate = calibration->set.matrix.rate();
    const Purpose ownPurpose = calibration->set.settings.purpose;
    const auto sets = std::make_shared<DeliveredSets>(checked, calibration);
    std::set<Hertz> chosen(delivery.rates.begin(), delivery.rates.end());
    chosen.insert(ownRate);
    std::set<Hertz> forRecording = chosen;
    forRecording.insert({Hertz{48000}, Hertz{96000}});

    std::vector<Attachment> attachments;
    for (const Purpose purpose : {Purpose::recording, Purpose::measurement})
        for (const Hertz rate : purpose == Purpose::recording ? forRecording : chosen)
            attachments.push_back(
                {issuedSetName(purpose == ownPurpose ? std::nullopt : std::optional(purpose),
                               rate == ownRate ? std::nullopt : std::optional(rate)),
                 [=](const Path& folder) { writeFilterSet(folder, sets->at(purpose, rate)); }});
    for (const Hertz rate : chosen)
        for (const std::string& tool : std::set(delivery.tools.begin(), delivery.tools.end()))
            attachments.push_back({fmt::format("exports/{}-{:g}", safeFileName(tool), rate.value),
                                   [=, format = delivery.format](const Path& folder) {
                                       exportFilters(
                                           sets->at(ownPurpose, rate),
                                           {fromSpelling<Tool>(tool), format, ExportPaths::relative}, folder);
                                   }});

    const bool hasJsfx = calibration->set.microphone.size() <= mostJsfxInputs;
    forRecording.insert(Hertz{44100});
    if (hasJsfx)
        attachments.push_back({"reaper", [=](const Path& folder) {
                                   ExportChoice choice{Tool::reaper, BFormat::ambix, ExportPaths::relative};
                                   for (const Hertz rate : forRecording)
                                       if (rate != ownRate)
                                           choice.otherRates.push_back(
                                               sets->at(Purpose::recording, rate).matrix);
                                   exportFilters(sets->at(Purpose::recording, ownRate), choice, folder);
                               }});
    attachments.push_back(
        {"README.txt", [=](const Path& file) { writeText(file, ownersPage(calibration->set, hasJsfx)); }});
    return attachments;
}

} // namespace ambilab::lab
