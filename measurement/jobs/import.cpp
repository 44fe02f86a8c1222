#include "measurement/jobs/import.hpp"

#include "dsp/core/statistics.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/take_list.hpp"

#include <algorithm>
#include <functional>

namespace ambilab::lab {
namespace {

/// The capsules take the channels in order, passing over the reference's.
std::vector<std::size_t> capsuleChannels(const ImportRequest& request) {
    std::vector<std::size_t> channels;
    for (std::size_t channel = 0; channels.size() < request.microphone.size(); ++channel)
        if (channel != request.referenceChannel)
            channels.push_back(channel);
    return channels;
}

std::size_t loudestChannel(const dsp::Signal& signal) {
    dsp::Samples powers;
    for (const dsp::Samples& channel : signal.channels)
        powers.push_back(dsp::meanSquare(channel));
    return dsp::indexOfMaximum(powers);
}

void assignChannels(Take& take, const dsp::Signal& audio, const ImportRequest& request) {
    const std::size_t count = audio.channels.size();
    const std::vector<std::size_t> capsules = capsuleChannels(request);
    if (take.placement.kind == TakeKind::reference) {
        const bool given = request.referenceChannel && *request.referenceChannel < count;
        take.referenceChannel = given ? *request.referenceChannel : loudestChannel(audio);
        return;
    }
    if (take.placement.kind == TakeKind::preamp && count == 1) {
        take.channels = {0};
        return;
    }
    if (count <= capsules.back())
        throw InputError("It has {} channels, too few for the {} capsules of \"{}\"{}.", count,
                         capsules.size(), request.microphone.name,
                         request.referenceChannel ? " beside the reference" : "");
    if (take.placement.kind == TakeKind::preamp) {
        take.channels = {capsules[*take.placement.capsule]};
        return;
    }
    take.channels = capsules;
    if (request.referenceChannel && *request.referenceChannel < count)
        take.referenceChannel = request.referenceChannel;
}

/// Reads every file whole, so that a damaged one is refused before anything is written.
std::vector<Take> inspect(const std::vector<ListedTake>& list, const ImportRequest& request,
                          const Path& rateFile, Hertz rate, Progress& progress) {
    const bool referenceAlone = std::ranges::count(list, TakeKind::reference, &ListedTake::kind) > 0;
    std::vector<Take> takes;
    for (const ListedTake& row : list) {
        progress.report(0.7 * real(takes.size()) / real(list.size()));
        const dsp::Signal audio = readAudio(row.files);
        requireSameRate(row.files.front(), audio.rate, rateFile, rate);
        Take take{.step = fmt::format("import-{}", takes.size() + 1),
                  .name = row.name,
                  .placement = {row.kind, row.capsule, row.direction},
                  .time = timestamp()};
        aboutFile(row.files.front(), [&] {
            assignChannels(take, audio, request);
            if (request.referenceChannel && take.placement.arrayHearsSound() && !take.referenceChannel &&
                !referenceAlone)
                throw InputError("It has {} channels, so the reference cannot be on channel {}.",
                                 audio.channels.size(), *request.referenceChannel + 1);
        });
        takes.push_back(std::move(take));
    }
    return takes;
}

} // namespace

void createFilledSession(const Path& destination, const Session& session,
                         const std::function<void(SessionFolder&)>& fill) {
    validate(session);
    requireRoomForSession(destination);
    makeFolder(sessionFolderOf(destination).parent_path());
    PendingOutput output(destination);
    aboutFile(destination, [&] {
        SessionFolder folder = SessionFolder::create(output.temporary(), session);
        fill(folder);
    });
    output.commit();
}

void importTakes(const ImportRequest& request, Progress& progress) {
    dsp::validate(request.microphone);
    requireRoomForSession(request.destination);
    const std::vector<ListedTake> list = readTakeList(request.takeList, request.microphone);
    const std::optional<dsp::Signal> sweep =
        request.sweep ? std::optional(readSweep(*request.sweep)) : std::nullopt;

    Session session{.created = timestamp(),
                    .imported = true,
                    .serial = request.serial,
                    .operatorName = request.operatorName,
                    .temperature = request.temperature,
                    .distance = request.distance,
                    .microphone = request.microphone};
    session.rate = sweep ? sweep->rate : AudioReader(list.front().files).rate();
    session.calibration.passBand = defaultPassBandAt(session.rate);
    session.rig.capsuleInputs = capsuleChannels(request);
    session.rig.referenceInput = request.referenceChannel.value_or(0);
    session.referenceMode = std::ranges::count(list, TakeKind::reference, &ListedTake::kind) > 0
                                ? ReferenceMode::alone
                            : request.referenceChannel ? ReferenceMode::spareInput
                                                       : ReferenceMode::none;
    if (request.referenceCalibration) {
        session.referenceCalibration = readReferenceCalibration(*request.referenceCalibration);
        if (session.referenceMode == ReferenceMode::none)
            throw InputError(
                "{}: This calibration has no reference microphone to go with. Give the reference's channel, "
                "or list a reference take.",
                request.referenceCalibration->string());
    }

    std::vector<Take> takes =
        inspect(list, request, request.sweep.value_or(list.front().files.front()), session.rate, progress);
    createFilledSession(request.destination, session, [&](SessionFolder& folder) {
        const std::optional<StoredFile> stimulus =
            sweep ? std::optional(folder.storeStimulus(*sweep)) : std::nullopt;
        for (std::size_t n = 0; n < takes.size(); ++n) {
            progress.report(0.7 + 0.3 * real(n) / real(takes.size()));
            takes[n].stimulus = stimulus;
            for (const Path& file : list[n].files)
                takes[n].files.push_back(folder.storeCopy(file));
        }
        folder.addTakes(std::move(takes));
    });
}

} // namespace ambilab::lab
