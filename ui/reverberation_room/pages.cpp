#include "ui/reverberation_room/pages.hpp"

#include "measurement/reverberation_room/job.hpp"
#include "ui/reverberation_room/reverberation_results.hpp"

namespace ambilab::ui {
namespace {

/// Its sessions have only their result.
class ReverberationRoomPages final : public JobPages {
public:
    [[nodiscard]] const lab::Job& job() const override { return lab::reverberationRoomJob(); }
    [[nodiscard]] StepPage* makePage(const lab::Step& /*step*/, SessionModel& model) const override {
        return new ReverberationResults(model);
    }
    [[nodiscard]] QString manualSection(const lab::Step& /*step*/) const override {
        return "reference/materials#reverberation-room";
    }
    void draw(QPainter& /*painter*/, const lab::Session& /*session*/,
              const lab::Placement& /*placement*/) const override {}
};

} // namespace

const JobPages& reverberationRoomPages() {
    static const ReverberationRoomPages pages;
    return pages;
}

} // namespace ambilab::ui
