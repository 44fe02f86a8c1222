#include "ui/wizard/manual_sections.hpp"

namespace ambilab::ui {
namespace {

using lab::StepKind;

QString calibrationSection(const lab::Step& step) {
    switch (step.kind) {
    case StepKind::setUp:
        return "the-rig";
    case StepKind::turntable:
    case StepKind::turn:
        return "turntables";
    case StepKind::results:
        return "results";
    case StepKind::take:
        return step.placement.kind == lab::TakeKind::preamp ? "steps" : "aiming";
    default:
        return "steps";
    }
}

QString absorptionSection(const lab::Step& step) {
    switch (step.kind) {
    case StepKind::setUp:
        return "the-rig";
    case StepKind::geometry:
        return "geometry";
    case StepKind::results:
        return "reading-the-result";
    default:
        return "steps";
    }
}

} // namespace

QString manualSectionOf(lab::Job job, const lab::Step& step) {
    switch (job) {
    case lab::Job::calibration:
        return "calibrating#" + calibrationSection(step);
    case lab::Job::absorption:
        return "absorption#" + absorptionSection(step);
    case lab::Job::room:
        return "rooms#measuring-a-room";
    case lab::Job::loudspeakers:
        break;
    }
    return "rooms#adjusting-loudspeakers";
}

} // namespace ambilab::ui
