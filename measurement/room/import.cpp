#include "measurement/room/import.hpp"

#include "dsp/room/background.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/core/text.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/room/codes.hpp"
#include "measurement/room/job.hpp"
#include "measurement/room/procedure.hpp"
#include "measurement/room/recorded_sweeps.hpp"
#include "measurement/room/take_kinds.hpp"
#include "measurement/session/session_folder.hpp"

#include <QCollator>
#include <QRegularExpression>
#include <algorithm>
#include <array>
#include <iterator>
#include <memory>
#include <numeric>
#include <set>
#include <utility>

namespace ambilab::lab {

namespace {

/// A response, and where it came from.
struct FoundResponse {
    Path file;
    std::string name;
    std::string sha256;
    RoomResponse response;
};

struct SpotsOfFiles {
    std::vector<Spot> sources;
    std::vector<Spot> receivers;
    std::vector<RoomPosition> positions; ///< One per response.
};

std::optional<SpotsOfFiles> spotsInNames(const std::vector<FoundResponse>& responses) {
    static const QRegularExpression pattern("(?<![a-z])s(\\d{1,4})[ _.-]*r(\\d{1,4})(?!\\d)",
                                            QRegularExpression::CaseInsensitiveOption);
    std::vector<std::pair<int, int>> pairs;
    std::set<int> sources;
    std::set<int> receivers;
    for (const FoundResponse& response : responses) {
        const QRegularExpressionMatch match =
            pattern.match(QString::fromStdString(response.file.stem().string()));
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

SpotsOfFiles spotsOf(const std::vector<FoundResponse>& responses) {
    if (std::optional<SpotsOfFiles> named = spotsInNames(responses))
        return *named;
    SpotsOfFiles spots{{{"S1"}}};
    for (const FoundResponse& response : responses) {
        spots.positions.push_back({0, spots.receivers.size()});
        spots.receivers.push_back({response.name});
    }
    return spots;
}

/// In the order of their names, with numbers by their value. Those that have another part to play are left
/// out.
std::vector<Path> recordingsIn(const Path& folder, const RoomFiles& files) {
    constexpr std::array endings{".wav", ".flac", ".aif", ".aiff", ".caf", ".w64", ".amb", ".m4a"};
    std::vector<Path> found;
    std::error_code failure;
    for (const auto& entry : std::filesystem::directory_iterator(folder, failure))
        if (const Path& file = entry.path();
            std::ranges::count(endings, lowerCase(file.extension().string())) > 0 &&
            !file.filename().string().starts_with('.') &&
            std::ranges::none_of(std::array{files.sweep, files.freeField, files.calibrator, files.background},
                                 [&](const std::optional<Path>& other) {
                                     return other && fullPathOf(*other) == fullPathOf(file);
                                 }))
            found.push_back(file);
    if (found.empty())
        throw InputError("{}: This folder holds no session and no audio files.", folder.string());
    QCollator byNumber{QLocale(QLocale::English)};
    byNumber.setNumericMode(true);
    std::ranges::sort(found, byNumber,
                      [](const Path& file) { return QString::fromStdString(file.filename().string()); });
    return found;
}

RoomFiles withFoldersListed(RoomFiles files) {
    if (files.responses.empty() || std::ranges::any_of(files.responses, &std::vector<Path>::empty))
        throw InputError("Name the file of each impulse response.");
    for (const std::vector<Path>& entry : std::exchange(files.responses, {}))
        if (std::error_code ignored; entry.size() == 1 && is_directory(entry.front(), ignored))
            for (const Path& file : recordingsIn(entry.front(), files))
                files.responses.push_back({file});
        else
            files.responses.push_back(entry);
    return files;
}

std::vector<FoundResponse> readAllResponses(const RoomFiles& files, Progress& progress) {
    const std::optional<dsp::Signal> sweep =
        files.sweep ? std::optional(readSweep(*files.sweep)) : std::nullopt;
    std::vector<FoundResponse> found;
    for (std::size_t n = 0; n < files.responses.size(); ++n) {
        progress.report(real(n) / real(files.responses.size()));
        ResponseFile request = files.reading;
        request.files = files.responses[n];
        const Path& file = request.files.front();
        std::vector<RoomResponse> responses;
        if (sweep)
            responses = responsesToSweeps(request, *sweep, progress);
        else
            responses.push_back(readResponse(request));
        if (responses.empty())
            aboutFile(file, [] {
                notify(warning(codes::notAResponse,
                               "The sweep is not found in this recording, so it is left out."));
            });
        const std::string sha256 = isStandardStream(file) ? "" : sha256Of(file);
        for (std::size_t part = 0; part < responses.size(); ++part)
            found.push_back({file,
                             responses.size() == 1 ? distinctName(files, n)
                                                   : tr("{}, sweep {}", distinctName(files, n), part + 1),
                             sha256, std::move(responses[part])});
    }
    if (found.empty())
        throw InputError("No recording holds that sweep. Is it the one that was played?");
    return found;
}

dsp::Signal readFreeField(const RoomFiles& files, const Path& file) {
    ResponseFile request = AudioReader(std::array{file}).channels() == 1 ? ResponseFile{} : files.reading;
    request.files = {file};
    dsp::Signal sound = readResponse(request).sound;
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

void validateFiles(const RoomFiles& files, const RoomSettings& settings) {
    validate(settings);
    requireRange("The temperature", files.reading.airTemperature().value, -40, 60, " °C");
    if (files.freeField.has_value() != settings.referenceDistance.has_value())
        throw InputError(
            "The strength needs a response in a free field, and the distance at which that was measured.");
    if ((files.calibrator || files.background) &&
        !(files.calibrator && files.background && settings.calibratorLevel))
        throw InputError("The background noise needs its recording, and one of a calibrator through the same "
                         "microphone and gain.");
}

void addImportedTake(CheckedSession& imported, Take take, dsp::Signal sound) {
    take.number = imported.session.takes.size() + 1;
    take.time = timestamp();
    take.channels.resize(sound.channels.size());
    std::iota(take.channels.begin(), take.channels.end(), 0);
    imported.analyses[take.number] =
        std::make_shared<const TakeAnalysis>(analyseTake(take, {std::move(sound)}));
    imported.session.takes.push_back(std::move(take));
}

void addImportedPosition(CheckedSession& imported, RoomPosition position, FoundResponse found) {
    RoomResponse& response = found.response;
    const std::string step = roomStepId(position.number(), 0);
    for (Finding& finding : response.findings)
        finding.take = found.name;
    if (response.sharper)
        std::ranges::copy(response.sharper->channels, std::back_inserter(response.sound.channels));
    std::ranges::copy(response.ears.channels, std::back_inserter(response.sound.channels));
    roomSettings(imported.session)
        .imports.push_back({step, response.file, found.sha256, response.content,
                            !response.ears.channels.empty(), response.findings, response.sharper.has_value(),
                            response.marks, response.clippedAt});
    addImportedTake(
        imported,
        {.step = step,
         .name = found.name,
         .placement = {.kind = importedResponseTake, .own = OwnDetails::of(Seat{position.number()})},
         .simulated = response.simulated},
        std::move(response.sound));
}

void addImportedLevels(CheckedSession& imported, const RoomFiles& files) {
    const auto add = [&](const char* step, const TakeKind& kind, const Path& file, dsp::Signal sound) {
        addImportedTake(imported,
                        {.step = step, .name = file.filename().string(), .placement = {.kind = kind}},
                        std::move(sound));
    };
    if (files.freeField)
        add(strengthStepId, importedLevelTake, *files.freeField, readFreeField(files, *files.freeField));
    if (!files.calibrator || !files.background)
        return;
    // What gives no level is refused here, under its file's name.
    dsp::Signal tone = readLevelRecording(files, *files.calibrator);
    dsp::Signal noise = readLevelRecording(files, *files.background);
    const Decibels calibration = aboutFile(*files.calibrator, [&] {
        return dsp::calibrationFrom(tone, roomSettings(imported.session).calibratorLevel.value());
    });
    aboutFile(*files.background, [&] { dsp::noiseOctaves(noise, calibration, {Hertz{20}, noise.rate / 2}); });
    add(roomCalibratorStepId, importedCalibratorTake, *files.calibrator, std::move(tone));
    add(roomNoiseStepId, importedLevelTake, *files.background, std::move(noise));
}

} // namespace

CheckedSession importRoom(const RoomFiles& files, RoomSettings settings, Progress& progress) {
    validateFiles(files, settings);
    std::vector<FoundResponse> responses = readAllResponses(withFoldersListed(files), progress);
    const SpotsOfFiles spots = spotsOf(responses);
    settings.sources = spots.sources;
    settings.receivers = spots.receivers;
    validate(settings);
    CheckedSession imported{.session = newRoom()};
    imported.session.imported = true;
    imported.session.givenTemperature = files.reading.temperature;
    imported.session.rate = responses.front().response.sound.rate;
    imported.session.settings = std::move(settings);
    for (std::size_t n = 0; n < responses.size(); ++n)
        addImportedPosition(imported, spots.positions[n], std::move(responses[n]));
    addImportedLevels(imported, files);
    return imported;
}

void storeImportedRoom(const CheckedSession& imported, const Path& destination, Progress& progress) {
    Session session = imported.session;
    std::vector<Take> takes = std::exchange(session.takes, {});
    createFilledSession(destination, session, [&](SessionFolder& folder) {
        for (Take& take : takes) {
            progress.report(real(take.number - 1) / real(takes.size()));
            take.files = {
                folder.storeRecording(imported.analyses.at(take.number)->whole, take.step, take.simulated)};
        }
        folder.addTakes(std::move(takes));
    });
}

} // namespace ambilab::lab
