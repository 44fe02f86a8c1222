#include "measurement/calibration/pose_plan.hpp"

#include "dsp/calibration/pose_plans.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <set>
#include <stdexcept>

namespace ambilab::lab {
namespace {

std::vector<dsp::Direction> capsuleAndAxisPoses(const dsp::Microphone& microphone) {
    std::vector<dsp::Direction> poses;
    for (const std::size_t c : capsulesByTilt(microphone))
        poses.push_back(microphone.capsules[c].direction);
    poses.insert(poses.end(), {dsp::front, dsp::left, dsp::back, dsp::right});
    if (!microphone.isPlanar())
        poses.insert(poses.end(), {dsp::above, dsp::below});
    return poses;
}

std::string benefitOf(PosePlan plan) {
    switch (plan) {
    case PosePlan::capsulesAndAxes:
        return tr("This plan suits every method. The uncertainty is greatest in directions that are not "
                  "measured, and at high frequencies.");
    case PosePlan::quick:
        return tr("On a good rig the filters are as good as with more poses, but errors of aim cannot "
                  "be checked.");
    case PosePlan::cones:
        return tr("This plan measures the direction error accurately, also in the treble.");
    case PosePlan::thorough:
        return tr("This plan gives the smallest uncertainty, and tolerates errors of aim best.");
    }
    throw std::logic_error("a plan has no text");
}

} // namespace

std::vector<dsp::Direction> posesOf(PosePlan plan, const dsp::Microphone& microphone) {
    switch (plan) {
    case PosePlan::capsulesAndAxes:
        return capsuleAndAxisPoses(microphone);
    case PosePlan::quick:
        return dsp::quickPoses(microphone);
    case PosePlan::cones:
        return dsp::conePoses(microphone);
    case PosePlan::thorough:
        return dsp::thoroughPoses(microphone);
    }
    throw std::logic_error("a plan has no poses");
}

std::vector<std::size_t> capsulesByTilt(const dsp::Microphone& microphone) {
    std::vector<std::size_t> order(microphone.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [&](std::size_t c) {
        return std::round(microphone.capsules[c].direction.elevation.value);
    });
    return order;
}

std::string planText(PosePlan plan, const dsp::Microphone& microphone) {
    const std::vector<dsp::Direction> poses = posesOf(plan, microphone);
    std::set<double> tilts;
    for (const dsp::Direction& pose : poses)
        tilts.insert(std::round(pose.elevation.value));
    return (tilts.size() == 1 ? tr("{} poses, all upright.", poses.size())
                              : tr("{} poses at {} tilts.", poses.size(), tilts.size())) +
           " " + benefitOf(plan);
}

} // namespace ambilab::lab
