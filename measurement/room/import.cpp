#include "measurement/room/import.hpp"

#include "measurement/core/version.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/room/procedure.hpp"
#include "measurement/room/take_kinds.hpp"
#include "measurement/session/session_folder.hpp"

#include <QRegularExpression>
#include <algorithm>
#include <array>
#include <iterator>
#include <numeric>
#include <set>
#include <utility>

namespace ambilab::lab {

namespace {

struct SpotsOfFiles {
    std::vector<Spot> sources;
    std::vector<Spot> receivers;
    std::vector<RoomPosition> positions; ///< One per response.
};

std::optional<SpotsOfFiles> spotsInNames(const RoomFiles& files) {
    static const QRegularExpression pattern("(?<![a-z])s(\\d{1,4})[ _.-]*r(\\d{1,4})(?!\\d)",
                                            QRegularExpression::CaseInsensitiveOption);
    std::vector<std::pair<int, int>> pairs;
    std::set<int> sources;
    std::set<int> receivers;
    for (const std::vector<Path>& response : files.responses) {
        const QRegularExpressionMatch match =
            pattern.match(QString::fromStdString(response.front().stem().string()));
        const std::pair pair{match.captured(1).toInt(), match.captured(2).toInt()};
        if (!match.hasMatch() || std::ranges::count(pairs, pair) > 0)
            return std::nullopt;
        pairs.push_back(pair);
        sources.insert(pair.first);
        receivers.insert(pair.second);
    }
    SpotsOfFiles spots;
    for (const int source : sources)
        spots.sources.push_back({fmt::format("S{}", source)});
    for (const int receiver : receivers)
        spots.receivers.push_back({fmt::format("R{}", receiver)});
    for (const auto& [source, receiver] : pairs)
        spots.positions.push_back(
            {static_cast<std::size_t>(std::distance(sources.begin(), sources.find(source))),
             static_cast<std::size_t>(std::distance(receivers.begin(), receivers.find(receiver)))});
    return spots;
}

/// The file's name, with its folder's or its number if that alone is another response's too.
std::string distinctName(const RoomFiles& files, std::size_t n) {
    const Path& file = files.responses[n].front();
    const auto isOnly = [&](auto nameOf) {
        return std::ranges::count(files.responses, nameOf(file),
                                  [&](const std::vector<Path>& each) { return nameOf(each.front()); }) == 1;
    };
    const auto plain = [](const Path& path) { return path.filename().string(); };
    const auto withFolder = [](const Path& path) {
        return (path.parent_path().filename() / path.filename()).generic_string();
    };
    return isOnly(plain)        ? plain(file)
           : isOnly(withFolder) ? withFolder(file)
                                : fmt::format("{}: {}", n + 1, plain(file));
}

SpotsOfFiles spotsOf(const RoomFiles& files) {
    if (files.responses.empty() || std::ranges::any_of(files.responses, &std::vector<Path>::empty))
        throw InputError("Name the file of each impulse response.");
    if (std::optional<SpotsOfFiles> named = spotsInNames(files))
        return *named;
    SpotsOfFiles spots{{{"S1"}}};
    for (std::size_t n = 0; n < files.responses.size(); ++n) {
        spots.receivers.push_back({distinctName(files, n)});
        spots.positions.push_back({0, n});
    }
    return spots;
}

RoomResponse readAs(ResponseFile reading, const std::vector<Path>& files) {
    reading.files = files;
    return readResponse(reading);
}

dsp::Signal readFreeField(const RoomFiles& files, const Path& file) {
    dsp::Signal sound =
        readAs(AudioReader(std::array{file}).channels() == 1 ? ResponseFile{} : files.reading, {file}).sound;
    sound.channels.resize(1);
    return sound;
}

dsp::Signal readLevelRecording(const RoomFiles& files, const Path& file) {
    const dsp::Signal all = readAudio(file);
    const std::size_t channel =
        all.channels.size() == 1 || files.reading.channels.empty() ? 0 : files.reading.channels.front();
    aboutFile(file, [&] { requireRange("The channel", real(channel + 1), 1, real(all.channels.size())); });
    return selectChannels(all, std::array{channel});
}

std::vector<dsp::NoiseOctave> backgroundOf(const RoomFiles& files, const RoomSettings& settings) {
    if (!files.calibrator && !files.background)
        return {};
    if (!files.calibrator || !files.background || !settings.calibratorLevel)
        throw InputError("The background noise needs its recording, and one of a calibrator through the same "
                         "microphone and gain.");
    const dsp::Signal tone = readLevelRecording(files, *files.calibrator);
    const dsp::Signal noise = readLevelRecording(files, *files.background);
    const Decibels calibration =
        aboutFile(*files.calibrator, [&] { return dsp::calibrationFrom(tone, *settings.calibratorLevel); });
    return aboutFile(*files.background,
                     [&] { return dsp::noiseOctaves(noise, calibration, {Hertz{20}, noise.rate / 2}); });
}

void validateFiles(const RoomFiles& files, const RoomSettings& settings) {
    validate(settings);
    requireRange("The temperature", files.reading.airTemperature().value, -40, 60, " °C");
    if (files.freeField.has_value() != settings.referenceDistance.has_value())
        throw InputError(
            "The strength needs a response in a free field, and the distance at which that was measured.");
}

Take storedTake(const SessionFolder& folder, const std::string& step, const std::string& name,
                const Placement& placement, const dsp::Signal& sound, bool simulated) {
    Take take{.step = step,
              .name = name,
              .placement = placement,
              .files = {folder.storeRecording(sound, step, simulated)},
              .channels = std::vector<std::size_t>(sound.channels.size()),
              .time = timestamp(),
              .simulated = simulated};
    std::iota(take.channels.begin(), take.channels.end(), 0);
    return take;
}

} // namespace

RoomSettings withSpotsFor(const RoomFiles& files, RoomSettings settings) {
    SpotsOfFiles spots = spotsOf(files);
    settings.sources = std::move(spots.sources);
    settings.receivers = std::move(spots.receivers);
    settings.positions = settings.receivers.size();
    return settings;
}

Survey surveyOfFiles(const RoomFiles& files, const RoomSettings& settings, Progress& progress) {
    validateFiles(files, settings);
    SurveyInputs inputs{.settings = settings,
                        .temperature = files.reading.airTemperature(),
                        .background = backgroundOf(files, settings)};
    for (const RoomPosition position : spotsOf(files).positions) {
        const std::size_t n = inputs.positions.size();
        inputs.positions.push_back({position, distinctName(files, n),
                                    [&files, n] { return readAs(files.reading, files.responses[n]); }});
    }
    if (files.freeField)
        inputs.freeField = readFreeField(files, *files.freeField);
    return evaluateSurvey(inputs, progress);
}

void importSurvey(const RoomFiles& files, const RoomSettings& settings, const Path& destination,
                  Progress& progress) {
    validateFiles(files, settings);
    // Each file is read once beforehand, so that a bad one is refused under its own name alone.
    backgroundOf(files, settings);
    for (const std::vector<Path>& response : files.responses) {
        progress.report(0);
        readAs(files.reading, response);
    }
    Session session = newRoom();
    session.imported = true;
    session.givenTemperature = files.reading.temperature;
    session.rate = AudioReader(files.responses.at(0)).rate();
    session.settings = settings;
    createFilledSession(destination, session, [&](SessionFolder& folder) {
        std::vector<Take> takes;
        for (const RoomPosition position : spotsOf(files).positions) {
            const std::size_t n = takes.size();
            progress.report(real(n) / real(files.responses.size()));
            RoomResponse response = readAs(files.reading, files.responses[n]);
            const std::string step = roomStepId(position.number(), 0);
            for (Finding& finding : response.findings)
                finding.take = response.file;
            if (response.sharper)
                std::ranges::copy(response.sharper->channels, std::back_inserter(response.sound.channels));
            std::ranges::copy(response.ears.channels, std::back_inserter(response.sound.channels));
            takes.push_back(storedTake(folder, step, distinctName(files, n),
                                       {.kind = importedResponseTake, .position = position.number()},
                                       response.sound, response.simulated));
            roomSettings(session).imports.push_back(
                {step, response.file, sha256Of(files.responses[n].front()), response.content,
                 !response.ears.channels.empty(), response.findings, response.sharper.has_value()});
        }
        for (const auto& [step, file] : {std::pair{strengthStepId, files.freeField},
                                         {roomCalibratorStepId, files.calibrator},
                                         {roomNoiseStepId, files.background}})
            if (file)
                takes.push_back(storedTake(
                    folder, step, file->filename().string(),
                    {.kind = step == std::string_view(roomCalibratorStepId) ? importedCalibratorTake
                                                                            : importedLevelTake},
                    step == std::string_view(strengthStepId) ? readFreeField(files, *file)
                                                             : readLevelRecording(files, *file),
                    false));
        Session described = folder.session();
        described.settings = session.settings;
        folder.save(described);
        folder.addTakes(std::move(takes));
    });
}

} // namespace ambilab::lab
