#include "measurement/calibration/import/import.hpp"

#include "dsp/core/statistics.hpp"
#include "measurement/calibration/import/take_list.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/takes/take_checks.hpp"
#include "measurement/takes/take_timing.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// The capsules take the channels in order, passing over the reference's.
std::vector<std::size_t> capsuleChannels(const ImportRequest& request) {
    std::vector<std::size_t> channels;
    for (std::size_t channel = 0; channels.size() < request.microphone.size(); ++channel)
        if (channel != request.referenceChannel && channel != request.loopbackChannel)
            channels.push_back(channel);
    return channels;
}

void assignChannels(Take& take, const dsp::Signal& audio, const ImportRequest& request) {
    const std::size_t count = audio.channels.size();
    const std::vector<std::size_t> capsules = capsuleChannels(request);
    if (take.placement.isOfReferenceAlone()) {
        const bool given = request.referenceChannel && *request.referenceChannel < count;
        take.referenceChannel = given ? *request.referenceChannel : loudestChannels(audio).front();
        return;
    }
    if (take.placement.isElectrical() && count == 1) {
        take.channels = {0};
        return;
    }
    if (count <= capsules.back())
        throw InputError("It has {} channels, too few for the {} capsules of \"{}\"{}.", count,
                         capsules.size(), request.microphone.name,
                         request.referenceChannel ? tr(" beside the reference") : "");
    if (take.placement.isElectrical()) {
        take.channels = {capsules[*take.placement.capsule]};
        return;
    }
    take.channels = capsules;
    if (request.loopbackChannel && *request.loopbackChannel >= count)
        throw InputError("It has {} channels, so the loopback cannot be on channel {}.", count,
                         *request.loopbackChannel + 1);
    take.loopbackChannel = request.loopbackChannel;
    if (request.referenceChannel && *request.referenceChannel < count)
        take.referenceChannel = request.referenceChannel;
}

/// Reads every file whole, so that a damaged one is refused before anything is written.
std::vector<Take> inspect(const std::vector<ListedTake>& list, const ImportRequest& request,
                          Findings& warnings, Progress& progress) {
    const bool referenceAlone = std::ranges::count(list, referenceTake, &ListedTake::kind) > 0;
    std::vector<Take> takes;
    for (const ListedTake& row : list) {
        progress.report(0.7 * real(takes.size()) / real(list.size()));
        const dsp::Signal audio = readAudio(row.files);

        Take take{.step = fmt::format("import-{}", takes.size() + 1),
                  .name = row.name,
                  .placement = {row.kind, row.capsule, row.direction},
                  .time = timestamp(),
                  .simulated = marksSimulated(AudioReader(row.files).tags())};
        aboutFile(row.files.front(), [&] {
            assignChannels(take, audio, request);
            if (request.referenceChannel && take.placement.arrayHearsSound() && !take.referenceChannel &&
                !referenceAlone)
                throw InputError("It has {} channels, so the reference cannot be on channel {}.",
                                 audio.channels.size(), *request.referenceChannel + 1);
        });
        const std::size_t used =
            take.channels.size() + (take.referenceChannel ? 1 : 0) + (take.loopbackChannel ? 1 : 0);
        if (take.placement.arrayHearsSound() && used < audio.channels.size() && warnings.empty())
            warnings.push_back(about(
                take, warning(codes::unusedChannels,
                              "It has {} channels, and only {} are used. If one is a reference microphone, "
                              "give its channel; if they are all capsules, choose another microphone.",
                              audio.channels.size(), used)));
        takes.push_back(std::move(take));
    }
    return takes;
}

/// The sweep's rate, or that of most takes. A take at another rate is imported, and found to be at fault.
Hertz rateOfSession(const std::vector<ListedTake>& list, const ImportRequest& request,
                    const std::optional<dsp::Signal>& sweep) {
    std::vector<Hertz> rates;
    for (const ListedTake& row : list)
        rates.push_back(AudioReader(row.files).rate());
    if (!sweep)
        return std::ranges::max(rates, {}, [&](Hertz rate) { return std::ranges::count(rates, rate); });
    if (std::ranges::count(rates, sweep->rate) == 0)
        requireSameRate(list.front().files.front(), rates.front(), *request.sweep, sweep->rate);
    return sweep->rate;
}

} // namespace

Findings importTakes(const ImportRequest& request, Progress& progress) {
    dsp::validate(request.microphone);
    requireRoomForSession(request.destination);
    const std::vector<ListedTake> list =
        request.takes.empty() ? readTakeList(request.takeList, request.microphone) : request.takes;
    const std::optional<dsp::Signal> sweep =
        request.sweep ? std::optional(readSweep(*request.sweep)) : std::nullopt;

    Session session{.job = &calibrationJob(),
                    .created = timestamp(),
                    .imported = true,
                    .serial = request.serial,
                    .operatorName = request.operatorName,
                    .givenTemperature = request.temperature,
                    .distance = request.distance,
                    .microphone = request.microphone,
                    .settings = CalibrationSettings{}};
    session.rate = rateOfSession(list, request, sweep);
    calibrationSettings(session).referenceGain = request.referenceGain;
    calibrationSettings(session).design = defaultDesignAt(session.rate);
    session.rig.capsuleInputs = capsuleChannels(request);
    if (request.gainsRemoved)
        session.typedGains.resize(request.microphone.size());
    session.rig.referenceInput = request.referenceChannel.value_or(0);
    session.referenceMode = std::ranges::count(list, referenceTake, &ListedTake::kind) > 0
                                ? ReferenceMode::alone
                            : request.referenceChannel ? ReferenceMode::spareInput
                                                       : ReferenceMode::none;
    if (request.referenceCalibration) {
        calibrationSettings(session).referenceCalibration =
            readReferenceCalibration(*request.referenceCalibration);
        if (session.referenceMode == ReferenceMode::none)
            throw InputError("{}: This calibration file is for a reference microphone, but there is no "
                             "recording of one. Give the reference's channel, or list a reference take.",
                             request.referenceCalibration->string());
    }

    if (request.referenceSensitivity) {
        requireRange("The reference's sensitivity", *request.referenceSensitivity, 0.01, 1000, " mV/Pa");
        calibrationSettings(session).referenceCalibration.sensitivity = request.referenceSensitivity;
    }
    Findings warnings;
    std::vector<Take> takes = inspect(list, request, warnings, progress);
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
    return warnings;
}

} // namespace ambilab::lab
