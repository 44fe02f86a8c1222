#include "survey_command.hpp"

#include "commands.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/finding_groups.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/room/import.hpp"
#include "measurement/room/session_survey.hpp"
#include "measurement/room/shape_views.hpp"
#include "measurement/room/survey_json.hpp"
#include "measurement/room/tables.hpp"
#include "target_options.hpp"

#include <array>

namespace ambilab::cli {

namespace {

struct SurveyArguments {
    std::vector<std::string> inputs;
    lab::RoomFiles files;
    std::optional<std::size_t> channel;
    std::string channels;
    std::string ears;
    std::optional<double> spacingMm;

    std::optional<lab::RoomBands> bands;
    std::vector<Decibels> speech;
    std::vector<Decibels> noise;
    std::optional<Metres> referenceDistance;
    std::optional<Decibels> calibratorLevel;
    std::vector<double> sources;
    std::vector<double> receivers;
    std::optional<double> volume;
    std::optional<lab::Occupancy> occupancy;
    std::optional<lab::AccuracyClass> grade;
    TargetOptions target;

    std::optional<std::size_t> position;
    bool json = false;
    std::optional<lab::Path> csv;
    std::optional<lab::Path> meanCsv;
    std::optional<lab::Path> output;
    std::optional<lab::Path> session;
};

void addReadingOptions(const Command& command, SurveyArguments& a) {
    command
        .option("response", a.inputs,
                "Impulse responses, balloon bursts or interrupted noise, one file per position; a folder of "
                "them; or "
                "one session of a room")
        .required();
    command.option("--sweep", a.files.sweep,
                   "The files are recordings of this sweep; each playing is a position");
    addSourceOptions(command, a.files.reading.source);
    command.option("--channel", a.channel, "Use this channel alone, from 1");
    command.option("--channels", a.channels, "Use these, as 1-4: one is a pressure, two are a dummy head's");
    command.option("--ears", a.ears, "A dummy head's two channels beside those, as 5-6, for the IACC");
    command.option("--seven-mm", a.spacingMm,
                   "The channels are one omni at the centre, +x, -x, +y, -y, +z and -z, this far from it");
    command.option("--temperature", a.files.reading.temperature, "Of the air, in °C [20]");
    command.option("--reference", a.files.freeField,
                   "For the strength: the same chain's response in a free field");
    command.option("--reference-distance", a.referenceDistance, "From the source in that: 3 m or more");
    command.option("--background", a.files.background, "A recording of the background noise");
    command.option("--calibrator", a.files.calibrator, "A recording of a calibrator, through the same chain");
    command.option("--calibrator-db", a.calibratorLevel, "Its level [94]");
    command.exclude("--channel", "--seven-mm");
    command.exclude("--channel", "--channels");
    for (const char* alone : {"--channel", "--seven-mm"})
        for (const char* other : {"--filters", "--from", "--gains", "--mounting"})
            command.exclude(alone, other);
}

void addSurveyOptions(const Command& command, SurveyArguments& a) {
    command.option("--bands", a.bands, "Octaves or third octaves [octave]");
    command
        .option("--speech-db", a.speech,
                "For the STI, at the listener: one A-weighted level, or the octaves from 125 Hz to 8 kHz "
                "[60, if the noise is known]")
        .commaSeparated();
    command.option("--noise-db", a.noise, "The noise in those seven octaves [the background, or none]")
        .commaSeparated();
    command.option("--source", a.sources, "Its place as x,y,z in metres; once for each source")
        .commaSeparated();
    command.option("--receiver", a.receivers, "Likewise, for each receiver").commaSeparated();
    command.option("--volume", a.volume, "Of the room, in m³");
    command.option("--occupancy", a.occupancy, "For the report");
    command.option("--grade", a.grade, "The accuracy class of ISO 3382-2 that the positions must reach");
    a.target.addTo(command);
}

void addOutputOptions(const Command& command, SurveyArguments& a) {
    command.option("--position", a.position, "Only this one of those measured, from 1");
    command.flag("--json", a.json, "Print the positions, their reflections and the mean as JSON");
    command.option("--csv", a.csv, "The table of the positions' bands to write");
    command.option("--mean-csv", a.meanCsv, "The table of the spatial means to write");
    command.option("-o,--output", a.output,
                   "Also write the response as AmbiX; of several, the first or that of --position");
    command.option("--session", a.session, "Also make a session of the files, for the window and the report");
}

void placeSpots(std::vector<lab::Spot>& spots, const std::vector<double>& numbers, const char* option) {
    if (!numbers.empty() && numbers.size() != 3 * spots.size())
        throw UsageError(fmt::format("{} needs {} numbers: x,y,z for each of {}.", option, 3 * spots.size(),
                                     spots.size()));
    for (std::size_t n = 0; 3 * n < numbers.size(); ++n)
        spots[n].place = {numbers[3 * n], numbers[3 * n + 1], numbers[3 * n + 2]};
}

/// What is given goes before what the settings have.
template <class T>
void prefer(T& setting, const std::optional<T>& given) {
    setting = given.value_or(setting);
}

template <class T>
void prefer(std::optional<T>& setting, const std::optional<T>& given) {
    if (given)
        setting = given;
}

lab::RoomSettings withOptions(lab::RoomSettings settings, const SurveyArguments& a) {
    prefer(settings.bands, a.bands);
    prefer(settings.referenceDistance, a.referenceDistance);
    prefer(settings.calibratorLevel, a.calibratorLevel);
    prefer(settings.volume, a.volume);
    prefer(settings.occupancy, a.occupancy);
    prefer(settings.grade, a.grade);
    if (!a.speech.empty())
        settings.speechLevels = a.speech;
    if (!a.noise.empty())
        settings.noiseLevels = a.noise;
    settings.target = a.target.over(settings.target);
    validate(settings);
    return settings;
}

lab::CheckedSession storedRoom(const SurveyArguments& a, Progress& progress) {
    const lab::RoomFiles& files = a.files;
    if (a.channel || a.spacingMm || files.reading.source.filters || files.reading.source.format ||
        !a.channels.empty() || !a.ears.empty())
        throw UsageError(
            "A session has its own microphone and filters, so --channel, --channels, --ears, --seven-mm, "
            "--filters and --from go with a file only.");
    if (a.inputs.size() > 1 || a.session || files.sweep || files.freeField || files.calibrator ||
        files.background)
        throw UsageError(
            "A session has its own takes, so no other response, --sweep, --reference, --background, "
            "--calibrator or --session goes with it.");
    lab::CheckedSession checked = lab::loadAndCheck(a.inputs.front(), progress);
    roomSettings(checked.session) = withOptions(roomSettings(checked.session), a);
    return checked;
}

lab::CheckedSession importedRoom(const SurveyArguments& a, Progress& progress) {
    lab::RoomFiles files = a.files;
    for (const std::string& input : a.inputs)
        files.responses.push_back(lab::splitJoinedFiles(input));
    try {
        files.reading.channels = a.channel ? std::vector{channelFromOne(a.channel).value_or(0)}
                                           : lab::parseChannelList(a.channels);
        files.reading.ears = lab::parseChannelList(a.ears);
    } catch (const InputError& error) {
        throw UsageError(error.what());
    }
    if (const lab::SoundSource& source = files.reading.source;
        files.reading.channels.size() == 1 && (source.filters || source.format))
        throw UsageError("One channel is a pressure, so --filters and --from do not go with it.");
    if (a.spacingMm)
        files.reading.spacing = millimetres(*a.spacingMm);
    if (a.session)
        lab::requireRoomForSession(*a.session);
    const lab::RoomSettings usual{
        .calibratorLevel = files.calibrator ? std::optional(lab::usualCalibratorLevel) : std::nullopt};
    return lab::importRoom(files, withOptions(usual, a), progress);
}

void printSurvey(const lab::Survey& survey, std::span<const lab::RoomResult> chosen) {
    namespace p = lab::parameters;
    for (const lab::RoomResult& result : chosen) {
        fmt::print("{}", &result == chosen.data() ? "" : "\n");
        printTable(lab::roomTable(result), {});
    }
    if (chosen.size() > 1)
        printTable(
            lab::meanTable(survey, std::array{&p::time, &p::edt, &p::c50, &p::c80, &p::d50, &p::strength}),
            {});
    fmt::print("\n");
    printTable(lab::positionsTable(survey), {});
    if (!survey.shape.surfaces.empty())
        printTable(lab::surfacesTable(survey.shape), {});
    if (!survey.background.empty())
        printTable(lab::backgroundTable(survey), {});
    for (const lab::Criterion& check : lab::targetCriteria(survey))
        fmt::print("{}: {}; required {}: {}\n", check.title, check.measured, check.required,
                   check.state == lab::CriterionState::open   ? "open"
                   : check.state == lab::CriterionState::pass ? "met"
                                                              : "NOT MET");
}

int runSurvey(const SurveyArguments& a) {
    Progress progress;
    const bool isSession = lab::isSessionFolder(a.inputs.front());
    lab::CheckedSession checked = isSession ? storedRoom(a, progress) : importedRoom(a, progress);
    lab::RoomSettings& settings = roomSettings(checked.session);
    placeSpots(settings.sources, a.sources, "--source");
    placeSpots(settings.receivers, a.receivers, "--receiver");
    validate(settings);
    const lab::Survey survey = lab::evaluateRoom(checked, progress);
    requireRange("The position", real(a.position.value_or(1)), 1, real(survey.positions.size()));
    lab::requireNoErrors(survey.findings);
    const auto chosen = std::span(survey.positions)
                            .subspan(a.position.value_or(1) - 1, a.position ? 1 : survey.positions.size());

    if (a.csv)
        lab::writeText(*a.csv, lab::tableAsCsv(lab::positionsCsv(survey, chosen)));
    if (a.meanCsv)
        lab::writeText(*a.meanCsv, lab::tableAsCsv(lab::meanCsv(survey)));
    if (a.output)
        printFindings(lab::writeResponse(*a.output, chosen.front().response.sound, lab::SampleFormat::usual,
                                         chosen.front().response.simulated));
    if (a.session)
        lab::storeImportedRoom(checked, *a.session, progress);

    lab::Findings findings = chosen.size() == 1 ? survey.findings : survey.allFindings();
    if (chosen.size() == 1)
        append(findings, chosen.front().findings);
    printFindings(findings);
    if (a.json)
        fmt::print("{}", lab::surveyAsJson(survey, chosen));
    else
        printSurvey(survey, chosen);
    return exitDone;
}

} // namespace

void addSurvey(const Command& command) {
    auto& a = command.arguments<SurveyArguments>();
    addReadingOptions(command, a);
    addSurveyOptions(command, a);
    addOutputOptions(command, a);
    command.run([&a] { return runSurvey(a); });
}

} // namespace ambilab::cli
