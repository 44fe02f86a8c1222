#include "target_options.hpp"

namespace ambilab::cli {

void TargetOptions::addTo(const Command& command) {
    command.option("--target", curve,
                   fmt::format("The target for each octave: {}",
                               lab::listed(lab::allSpellings<lab::TargetCurve>(), "or")));
    command
        .option("--min-curve", given.shortestCurve,
                "A typed target: the shortest time in s, for all octaves or for each from 125 Hz to 4 kHz")
        .commaSeparated();
    command.option("--max-curve", given.longestCurve, "Likewise the longest").commaSeparated();
    command.option("--min-t", given.shortest,
                   "Target: the shortest mean reverberation time at mid frequencies, in s");
    command.option("--max-t", given.longest, "Target: the longest");
    command.option("--occupants", occupants,
                   "The people whom the room in use holds, beyond those who were there");
    command.option("--occupant", occupant, "Who they are [adult]");
    command
        .option("--furniture", given.furniture,
                "The absorption area of furniture still to come, in m², for all octaves or for each")
        .commaSeparated();
    command.option("--min-sti", given.leastSti, "Target: the lowest STI at any position");
    command.option("--max-nr", given.mostNoiseRating, "Target: the highest noise rating");
    command.flag("--no-echo", given.noEcho, "Target: no likely echo at any position");
}

lab::RoomTarget TargetOptions::over(lab::RoomTarget target) const {
    using lab::RoomTarget;
    const bool isTyped = !given.shortestCurve.empty() || !given.longestCurve.empty();
    if (isTyped && curve.value_or(lab::TargetCurve::typed) != lab::TargetCurve::typed)
        throw UsageError(
            "--min-curve and --max-curve are a target of their own, and go with no other --target.");
    target.curve = isTyped ? lab::TargetCurve::typed : curve.value_or(target.curve);
    for (const auto times : {&RoomTarget::shortestCurve, &RoomTarget::longestCurve})
        if (!(given.*times).empty())
            target.*times = given.*times;
    for (const auto time : {&RoomTarget::shortest, &RoomTarget::longest})
        if (given.*time)
            target.*time = given.*time;
    for (const auto limit : {&RoomTarget::leastSti, &RoomTarget::mostNoiseRating})
        if (given.*limit)
            target.*limit = given.*limit;
    target.occupants = occupants.value_or(target.occupants);
    target.occupant = occupant.value_or(target.occupant);
    if (!given.furniture.empty())
        target.furniture = given.furniture;
    target.noEcho = target.noEcho || given.noEcho;
    return target;
}

} // namespace ambilab::cli
